/// A snippet under the comment <!-- from PATH --> must stand in that file, so that the docs show code that runs.
module Kernels.LawTests.SnippetTests

open System
open System.IO
open System.Text.RegularExpressions
open Expecto

let rec private rootAbove (folder: string) : string =
    if File.Exists(Path.Combine(folder, "Kernels.sln")) then
        folder
    else
        rootAbove (Path.GetDirectoryName folder)

let private root: string = rootAbove AppContext.BaseDirectory

/// Each marker's path, with the fenced code below it. The code is empty where there is none.
let private snippets (markdown: string) : (string * string) list =
    [ for found in Regex.Matches(markdown, @"<!-- from (\S+) -->(?:\s*```\w*\n(.*?)```)?", RegexOptions.Singleline) ->
          found.Groups[1].Value, found.Groups[2].Value ]

let private linesOf (code: string) : string[] =
    code.Split('\n', StringSplitOptions.TrimEntries ||| StringSplitOptions.RemoveEmptyEntries)

/// As whole lines that follow one another, whatever their indentation.
let private standsIn (source: string) (snippet: string) : bool =
    let lines = linesOf snippet
    not (Array.isEmpty lines) && linesOf source |> Array.windowed lines.Length |> Array.contains lines

let private pages: string list =
    [ yield! Directory.GetFiles(root, "README.md")
      yield! Directory.GetFiles(Path.Combine(root, "docs"), "*.md") ]

let private marked: (string * int * string * string) list =
    [ for page in pages do
          for index, (path, code) in List.indexed (snippets (File.ReadAllText page)) do
              Path.GetFileName page, index + 1, path, code ]

[<Tests>]
let tests: Test =
    testList
        "snippets"
        [ for page, number, path, code in marked do
              test $"{page}, snippet {number}" {
                  Expect.isTrue (standsIn (File.ReadAllText(Path.Combine(root, path))) code) $"{path} lacks:\n{code}"
              }

          test "every script and the sample are quoted" {
              [ "scripts/quickstart.fsx"
                "scripts/transforms.fsx"
                "scripts/new-kernel.fsx"
                "samples/Quickstart/Program.cs" ]
              |> fun paths -> Expect.containsAll [ for _, _, path, _ in marked -> path ] paths "the files"
          }

          test "a changed, broken or missing snippet is found out" {
              let stands (markdown: string) =
                  [ for _, code in snippets markdown -> standsIn "a 1\n\n  b 22\nc 3\n" code ]

              let quoting (code: string) =
                  $"<!-- from a.fsx -->\n```fsharp\n{code}\n```\n"

              let page = String.concat "" (List.map quoting [ "a 1\nb 22"; "a 1\nb 2"; "a 1\nc 3" ])
              Expect.equal (stands (page + "<!-- from a.fsx -->\ntext")) [ true; false; false; false ] "each"
          } ]
