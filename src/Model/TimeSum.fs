namespace Spectral.Kernels

open System
open Spectral.Kernels.Numerics

[<RequireQualifiedAccess>]
type Observable =
    | Amu
    | AmuShortDistance
    | AmuWindow
    | AmuLongDistance

    override observable.ToString() =
        match observable with
        | Amu -> "amu"
        | AmuShortDistance -> "amu-sd"
        | AmuWindow -> "amu-window"
        | AmuLongDistance -> "amu-ld"

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal TimeWeight =
    /// A kernel whose variable stands for the time.
    | Formula of Kernel
    | Muon of Observable

[<Sealed>]
type TimeSum(weight: TimeWeight, first: int, inverseSpacing: float) =
    member _.Kind = weight
    member _.From = first
    member _.InverseSpacing = inverseSpacing

    member _.Weight =
        match weight with
        | TimeWeight.Formula formula -> Some(Expression.printIn "t" formula.Expression)
        | TimeWeight.Muon _ -> None

    member _.Observable =
        match weight with
        | TimeWeight.Formula _ -> None
        | TimeWeight.Muon observable -> Some observable

    member _.Ceiling =
        match weight with
        | TimeWeight.Formula formula -> formula
        | TimeWeight.Muon _ -> 2.0 * (inverseSpacing * Formula.w / Muon.InverseAlpha) ** 2.0

    member sum.HasParameter = sum.Ceiling.HasParameter

    member sum.At(x: float) =
        match weight with
        | TimeWeight.Formula formula -> TimeSum(TimeWeight.Formula(formula.At x), first, inverseSpacing)
        | TimeWeight.Muon _ -> sum

    member _.TimeOf(slice: int) = float slice / inverseSpacing

    member sum.WeightOf(slice: int) =
        let time = sum.TimeOf slice

        match weight with
        | TimeWeight.Formula formula ->
            // Both hold the weight. The first sees exact values, and the second keeps the digits of erf, log and sin.
            let at = { Lo = time; Hi = time }
            let plain, model = Growth.rangeOf at formula.Term, TaylorModel.range (Enclosure.ofTerm at formula.Term)
            Interval(Double.MaxNumber(plain.Lo, model.Lo), Double.MinNumber(plain.Hi, model.Hi))
        | TimeWeight.Muon observable ->
            let window =
                match observable with
                | Observable.Amu -> 1.0
                | Observable.AmuShortDistance -> Muon.shortDistance time
                | Observable.AmuWindow -> Muon.intermediate time
                | Observable.AmuLongDistance -> Muon.longDistance time

            // The correlator in GeV³ is C/a³, and a slice is a long.
            point (inverseSpacing * inverseSpacing * Muon.weight time * window)

    override _.ToString() =
        let unit = Expression.printNumber inverseSpacing
        let slices = $"over the slices n ≥ {first}"

        match weight with
        | TimeWeight.Formula formula ->
            let time = if inverseSpacing = 1.0 then "n" else $"n/{unit}"
            $"""Σ w(t)C(t) {slices}, with w = {Expression.printIn "t" formula.Expression} and t = {time}"""
        | TimeWeight.Muon observable -> $"{observable}, summed {slices}, with 1/a = {unit} GeV"

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module TimeSum =
    [<Literal>]
    let private LatestStart = 1_000_000

    let observables =
        [| Observable.Amu; Observable.AmuShortDistance; Observable.AmuWindow; Observable.AmuLongDistance |]

    /// A kernel such as hvp(m) has a meaning in the energy alone. Read in the time it would answer another question.
    let private unfit (weight: Expression) : string option =
        let isOfEnergy (part: Expression) =
            match part with
            | Expression.Call((Name.Window | Name.LogisticWindow | Name.ErfWindow | Name.Gaussian), _) -> false
            | Expression.Call(name, _) -> Meaning.isNamedKernel name
            | _ -> part.IsPlain || part.IsDefined

        if Expression.exists isOfEnergy weight then
            Some "A weight is a formula in t. Of the named kernels it may hold the three windows and gaussian."
        else
            None

    let ofWeight (weight: Kernel -> Kernel) =
        let formula = weight Formula.w
        ArgumentNullException.ThrowIfNull(formula, nameof weight)
        unfit formula.Expression |> Option.iter (invalidArg (nameof weight))
        TimeSum(TimeWeight.Formula formula, 1, 1.0)

    let parse (text: string) =
        ArgumentNullException.ThrowIfNull(text, nameof text)

        match Parser.parseIn "t" text with
        | Error(position, message) -> Error(KernelTextError(text, position, message))
        | Ok formula ->
            match unfit formula with
            | Some message -> Error(KernelTextError(text, 0, message))
            | None -> Ok(ofWeight (fun _ -> Kernel.OfExpression formula))

    let from (slice: int) (sum: TimeSum) =
        if slice < 0 || slice > LatestStart then
            invalidArg (nameof slice) $"A sum starts at a slice from 0 to {LatestStart}."

        TimeSum(sum.Kind, slice, sum.InverseSpacing)

    let withInverseSpacing (inverseSpacing: float) (sum: TimeSum) =
        if not (inverseSpacing > 0.0 && inverseSpacing < infinity) then
            invalidArg (nameof inverseSpacing) "The inverse spacing must be positive and finite."

        TimeSum(sum.Kind, sum.From, inverseSpacing)

    let ofObservable (observable: Observable) (inverseSpacing: float) =
        ArgumentNullException.ThrowIfNull(observable, nameof observable)
        TimeSum(TimeWeight.Muon observable, 1, 1.0) |> withInverseSpacing inverseSpacing
