module Spectral.Kernels.PlotTests.Program

open Expecto

[<EntryPoint>]
let main (arguments: string[]) : int =
    runTestsInAssemblyWithCLIArgs [] arguments
