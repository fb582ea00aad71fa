/// Files for the readers to read.
module Spectral.Kernels.Files.Tests.Disk

open System
open System.IO
open System.IO.Compression
open System.Text

let private scratch: Lazy<DirectoryInfo> = lazy (Directory.CreateTempSubdirectory "kernels-tests-")

let clean () : unit =
    if scratch.IsValueCreated then
        scratch.Value.Delete true

let repository: string =
    DirectoryInfo AppContext.BaseDirectory
    |> Seq.unfold (fun folder -> if isNull folder then None else Some(folder.FullName, folder.Parent))
    |> Seq.find (fun folder -> File.Exists(Path.Combine(folder, "Kernels.sln")))

let example (name: string) : string =
    Path.Combine(repository, "examples", name)

let fixture (name: string) : string =
    Path.Combine(repository, "tests", "Files", "fixtures", name)

/// A new folder, whose name has no digits for a test to mistake for a line's number.
let folder () : string =
    let name = Guid.NewGuid().ToString "N" |> String.map (fun c -> if Char.IsDigit c then char (int c + 55) else c)
    scratch.Value.CreateSubdirectory(name).FullName

let saveIn (parent: string) (name: string) (bytes: byte[]) : string =
    let path = Path.Combine(parent, name)
    File.WriteAllBytes(path, bytes)
    path

let saveBytes (name: string) (bytes: byte[]) : string = saveIn (folder ()) name bytes

let utf8 (text: string) : byte[] = Encoding.UTF8.GetBytes text

let save (text: string) : string = saveBytes "data.txt" (utf8 text)

let lines (rows: seq<string>) : string = String.concat "\n" rows + "\n"

let row (separator: string) (values: seq<float>) : string =
    values |> Seq.map string |> String.concat separator

let table (separator: string) (rows: float[][]) : string =
    rows |> Seq.map (row separator) |> lines

let saveRows (rows: float[][]) : string = save (table " " rows)

let gzip (bytes: byte[]) : byte[] =
    use packed = new MemoryStream()
    using (new GZipStream(packed, CompressionLevel.Fastest, true)) (fun stream -> stream.Write(bytes, 0, bytes.Length))
    packed.ToArray()

/// An array in NumPy's format, from its value at each index.
let npy (shape: int list) (value: int list -> float) : string =
    let indices = List.foldBack (fun n tails -> List.allPairs [ 0 .. n - 1 ] tails |> List.map List.Cons) shape [ [] ]
    let lengths = shape |> List.map (fun n -> $"{n},") |> String.concat ""
    let header = utf8 $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({lengths}), }}\n"

    [| 0x93uy
       yield! utf8 "NUMPY"
       yield! [ 1uy; 0uy; byte header.Length; 0uy ]
       yield! header
       for index in indices do
           yield! BitConverter.GetBytes(value index) |]
    |> saveBytes "data.npy"
