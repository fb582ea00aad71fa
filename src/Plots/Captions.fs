/// The sentences of captions.
module internal Spectral.Kernels.Plots.Captions

open Spectral.Kernels

let private variously (phrases: string list) : string =
    match List.distinct phrases with
    | [ only ] -> only
    | [ first; second ] -> $"{first} or {second}"
    | many -> $"{List.head many} (first scan) to {List.last many} (last scan)"

/// What the bounds take for granted. A series of plain data that differ, as over input widths, is told by its two ends.
let assumptions (scans: Scan list) : string =
    let data = scans |> List.map _.Data
    let premises = [ for one in data -> String.concat "; " one.Premises ]

    let all =
        if List.forall (fun (one: Data) -> one.IsPlain) data then
            variously premises
        else
            String.concat ". Or, in another scan: " (List.distinct premises)

    let errors = " A confidence level for χ² assumes Gaussian errors."
    $"Assumed: {all}." + (if List.exists DataFacts.hasCovariance data then errors else "")

/// What each series bounds, and the assumptions. What several share is said once.
let sources (series: (string * Scan list) list) : string list =
    let subject (name: string, scans: Scan list) =
        let method = variously [ for scan in scans -> scan.Method.Name ]
        let how = if name = method then "" else $", by the method {method}"

        let kernels (scan: Scan) =
            match scan.Resolved.Numerator with
            | [ only ] when scan.Data.Measures.Count = 1 && scan.Data.Measures[0].Size = 1 && not scan.Quantity.IsRatio ->
                $"κ = {only.Kernel}"
            | _ -> $"The quantity is {scan.Resolved}"

        $"{variously (List.map kernels scans)}{how}."

    let shared (sentence: string * Scan list -> string) =
        match List.groupBy sentence series with
        | [ text, _ ] -> [ text ]
        | groups -> [ for text, group in groups -> String.concat ", " (List.map fst group) + ": " + text ]

    shared subject @ shared (snd >> assumptions)

/// How many ends are sampled or infinite, and why the first of them is.
let exceptions (name: string) (bounds: Bound list) : string list =
    let fault (side: string) (limit: Limit) =
        match limit with
        | Limit.Proved _ -> []
        | Limit.Sampled(_, _, reason) -> [ $"{side} limit is sampled and not proved", reason ]
        | Limit.Unbounded reason -> [ $"{side} limit is infinite", reason ]

    bounds
    |> List.collect (fun bound -> fault "lower" bound.Lower @ fault "upper" bound.Upper)
    |> List.groupBy fst
    |> List.map (fun (what, cases) ->
        let where = if bounds.Length > 1 then $" at {cases.Length} of {bounds.Length} points" else ""
        $"{name}: the {what}{where}: {(snd cases.Head).TrimEnd '.'}.")
