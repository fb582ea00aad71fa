namespace Spectral.Kernels

open System
open Spectral.Kernels.Methods
open Spectral.Kernels.Methods.Linear

[<RequireQualifiedAccess>]
module Solve =
    /// Starts a run on one thread, which gives the rows for one request after another.
    type private Runs = unit -> Request -> Result<Bound[], BoundsError>

    let fit (data: Data) =
        ArgumentNullException.ThrowIfNull(data, nameof data)
        Prepared.ofData data |> Result.map _.Fit

    /// The target at one value of x, if it suits the support there.
    let private targetAt (data: Data) (family: Target) (at: float option) : Result<Target, BoundsError> =
        try
            let target = Option.fold (fun (own: Target) x -> own.At x) family at

            match Problem.unsuitable data target.Summands with
            | Some message -> Error(BoundsError.BadKernel message)
            | None -> Ok target
        with :? ArgumentException as error ->
            Error(BoundsError.BadKernel $"At x = {Expression.printNumber (defaultArg at nan)}: {error.Message}")

    /// A sum that starts too early is infinite whatever the support, so that is the reason to give.
    let private withEarlySlices (data: Data) (target: Target) (bound: Bound) : Bound =
        let explained (limit: Limit) =
            match (if limit.IsUnbounded then Target.firstSummable data target else None) with
            | Some first ->
                Limit.Unbounded
                    $"the sum starts before slice {first}, the first at which the data limit the spectrum at high energy; start the sum there and add the earlier slices from the measured values, or use earlier times"
            | None -> limit

        if bound.Lower.IsUnbounded || bound.Upper.IsUnbounded then
            Bound
                { bound.Parts with
                    Lower = explained bound.Lower
                    Upper = explained bound.Upper }
        else
            bound

    let private sipRuns (quantity: Quantity) (prepared: Prepared) : Result<Runs, BoundsError> =
        let runs (start: unit -> float option -> Target -> Result<Bound, BoundsError>) () =
            let run = start ()

            fun (request: Request) ->
                run request.At request.Resolved
                |> Result.map (fun bound -> [| withEarlySlices prepared.Data request.Resolved bound |])

        let linear () =
            let choose = Prepared.start prepared
            fun at target -> Prepared.chosen choose at target |> Prepared.judged prepared

        match quantity.AnsatzTerms with
        | Some ansatz -> Continuum.prepare prepared ansatz |> Result.map runs
        | None when quantity.IsRatio ->
            let verifier = Verifier prepared.Data
            Ok(runs (fun () -> Ratio.start prepared verifier))
        | None -> Ok(runs linear)

    let private linearRuns
        (options: ScanOptions)
        (count: int)
        (prepared: Prepared)
        (problem: Problem)
        : Result<Runs, string> =
        let start (propose: Proposer) () =
            let run = LinearRun(problem, options.Method, propose)

            let judge (rows: Bound[]) =
                let judged = Array.map (Prepared.judged prepared) rows

                match Array.tryFind Result.isError judged with
                | Some failure -> Result.map Array.singleton failure
                | None -> Ok(Array.collect Result.toArray judged)

            fun (request: Request) ->
                (if options.EveryTrial then run.Trials request else run.Tuned request) |> Result.bind judge

        Proposers.prepare options.Method problem.Data count
        |> Result.bind (fun propose ->
            match problem.Grids.Rows |> Array.tryFindIndex (fun row -> not row.Sign.IsPositive) with
            | Some i ->
                Error
                    $"The method {options.Method} needs inputs that are never negative, unlike {problem.Data.Inputs[i]}. Use the method sip."
            | None -> Ok(start propose))

    /// Why the method cannot be used, where that shows before any solving.
    let private unsuited (options: ScanOptions) (data: Data) (target: Target) : string option =
        let isKernel (summand: Summand) = summand.Integrand.IsGiven

        if not (options.Method.IsLinear || options.EveryTrial) then
            None
        elif not (List.forall isKernel target.Summands) then
            Some $"A sum over time is bounded by the method sip alone, not by {options.Method}."
        elif target.Quantity.IsRatio || target.Quantity.Ansatz.IsSome then
            Some $"A ratio or a continuum limit is bounded by the method sip alone, not by {options.Method}."
        elif data.Independent.Length > 0 then
            Some $"Data that were joined from ensembles are bounded by the method sip alone, not by {options.Method}."
        else
            Proposers.unsuited options.Method data

    let private scan
        (options: ScanOptions)
        (data: Data)
        (centers: float option[])
        (family: Target)
        (first: Target)
        : Result<Scan, BoundsError> =
        let runsOf (prepared: Prepared) =
            match prepared.Basis with
            | Basis.Whole problem when options.Method.IsLinear || options.EveryTrial ->
                linearRuns options centers.Length prepared problem |> Result.mapError BoundsError.BadMethod
            | _ -> sipRuns family.Quantity prepared

        // A row's own kernel may hold the tables of a convolution, so it keeps the family's. Weights are its own.
        let lightened (row: Bound) =
            if row.Extrapolation.IsSome then row else Bound { row.Parts with Target = family }

        let scanAll (fit: Fit) (startRun: Runs) =
            let start () =
                let run = startRun ()

                fun (row: int) ->
                    targetAt data family centers[row]
                    |> Result.bind (fun target -> run { Row = row; At = centers[row]; Resolved = target })
                    |> Result.map (Array.map lightened)

            let keep (number: int) (rows: Bound[]) =
                if isNull options.Parts then
                    rows
                else
                    options.Parts.Invoke(number, Scan(data, family, options.Method, fit, rows))
                    [||]

            Schedule.rowsOf options start keep centers.Length
            |> Result.map (fun rows -> Scan(data, family, options.Method, fit, rows))

        match unsuited options data first with
        | Some reason -> Error(BoundsError.BadMethod reason)
        | None ->
            Prepared.ofData data
            |> Result.bind (fun prepared ->
                runsOf (Prepared.forTarget first.Summands prepared) |> Result.bind (scanAll prepared.Fit))

    let bounds (options: ScanOptions) (data: Data) (at: seq<float>) (quantity: Quantity) =
        ArgumentNullException.ThrowIfNull(options, nameof options)
        ArgumentNullException.ThrowIfNull(data, nameof data)
        ArgumentNullException.ThrowIfNull(at, nameof at)
        ArgumentNullException.ThrowIfNull(quantity, nameof quantity)
        let given = Seq.toArray at
        let centers = if given.Length = 0 then [| None |] else Array.map Some given

        if not (Array.forall Double.IsFinite given) then
            invalidArg (nameof at) "Every value of x must be a finite number."

        if given.Length = 0 && quantity.HasParameter then
            Error(BoundsError.BadKernel $"The quantity {quantity} holds x, so it needs at least one value for it.")
        else
            Target.unitFault data quantity
            |> Option.fold (fun _ -> Error) (Target.resolve Truncation.slices data quantity)
            |> Result.mapError BoundsError.BadKernel
            |> Result.bind (fun family ->
                targetAt data family centers[0] |> Result.bind (scan options data centers family))
