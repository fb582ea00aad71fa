namespace Spectral.Kernels.Proof

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// The weights of a sum's first slices, and the claim that |w(t)| ≤ Size·exp(Rate·t) from the last of them on.
[<NoEquality; NoComparison>]
type internal Slices = { Weights: float[]; Size: float; Rate: float }

/// What some data say of a sum: the least energy of any channel, and for staggered data the sign S.
[<NoEquality; NoComparison>]
type internal Lattice = { Threshold: float; Sign: int option }

/// The kernel Σ wₙ exp(−ωtₙ) of a sum over time, or with a sign S the kernel Σ S(−1)ⁿ wₙ exp(−ωtₙ) of its
/// oscillating part. `slicesOf` gives slices that SumProof.remainderFault has accepted, for a sum without x.
[<Sealed>]
type internal SumKernel(sum: TimeSum, sign: int option, slicesOf: TimeSum -> Slices) =
    let slices = if sum.HasParameter then None else Some(slicesOf sum)

    /// A start and a step such that slice M + k has a time of at least start + k·step, be that n/u or the nearest double,
    /// which an input has. At a high enough energy the difference counts. Rounding leaves a time of at least n·spacing.
    let earliestTimes (slice: int) : float * float =
        let start = Round.divDown (float slice) sum.InverseSpacing
        let spacing = Math.BitDecrement(Round.divDown 1.0 sum.InverseSpacing)
        start, min spacing (Round.addDown (Round.mulDown (float (slice + 1)) spacing) -start)

    /// With s = Rate − ω < 0, the slices from M on add at most Size·Σ exp(tₙs) ≤ Size·exp(start·s)/(1 − exp(step·s)) in size.
    /// So they add that times some number from −1 to 1, and a proof holds for every such number. The reciprocal is a real
    /// power, which has no value where s ≥ 0, so nothing is proved on energies at which the series may diverge.
    let remainder (known: Slices) : Number * Term =
        let start, step = earliestTimes (sum.From + known.Weights.Length)

        let after (time: float) =
            Term.exp (Term.scale (Number.exactly time) (Term.subtract (Term.number known.Rate) Term.Energy))

        let series = Term.RealPower(Term.subtract (Term.number 1.0) (after step), Number.exactly -1.0)
        Number.within (Interval.plusMinus known.Size), Term.product [ after start; series ]

    /// A formula's weight is enclosed, and its stored double is not used: however small a weight's error is, the
    /// correlator at that slice may be large enough to make it count. The muon's weights are the stored ones.
    let term (index: int) (stored: float) : Number * Term =
        let slice = sum.From + index
        let factor = sign |> Option.fold (fun _ s -> if slice % 2 = 0 then s else -s) 1
        let weight = if sum.Observable.IsSome then point stored else sum.WeightOf slice
        Number.within (if factor > 0 then weight else weight.Negated), NamedKernels.laplace (sum.TimeOf slice)

    member _.Sum: TimeSum = sum
    member _.Sign: int option = sign

    /// None while the sum holds x.
    member _.Slices: Slices option = slices

    interface IDefinition with
        member _.HasParameter = sum.HasParameter

        member kernel.At(x) =
            if sum.HasParameter then SumKernel(sum.At x, sign, slicesOf) else kernel

        member _.Text =
            let weight = sum.Weight |> Option.defaultWith (fun () -> string sum.Observable.Value)
            let signs = sign |> Option.fold (fun _ s -> if s > 0 then "(−1)ⁿ " else "−(−1)ⁿ ") ""
            $"<{signs}{weight} summed from slice {sum.From}>"

        member _.Term =
            match slices with
            | Some known -> Term.linear [ yield! Array.mapi term known.Weights; remainder known ]
            | None -> invalidOp "The kernel holds x: give it a value first."

/// Turns a sum over endless time into targets that the prover can decide. Each fault is a sentence.
module internal SumProof =
    [<Literal>]
    let MostSlices = 10_000

    /// A stored weight may lie this share of itself away from the sum's own.
    [<Literal>]
    let private WeightShare = 1e-9

    /// And by this much, where it underflows.
    [<Literal>]
    let private Underflow = 1e-300

    /// The slice at which an input is the correlator, if there is one.
    let sliceOf (sum: TimeSum) (input: Kernel) : int option =
        match input.Expression with
        | Expression.Call(Name.Laplace, argument :: _) ->
            let time = Meaning.argumentValue argument

            Some(int (Math.Round(time * sum.InverseSpacing)))
            |> Option.filter (fun slice -> sum.TimeOf slice = time)
        | _ -> None

    /// The sum is one of the data's own correlator only if they have the same slices, and the same signs on them.
    let latticeOf (data: Data) (sum: TimeSum) : Result<Lattice, string> =
        let slices = Array.init data.MeasuredCount (fun i -> sliceOf sum data.Inputs[i])
        let supports = data.Supports :: [ for second in Option.toList data.Oscillation -> second.Support ]
        let threshold = supports |> List.map _.Hull.Low |> List.min

        let signsAtZero (second: Oscillation) =
            Seq.map2 (fun (slice: int option) sign -> if slice.Value % 2 = 0 then sign else -sign) slices second.Signs
            |> Seq.distinct
            |> Seq.toList

        match Array.tryFindIndex Option.isNone slices with
        | Some i ->
            let unit = Expression.printNumber sum.InverseSpacing

            Error $"A sum over time needs a correlator at whole slices. With 1/a = {unit}, {data.Inputs[i]} is none."
        | None when not (threshold > 0.0) ->
            Error "A sum to infinite time needs a threshold: state a support that starts above 0."
        | None ->
            match Option.map signsAtZero data.Oscillation with
            | None -> Ok { Threshold = threshold; Sign = None }
            | Some [ sign ] -> Ok { Threshold = threshold; Sign = Some sign }
            | Some _ -> Error "A sum over time needs an oscillating part whose sign alternates from slice to slice."

    /// Why the weights past the stored ones are not known to be small enough, if they are not.
    let remainderFault (lattice: Lattice) (sum: TimeSum) (slices: Slices) : string option =
        let count = slices.Weights.Length

        if count < 1 || count > MostSlices then
            Some $"There are {count} weights, and there must be 1 to {MostSlices}."
        elif not (slices.Size >= 0.0) then
            Some "The remainder's size is negative."
        elif not (slices.Rate < lattice.Threshold) then
            Some $"The remainder's rate is not below the threshold {Expression.printNumber lattice.Threshold}."
        else
            // Rounding moves the last stored time by less than a slice, so every later slice lies in this span.
            let later = Support(sum.TimeOf(sum.From + count - 1), infinity)
            let envelope = Tables [| Kernel.Exp(slices.Rate * Formula.w) |]

            [ 1.0; -1.0 ]
            |> List.tryPick (fun sign ->
                match Prover.majorises later envelope (Combination.ofDense [| slices.Size |]) sign sum.Ceiling with
                | Verdict.Holds -> None
                | Verdict.Crosses time -> Some $"The weight exceeds the remainder's size near t = %.6g{time}."
                | Verdict.Undecided time ->
                    Some $"The weight could not be shown to stay within the remainder's size near t = %.6g{time}.")

    /// The first slice whose stored weight is not the sum's own.
    let private strayWeight (sum: TimeSum) (weights: float[]) : int option =
        let isNear (slice: int) =
            let stored, own = weights[slice - sum.From], sum.WeightOf slice
            let room = WeightShare * abs stored + Underflow
            own.IsFinite && own.Lo <= stored + room && stored - room <= own.Hi

        seq { sum.From .. sum.From + weights.Length - 1 } |> Seq.tryFind (isNear >> not)

    let targets (lattice: Lattice) (sum: TimeSum) (slicesOf: TimeSum -> Slices) : Targets =
        let kernel (sign: int option) =
            Kernel.OfExpression(Expression.Defined(SumKernel(sum, sign, slicesOf)))

        { Main = kernel None
          Oscillating = lattice.Sign |> Option.map (Some >> kernel) }

    /// The targets of a stored row, whose slices are checked and not believed. The sum must not hold x.
    let storedTargets (lattice: Lattice) (sum: TimeSum) (slices: Slices) : Result<Targets, string> =
        match remainderFault lattice sum slices with
        | Some fault -> Error fault
        | None ->
            match strayWeight sum slices.Weights with
            | Some slice -> Error $"The stored weight of slice {slice} is not that of the sum."
            | None -> Ok(targets lattice sum (fun _ -> slices))

    /// The kernel as a part of a sum, if it is one.
    let partOf (kernel: Kernel) : SumKernel option =
        match kernel.Expression with
        | Expression.Defined(:? SumKernel as part) -> Some part
        | _ -> None
