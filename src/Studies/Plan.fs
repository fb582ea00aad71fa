namespace Spectral.Kernels

open System
open System.Collections.Generic
open System.Threading

[<Sealed>]
type Forecast(at: float, sorted: float[]) =
    let tail = sorted.Length / 6
    member _.At = at
    member _.Median = sorted[sorted.Length / 2]
    member _.Low = sorted[tail]
    member _.High = sorted[sorted.Length - 1 - tail]

[<RequireQualifiedAccess>]
module Plan =
    /// How many mock data sets a forecast rests on.
    [<Literal>]
    let private MockCount = 19

    /// How many are drawn at most, since no spectrum fits some.
    [<Literal>]
    let private MostDraws = 200

    [<Literal>]
    let private MostFactor = 16384.0

    /// The multiples of the statistics that are tried.
    let private factors: float list = [ for power in 0.0 .. 2.0 .. Math.Log2 MostFactor -> 2.0 ** power ]

    /// The widths that are tried, in units of the energy at hand.
    let private widths: float list = [ for power in 1.0 .. -0.5 .. -10.0 -> 2.0 ** power ]

    let private requireFactor (factor: float) : unit =
        if not (factor >= 1.0 && factor <= MostFactor) then
            invalidArg (nameof factor) $"The multiple of the statistics must be from 1 to {MostFactor}."

    let private requirePrecision (precision: float) : unit =
        if not (precision > 0.0 && precision < 1.0) then
            invalidArg (nameof precision) "The precision must lie between 0 and 1, such as 0.1 for 10%."

    let private centersOf (at: seq<float>) : float[] =
        ArgumentNullException.ThrowIfNull(at, nameof at)
        let centers = Seq.toArray at

        if centers.Length = 0 || not (Array.forall Double.IsFinite centers) then
            invalidArg (nameof at) "A forecast needs one or more values of x, all finite."

        centers

    let private bounds
        (cancellation: CancellationToken)
        (data: Data)
        (at: float[])
        (target: Kernel)
        : Result<Scan, BoundsError> =
        Solve.bounds (ScanOptions(Cancellation = cancellation)) data at (Quantity.rho target)

    /// The precision at each centre, which is ∞ where there is no finite bound.
    let private precisions (cancellation: CancellationToken) (at: float[]) (target: Kernel) (data: Data) : float[] =
        let ofRow (row: Bound) =
            Double.MinNumber((row.UpperValue - row.LowerValue) / abs (row.UpperValue + row.LowerValue), infinity)

        match bounds cancellation data at target with
        | Ok scan -> scan.Rows |> Seq.map ofRow |> Seq.toArray
        | Error _ -> Array.create at.Length infinity

    /// The setting at which the goal is met, by a power law between one that misses it and one that meets it.
    let private crossing (goal: float) (missing: float, missed: float) (meeting: float, met: float) : float =
        if missed < infinity && met > 0.0 then
            missing * (meeting / missing) ** (log (missed / goal) / log (missed / met))
        else
            meeting

    /// Measures each future that has data at this factor. The real data show first whether the target suits them.
    let private forecast
        (cancellation: CancellationToken)
        (factor: float, at: float[], target: Kernel)
        (measure: (float -> Data option) -> Data -> float[])
        (pilot: Mocks.Pilot)
        : Result<IReadOnlyList<Forecast>, BoundsError> =
        let measured (seed: int) =
            cancellation.ThrowIfCancellationRequested()
            let future = Mocks.future pilot seed
            future factor |> Option.map (measure future)

        bounds cancellation pilot.Data at target
        |> Result.bind (fun _ ->
            match Seq.init MostDraws measured |> Seq.choose id |> Seq.truncate MockCount |> Seq.toArray with
            | all when all.Length < MockCount ->
                Error(
                    BoundsError.BadMethod
                        "Too few mock data sets are fitted by any spectrum. Use a higher confidence, or fewer times."
                )
            | all ->
                Ok(
                    Array.AsReadOnly(
                        Array.map2 (fun x values -> Forecast(x, Array.sort values)) at (Array.transpose all)
                    )
                ))

    let precision (cancellation: CancellationToken) (data: Data) (factor: float) (at: seq<float>) (target: Kernel) =
        ArgumentNullException.ThrowIfNull(data, nameof data)
        ArgumentNullException.ThrowIfNull(target, nameof target)
        requireFactor factor
        let centers = centersOf at

        Mocks.pilotOf data
        |> Result.bind (
            forecast cancellation (factor, centers, target) (fun _ -> precisions cancellation centers target)
        )

    /// Very wide kernels are bounded poorly too, so this goes down to the first width that meets the goal, and on to
    /// the first that misses it.
    let private leastWidth (goal: float) (scale: float) (precisionAt: float -> float) : float =
        let rec descend (met: (float * float) option) (left: float list) =
            match left |> List.tryHead |> Option.map (fun share -> scale * share, precisionAt (scale * share)), met with
            | None, _ -> Option.fold (fun _ (width, _) -> width) infinity met
            | Some tried, _ when snd tried <= goal -> descend (Some tried) left.Tail
            | Some tried, Some last -> crossing goal tried last
            | Some _, None -> descend None left.Tail

        descend None widths

    let width
        (cancellation: CancellationToken)
        (data: Data)
        (precision: float)
        (factor: float)
        (at: seq<float>)
        (smearing: float -> Kernel)
        =
        ArgumentNullException.ThrowIfNull(data, nameof data)
        ArgumentNullException.ThrowIfNull(smearing, nameof smearing)
        requirePrecision precision
        requireFactor factor
        let centers = centersOf at

        Mocks.pilotOf data
        |> Result.bind (fun pilot ->
            let scale (x: float) = max (abs x) pilot.Energy

            let least (mock: Data) (x: float) =
                leastWidth precision (scale x) (fun width ->
                    Array.head (precisions cancellation [| x |] (smearing width) mock))

            forecast
                cancellation
                (factor, centers, smearing (scale centers[0]))
                (fun _ mock -> Array.map (least mock) centers)
                pilot)

    let statistics (cancellation: CancellationToken) (data: Data) (precision: float) (at: seq<float>) (target: Kernel) =
        ArgumentNullException.ThrowIfNull(data, nameof data)
        ArgumentNullException.ThrowIfNull(target, nameof target)
        requirePrecision precision
        let centers = centersOf at

        let needed (future: float -> Data option) (present: Data) =
            let tried =
                factors
                |> Seq.choose (fun factor ->
                    (if factor = 1.0 then Some present else future factor) |> Option.map (fun mock -> factor, mock))
                |> Seq.map (fun (factor, mock) ->
                    precisions cancellation centers target mock |> Array.map (fun found -> factor, found))
                |> Seq.cache

            Array.init centers.Length (fun row ->
                let own = tried |> Seq.map (Array.item row)

                match own |> Seq.tryFindIndex (fun (_, found) -> found <= precision) with
                | Some 0 -> 1.0
                | Some rung -> crossing precision (Seq.item (rung - 1) own) (Seq.item rung own)
                | None -> infinity)

        Mocks.pilotOf data |> Result.bind (forecast cancellation (1.0, centers, target) needed)
