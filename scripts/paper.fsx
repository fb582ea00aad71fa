// Recomputes every figure of Jay and Saccardi, "Kernel transformations and bounds for smeared spectral functions".
//     dotnet build -c Release
//     dotnet fsi scripts/paper.fsx [FILE.html]

#I "../artifacts/bin/Plots/release"
#r "MathNet.Numerics.dll"
#r "Spectral.Kernels.dll"
#r "Spectral.Kernels.Plots.dll"
#load "paper/Models.fs" "paper/Examples.fs" "paper/Figures.fs"

open System.IO
open Spectral.Kernels.Plots

let path: string =
    match fsi.CommandLineArgs with
    | [| _ |] -> Path.GetFullPath(Path.Combine(__SOURCE_DIRECTORY__, "..", "artifacts", "paper.html"))
    | [| _; file |] when Directory.Exists(Path.GetDirectoryName(Path.GetFullPath file)) -> file
    | _ ->
        eprintfn "Give one file to write, in a folder that exists: dotnet fsi scripts/paper.fsx [FILE.html]"
        exit 2

let clock: System.Diagnostics.Stopwatch = System.Diagnostics.Stopwatch.StartNew()
let figures: Figure list = Paper.Figures.all ()
Page.save path Paper.Figures.title figures
printfn $"Wrote {figures.Length} figures to {path} in %.1f{clock.Elapsed.TotalSeconds} s."
