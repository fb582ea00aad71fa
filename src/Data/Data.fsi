namespace Spectral.Kernels

open System.Collections.Generic

/// The energies where ρ may be non-zero, ends included. It is an assumption, and every result records it.
[<Sealed>]
type Support =
    /// Low is finite, and high may be infinity. Throws ArgumentException where the support is empty.
    new: low: float * high: float -> Support

    override ToString: unit -> string
    member Low: float
    member High: float

    /// Whether it reaches to infinity.
    member internal IsOpen: bool

    member internal Holds: energy: float -> bool

/// What is known of the values ρ[φᵢ].
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type Region =
    /// lower[i] ≤ ρ[φᵢ] ≤ upper[i].
    | Box of lower: IReadOnlyList<float> * upper: IReadOnlyList<float>
    /// (ρ[φ] − values)ᵀ covariance⁻¹ (ρ[φ] − values) ≤ chi2.
    | Ellipsoid of values: IReadOnlyList<float> * covariance: IReadOnlyList<IReadOnlyList<float>> * chi2: float

/// Input kernels φᵢ ≥ 0, a region that holds their values ρ[φᵢ], and the support of ρ. Immutable.
[<Sealed>]
type Data =
    override ToString: unit -> string
    member Inputs: IReadOnlyList<Kernel>
    member Region: Region
    member internal Blocks: Blocks

    /// From 0 to infinity unless it was set.
    member Support: Support

/// Every function copies what it is given. Bad input throws ArgumentException with the parameter's name.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Data =
    /// Limits on each input. A lower limit may be negative or −∞, and an upper limit ∞.
    val band: inputs: seq<Kernel> -> lower: seq<float> -> upper: seq<float> -> Data

    /// Values within χ² ≤ chi2. The covariance must be symmetric and positive definite.
    val ellipsoid: inputs: seq<Kernel> -> values: seq<float> -> covariance: float[,] -> chi2: float -> Data

    /// The same data with ρ confined to the energies from low to high.
    val withSupport: low: float -> high: float -> data: Data -> Data

    /// These inputs alone, by index. An ellipsoid keeps its chi2.
    val subset: indices: seq<int> -> data: Data -> Data
