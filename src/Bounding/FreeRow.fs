namespace Spectral.Kernels

open System
open Spectral.Kernels.Numerics
open Spectral.Kernels.Methods

/// An atom as it is written down: its channel, its energy there, and its weight. Of a matrix it has a vector too.
[<Struct; NoEquality; NoComparison>]
type internal Written = { Grid: Grid; Energy: float; Weight: float; Vector: float[] option }

/// An energy at which an atom could set a free row: the row's input there, and the logarithms of that input and the norm.
[<Struct; NoEquality; NoComparison>]
type private Setter = { Place: Written; Input: Scaled; LogInput: float; LogNorm: float }

/// Brings a free row to its value, by an atom so far out that the other rows do not notice it.
[<Sealed>]
type internal FreeRow(grids: Grids, row: int) =
    /// Each step past the grid multiplies the distance from the span's start by this.
    let stepFactor = 1.25

    /// The atom's weight may soon leave the range of doubles, or fall only slowly.
    let mostSteps = 1000

    /// The rounding of a row's value, as a share of its terms, where exponents are in the tens.
    let rounding = 2e-14

    /// A miss by this share of the row's error, given the other rows, adds less to χ² than a witness may.
    let harmless = 2e-3

    let blocks = grids.Blocks
    let others, factor = grids.Correlations

    let whitened (entry: int -> float) : float[] =
        Cholesky.whiten factor (others |> Array.map (fun i -> entry i / sqrt (blocks.Covariance[i][i])))

    /// How the row of an ellipsoid follows the pulls of the others.
    let slopes = if row < blocks.Correlated then whitened (Array.get blocks.Covariance[row]) else [||]

    let settersOf (sign: float) : Setter[] =
        [| for grid in grids.Channels do
               let setter (energy: float) (norm: Scaled) =
                   let input = grid.Columns.Input(row, energy)

                   { Place = { Grid = grid; Energy = energy; Weight = 0.0; Vector = None }
                     Input = input
                     LogInput = input.LogSize
                     LogNorm = norm.LogSize }

               let serves (own: Setter) = own.Input.Mantissa * sign > 0.0
               yield! Seq.map2 setter grid.Energies grid.Norms |> Seq.filter serves

               yield!
                   grid.Beyond(Array.last grid.Energies, stepFactor, mostSteps)
                   |> Seq.map (fun atom -> setter atom.Energy atom.Norm)
                   |> Seq.takeWhile (fun own -> serves own && own.LogInput > Exponentials.Vanishing) |]

    let raising, lowering = lazy (settersOf 1.0), lazy (settersOf -1.0)

    let termOf (i: int) (atom: Written) : float =
        atom.Grid.Columns.Input(i, atom.Energy).Over(-log atom.Weight)

    /// The value that the row should have, given the others: within its limits, or where it adds nothing to χ².
    let wanted (atoms: ResizeArray<Written>) (present: float) : float =
        if row < blocks.Correlated then
            let values = Array.zeroCreate<float> blocks.Count

            for atom in atoms do
                let own = atom.Grid.Columns.At atom.Energy
                Vectors.addScaled values.Length (own.Norm.Over(-log atom.Weight)) own.Column values

            let pulls = whitened (fun i -> values[i] * grids.Units[i] - blocks.Lower[i])
            blocks.Lower[row] + Vectors.dot pulls.Length pulls slopes
        else
            Math.Clamp(present, blocks.Lower[row], blocks.Upper[row])

    /// Adds the first atom that goes unnoticed, or else the one that is noticed least. True where it is the first, and
    /// rounding cannot matter, so that the spectrum fits as well as it did without this row.
    member _.Set(atoms: ResizeArray<Written>) : bool =
        let mutable present, size = 0.0, 0.0

        for atom in atoms do
            let term = termOf row atom
            present <- present + term
            size <- size + abs term

        let missing = wanted atoms present - present

        let setters =
            if missing > 0.0 then raising.Value
            elif missing < 0.0 then lowering.Value
            else [||]

        let logMissing, unnoticed = log (abs missing), log Tolerance.Unnoticed
        // The logarithm of what the best so far adds to the other rows, over their scales.
        let mutable best, harm, next = -1, infinity, 0

        while next < setters.Length && not (harm < unnoticed) do
            let logWeight = logMissing - setters[next].LogInput

            if abs logWeight < Tolerance.MostLogNorm && logWeight + setters[next].LogNorm < harm then
                best <- next
                harm <- logWeight + setters[next].LogNorm

            next <- next + 1

        if best >= 0 then
            let input = setters[best].Input

            atoms.Add
                { setters[best].Place with
                    Weight = Scaled(missing / input.Mantissa, -input.Log).Value }

        harm < unnoticed
        && row < blocks.Correlated
        && rounding * (size + abs missing) < harmless
                                             * sqrt (
                                                 min 1.0 blocks.Chi2
                                                 * (blocks.Covariance[row][row]
                                                    - Vectors.dot slopes.Length slopes slopes)
                                             )
