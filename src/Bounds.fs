namespace Spectral.Kernels

open System
open System.Runtime.ExceptionServices
open System.Threading
open System.Threading.Tasks
open Spectral.Kernels.Methods
open Spectral.Kernels.Methods.Linear

[<Sealed>]
type ScanOptions() =
    let mutable threads = Environment.ProcessorCount

    member _.Threads
        with get () = threads
        and set (value: int) =
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 1, "Threads")
            threads <- value

    member val Cancellation = CancellationToken.None with get, set
    member val Progress: IProgress<int> = null with get, set
    member val internal Parts: Action<int, Scan> = null with get, set

[<RequireQualifiedAccess>]
module Bounds =
    /// Starts a run, which gives the rows for one target after another.
    type private Runs = unit -> Request -> Result<Bound[], BoundsError>

    /// Rows are handed on after this many centres. While they wait the collector must move them, which stops all threads.
    [<Literal>]
    let private PartLength = 16

    let check (data: Data) =
        ArgumentNullException.ThrowIfNull(data, nameof data)

        match data.Holdout with
        | None -> Problem.ofData data |> Result.map _.Fit
        | Some holdout -> Single.prepare data holdout |> Result.map snd

    /// The targets at one value of x, if they suit the support there.
    let private kernelAt (data: Data) (target: Targets) (at: float option) : Result<Targets, BoundsError> =
        try
            let kernel = Option.fold (fun (family: Targets) x -> family.At x) target at

            match Problem.unsuitable data kernel with
            | Some message -> Error(BoundsError.BadKernel message)
            | None -> Ok kernel
        with :? ArgumentException as error ->
            Error(BoundsError.BadKernel $"At x = {Expression.printNumber (defaultArg at nan)}: {error.Message}")

    /// The rows fall into runs by their number alone, so that no result depends on the threads. Each run pays for one
    /// cold start. Of several failures the first is returned.
    let private rowsOf
        (options: ScanOptions)
        (data: Data)
        (startRun: Runs)
        (keep: int -> Bound[] -> Bound[])
        (target: Targets)
        (centers: float option[])
        : Result<Bound[], BoundsError> =
        let length = Math.Clamp(centers.Length / 16, 2, 128)
        let failures = Array.create ((centers.Length + length - 1) / length) None
        let partsPerRun = (length + PartLength - 1) / PartLength
        let kept = Array.create (failures.Length * partsPerRun) [||]
        let finished, taken, failed = ref 0, ref -1, ref false

        let work (index: int) =
            let run, rows = startRun (), ResizeArray<Bound>()
            let first, last = index * length, min centers.Length ((index + 1) * length) - 1

            for row in first..last do
                options.Cancellation.ThrowIfCancellationRequested()

                if failures[index].IsNone then
                    match
                        kernelAt data target centers[row]
                        |> Result.bind (fun kernel -> run { Row = row; At = centers[row]; Targets = kernel })
                    with
                    | Error failure ->
                        failures[index] <- Some failure
                        failed.Value <- true
                    | Ok bounds ->
                        rows.AddRange bounds

                        if row = last || (row - first + 1) % PartLength = 0 then
                            let part = index * partsPerRun + (row - first) / PartLength
                            kept[part] <- keep part (rows.ToArray())
                            rows.Clear()

                        let count = Interlocked.Increment &finished.contents

                        if not (isNull options.Progress) then
                            options.Progress.Report count

        // Runs are taken one at a time and in order, so the threads end together, and no earlier failure is missed.
        let rec takeRuns (loop: ParallelLoopState) =
            if not (failed.Value || loop.IsExceptional) then
                let index = Interlocked.Increment &taken.contents

                if index < failures.Length then
                    work index
                    takeRuns loop

        try
            let limits = ParallelOptions(CancellationToken = options.Cancellation)
            Parallel.For(0, min options.Threads failures.Length, limits, fun _ loop -> takeRuns loop) |> ignore
        with :? AggregateException as error ->
            ExceptionDispatchInfo.Throw error.InnerExceptions[0]

        match Array.tryPick id failures with
        | Some failure -> Error failure
        | None -> Ok(Array.concat kept)

    let private sipRuns (_: int) : Result<Problem -> Result<Runs, string>, string> =
        let start (problem: Problem) () =
            let run = Run problem
            fun (request: Request) -> Ok [| run.Bound(request.At, request.Targets) |]

        Ok(start >> Ok)

    let private linearRuns
        (method: Method)
        (data: Data)
        (rowsFor: LinearRun -> Request -> Result<Bound[], BoundsError>)
        (count: int)
        : Result<Problem -> Result<Runs, string>, string> =
        Proposers.prepare method data count
        |> Result.map (fun propose problem ->
            match problem.Grids.Rows |> Array.tryFindIndex (fun row -> not row.Sign.IsPositive) with
            | Some i ->
                Error
                    $"The method {method} needs inputs that are never negative, unlike {data.Inputs[i]}. Use the method sip."
            | None -> Ok(fun () -> rowsFor (LinearRun(problem, method, propose))))

    /// Whether the method suits the data is settled before any solving.
    let private scanOf
        (everyTrial: bool)
        (options: ScanOptions)
        (method: Method)
        (data: Data)
        (at: seq<float>)
        (target: Kernel, oscillating: Kernel option)
        : Result<Scan, BoundsError> =
        ArgumentNullException.ThrowIfNull(options, nameof options)
        ArgumentNullException.ThrowIfNull(method, nameof method)
        ArgumentNullException.ThrowIfNull(data, nameof data)
        ArgumentNullException.ThrowIfNull(at, nameof at)
        ArgumentNullException.ThrowIfNull(target, nameof target)
        Option.iter (fun (kernel: Kernel) -> ArgumentNullException.ThrowIfNull(kernel, nameof oscillating)) oscillating
        let given, targets = Seq.toArray at, { Main = target; Oscillating = oscillating }

        if oscillating.IsSome && data.Oscillation.IsNone then
            invalidArg (nameof oscillating) "An oscillating target needs staggered data."

        if not (Array.forall Double.IsFinite given) then
            invalidArg (nameof at) "Every value of x must be a finite number."

        for kernel in targets.All do
            if given.Length = 0 && kernel.HasParameter then
                invalidArg (nameof at) $"The target {kernel} holds x, so it needs at least one value for it."

        let centers = if given.Length = 0 then [| None |] else Array.map Some given

        let keep (fit: Fit) (number: int) (rows: Bound[]) =
            if isNull options.Parts then
                rows
            else
                options.Parts.Invoke(number, Scan(data, targets, method, fit, rows))
                [||]

        /// The scan on these data. `finish` takes one centre's rows, and swaps their own kernel, which may hold the tables
        /// of a convolution, for the family's.
        let scanOn
            (first: Targets)
            (chosen: Data)
            (fitOf: Problem -> Fit)
            (finish: Problem -> Bound[] -> Result<Bound[], BoundsError>)
            =
            let scanAll (problem: Problem) (startRun: Runs) =
                let fit = fitOf problem

                let startFinishing () =
                    let run = startRun ()
                    fun (request: Request) -> run request |> Result.bind (finish problem)

                rowsOf options chosen startFinishing (keep fit) targets centers
                |> Result.map (fun rows -> Scan(data, targets, method, fit, rows))

            let runs =
                if everyTrial then linearRuns method chosen _.Trials
                elif method.IsLinear then linearRuns method chosen _.Tuned
                else sipRuns

            runs centers.Length
            |> Result.mapError BoundsError.BadMethod
            |> Result.bind (fun start ->
                Problem.ofData chosen
                |> Result.bind (fun problem ->
                    start (Problem.forTargets first problem)
                    |> Result.mapError BoundsError.BadMethod
                    |> Result.bind (scanAll problem)))

        let joint (first: Targets) =
            scanOn first data _.Fit (fun problem rows ->
                match Array.tryPick (Problem.crossing problem) rows with
                | Some conflict -> Error(BoundsError.NoFit conflict)
                | None -> Ok(rows |> Array.map (fun row -> row.WithTargets targets)))

        // The ends of a single interval may cross by chance.
        let single (first: Targets) (holdout: Holdout) =
            Single.prepare data holdout
            |> Result.bind (fun (design, fit) ->
                scanOn first design (fun _ -> fit) (fun _ -> Array.map (Single.evaluated data holdout targets) >> Ok)
                |> Result.mapError Single.blameDesign)

        kernelAt data targets centers[0]
        |> Result.bind (fun first ->
            match data.Holdout with
            | None -> joint first
            | Some holdout -> single first holdout)

    let scanByWith options method data at target =
        scanOf false options method data at (target, None)

    let scanBothByWith options method data at target oscillating =
        scanOf false options method data at (target, oscillating)

    let scanBoth data at target oscillating =
        scanBothByWith (ScanOptions()) Method.sip data at target (Some oscillating)

    let scanBy method data at target =
        scanByWith (ScanOptions()) method data at target

    let scanWith options data at target =
        scanByWith options Method.sip data at target

    let scan data at target = scanWith (ScanOptions()) data at target

    let bound data (target: Kernel) =
        ArgumentNullException.ThrowIfNull(target, nameof target)

        if target.HasParameter then
            invalidArg (nameof target) $"The target {target} holds x: give it a value, or scan it."

        scan data [] target |> Result.map (fun found -> found.Rows[0])

    let trialsWith options method data at target =
        scanOf true options method data at (target, None)

    let trials method data at target =
        trialsWith (ScanOptions()) method data at target
