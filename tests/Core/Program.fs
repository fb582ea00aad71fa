module Kernels.Tests.Program

open Expecto

[<EntryPoint>]
let main arguments =
    let stress trial (first: string) (count: string) =
        if Stress.run stdout.WriteLine trial (int first) (int count) then 0 else 1

    match arguments with
    | [| "stress"; first; count |] -> stress Stress.trial first count
    | [| "stress-models"; first; count |] -> stress Stress.modelTrial first count
    | _ -> runTestsInAssemblyWithCLIArgs [] arguments
