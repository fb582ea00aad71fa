module Kernels.Tests.Program

open Expecto

[<EntryPoint>]
let main arguments =
    match arguments with
    | [| "stress"; first; count |] -> if Stress.run stdout.WriteLine (int first) (int count) then 0 else 1
    | _ -> runTestsInAssemblyWithCLIArgs [] arguments
