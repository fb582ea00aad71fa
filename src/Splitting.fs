namespace Spectral.Kernels

open System
open System.Collections.Generic
open Spectral.Kernels.Numerics
open Spectral.Kernels.Transforms

[<Sealed>]
type Splitting(transition: Transition, ends: float -> float[], totals: float[], widest: float) =
    member _.Lower = totals[0]
    member _.Upper = totals[1]
    member _.IsProved = false
    member _.HolderWidth = if widest = 0.0 then 0.0 else totals[2] * widest
    member _.Transition = transition

    member _.Integrand(side: Side, alpha: float) =
        (ends alpha)[if side.IsLower then 0 else 1]

    override _.ToString() =
        $"[%.7g{totals[0]}, %.7g{totals[1]}], by quadrature, not proved"

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Splitting =
    /// The error at which halving stops, as a share of the integral of the integrands' sizes.
    [<Literal>]
    let private Accuracy = 1e-8

    [<Literal>]
    let private MostHalvings = 4000

    /// A panel's integrals from its two halves, and how far they are from those of the whole.
    [<NoEquality; NoComparison>]
    type private Panel = { Low: float; High: float; Halves: float[][]; Error: float }

    let private size (sums: float[]) : float = abs sums[0] + abs sums[1]

    /// The integrands have kinks where K changes sign, and the band's own peaks are unknown, so the worst panel is
    /// halved until the errors are small. None if they never are, or the outermost panels still count.
    let private integrate (cuts: float[]) (f: float -> float[]) : float[] option =
        let over (low: float) (high: float) =
            let sums = Array.zeroCreate<float> 3

            Quadrature.nodes [| low; high |]
            ||> Array.iter2 (fun at weight -> Vectors.addScaled 3 weight (f at) sums)

            sums

        let queue = PriorityQueue<Panel, float>()

        let add (low: float) (high: float) (whole: float[]) : float =
            let halves = [| over low (0.5 * (low + high)); over (0.5 * (low + high)) high |]
            let error = size (Array.map3 (fun a b c -> a + b - c) halves[0] halves[1] whole)
            queue.Enqueue({ Low = low; High = high; Halves = halves; Error = error }, -error)
            error

        let wholes = Array.pairwise cuts |> Array.map (fun (low, high) -> over low high)
        let scale = Array.sumBy size wholes
        let mutable error = wholes |> Array.mapi (fun k -> add cuts[k] cuts[k + 1]) |> Array.sum
        let mutable halvings = 0

        while error > Accuracy * scale && halvings < MostHalvings do
            let worst = queue.Dequeue()
            let middle = 0.5 * (worst.Low + worst.High)
            error <- error - worst.Error + add worst.Low middle worst.Halves[0] + add middle worst.High worst.Halves[1]
            halvings <- halvings + 1

        let outermost = size (Array.last wholes) + (if cuts[0] < 0.0 then size wholes[0] else 0.0)

        if scale < infinity && error + outermost <= 1e3 * Accuracy * scale then
            let halves = queue.UnorderedItems |> Seq.collect (fun (struct (panel, _)) -> panel.Halves)
            Some(halves |> Seq.reduce (Array.map2 (+)))
        else
            None

    let ofBand (lower: float -> float) (upper: float -> float) (x: float) (transform: Transform) =
        ArgumentNullException.ThrowIfNull(lower, nameof lower)
        ArgumentNullException.ThrowIfNull(upper, nameof upper)
        ArgumentNullException.ThrowIfNull(transform, nameof transform)

        /// The two integrands, |K| and the band's width. Where K vanishes the band may be infinite.
        let split (weight: float) (alpha: float) : float[] =
            let low, high = if weight = 0.0 then 0.0, 0.0 else lower alpha, upper alpha

            if not (low <= high) then
                invalidArg (nameof lower) $"At α = {alpha} the band runs from {low} to {high}."

            [| min (weight * low) (weight * high); max (weight * low) (weight * high); abs weight; high - low |]

        let through (transition: Transition) : Result<Splitting, string> =
            let ends (alpha: float) = split (transition.Value alpha) alpha
            let widest = ref 0.0

            let sampled (alpha: float) =
                let values = ends alpha
                widest.Value <- max widest.Value values[3]
                values

            match transition.Density with
            | Density.Point(at, weight) -> Ok(Splitting(transition, ends, split weight at, (split weight at)[3]))
            | Density.Spread(_, marks) ->
                let reach =
                    1e10 * (marks |> List.fold (fun most (center, width) -> max most (abs center + width)) 1e-100)

                let cuts = Quadrature.panels (Quadrature.graded marks) [] (max transition.Low -reach) reach

                match integrate cuts sampled with
                | Some totals -> Ok(Splitting(transition, ends, totals, widest.Value))
                | None ->
                    Error
                        $"The integral of the band against the transition {transform.Source} → {transform.Target} does not settle. The band must fall off where the transition does not."

        match transform.Transition x with
        | Some transition -> through transition
        | None -> Error(string transform)
