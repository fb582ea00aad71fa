namespace Spectral.Kernels.Methods

open System
open Spectral.Kernels.Numerics

/// Multipliers of some inputs, each in its input's unit.
[<NoEquality; NoComparison>]
type internal Dual = { Rows: int[]; Multipliers: float[] }

/// An atom, and what a unit of it adds to the objective.
[<NoEquality; NoComparison>]
type internal Candidate =
    {
        Atom: Atom
        Value: float
        /// By how much Value exceeds the dual's kernel.
        Gain: float
        /// The sum of the sizes of that kernel's terms, which sets its rounding error.
        Terms: float
    }

/// Finds the energies at which a dual's kernel falls furthest below sign·target. It keeps buffers, so it serves one thread.
[<Sealed>]
type internal Pricer(grid: Grid) =
    let size = grid.Energies.Length
    let onGrid = Array.zeroCreate<float> size
    /// The terms of the gain: the dual's rows, and then the target.
    let rows, weights = Array.zeroCreate<float[]> (grid.Columns.Count + 1), Array.zeroCreate (grid.Columns.Count + 1)
    let mutable pricedRows: int[] = [||]
    /// The samples off the grid with their gains, by rising energy, and their places among all samples.
    let others, places = ResizeArray<struct (Atom * float)>(), ResizeArray<int>()
    /// How many of those lie before the sample that was last asked for. The next is seldom far from it.
    let mutable passed = 0
    let mutable gains: float[] = [||]
    let source = AtomSource grid.Columns
    let touches = ResizeArray<Touch>()

    let gainOf (dual: Dual) (atom: Atom) (value: float) : float =
        let rows, multipliers, column = dual.Rows, dual.Multipliers, atom.Column
        let mutable gain = value

        for j in 0 .. rows.Length - 1 do
            gain <- gain - multipliers[j] * column[rows[j]]

        gain

    /// The gain per unit of a given scale. Where the dual has many of the rows, a whole column is the quicker way to them.
    let gainOver (objective: Objective) (sign: float) (dual: Dual) (energy: float) (scale: Scaled) : float =
        let mutable gain = objective.Value(sign, energy, scale)

        if 3 * dual.Rows.Length >= grid.Columns.Seen && scale.Mantissa > 0.0 then
            let atom = source.At energy
            gain <- gain + gainOf dual atom 0.0 * (atom.Norm.Over scale.Log / scale.Mantissa)
        else
            for j in 0 .. dual.Rows.Length - 1 do
                gain <- gain - dual.Multipliers[j] * grid.Columns.Entry(dual.Rows[j], energy, scale)

        gain

    let addOther (atom: Atom) (gain: float) : unit =
        let energyAt (place: int) =
            let struct (other, _) = others[place]
            other.Energy

        let mutable place = others.Count

        while place > 0 && energyAt (place - 1) > atom.Energy do
            place <- place - 1

        if place = 0 || energyAt (place - 1) < atom.Energy then
            others.Insert(place, struct (atom, gain))

    /// The gains by rising energy: on the grid, at the target's own features, and at the atoms in use. Returns how many.
    let sample (objective: Objective) (sign: float) (dual: Dual) (atoms: ResizeArray<Atom>) : int =
        let terms = dual.Rows.Length

        for j in 0 .. terms - 1 do
            weights[j] <- -dual.Multipliers[j]

        if not (obj.ReferenceEquals(pricedRows, dual.Rows)) then
            pricedRows <- dual.Rows

            for j in 0 .. terms - 1 do
                rows[j] <- grid.Row dual.Rows[j]

        weights[terms] <- sign
        rows[terms] <- objective.ClampedOnGrid sign
        Vectors.combine size (terms + 1) weights rows onGrid
        others.Clear()
        places.Clear()
        passed <- 0

        for atom, value in objective.Extras do
            addOther atom (gainOf dual atom (Objective.Clamped(sign * value)))

        for atom in atoms do
            if atom.Energy < infinity && atom.Channel = grid.Columns.Channel then
                addOther atom (gainOf dual atom (objective.Value(sign, atom.Energy, atom.Norm)))

        if gains.Length < size + others.Count then
            gains <- Array.zeroCreate (size + 2 * others.Count + 16)

        let mutable copied = 0

        // A sample at an energy of the grid is dropped.
        for k in 0 .. others.Count - 1 do
            let struct (atom, gain) = others[k]
            let below = grid.CountBelow atom.Energy

            if below = size || grid.Energies[below] > atom.Energy then
                onGrid.AsSpan(copied, below - copied).CopyTo(gains.AsSpan(copied + places.Count))
                gains[below + places.Count] <- gain
                others[places.Count] <- struct (atom, gain)
                places.Add(below + places.Count)
                copied <- below

        onGrid.AsSpan(copied).CopyTo(gains.AsSpan(copied + places.Count))
        size + places.Count

    /// The energy and the norm of a sample.
    let sampleAt (i: int) : struct (float * Scaled) =
        while passed > 0 && places[passed - 1] >= i do
            passed <- passed - 1

        while passed < places.Count && places[passed] < i do
            passed <- passed + 1

        if passed < places.Count && places[passed] = i then
            let struct (atom, _) = others[passed]
            struct (atom.Energy, atom.Norm)
        else
            struct (grid.Energies[i - passed], grid.Norms[i - passed])

    /// Between the samples the norm is interpolated: any smooth scale shows the same crossings.
    let climb (objective: Objective) (sign: float) (dual: Dual) (tolerance: float) (first: int) : Sample =
        let struct (low, lowNorm) = sampleAt first
        let struct (center, norm) = sampleAt (first + 1)
        let struct (high, highNorm) = sampleAt (first + 2)

        Climb.toPeak
            (fun x ->
                let struct (beside, besideNorm) = if x < center then struct (low, lowNorm) else struct (high, highNorm)

                let slope =
                    Scaled(besideNorm.Mantissa / norm.Mantissa, besideNorm.Log - norm.Log).LogSize / (beside - center)

                gainOver objective sign dual x (Scaled(norm.Mantissa, norm.Log + (x - center) * slope)))
            tolerance
            touches
            { At = low; Height = gains[first] }
            { At = center; Height = gains[first + 1] }
            { At = high; Height = gains[first + 2] }

    /// The part of a dual on the rows that see this channel.
    let seenOf (dual: Dual) : Dual =
        if grid.Columns.Seen = grid.Columns.Count then
            dual
        else
            let kept = Array.init dual.Rows.Length id |> Array.filter (fun j -> grid.Columns.Sees dual.Rows[j])

            { Rows = Array.map (Array.get dual.Rows) kept
              Multipliers = Array.map (Array.get dual.Multipliers) kept }

    member _.Grid: Grid = grid
    member _.Source: AtomSource = source

    /// The local maxima of the gain that was priced last.
    member _.Touches: ResizeArray<Touch> = touches

    /// The peaks whose gain exceeds the tolerance and the rounding of their own terms. Where only writable atoms are
    /// wanted, the last of those takes the place of any other.
    member _.Peaks
        (objective: Objective, sign: float, whole: Dual, atoms: ResizeArray<Atom>, tolerance: float, onlyWritable: bool)
        : ResizeArray<Candidate> =
        let found, dual = ResizeArray<Candidate>(), seenOf whole

        let consider (peak: Atom) =
            let atom = if onlyWritable && not (grid.IsWritable peak) then grid.LastWritable else peak
            let value = objective.Value(sign, atom.Energy, atom.Norm)
            let gain = gainOf dual atom value
            let mutable terms = 0.0

            for j in 0 .. dual.Rows.Length - 1 do
                terms <- terms + abs (dual.Multipliers[j] * atom.Column[dual.Rows[j]])

            let isNew = found.Count = 0 || not (obj.ReferenceEquals(atom, found[found.Count - 1].Atom))

            if gain > tolerance + 8.0 * Round.Unit * terms && isNew then
                found.Add { Atom = atom; Value = value; Gain = gain; Terms = terms }

        let count = sample objective sign dual atoms
        let mutable i = Vectors.nextPeak count gains 0
        touches.Clear()

        while i < count do
            let peak =
                if i = 0 || i = count - 1 then
                    let struct (energy, _) = sampleAt i
                    { At = energy; Height = gains[i] }
                else
                    climb objective sign dual tolerance (i - 1)

            if peak.Height > tolerance then
                consider (source.At peak.At)

            i <- Vectors.nextPeak count gains (i + 1)

        match grid.AtInfinity with
        | Some atom -> consider atom
        | None -> ()

        found
