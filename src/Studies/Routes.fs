namespace Spectral.Kernels

open System
open System.Collections.Generic
open Spectral.Kernels.Transforms

[<Sealed>]
type Route(name: string, data: Data, method: Method, inputWidth: float option) =
    do
        ArgumentNullException.ThrowIfNull(name, nameof name)
        ArgumentNullException.ThrowIfNull(data, nameof data)
        ArgumentNullException.ThrowIfNull(method, nameof method)

    new(name: string, data: Data, method: Method) = Route(name, data, method, None)
    member _.Name = name
    member _.Data = data
    member _.Method = method
    member _.InputWidth = inputWidth
    override _.ToString() = name

[<Sealed>]
type Comparison(scans: (Route * Scan)[], unsuited: (Route * string)[]) =
    let looseness (bound: Bound) =
        let ends = [ -bound.LowerValue; bound.UpperValue ] |> List.filter Double.IsFinite
        -ends.Length, List.sum ends

    let best =
        Array.init (snd scans[0]).Rows.Count (fun row ->
            scans |> Array.map (fun (route, scan) -> route, scan.Rows[row]) |> Array.minBy (snd >> looseness))

    member _.Scans: IReadOnlyList<Route * Scan> = Array.AsReadOnly scans
    member _.Unsuited: IReadOnlyList<Route * string> = Array.AsReadOnly unsuited
    member _.Best: IReadOnlyList<Route * Bound> = Array.AsReadOnly best

    override _.ToString() =
        best
        |> Seq.truncate 50
        |> Seq.map (fun (route, bound) -> $"{bound}, by {route}")
        |> String.concat "\n"

[<RequireQualifiedAccess>]
module Routes =
    let overWidths (method: Method) (data: Data) =
        ArgumentNullException.ThrowIfNull(data, nameof data)

        [ for row, input in Seq.indexed data.Inputs do
              match Shape.ofKernel input with
              | Shape.Smearing(symbol, _, _) -> symbol, row
              | _ -> () ]
        |> List.groupBy fst
        |> List.sortBy (fst >> Symbol.width)
        |> List.map (fun (symbol, rows) ->
            Route(Symbol.print symbol, Data.subset (List.map snd rows) data, method, Some(Symbol.width symbol)))

    let compareWith (options: ScanOptions) (routes: seq<Route>) (at: seq<float>) (target: Kernel) =
        ArgumentNullException.ThrowIfNull(options, nameof options)
        ArgumentNullException.ThrowIfNull(routes, nameof routes)
        ArgumentNullException.ThrowIfNull(at, nameof at)
        let centers = Seq.toArray at

        let scanAlong (index: int) (route: Route) =
            let own = options.With(route.Method, false)

            if not (isNull options.Progress) then
                own.Progress <-
                    { new IProgress<int> with
                        member _.Report(rows) =
                            options.Progress.Report(index * max 1 centers.Length + rows) }

            route, Bounds.scanByWith own route.Method route.Data centers target

        let scans, unsuited, fatal = ResizeArray(), ResizeArray(), ResizeArray()

        for route, outcome in Seq.mapi scanAlong routes do
            match outcome with
            | Ok scan -> scans.Add((route, scan))
            | Error(BoundsError.BadMethod reason) -> unsuited.Add((route, reason))
            | Error other -> fatal.Add other

        if fatal.Count > 0 then Error fatal[0]
        elif scans.Count > 0 then Ok(Comparison(scans.ToArray(), unsuited.ToArray()))
        elif unsuited.Count > 0 then Error(BoundsError.BadMethod(snd unsuited[0]))
        else invalidArg (nameof routes) "Give at least one route."

    let compare routes at target =
        compareWith (ScanOptions()) routes at target
