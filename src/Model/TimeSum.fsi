namespace Spectral.Kernels

/// The hadronic vacuum polarisation's part in the muon's g − 2, or one of its three standard windows in time.
[<RequireQualifiedAccess>]
type Observable =
    | Amu
    /// Up to 0.4 fm.
    | AmuShortDistance
    /// From 0.4 fm to 1 fm.
    | AmuWindow
    /// From 1 fm on.
    | AmuLongDistance

    /// The name that the command and the result file use, such as "amu-ld".
    override ToString: unit -> string

/// <summary>
/// Σ w(t)C(t) over the slices n = From, From + 1, … without end, at t = n/InverseSpacing. C is the correlator on an
/// endless lattice: it has no mirror image, and holds the oscillating part with its sign. Immutable.
/// <code>
/// TimeSum.ofWeight (fun t -> t ** 4.0 * exp (-t / x)) |> TimeSum.from 13 |> Quantity.sum
/// </code>
/// </summary>
[<Sealed>]
type TimeSum =
    override ToString: unit -> string

    /// The weight as a formula in t. None for an observable.
    member Weight: string option

    member Observable: Observable option
    member From: int
    member InverseSpacing: float

    /// Whether the weight holds the scanned parameter x.
    member HasParameter: bool

    /// The sum with this value for x. Throws ArgumentException where that makes an argument invalid.
    member internal At: x: float -> TimeSum

    /// The double nearest to slice/InverseSpacing, which is the time of that slice's input.
    member internal TimeOf: slice: int -> float

    /// A kernel, read as a function of t, whose size is nowhere below that of the weight.
    member internal Ceiling: Kernel

    /// The weight of a slice. A formula's is enclosed, and an observable's is a point from a quadrature.
    member internal WeightOf: slice: int -> Numerics.Interval

/// A bad argument throws ArgumentException.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module TimeSum =
    /// The sum from slice 1, in lattice units. The weight is built from the time that it is given, with the operators
    /// and functions of kernels. Named windows and Gaussians are functions of time. Other named kernels are refused.
    val ofWeight: weight: (Kernel -> Kernel) -> TimeSum

    /// The same from text: kernel text with t in place of w, such as "t^4*exp(-t/x)".
    val parse: text: string -> Result<TimeSum, KernelTextError>

    /// The sum from slice 1, with 1/a in GeV. The data are in lattice units, with their charges and renormalisation.
    val ofObservable: observable: Observable -> inverseSpacing: float -> TimeSum

    /// Starts the sum at this slice, from 0 to 1,000,000.
    val from: slice: int -> sum: TimeSum -> TimeSum

    /// Slice n is at the time n/inverseSpacing. It must be the inverse spacing with which the data were made, and a
    /// sum that states none takes theirs.
    val withInverseSpacing: inverseSpacing: float -> sum: TimeSum -> TimeSum

    val internal observables: Observable[]
