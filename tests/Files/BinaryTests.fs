module Spectral.Kernels.Files.Tests.BinaryTests

open System.IO
open Expecto
open PureHDF
open Spectral.Kernels.Files

/// A complex number as Hadrons stores it.
[<Struct>]
type Pair =
    val mutable Re: float
    val mutable Im: float
    new(real: float) = { Re = real; Im = 0.0 }

let private hadrons (folder: string) (name: string) (row: float[]) : string =
    let meson (scale: float) =
        let group = H5Group()
        group["corr"] <- Array.map (fun value -> Pair(scale * value)) row
        group

    let file, mesons, path = H5File(), H5Group(), Path.Combine(folder, name)
    mesons["meson_0"] <- meson 2.0
    mesons["meson_1"] <- meson 1.0
    file["meson"] <- mesons

    file.Write(
        path,
        H5WriteOptions(
            IncludeStructProperties = false,
            FieldNameMapper = fun field -> field.Name.TrimEnd('@').ToLowerInvariant()
        )
    )

    path

let private tagged (tag: string) : ReadOptions = ReadOptions(Tag = tag)

let private readable: (string * ReadOptions) list =
    [ for name in [ "plain"; "fortran-big-endian"; "single"; "half"; "complex"; "version-2" ] do
          $"{name}.npy", defaults
      "integers.npy", ReadOptions(Scale = 1.0 / 2048.0)
      "matrix.npy", ReadOptions(Element = MatrixElement(1, 1))
      "stored.npz", defaults
      "packed.npz", tagged "pion"
      "plain.h5", defaults
      "packed.h5", tagged "/run/pion"
      "loop.h5", defaults
      "loop.h5", tagged "run/again/again/pion"
      "kinds.h5", ReadOptions(Tag = "matrix", Element = MatrixElement(1, 1))
      for tag in [ "big-endian"; "single"; "complex"; "pairs"; "growing" ] do
          "kinds.h5", tagged tag ]

let private unreadable: (string * ReadOptions * string list) list =
    [ "strings.npy", defaults, [ "U1"; "astype" ]
      "matrix.npy", defaults, [ "2×2"; "--element" ]
      "matrix.npy", ReadOptions(Element = MatrixElement(2, 2)), [ "1,1" ]
      "packed.npz", defaults, [ "kaon, pion"; "--tag" ]
      "kinds.h5", tagged "rho", [ "'rho'"; "big-endian" ]
      "kinds.h5", tagged "note", [ "note"; "--tag" ]
      "loop.h5", tagged "run/kaon", [ "run/pion"; "--tag" ] ]

[<Tests>]
let tests: Test =
    testList
        "binary formats"
        [ for name, options in readable do
              test $"{name} {options.Tag}" {
                  isMeanOf (Mock.fromOne Mock.exact) (read options (Disk.fixture name)).Data
              }

          for name, options, parts in unreadable do
              test $"{name} is refused for {parts.Head}" { refused (name :: parts) options (Disk.fixture name) }

          test "the content decides, not the name" {
              let path = File.ReadAllBytes(Disk.fixture "plain.npy") |> Disk.gzip |> Disk.saveBytes "table.csv"
              isMeanOf (Mock.fromOne Mock.exact) (read defaults path).Data
          }

          test "a file per configuration is binned in numeric order" {
              let folder = Disk.folder ()
              let paths = Mock.samples |> Array.mapi (fun k -> hadrons folder $"pion.{5 * k}.h5")
              let set = DataReader.Read(Array.sort paths, ReadOptions(Tag = "meson/meson_1", Bin = 2))
              isMeanOf (Mock.samples |> Array.chunkBySize 2 |> Array.map Mock.mean |> Mock.fromOne) set.Data

              Expect.sequenceEqual
                  [ for source in set.Sources -> source.Name ]
                  [ for k in 0..39 -> $"pion.{5 * k}.h5" ]
                  "the sources"
          }

          test "configurations of two stems, or one given twice, are refused" {
              let folder, options = Disk.folder (), tagged "meson/meson_0/corr"
              let first = hadrons folder "pion.10.h5" Mock.samples[0]
              refusedAll [ "kaon.20.h5"; "stem" ] options [ first; hadrons folder "kaon.20.h5" Mock.samples[1] ]
              refusedAll [ "same configuration" ] options [ first; hadrons folder "pion.010.h5" Mock.samples[1] ]
              refusedAll [ "same content" ] options [ first; first ]
              refusedAll [ "one sample" ] options [ first ]
          } ]
