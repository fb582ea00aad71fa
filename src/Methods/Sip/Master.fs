namespace Spectral.Kernels.Methods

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

    /// The objective at the present spectrum. While a fit is sought, it is minus a measure of the misfit.
    abstract Value: float

    /// The multipliers at which the present atoms have no gain.
    abstract Dual: Dual

    /// Whether the present spectrum fits the data.
    abstract Fits: bool

    /// The χ² of the present spectrum, while a fit is sought to an ellipsoid.
    abstract Chi2: float option

    /// Sets the objective: what a unit of each atom adds. The spectrum must fit.
    abstract Aim: value: (Atom -> float) -> unit

    /// Exchanges atoms until no candidate gains more than the tolerance.
    abstract Improve: candidates: ResizeArray<Candidate> * tolerance: float -> Progress

    /// A master may watch only a part of the data. If its spectrum misses the rest, it watches more, goes back to
    /// where it last fitted, and returns the atoms that it gave up.
    abstract Confirm: unit -> ResizeArray<Candidate> option

    /// Undoes what rounding has added up in the weights over many steps, as far as that can be done.
    abstract Refine: unit -> unit

    abstract Copy: unit -> IMaster
