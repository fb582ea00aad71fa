/// Opens a page in headless Chromium, with probe.js.
module Spectral.Kernels.PlotTests.Browser

open System
open System.IO
open System.Text.Json
open System.Text.RegularExpressions
open Expecto

type SeenFigure =
    {
        Title: string
        Caption: string[]
        Legend: string[]
        AxisLabels: string[]
        Panels: int
        Traces: int
        Patterns: int
        /// Elements inside what should be plain text.
        Markup: int
        FileName: string
        Svg: string
    }

type SeenPage = { Title: string; Faults: string[]; Figures: SeenFigure[] }

let private chromium: string option =
    let folders = (string (Environment.GetEnvironmentVariable "PATH")).Split Path.PathSeparator

    Seq.allPairs [ "chromium"; "chromium-browser"; "google-chrome"; "chrome.exe" ] folders
    |> Seq.map (fun (name, folder) -> Path.Combine(folder, name))
    |> Seq.tryFind File.Exists

let private flags (folder: string) : string list =
    [ "--headless"
      "--disable-gpu"
      "--disable-quic"
      "--no-first-run"
      "--disable-background-networking"
      "--disable-component-update"
      "--disable-sync"
      "--host-resolver-rules=MAP * ~NOTFOUND"
      "--user-data-dir=" + Path.Combine(folder, "profile")
      "--virtual-time-budget=60000"
      "--dump-dom"
      // Chromium does not start as root with its sandbox.
      if Environment.IsPrivilegedProcess then
          "--no-sandbox" ]

/// Skips the test where there is no Chromium.
let watch (html: unit -> string) : SeenPage =
    let program = chromium |> Option.defaultWith (fun () -> skiptest "Chromium is not on PATH.")
    let probe = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "probe.js"))
    let page = html ()

    inFolder (fun folder ->
        let path = Path.Combine(folder, "page.html")

        File.WriteAllText(
            path,
            page.Insert(page.IndexOf("<title>", StringComparison.Ordinal), $"<script>{probe}</script>")
        )

        let browser = run folder program (flags folder @ [ Uri(path).AbsoluteUri ])
        let report = Regex.Match(browser.Output, "<body>REPORT (\\S+) END")
        Expect.isTrue report.Success $"The page should finish. Chromium said: {browser.Error}"
        JsonSerializer.Deserialize<SeenPage>(Uri.UnescapeDataString report.Groups[1].Value))

/// As watch, and fails the test if the page throws, runs a label or tries to load anything.
let visit (html: unit -> string) : SeenPage =
    let seen = watch html
    Expect.equal seen.Faults [||] "The page should run without a fault"
    seen
