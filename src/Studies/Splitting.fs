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
    /// The error at which halving stops, as a share of the ends' sizes.
    [<Literal>]
    let private Accuracy = 1e-8

    /// The rounding of an integral, as a share of the integral of its integrand's size.
    [<Literal>]
    let private Rounding = 1e-14

    /// The share of a result that may be rounding.
    [<Literal>]
    let private MostNoise = 1e-5

    [<Literal>]
    let private MostSearchPanels = 20_000.0

    [<Literal>]
    let private MostHalvings = 4000

    /// A panel's integrals from its two halves, and how far they are from those of the whole.
    [<NoEquality; NoComparison>]
    type private Panel = { Low: float; High: float; Halves: float[][]; Error: float }

    let private size (sums: float[]) : float = abs sums[0] + abs sums[1]

    /// The integrands have kinks where K changes sign, and the band's own peaks are unknown, so the worst panel is
    /// halved until the errors are small. None if they never are, or the outermost panels still count. With the
    /// integrals comes the sum of the panels' sizes, which shows how much has cancelled.
    let private integrate (cuts: float[]) (f: float -> float[]) : (float[] * float) option =
        let over (low: float) (high: float) =
            let sums = Array.zeroCreate<float> 3

            Quadrature.nodes [| low; high |]
            ||> Array.iter2 (fun at weight -> Vectors.addScaled 3 weight (f at) sums)

            sums

        let queue, totals, scale, error = PriorityQueue<Panel, float>(), Array.zeroCreate<float> 3, ref 0.0, ref 0.0

        let count (sign: float) (panel: Panel) : unit =
            error.Value <- error.Value + sign * panel.Error
            scale.Value <- scale.Value + sign * Array.sumBy size panel.Halves
            panel.Halves |> Array.iter (fun half -> Vectors.addScaled 3 sign half totals)

        let add (low: float) (high: float) (whole: float[]) : unit =
            let halves = [| over low (0.5 * (low + high)); over (0.5 * (low + high)) high |]
            let change = size (Array.map3 (fun a b c -> a + b - c) halves[0] halves[1] whole)
            let panel = { Low = low; High = high; Halves = halves; Error = change }
            queue.Enqueue(panel, -change)
            count 1.0 panel

        let wholes = Array.pairwise cuts |> Array.map (fun (low, high) -> over low high)
        wholes |> Array.iteri (fun k -> add cuts[k] cuts[k + 1])
        let mutable halvings = 0

        while error.Value > Accuracy * size totals + Rounding * scale.Value && halvings < MostHalvings do
            let worst = queue.Dequeue()
            let middle = 0.5 * (worst.Low + worst.High)
            count -1.0 worst
            add worst.Low middle worst.Halves[0]
            add middle worst.High worst.Halves[1]
            halvings <- halvings + 1

        let outermost = size (Array.last wholes) + (if cuts[0] < 0.0 then size wholes[0] else 0.0)

        if scale.Value < infinity && error.Value + outermost <= 1e3 * Accuracy * scale.Value then
            Some(totals, scale.Value)
        else
            None

    /// A peak of a Gaussian band has no tails to give it away. About the marks, panels of 64 widths put a node within
    /// three widths of it. None where that takes too many.
    let private searchCuts (source: Family) (marks: (float * float) list) : float list option =
        match source.Basis with
        | Some(Basis.Centers symbol) when symbol.Gaussian > 0.0 && not marks.IsEmpty ->
            let step = 64.0 * Symbol.width symbol
            let low = marks |> List.map (fun (center, width) -> center - 10.0 * width) |> List.min
            let high = marks |> List.map (fun (center, width) -> center + 10.0 * width) |> List.max

            if high - low <= MostSearchPanels * step then
                Some [ for k in 1 .. int ((high - low) / step) -> low + float k * step ]
            else
                None
        | _ -> Some []

    let ofBand (lower: float -> float) (upper: float -> float) (x: float) (transform: Transform) =
        ArgumentNullException.ThrowIfNull(lower, nameof lower)
        ArgumentNullException.ThrowIfNull(upper, nameof upper)
        ArgumentNullException.ThrowIfNull(transform, nameof transform)

        /// The two integrands, |K|, and the band's width and size. Where K vanishes the band may be infinite.
        let split (weight: float) (alpha: float) : float[] =
            let low, high = if weight = 0.0 then 0.0, 0.0 else lower alpha, upper alpha

            if not (low <= high) then
                invalidArg
                    (nameof lower)
                    $"The lower limit must not be above the upper, but at α = %.6g{alpha} the band runs from %.6g{low} to %.6g{high}."

            [| min (weight * low) (weight * high)
               max (weight * low) (weight * high)
               abs weight
               high - low
               max -low high |]

        let through (transition: Transition) : Result<Splitting, string> =
            let ends (alpha: float) = split (transition.Value alpha) alpha
            let widest, highest = ref 0.0, ref 0.0

            let sampled (alpha: float) =
                let values = ends alpha
                widest.Value <- max widest.Value values[3]
                highest.Value <- max highest.Value values[4]
                values

            match transition.Density with
            | Density.Point(at, weight) -> Ok(Splitting(transition, ends, split weight at, (split weight at)[3]))
            | Density.Spread(_, marks) ->
                let reach =
                    1e10 * (marks |> List.fold (fun most (center, width) -> max most (abs center + width)) 1e-100)

                let fails (why: string) =
                    Error
                        $"The integral of the band against the transition {transform.Source} → {transform.Target} {why}"

                match searchCuts transform.Source marks with
                | None -> fails "could miss a peak, because the inputs are so narrow. Tabulate the band."
                | Some edges ->
                    let cuts = Quadrature.panels (Quadrature.graded marks) edges (max transition.Low -reach) reach

                    match integrate cuts sampled with
                    | None -> fails "does not settle. The band must fall off where the transition does not."
                    // Ends that vanish by symmetry are sound, so long as the transition has not magnified the band.
                    | Some(totals, scale) when Rounding * scale > MostNoise * max (size totals) highest.Value ->
                        fails "cancels over more digits than doubles hold. Use a wider target, or a cutoff."
                    | Some(totals, _) -> Ok(Splitting(transition, ends, totals, widest.Value))

        match transform.Transition x with
        | Some transition -> through transition
        | None -> Error(string transform)
