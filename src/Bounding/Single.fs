/// Single intervals. Coefficients are chosen and proved on the design's ellipsoid, as for any data. Their value is then
/// Student's limit on the held-out samples, which take no part in any choice.
module internal Spectral.Kernels.Single

open System
open System.Collections.Generic
open Spectral.Kernels.Proof

/// A quantile's last digits may differ between machines, so a limit lies further out by this share.
[<Literal>]
let private QuantileMargin = 1e-9

/// An ellipsoid with this share of the design's χ₀² is all but a point, so that its conflict points to the best fit.
[<Literal>]
let private PointLike = 1e-4

let combinationOf (sign: float) (coefficients: seq<float>) : Combination =
    Combination.ofDense [| for coefficient in coefficients -> sign * coefficient |]

let private largestAt (confidence: float) (series: Evaluation) : float =
    Allowed.above series (series.Reach confidence * (1.0 + QuantileMargin))

let largest (data: Data) (holdout: Holdout) (combination: Combination) : float =
    largestAt holdout.Confidence (Allowed.evaluation data holdout combination)

/// A conflict with these coefficients, which are proved to be nowhere negative, if Student's limit on them is negative.
let private conflictOf (data: Data) (holdout: Holdout) (coefficients: IReadOnlyList<float> option) : BoundsError =
    let claim = coefficients |> Option.map (fun found -> largest data holdout (combinationOf 1.0 found), found)
    let used = (combinationOf 1.0 (defaultArg coefficients [||])).Indices
    BoundsError.NoFit(Conflict(None, claim |> Option.filter (fun (value, _) -> value < 0.0), lazy used, data))

/// The point of least χ² lies from the centre along Σλ, where λ separates the centre from all spectra.
let private nearestFit (design: Blocks) (coefficients: IReadOnlyList<float>) (best: float) : float[] =
    let along (row: float[]) =
        row |> Array.mapi (fun j entry -> entry * coefficients[j]) |> Array.sum

    let direction = Array.map along design.Covariance
    let step = sqrt (best / along direction)
    Array.map2 (fun value shift -> value + step * shift) design.Lower direction

/// The design's mean is noisier than its ellipsoid is wide, so the ellipsoid is moved onto the best fit. The direction in
/// which the mean misses is also a test of the model, and the held-out samples decide it.
let private centred (data: Data) (holdout: Holdout) (design: Blocks) : Result<Data, BoundsError> =
    let refutes (coefficients: IReadOnlyList<float>) =
        largestAt holdout.RefusalConfidence (Allowed.evaluation data holdout (combinationOf 1.0 coefficients)) < 0.0

    match Problem.ofData (Data.within { design with Chi2 = PointLike * design.Chi2 } data) with
    | Ok _ -> Ok(Data.within design data)
    | Error(BoundsError.NoFit miss) ->
        match miss.BestChi2, miss.Coefficients with
        | None, found -> Error(conflictOf data holdout found)
        | Some _, Some found when refutes found -> Error(conflictOf data holdout (Some found))
        | Some best, found ->
            let fit = found |> Option.map (fun coefficients -> nearestFit design coefficients best)

            match fit |> Option.filter (Array.forall Double.IsFinite) with
            | Some centre -> Ok(Data.within { design with Lower = centre; Upper = centre } data)
            | None -> Ok(Data.within { design with Chi2 = design.Chi2 + best } data)
    | Error other -> Error other

/// The data to choose coefficients on, and a spectrum that lies within the held-out samples' box.
let prepare (data: Data) (holdout: Holdout) : Result<Data * Fit, BoundsError> =
    match data.Design with
    | None ->
        Error(
            BoundsError.BadMethod
                "A result file keeps only the held-out samples, and they may not choose coefficients. Read the data again."
        )
    | Some design ->
        centred data holdout design
        |> Result.bind (fun chosen ->
            // The held-out samples would choose the coefficients of a conflict here, so that stays one with the box.
            Problem.ofData (Data.within data.Measured data) |> Result.map (fun boxed -> chosen, boxed.Fit))

/// The design is no premise, so a conflict with it alone says nothing of the data.
let blameDesign (error: BoundsError) : BoundsError =
    match error with
    | BoundsError.NoFit _ ->
        BoundsError.BadMethod "The first part of the chain gives no coefficients. Use joint intervals."
    | other -> other

let private evaluatedLimit (data: Data) (holdout: Holdout) (sign: float) (limit: Limit) : Limit =
    let restated (make: float * Certificate -> Limit) (designed: Certificate) =
        let series = Allowed.evaluation data holdout (combinationOf sign designed.Coefficients)

        // Adding zero turns −0 into 0.
        let value = sign * largestAt holdout.Confidence series + 0.0
        let estimate = SeriesEstimate(sign * series.Mean + 0.0, series.Error, series.Tau)

        if Double.IsFinite value then
            make (value, Certificate(designed.Coefficients, None, Some estimate))
        else
            Limit.Unbounded "the bound is past the range of doubles"

    match limit with
    | Limit.Proved(_, certificate) -> restated Limit.Proved certificate
    | Limit.Sampled(_, certificate, why) ->
        restated (fun (value, found) -> Limit.Sampled(value, found, why)) certificate
    | Limit.Unbounded _ -> limit

let private evaluatedBudget (data: Data) (holdout: Holdout) (designed: Budget) : Budget =
    let weights = Seq.toArray designed.Weights
    let estimate = (holdout.Evaluate weights).Mean

    let bias =
        match designed.Bias with
        | Bias.Bounded(_, input, factor) ->
            Bias.Bounded(Budgets.bias (largest data holdout) input factor, input, factor)
        | unbounded -> unbounded

    let propagated = Budgets.propagated (largest data holdout) weights estimate
    let holderWidth = Budgets.holderWidth data.Blocks weights
    Budget(designed.Regulator, designed.InputWidth, weights, estimate, propagated, holderWidth, bias, None)

/// A row that was proved on the design, with every number that rests on data taken from the held-out samples.
let evaluated (data: Data) (holdout: Holdout) (designed: Bound) : Bound =
    let budget = evaluatedBudget data holdout

    Bound
        { designed.Parts with
            Lower = evaluatedLimit data holdout -1.0 designed.Lower
            Upper = evaluatedLimit data holdout 1.0 designed.Upper
            Budgets = designed.Parts.Budgets |> Option.map (fun (below, above) -> budget below, budget above) }
