/// Limits on a ratio N/D whose denominator has one sign. Dinkelbach's iteration finds the ratio r₀ at which the limit on
/// N − r₀D is zero, with coefficients λ. If μ bounds D, then λ − (r − r₀)μ bounds N − rD, and r is moved until the data's
/// limit on that is zero. For single intervals λ and μ come from the design, so this last step is Fieller's construction.
module internal Spectral.Kernels.Ratio

open System
open System.Collections.Generic
open Spectral.Kernels.Proof

[<Literal>]
let private MostIterations = 12

/// The iteration ends once the last step would add less than this share of the way that the ratio has come.
[<Literal>]
let private Accuracy = 1e-6

[<Literal>]
let private MostDoublings = 20

[<Literal>]
let private Halvings = 24

/// A denominator's limits, where they show its sign. Least is the size of the nearer limit. Usual is a size that is taken
/// from where the coefficients are chosen, so that held-out samples have no part in the iteration.
[<NoEquality; NoComparison>]
type private Denominator = { Limits: Bound; Sign: float; Least: float; Usual: float }

/// The ratio at which the iteration ends, with the certificate of sign·(N − rD) there.
let private pivotOf
    (data: Data)
    (choose: Choose)
    (target: Target)
    (denominator: Denominator)
    (start: float)
    (side: float)
    : Result<float * Certificate, string> =
    let rec iterate (left: int) (ratio: float) =
        match choose (target.Excess ratio) [ side * denominator.Sign ] with
        | [ Limit.Proved(excess, certificate) ] ->
            let next =
                match certificate.Witness with
                | Some witness -> witness.Spectrum.Value(data, target)
                | None -> ratio + excess * denominator.Sign / denominator.Usual

            let isNear = abs excess / denominator.Usual <= Accuracy * abs (ratio - start)

            if left = 0 || isNear || not (side * (next - ratio) > Accuracy * abs (ratio - start)) then
                Ok(ratio, certificate)
            else
                Ok(iterate (left - 1) next |> Result.defaultValue (ratio, certificate))
        | [ Limit.Unbounded reason ] -> Error reason
        | _ -> invalidOp "A formula has one limit for one sign, and it is not sampled."

    iterate MostIterations start

/// The least step at which a falling function is not positive, near enough. The slope is at least about 1 in size.
let private root (excess: float -> float) : float option =
    let start = excess 0.0

    Seq.init MostDoublings (fun k -> Math.ScaleB(1.001 * max start 0.0, k))
    |> Seq.tryFind (fun step -> excess step <= 0.0)
    |> Option.map (fun enough ->
        let halve (low: float, high: float) (_: int) =
            let middle = 0.5 * (low + high)
            if excess middle <= 0.0 then low, middle else middle, high

        snd (Seq.fold halve (min start 0.0, enough) (seq { 1..Halvings })))

let private limit
    (data: Data)
    (verifier: Verifier)
    (target: Target)
    (denominator: Denominator)
    (side: float)
    (pivot: float, found: Certificate)
    : Limit =
    let sign, chosen = side * denominator.Sign, Seq.toArray found.Coefficients
    let below, above = denominator.Limits.Lower.Evidence, denominator.Limits.Upper.Evidence

    let coefficientsAt (ratio: float) : float[] option =
        match (if sign * (ratio - pivot) > 0.0 then below else above) with
        | _ when ratio = pivot -> Some chosen
        | own ->
            own
            |> Option.map (fun mu ->
                chosen |> Array.mapi (fun i lambda -> lambda - (ratio - pivot) * mu.Coefficients[i]))

    let excess (step: float) : float =
        match coefficientsAt (pivot + side * step) |> Option.map (Single.combinationOf sign), data.Holdout with
        | None, _ -> infinity
        | Some combination, None -> Combination.largest data.Blocks combination / denominator.Least
        | Some combination, Some holdout -> Single.largest data holdout combination / denominator.Least

    match root excess with
    | None -> Limit.Unbounded "the denominator is too near to zero for a finite limit"
    | Some step ->
        let ratio = pivot + side * step + 0.0
        let coefficients: IReadOnlyList<float> = Array.AsReadOnly (coefficientsAt ratio).Value

        let witness =
            found.Witness
            |> Option.filter (fun _ -> data.Holdout.IsNone)
            |> Option.map (fun own -> own.Spectrum, own.Spectrum.Value(data, target))
            |> Option.filter (snd >> Double.IsFinite)
            |> Option.map (fun (spectrum, reached) -> Witness(spectrum, reached, max 0.0 (side * (ratio - reached))))

        let claim = { target with Numerator = target.Excess ratio; Denominator = [] }

        match verifier.LimitOf(claim, None, (if sign > 0.0 then Side.Upper else Side.Lower), 0.0, coefficients) with
        | Ok() -> Limit.Proved(ratio, Certificate(coefficients, witness))
        | Error fault -> Limit.Unbounded $"no finite limit could be proved: {fault}"

/// Bounds one ratio after another on one thread.
let start (prepared: Prepared) (verifier: Verifier) : float option -> Target -> Result<Bound, BoundsError> =
    let data, ofDenominator, ofExcess = prepared.Data, Prepared.start prepared, Prepared.start prepared

    let withDenominator (at: float option) (target: Target) (chosen: Bound) (limits: Bound) =
        let sign = if limits.LowerValue > 0.0 then 1.0 else -1.0

        let usual =
            [ chosen.LowerValue; chosen.UpperValue ]
            |> List.map abs
            |> List.filter ((<) 0.0)
            |> List.fold min infinity

        let denominator =
            { Limits = limits
              Sign = sign
              Least = max limits.LowerValue -limits.UpperValue
              Usual = usual }

        let fitted = Prepared.chosenFit prepared |> Option.map _.Value(data, target) |> Option.filter Double.IsFinite

        let onSide (side: float) =
            if not (Functional.isProvable target.Summands) then
                Limit.Unbounded "a ratio of plain functions cannot be proved"
            elif denominator.Least > 0.0 && limits.LowerValue <= limits.UpperValue then
                pivotOf data ofExcess target denominator (defaultArg fitted 0.0) side
                |> Result.map (limit data verifier target denominator side)
                |> Result.defaultWith Limit.Unbounded
            else
                Limit.Unbounded
                    $"the denominator may vanish: it lies between %.4g{limits.LowerValue} and %.4g{limits.UpperValue}"

        let upper = onSide 1.0
        Bound { Bound(at, target, onSide -1.0, upper).Parts with Denominator = Some limits }

    fun at target ->
        let alone =
            { Quantity = Quantity(target.Quantity.Denominator, [], None)
              Numerator = target.Denominator
              Denominator = [] }

        let chosen = Prepared.chosen ofDenominator at alone
        Prepared.judged prepared chosen |> Result.map (withDenominator at target chosen)
