module Spectral.Kernels.TransformTests.Program

open Expecto

[<EntryPoint>]
let main (arguments: string[]) : int =
    runTestsInAssemblyWithCLIArgs [] arguments
