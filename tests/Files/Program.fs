module Spectral.Kernels.Files.Tests.Program

open Expecto

[<EntryPoint>]
let main (arguments: string[]) : int =
    try
        runTestsInAssemblyWithCLIArgs [] arguments
    finally
        Disk.clean ()
