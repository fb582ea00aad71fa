namespace Spectral.Kernels

open System
open System.Collections.Generic
open System.Numerics

/// One end of a map: kernels that differ in one parameter, which is a centre, a width or a time.
/// It prints as text that <c>Family.parse</c> reads back, unless it was given by a Fourier transform.
[<Sealed>]
type Family =
    interface IEquatable<Family>
    override Equals: other: obj -> bool
    override GetHashCode: unit -> int
    override ToString: unit -> string

    /// The kernel at this value of the parameter. A family of widths is centred on zero.
    /// A Voigt kernel is a plain function, so bounds on it are sampled.
    member At: parameter: float -> Kernel

    member internal Basis: Transforms.Basis option
    member internal ShapeAt: x: float -> Transforms.Shape

/// A bad argument throws ArgumentException.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Family =
    /// Gaussians of this width at every centre.
    val gaussian: width: float -> Family

    /// Cauchy kernels of this width at every centre.
    val cauchy: width: float -> Family

    /// Principal-value kernels of this width at every centre.
    val principalValue: width: float -> Family

    /// The convolution of a Cauchy kernel and a Gaussian, at every centre.
    val voigt: cauchyWidth: float -> gaussianWidth: float -> Family

    /// Gaussians of every width at the target's centre.
    val gaussianWidths: Family

    /// Cauchy kernels of every width at the target's centre.
    val cauchyWidths: Family

    /// exp(−tω) at every time.
    val euclideanTime: Family

    /// A kernel at every x. Smearings, smeared and smooth windows, hvp and delta_alpha are recognised.
    val ofKernel: kernel: Kernel -> Family

    /// Every family to which two or more of the inputs belong, in the order of the inputs. A map can start from these.
    val ofInputs: inputs: seq<Kernel> -> IReadOnlyList<Family>

    /// A target κ(ω − x), or a fixed κ(ω), with its transform ∫κ(d)exp(−iτd)dd for τ ≥ 0 and the distance from the
    /// real axis to its nearest singularity, which may be infinity. A wrong transform costs tightness, never validity.
    val ofFourier: kernel: Kernel -> transform: (float -> Complex) -> singularity: float -> Family

    /// Reads gaussian(S), cauchy(E), pv(E), voigt(E,S), gaussian(any), cauchy(any), laplace, or any kernel text.
    val parse: text: string -> Result<Family, string>

/// Whether a map exists, and why.
[<RequireQualifiedAccess>]
type Existence =
    | Exact of reason: string
    /// It has a cutoff, so it reaches a kernel near the target, and the difference is a bias.
    | Regulated of reason: string
    /// With the names of the regulated methods to use instead.
    | Missing of reason: string * methods: string list

/// The weight K(α) with which each input enters one target: ∫K(α)φ_α dα = κ. In plain doubles.
[<Sealed>]
type Transition =
    override ToString: unit -> string

    /// K(α). It is zero where the transition is a Point, and infinite, never NaN, past the range of doubles.
    member Value: alpha: float -> float

    /// Where the target is a multiple of one input: its α, and the multiple.
    member Point: (float * float) option

    /// α runs from here to infinity: −∞ for centres, and 0 for widths and times.
    member Low: float

    member internal Density: Transforms.Density

/// A linear map from one family's smeared values to another's. It is its two ends and its cutoffs, so a chain is
/// fused exactly, and may exist where a step does not.
[<Sealed>]
type Transform =
    interface IEquatable<Transform>
    override Equals: other: obj -> bool
    override GetHashCode: unit -> int

    /// The two ends, and whether the map exists and why.
    override ToString: unit -> string

    member Source: Family
    member Target: Family

    /// Each cutoff with its frequency, by rising frequency.
    member Cutoffs: IReadOnlyList<Cutoff * float>

    member Existence: Existence

    /// The transition kernel to the target at x. None where the map is missing.
    member Transition: x: float -> Transition option

    /// The first and then the second, fused. Throws ArgumentException where they do not meet.
    static member (>=>): first: Transform * second: Transform -> Transform

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Transform =
    /// The map between two families, whether or not it exists.
    val between: source: Family -> target: Family -> Transform

    val identity: family: Family -> Transform

    /// The map with its symbol multiplied by a cutoff at this frequency.
    val cutOff: cutoff: Cutoff -> frequency: float -> transform: Transform -> Transform

    /// The first and then the second, fused, or why they do not meet.
    val compose: first: Transform -> second: Transform -> Result<Transform, string>

    /// An example of every kind of map, on both sides of each condition on the widths.
    val catalogue: unit -> IReadOnlyList<Transform>

    /// The most that hard cutoffs can change a smearing of a spectrum with ∫ρ ≤ mass, at any centre: for a Gaussian,
    /// mass·erfc(σT/√2)/(√(2π)σ). It is in plain doubles, and is about the map on a continuum of inputs.
    /// None unless the target is a smearing and the map has cutoffs, all of them hard.
    val cutoffBias: mass: float -> transform: Transform -> float option
