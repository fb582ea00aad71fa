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
    let sums = Array.zeroCreate<float> size
    let others = ResizeArray<Atom * float>()
    let mutable energies: float[] = [||]
    let mutable gains: float[] = [||]
    let mutable norms: Scaled[] = [||]
    let mutable count = 0

    let push (energy: float) (norm: Scaled) (gain: float) : unit =
        if count = 0 || energy > energies[count - 1] then
            energies[count] <- energy
            gains[count] <- gain
            norms[count] <- norm
            count <- count + 1

    let gainOf (dual: Dual) (atom: Atom) (value: float) : float =
        let mutable gain = value

        for j in 0 .. dual.Rows.Length - 1 do
            gain <- gain - dual.Multipliers[j] * atom.Column[dual.Rows[j]]

        gain

    /// The gains by rising energy: on the grid, at the target's own features, and at the atoms in use.
    let sample (objective: Objective) (sign: float) (dual: Dual) (atoms: ResizeArray<Atom>) : unit =
        others.Clear()
        others.AddRange objective.Extras

        for atom in atoms do
            if atom.Energy < infinity && atom.Channel = grid.Columns.Channel then
                let mutable place = others.Count

                while place > 0 && (fst others[place - 1]).Energy > atom.Energy do
                    place <- place - 1

                others.Insert(place, (atom, sign * objective.Value(sign, atom.Energy, atom.Norm)))

        if energies.Length < size + others.Count then
            energies <- Array.zeroCreate (2 * (size + others.Count))
            gains <- Array.zeroCreate energies.Length
            norms <- Array.zeroCreate energies.Length

        Array.Clear sums
        count <- 0

        for j in 0 .. dual.Rows.Length - 1 do
            Vectors.addScaled size dual.Multipliers[j] (grid.Row dual.Rows[j]) sums

        let onGrid, gridEnergies, gridNorms = objective.OnGrid, grid.Energies, grid.Norms
        let mutable g = 0

        for next in 0 .. others.Count do
            let limit = if next < others.Count then (fst others[next]).Energy else infinity

            while g < size && gridEnergies[g] <= limit do
                push gridEnergies[g] gridNorms[g] (Objective.Clamped(sign * onGrid[g]) - sums[g])
                g <- g + 1

            if next < others.Count then
                let atom, value = others[next]
                push atom.Energy atom.Norm (gainOf dual atom (Objective.Clamped(sign * value)))

    /// Climbs by parabolas from three samples, until what is left to gain is small beside the gain or the tolerance.
    /// Between the samples the norm is interpolated: any smooth scale shows the same crossings.
    let climb
        (objective: Objective)
        (sign: float)
        (dual: Dual)
        (tolerance: float)
        (first: int)
        : struct (float * float) =
        let mutable a, b, c = energies[first], energies[first + 1], energies[first + 2]
        let mutable fa, fb, fc = gains[first], gains[first + 1], gains[first + 2]
        let center, span, norm = b, c - a, norms[first + 1]
        let logNorm = norm.LogSize
        let slopeBelow = (logNorm - norms[first].LogSize) / (b - a)
        let slopeAbove = (norms[first + 2].LogSize - logNorm) / (c - b)
        let mutable steps = 0

        while steps < 30 do
            let below, above = (fb - fa) / (b - a), (fc - fb) / (c - b)
            let curvature = (below - above) / (c - a)
            let offset = 0.5 * (a - b + below / curvature)
            let skew = 0.3 * (b - a) * (c - b) / span
            let left = curvature * (offset * offset + skew * skew)

            if left > max (0.1 * tolerance) (0.05 * abs fb) && b + offset > a && b + offset < c then
                // A step too short to tell anything is made longer, into the wider side.
                let least = 0.02 * min (b - a) (c - b)

                let x =
                    b
                    + (if abs offset >= least then offset
                       elif c - b > b - a then least
                       else -least)

                let scale =
                    Scaled(norm.Mantissa, norm.Log + (x - center) * (if x < center then slopeBelow else slopeAbove))

                let mutable fx = objective.Value(sign, x, scale)

                for j in 0 .. dual.Rows.Length - 1 do
                    fx <- fx - dual.Multipliers[j] * grid.Columns.Entry(dual.Rows[j], x, scale)

                steps <- if x = b || Double.IsNaN fx then 30 else steps + 1

                if steps < 30 then
                    match fx > fb, x < b with
                    | true, true ->
                        c <- b
                        fc <- fb
                        b <- x
                        fb <- fx
                    | true, false ->
                        a <- b
                        fa <- fb
                        b <- x
                        fb <- fx
                    | false, true ->
                        a <- x
                        fa <- fx
                    | false, false ->
                        c <- x
                        fc <- fx
            else
                steps <- 30

        struct (b, fb)

    /// The peaks whose gain exceeds the tolerance and the rounding of their own terms. Where only writable atoms are
    /// wanted, the last of those takes the place of any other.
    member _.Peaks
        (objective: Objective, sign: float, dual: Dual, atoms: ResizeArray<Atom>, tolerance: float, onlyWritable: bool)
        : ResizeArray<Candidate> =
        let found = ResizeArray<Candidate>()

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

        sample objective sign dual atoms

        for i in 0 .. count - 1 do
            if (i = 0 || gains[i] > gains[i - 1]) && (i = count - 1 || gains[i] >= gains[i + 1]) then
                let struct (energy, gain) =
                    if i = 0 || i = count - 1 then
                        struct (energies[i], gains[i])
                    else
                        climb objective sign dual tolerance (i - 1)

                if gain > tolerance then
                    consider (grid.Columns.At energy)

        Option.iter consider grid.AtInfinity
        found
