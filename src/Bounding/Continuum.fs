/// The continuum limit Σc·q over the ensembles. With spare ensembles, the weights c are chosen for the least width. They
/// are chosen where the coefficients are, so that the held-out samples of single intervals have no part in them.
module internal Spectral.Kernels.Continuum

open System
open Spectral.Kernels.Numerics
open Spectral.Kernels.Methods
open Spectral.Kernels.Proof

/// Both searches below are convex and have a few unknowns, so this many rounds settle them.
[<Literal>]
let private Rounds = 200

/// No ensemble counts as more than this many times as precise as another, or as less, so that the weights keep their digits.
[<Literal>]
let private MostRatio = 1e4

/// A term of the ansatz must differ from every combination of the others by this share of its size.
[<Literal>]
let private Distinct = 1e-9

/// The half-width of an ensemble's interval: what the method leaves open, and a number of standard errors.
[<NoEquality; NoComparison>]
type private Spread = { Systematic: float; Error: float }

/// The QR factors of the ansatz's columns, each over these errors.
let private factorised (columns: float[][]) (errors: float[]) : UpdatedQr =
    let qr = UpdatedQr()
    qr.Reset errors.Length
    columns |> Array.iter (fun column -> qr.AddColumn(Array.map2 (/) column errors))
    qr

/// The errors over the least of them. One that is unknown counts as large.
let private relative (errors: float[]) : float[] =
    let least =
        errors
        |> Array.fold (fun least error -> if error > 0.0 then Double.MinNumber(least, error) else least) infinity

    errors
    |> Array.map (fun error -> if error / least <= MostRatio then max 1.0 (error / least) else MostRatio)

/// The weights of least Σ(c·error)² that give q₀, refined once so that they do to rounding.
let private leastSquares (columns: float[][]) (given: float[]) : float[] =
    let errors = relative given
    let qr = factorised columns errors

    let refine (weights: float[]) =
        let missing =
            Array.init errors.Length (fun k ->
                if k < columns.Length then
                    (if k = 0 then 1.0 else 0.0) - Vectors.dot errors.Length columns[k] weights
                else
                    0.0)

        Array.map3
            (fun weight change error -> weight + change / error)
            weights
            (qr.Unrotated(qr.SolveTransposed(columns.Length, missing)))
            errors

    refine (refine (Array.zeroCreate errors.Length))

/// Minimises Σ|c|·systematic + radius·√Σ(c·error)², by least squares with weights from the round before.
let private leastWidth (columns: float[][]) (radius: float) (spreads: Spread[]) : float[] =
    let improve (weights: float[]) (_: int) =
        let total =
            sqrt (
                Array.map2 (fun c own -> (c * own.Error) ** 2.0) weights spreads
                |> Array.filter Double.IsFinite
                |> Array.sum
            )

        (weights, spreads)
        ||> Array.map2 (fun c own ->
            sqrt (own.Systematic / abs c + (if own.Error > 0.0 then radius * own.Error * (own.Error / total) else 0.0)))
        |> leastSquares columns

    let first = leastSquares columns [| for own in spreads -> own.Systematic + radius * own.Error |]

    if spreads.Length = columns.Length then
        first
    else
        Seq.fold improve first (seq { 1..Rounds })

/// The least χ² of a curve of the ansatz, where each ensemble counts its distance from a range in its error.
let private misfit (columns: float[][]) (ranges: (float * float * float)[]) : float =
    let given = [| for _, _, error in ranges -> error |]
    let errors = relative given
    let qr = factorised columns errors

    let nearest (curve: float[]) =
        Array.map2 (fun (value: float) (low, high, _) -> Math.Clamp(value, min low high, max low high)) curve ranges

    let refit (curve: float[]) (_: int) =
        let rotated = qr.Rotated(Array.map2 (/) (nearest curve) errors)

        Array.map2
            (*)
            errors
            (qr.Unrotated(rotated |> Array.mapi (fun k entry -> if k < columns.Length then entry else 0.0)))

    let curve = Seq.fold refit (Array.zeroCreate ranges.Length) (seq { 1..Rounds })

    Array.map3
        (fun a b error -> if abs (a - b) > Distinct * abs b then ((a - b) / error) ** 2.0 else 0.0)
        curve
        (nearest curve)
        given
    |> Array.sum

let private spreadOf (blocks: Blocks) (chosen: Bound) : Spread =
    let half = 0.5 * (chosen.UpperValue - chosen.LowerValue)

    let errorOf (limit: Limit) =
        let terms = Single.combinationOf 1.0 limit.Evidence.Value.Coefficients |> Combination.correlated blocks
        Combination.largest (Blocks.ellipsoid (Array.zeroCreate blocks.Correlated) blocks.Covariance 1.0) terms

    if half < infinity && blocks.Correlated > 0 then
        let error = min (0.5 * (errorOf chosen.Lower + errorOf chosen.Upper)) (half / sqrt blocks.Chi2)
        { Systematic = max 0.0 (half - sqrt blocks.Chi2 * error); Error = error }
    else
        { Systematic = half; Error = 0.0 }

/// Where an ensemble's value lies but for its noise, and that noise. A joint interval holds its noise already, and is kept
/// whole, since its coefficients were fitted to the same data.
let private rangeOf (spread: Spread) (own: Bound) : float * float * float =
    match [ own.Lower; own.Upper ] |> List.map (_.Evidence >> Option.bind _.Series) with
    | [ Some below; Some above ] -> below.Mean, above.Mean, max below.Error above.Error
    | _ -> own.LowerValue, own.UpperValue, spread.Error

/// Bounds one continuum limit after another on one thread, if the ensembles can give one.
let prepare
    (prepared: Prepared)
    (ansatz: Kernel list)
    : Result<unit -> float option -> Target -> Result<Bound, BoundsError>, BoundsError> =
    let data = prepared.Data

    let parts () =
        match prepared.Basis with
        | Basis.Ensembles own -> Array.map Ok own
        | Basis.Whole _ -> Array.map Prepared.ofData data.Independent

    let blocksOf (part: Prepared) =
        match part.Basis with
        | Basis.Whole problem -> problem.Data.Blocks
        | Basis.Ensembles _ -> part.Data.Blocks

    /// An ensemble's own interval. No spectrum may fit within its own, smaller χ₀², though one does within that of them all.
    let startOwn (part: Result<Prepared, BoundsError>) : Data -> float option -> Target -> Spread * Bound =
        let run = part |> Result.map (fun own -> own, Prepared.start own)

        fun own at whole ->
            let quantity = Quantity(whole.Quantity.Terms, [], None)

            let target =
                { whole with
                    Quantity = quantity
                    Numerator = Functional.among own.Measures whole.Numerator }

            run
            |> Result.bind (fun (ready, choose) ->
                let chosen = Prepared.chosen choose at target
                Prepared.judged ready chosen |> Result.map (fun bound -> spreadOf (blocksOf ready) chosen, bound))
            |> Result.defaultWith (fun error ->
                let none = Limit.Unbounded $"taken alone, this ensemble has no interval: {error}"
                { Systematic = infinity; Error = 0.0 }, Bound(at, target, none, none))

    let start (spacings: float[]) (columns: float[][]) =
        let ready = parts ()

        let radius =
            sqrt (
                if data.Holdout.IsSome then
                    (blocksOf (Result.toOption ready[0]).Value).Chi2
                else
                    data.Blocks.Chi2
            )

        fun () ->
            let choose, owns = Prepared.start prepared, Array.map startOwn ready

            fun (at: float option) (target: Target) ->
                let spreads, bounds =
                    Array.map2 (fun own part -> own part at target) owns data.Independent |> Array.unzip

                let weights, spare = leastWidth columns radius spreads, spacings.Length - columns.Length
                let chi2 = if spare = 0 then 0.0 else misfit columns (Array.map2 rangeOf spreads bounds)

                match Ansatz.fault columns weights with
                | Some fault -> Error(BoundsError.BadKernel $"The spacings are too alike for this ansatz: {fault}.")
                | None ->
                    Prepared.chosen choose at (Target.weighted data weights target)
                    |> Prepared.judged prepared
                    |> Result.map (fun bound ->
                        Bound
                            { bound.Parts with
                                Extrapolation = Some(Extrapolation(spacings, weights, bounds, chi2, spare)) })

    let isDetermined (columns: float[][]) =
        let qr = factorised columns (Array.create columns[0].Length 1.0)

        columns
        |> Array.indexed
        |> Array.forall (fun (k, column) -> abs (qr.R(k, k)) > Distinct * Vectors.sumOfSizes 0 column)

    Ansatz.spacings data
    |> Result.bind (fun spacings ->
        match Ansatz.columns ansatz spacings with
        | Ok columns when isDetermined columns -> Ok(start spacings columns)
        | Ok _ ->
            Error "At these spacings one term of the ansatz follows from the others, so they do not fix the limit."
        | Error reason -> Error reason)
    |> Result.mapError BoundsError.BadKernel
