module Kernels.LawTests.Program

open Expecto

[<EntryPoint>]
let main (arguments: string[]) : int =
    runTestsInAssemblyWithCLIArgs [] arguments
