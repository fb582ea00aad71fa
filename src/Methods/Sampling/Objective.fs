namespace Spectral.Kernels.Methods

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// A target as the solvers see it on one channel: what a unit of each atom adds to it, on the grid and at its own features.
/// It writes its values on the grid into the given array.
[<Sealed>]
type internal Objective(grid: Grid, target: Kernel, onGrid: float[]) =
    let sampler = Sampler.ofKernel target
    let energies = grid.Energies

    let over (norm: Scaled) (energy: float) : float = Sampler.over norm energy sampler

    do Sampler.overAll grid.SplitNorms energies sampler onGrid
    let largest = Vectors.largestSize onGrid

    /// The atoms off the grid that are priced too, by rising energy, with their values.
    let extras = ResizeArray<Atom * float>()

    let add (energy: float) : unit =
        let below = grid.CountBelow energy

        if grid.Support.Holds energy && (below = energies.Length || energies[below] > energy) then
            let mutable place = extras.Count - 1

            while place >= 0 && (fst extras[place]).Energy > energy do
                place <- place - 1

            if place < 0 || (fst extras[place]).Energy < energy then
                let atom = grid.Columns.At energy
                extras.Insert(place + 1, (atom, over atom.Norm energy))

    let gridStep (energy: float) : float =
        let next = grid.CountBelow(Math.BitIncrement energy)
        if next < energies.Length then energies[next] - energies[next - 1] else infinity

    /// The limit of the values at infinite energy, from the rates of the target and of the input that sets the norm.
    let limit: Interval =
        let tail = Sweep.farTail grid.Support

        match grid.Lasting with
        | _ when grid.AtInfinity.IsNone -> point 0.0
        | _ when not target.IsProvable -> point (Array.last onGrid)
        | None -> (Growth.ofTerm tail target.Term).Factor *. Interval(Double.MaxValue, infinity)
        | Some(input, _) when sampler.IsGaussian && Number.isZero input.Exponent.C2 && input.Exponent.C1.Range.IsFinite ->
            point 0.0
        | Some(input, share) ->
            let size = if input.Factor.Hi > 0.0 then input.Factor else input.Factor.Negated
            let ratio = Growth.range tail (Growth.over input (Growth.ofTerm tail target.Term))
            ratio /. Interval(max size.Lo Tolerance.Tiny, size.Hi) *. point share

    do
        let features =
            match sampler with
            | Sampler.Gaussian(center, inverseWidth)
            | Sampler.Cauchy(center, inverseWidth) when Double.IsNormal inverseWidth ->
                [| { Center = center; Width = 1.0 / inverseWidth } |]
            | _ -> Array.ofList (Features.ofKernel target)

        let stop = min grid.Support.High (Features.reach 64.0 features)
        let mutable energy, steps = grid.Support.Low, 0

        while energy < stop && steps < 20_000 do
            let step = Features.spacing 0.4 features energy

            if step < gridStep energy then
                add energy

            energy <- energy + step
            steps <- steps + 1

        if sampler.IsGeneral then
            List.iter add (Features.besideEdges grid.Support (Term.edges target.Term))

        // Nothing is known of a plain function's features.
        if not target.IsProvable then
            for g in 1 .. energies.Length - 1 do
                for part in 1..7 do
                    add (energies[g - 1] + float part / 8.0 * (energies[g] - energies[g - 1]))

    new(grid: Grid, target: Kernel) = Objective(grid, target, Array.zeroCreate grid.Energies.Length)

    /// Above this, a value means that the bound is past the range of doubles.
    static member Overflow: float = 1e280

    /// No value up to this size is clamped.
    static member Huge: float = 1e180

    /// Raising a hugely negative value only loosens, and keeps the solvers' sums finite.
    static member Clamped(value: float) : float =
        if abs value <= Objective.Huge then
            value
        else
            Math.Clamp(value, -Objective.Huge, Objective.Overflow)

    member _.Target: Kernel = target
    member _.OnGrid: float[] = onGrid

    /// The largest size of a value on the grid.
    member _.Largest: float = largest

    /// The values on the grid, such that sign times each is clamped.
    member _.ClampedOnGrid(sign: float) : float[] =
        if largest <= Objective.Huge then
            onGrid
        else
            onGrid |> Array.map (fun value -> sign * Objective.Clamped(sign * value))

    member _.Extras: ResizeArray<Atom * float> = extras
    member _.Limit: Interval = limit

    /// Whether even a vanishing share of a unit of an atom at the far end of the channel may count in the target.
    member _.DominatesFarOut: bool =
        if grid.Support.IsOpen then
            limit.Magnitude = infinity
        else
            abs (Array.last onGrid) > max (0.5 * largest) (Tolerance.Dominance * abs onGrid[0])

    /// For sign·target, which is what the solvers maximise.
    member _.Value(sign: float, energy: float, norm: Scaled) : float =
        Objective.Clamped(
            if energy < infinity then sign * over norm energy
            elif sign > 0.0 then limit.Hi
            else -limit.Lo
        )

    /// Samples about an energy ω at every scale, for a feature that the prover found there. False if that is nothing new.
    member _.Explore(found: float) : bool =
        let known, energy = extras.Count, grid.Channel.Turned found

        if grid.Support.Holds energy then
            let scale = min (gridStep energy) (max 1.0 (abs energy))
            add energy

            for level in 0..24 do
                add (energy - Math.ScaleB(scale, -level))
                add (energy + Math.ScaleB(scale, -level))

        extras.Count > known
