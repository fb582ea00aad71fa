/// Compares the HDF5 reader with h5py, on the seeded files that hdf5_cases.py writes.
module Spectral.Kernels.Files.Tests.Hdf5Tests

open System
open System.Diagnostics
open System.IO
open System.Runtime.InteropServices
open System.Text.Json
open Expecto
open Spectral.Kernels.Files

/// A line of cases.jsonl. The refusal is a part of the message, or empty if the file must be read.
type Case =
    { File: string
      Tag: string
      Superblock: int
      Shape: int[]
      Refusal: string
      Recipe: string }

/// Debian installs h5py for its own Python, which need not be the first on the path.
let private python: string = "/usr/bin/python3"

let private runs (arguments: string list) : bool =
    use child = Process.Start(python, arguments)
    child.WaitForExit()
    child.ExitCode = 0

let private hasH5py () : bool =
    File.Exists python && runs [ "-c"; "import importlib.util as u; exit(u.find_spec('h5py') is None)" ]

let private setting (name: string) (usual: string) : string =
    Environment.GetEnvironmentVariable name |> Option.ofObj |> Option.defaultValue usual

let private cases: Lazy<Case[]> =
    lazy
        (let folder, script = Disk.folder (), Path.Combine(Disk.repository, "tests", "Files", "hdf5_cases.py")
         Expect.isTrue (runs [ script; folder; setting "HDF5_SEED" "1"; setting "HDF5_FILES" "400" ]) "files written"

         File.ReadAllLines(Path.Combine(folder, "cases.jsonl"))
         |> Array.map (fun line -> JsonSerializer.Deserialize<Case> line))

let private outcome (case: Case) (file: InputFile) : Result<NumberArray, string> =
    try
        let struct (_, array) = Hdf5File.Read(file, case.Superblock, case.Tag)
        Ok array
    with :? InputException as error ->
        Error error.Message

/// The bytes of the real parts, then those of any imaginary parts.
let private bytesOf (array: NumberArray) : byte[] =
    let numbers = Array.append array.Values (if isNull array.Imaginary then [||] else array.Imaginary)
    MemoryMarshal.AsBytes(ReadOnlySpan numbers).ToArray()

let private disagreement (case: Case) : string option =
    match outcome case (InputFile.Load case.File), case.Refusal with
    | Ok array, "" when array.Shape = case.Shape && bytesOf array = File.ReadAllBytes $"{case.File}.numbers" -> None
    | Ok _, _ -> Some $"{case.Recipe}: other numbers than h5py's, or no refusal"
    | Error message, reason when reason <> "" && message.Contains reason && not (message.Contains "damaged") -> None
    | Error message, _ -> Some $"{case.Recipe}: {message}"

/// The outcome must be numbers or a refusal, within the memory that a file of this size may claim.
let private isRefusedOnceSpoilt (random: Random) (case: Case) (file: InputFile) : bool =
    let bytes = Array.copy file.Bytes

    for _ in 0 .. random.Next 3 do
        let at = random.Next(case.Superblock, min bytes.Length (case.Superblock + 4096))
        bytes[at] <- [| 0uy; 1uy; 0x7fuy; 0xffuy; byte (random.Next 256) |][random.Next 5]

    let before = GC.GetAllocatedBytesForCurrentThread()
    let result = outcome case (InputFile(file.Name, bytes, file.Source))
    Expect.isLessThan (GC.GetAllocatedBytesForCurrentThread() - before) (20_000L * int64 bytes.Length) case.Recipe
    Result.isError result

let private withCases (name: string) (check: Case[] -> unit) : Test =
    test name { if hasH5py () then check cases.Value else skiptest $"{python} has no h5py" }

[<Tests>]
let tests: Test =
    testList
        "HDF5"
        [ withCases "each file gives h5py's very numbers, or the true reason why not" (fun all ->
              Expect.isNonEmpty all "the cases"
              Expect.equal (all |> Array.choose disagreement |> String.concat "\n") "" "the disagreements")

          withCases "damage to any layout ends in numbers or a refusal" (fun all ->
              let random = Random 1

              let refusals =
                  [ for case in all do
                        let file = InputFile.Load case.File

                        if case.Refusal = "" && file.Bytes.Length < 50_000 then
                            for _ in 1..20 -> isRefusedOnceSpoilt random case file ]

              Expect.contains refusals true "some damage is seen") ]
