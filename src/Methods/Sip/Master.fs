namespace Spectral.Kernels.Methods

open Spectral.Kernels.Numerics

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Progress =
    | Moved
    | Stuck
    /// Weight can be added at this atom without limit.
    | Ray of atom: Atom

/// The problem on a few atoms: a spectrum that fits the data, improved by exchanging atoms. It starts by looking for
/// such a spectrum, and maximises an objective once it is given one.
type internal IMaster =
    abstract Atoms: ResizeArray<Atom>

    /// In each atom's own unit.
    abstract Weights: ResizeArray<float>

    /// What the present spectrum gives each row, in its unit. The array is good until the master is next used.
    abstract Activity: float[]

    /// The objective at the present spectrum. While a fit is sought, it is minus a measure of the misfit.
    abstract Value: float

    /// The multipliers at which the present atoms have no gain.
    abstract Dual: Dual

    /// Whether the present spectrum fits the data.
    abstract Fits: bool

    /// The χ² of the present spectrum, while a fit is sought to an ellipsoid.
    abstract Chi2: float option

    /// Sets the objective: what a unit of each atom adds. The spectrum must fit. If atoms are expected at the optimum, the
    /// master may leap to a spectrum on those alone that fits too, and says whether it did.
    abstract Aim: value: (Atom -> float) * expected: ResizeArray<Atom> -> bool

    /// Exchanges atoms until no candidate gains more than the tolerance.
    abstract Improve: candidates: ResizeArray<Candidate> * tolerance: float -> Progress

    /// A master may watch only a part of the data. If its spectrum misses the rest, it watches more, goes back to
    /// where it last fitted, and returns the atoms that it gave up.
    abstract Confirm: unit -> ResizeArray<Candidate> option

    /// Undoes what rounding has added up in the weights over many steps, as far as that can be done.
    abstract Refine: unit -> unit

    abstract Copy: unit -> IMaster

module internal Master =
    let refill (list: ResizeArray<'T>) (items: seq<'T>) : unit =
        list.Clear()
        list.AddRange items

    /// The objective, from what a unit of each atom adds.
    let value (values: ResizeArray<float>) (weights: ResizeArray<float>) : float =
        let mutable sum = 0.0

        for j in 0 .. values.Count - 1 do
            sum <- sum + values[j] * weights[j]

        sum

    /// Fills in what a spectrum gives each row, in its unit.
    let activity (atoms: ResizeArray<Atom>) (weights: float[]) (rows: float[]) : float[] =
        let columns = Array.zeroCreate<float[]> atoms.Count

        for j in 0 .. atoms.Count - 1 do
            columns[j] <- atoms[j].Column

        Vectors.combine rows.Length atoms.Count weights columns rows
        rows
