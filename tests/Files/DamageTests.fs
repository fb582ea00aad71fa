/// Seeded damage ends in an InputException, or leaves a file that still reads: never in a crash.
module Spectral.Kernels.Files.Tests.DamageTests

open System
open System.IO
open System.Text
open Expecto
open Spectral.Kernels.Files

/// The values read, or None for a refusal.
let private attempt (options: ReadOptions) (folder: string) (bytes: byte[]) : float[] option =
    let before = GC.GetAllocatedBytesForCurrentThread()

    let outcome =
        try
            let set = read options (Disk.saveIn folder "damaged" bytes)

            Some(
                if set.Chi2.HasValue then
                    (let values, _, _ = ellipsoid set.Data in values)
                else
                    fst (limits set.Data)
            )
        with :? InputException as error ->
            mentions [ "damaged" ] error.Message
            None

    Expect.isLessThan (GC.GetAllocatedBytesForCurrentThread() - before) 100_000_000L "bytes allocated"
    outcome

/// Overwrites a few bytes with what makes a size or an address wrong.
let private spoil (random: Random) (whole: byte[]) : byte[] =
    let start = random.Next whole.Length
    let value = [| 0uy; 1uy; 0x7fuy; 0xffuy; byte (random.Next 256) |][random.Next 5]
    let stop = start + 1 + random.Next 4
    whole |> Array.mapi (fun at stored -> if at >= start && at < stop then value else stored)

let private stored (name: string) : byte[] = File.ReadAllBytes(Disk.fixture name)

/// A name, the bytes, the options, and whether checksums cover every number.
let private binaries: (string * byte[] * ReadOptions * bool) list =
    [ "plain.npy", stored "plain.npy", defaults, false
      "stored.npz", stored "stored.npz", defaults, true
      "packed.npz", stored "packed.npz", ReadOptions(Tag = "pion"), true
      "plain.h5", stored "plain.h5", defaults, false
      "packed.h5", stored "packed.h5", defaults, false
      "kinds.h5", stored "kinds.h5", ReadOptions(Tag = "growing"), false
      "pyerrors", PyerrorsTests.whole, defaults, true
      "gzipped rows", Disk.table " " Mock.samples |> Disk.utf8 |> Disk.gzip, defaults, true ]

let private trials: int = 400

[<Tests>]
let tests: Test =
    testList
        "damage"
        [ for name, whole, options, hasChecksums in binaries do
              test $"{name} cut short is refused" {
                  let random, folder = Random 1, Disk.folder ()

                  for length in [ whole.Length - 1; yield! List.init 100 (fun _ -> random.Next whole.Length) ] do
                      Expect.isNone (attempt options folder whole[.. length - 1]) $"{length} bytes"
              }

              test $"{name} with bytes overwritten" {
                  let random, folder = Random 2, Disk.folder ()
                  let expected = attempt options folder whole
                  let outcomes = List.init trials (fun _ -> attempt options folder (spoil random whole))
                  Expect.isSome expected "the whole file"
                  Expect.contains outcomes None "some damage is seen"

                  if hasChecksums then
                      Expect.all outcomes (fun outcome -> outcome.IsNone || outcome = expected) "no other numbers"
              }

          test "the checksum of HDF5 gives its author's published value" {
              Expect.equal (Hdf5.Lookup3.Hash(ReadOnlySpan "Four score and seven years ago"B)) 0x17770551u "lookup3"
          }

          test "a changed name in a checksummed HDF5 header is seen" {
              let text = Encoding.Latin1.GetString(stored "kinds.h5").Replace("single", "simple")

              Expect.isNone
                  (attempt (ReadOptions(Tag = "simple")) (Disk.folder ()) (Encoding.Latin1.GetBytes text))
                  "refused"
          }

          test "a changed number under a Fletcher-32 checksum is seen" {
              let whole = stored "checked.h5"
              let folder, number = Disk.folder (), BitConverter.GetBytes Mock.exact.[0].[0]
              let first = MemoryExtensions.IndexOf(ReadOnlySpan whole, ReadOnlySpan number)
              Expect.isSome (attempt defaults folder whole) "the whole file"

              for at in first .. first + 12 * 6 * 8 + 3 do
                  let path = Disk.saveIn folder "changed.h5" (Array.updateAt at (whole[at] ^^^ 1uy) whole)
                  refused [ "Fletcher-32" ] defaults path
          }

          test "a NumPy header with a wrong shape" {
              for shape in
                  [ "(12, 7), }"
                    "(11, 6), }"
                    "(99999999, 99999999), }"
                    "(20000000, 6), }"
                    "(-1, 6), }"
                    "(12, 6" ] do
                  let text =
                      Encoding.Latin1.GetString(stored "plain.npy").Replace("(12, 6), }".PadRight 30, shape.PadRight 30)

                  Expect.isNone (attempt defaults (Disk.folder ()) (Encoding.Latin1.GetBytes text)) shape
          }

          test "an HDF5 header with a wrong shape" {
              for name in [ "plain.h5"; "packed.h5" ] do
                  let whole = stored name

                  let at =
                      MemoryExtensions.IndexOf(
                          ReadOnlySpan whole,
                          ReadOnlySpan(Array.append (BitConverter.GetBytes 12L) (BitConverter.GetBytes 6L))
                      )

                  for rows in [ 11L; 13L; 20_000_000L; 1L <<< 40; -1L ] do
                      let bytes = Array.copy whole
                      BitConverter.GetBytes(rows).CopyTo(bytes, at)

                      // A chunked data set may rightly be smaller than its limit.
                      if (name, rows) <> ("packed.h5", 11L) then
                          Expect.isNone (attempt defaults (Disk.folder ()) bytes) $"{name} with {rows} rows"
          }

          for name in [ "band.csv"; "formulas.csv"; "samples.txt"; "keyed.data"; "time-rows.txt" ] do
              test $"{name} with characters changed" {
                  let random, folder = Random 3, Disk.folder ()
                  let whole = File.ReadAllBytes(Disk.example name)
                  let options = if name = "keyed.data" then ReadOptions(Tag = "local") else defaults

                  let change (bytes: byte[]) (_: int) =
                      let signs = "\n\t ,;\"#()[]-.e0j{"B
                      Array.updateAt (random.Next(min 400 bytes.Length)) signs[random.Next signs.Length] bytes

                  let outcomes =
                      List.init trials (fun k -> attempt options folder (List.fold change whole [ 0 .. k % 8 ]))

                  Expect.contains outcomes None "some damage is seen"
              } ]
