namespace Spectral.Kernels

open System.Collections.Generic

/// Which number a term takes from a matrix ρ.
[<RequireQualifiedAccess; NoComparison>]
type internal Component =
    /// Of a measure of size 1.
    | Whole
    | Element of row: int * column: int
    | Projection of vector: float[]

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Weighting =
    | OfEnergy of Kernel
    | OfTime of TimeSum

/// Factor·ρ[Weighting], where ρ is a component of the measure named Set + Suffix. A sum over time is of the whole set.
[<NoEquality; NoComparison>]
type internal QuantityTerm =
    { Set: string
      Suffix: string
      Component: Component
      Factor: Kernel
      Weighting: Weighting }

/// <summary>
/// What is bounded: a sum of terms such as ρ[κ] with constant factors, or a ratio of two such sums. It may hold the
/// scanned parameter x. It prints as text that <c>Quantity.parse</c> reads back. Immutable.
/// <code>
/// let vector, axial = Quantity.rho peak |> Quantity.named "V", Quantity.rho peak |> Quantity.named "A"
/// (vector - axial) / vector
/// </code>
/// </summary>
[<Sealed>]
type Quantity =
    internal new: terms: QuantityTerm list * denominator: QuantityTerm list * ansatz: Kernel list option -> Quantity
    override ToString: unit -> string
    member internal Terms: QuantityTerm list

    /// Empty unless it is a ratio.
    member internal Denominator: QuantityTerm list

    /// Kernels whose variable stands for the lattice spacing.
    member internal AnsatzTerms: Kernel list option

    member HasParameter: bool
    member IsRatio: bool

    /// The terms of the continuum limit's ansatz beside the constant, as formulas in a. None where no limit is taken.
    member Ansatz: IReadOnlyList<string> option

    /// The quantity with this value for x. Throws ArgumentException where that makes an argument invalid.
    member At: x: float -> Quantity

    /// Throws ArgumentException for a ratio or a continuum limit, which come last.
    static member (+): left: Quantity * right: Quantity -> Quantity

    static member (-): left: Quantity * right: Quantity -> Quantity
    static member (~-): quantity: Quantity -> Quantity
    static member (*): factor: float * quantity: Quantity -> Quantity
    static member (/): quantity: Quantity * divisor: float -> Quantity
    static member (/): numerator: Quantity * denominator: Quantity -> Quantity

    /// Changes the factor of each term of the numerator.
    member internal Rescaled: change: (Kernel -> Kernel) -> Quantity

    member internal Map: change: (QuantityTerm -> QuantityTerm) -> Quantity
