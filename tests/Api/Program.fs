/// Compares each library's public API with its record in api/, so that a break cannot land unnoticed.
module Kernels.Api.Tests

open System.IO
open System.Reflection
open System.Text.RegularExpressions
open Expecto

let private libraries =
    [ for suffix in [ ""; ".CSharp"; ".Files"; ".Plots"; ".Laws" ] -> "Spectral.Kernels" + suffix ]

let private recordOf library =
    Path.Combine(__SOURCE_DIRECTORY__, "..", "..", "api", library + ".txt")

let private typeName (t: System.Type) =
    Regex.Replace(t.ToString(), @"(System|Microsoft\.FSharp)\.(\w+\.)*|`\d+", "")

let private parameter (p: ParameterInfo) =
    let fallback = if p.HasDefaultValue then $" = {p.DefaultValue}" else ""
    $"{typeName p.ParameterType} {p.Name}{fallback}"

/// Properties, events, operators and union cases all show as methods.
let private describe (m: MemberInfo) =
    match m with
    | :? MethodBase as callable ->
        let parameters = callable.GetParameters() |> Array.map parameter |> String.concat ", "
        let curried = callable.GetCustomAttribute<CompilationArgumentCountsAttribute>()

        let groups =
            if isNull (box curried) then
                ""
            else
                " in groups " + (curried.Counts |> Seq.map string |> String.concat " ")

        let result =
            match callable with
            | :? MethodInfo as method -> ": " + typeName method.ReturnType
            | _ -> ""

        Some $"""{if callable.IsStatic then "static " else ""}{m.Name}({parameters}){result}{groups}"""
    | :? FieldInfo as field ->
        Some
            $"""{m.Name}: {typeName field.FieldType}{if field.IsLiteral then " = " + string (field.GetRawConstantValue()) else ""}"""
    | _ -> None

/// By reflection, since the usual generators leave out what the compiler writes: the cases and fields of F# unions.
let private apiOf (library: string) =
    let declared = BindingFlags.Public ||| BindingFlags.Instance ||| BindingFlags.Static ||| BindingFlags.DeclaredOnly

    [ for t in Assembly.Load(library).GetExportedTypes() |> Array.sortBy _.FullName do
          let bases = [ yield! Option.toList (Option.ofObj t.BaseType); yield! t.GetInterfaces() ] |> List.map typeName
          $"""{t.FullName}: {String.concat ", " (List.sort bases)}"""

          for line in t.GetMembers declared |> Array.choose describe |> Array.sort do
              "    " + line ]
    |> List.map (fun line -> line.Replace("Spectral.Kernels.", "") + "\n")
    |> String.concat ""

[<EntryPoint>]
let main arguments =
    if arguments = [| "record" |] then
        for library in libraries do
            File.WriteAllText(recordOf library, apiOf library)

        0
    else
        [ for library in libraries ->
              test $"{library} has its recorded API" {
                  Expect.equal (apiOf library) (File.ReadAllText(recordOf library)) "See docs/architecture.md."
              } ]
        |> testList "public API"
        |> runTestsWithCLIArgs [] arguments
