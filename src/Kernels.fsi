namespace Spectral.Kernels

open System

/// <summary>
/// A function κ(ω) of the energy, as an immutable expression. It may hold the scanned parameter <c>x</c>, and is then
/// a family of kernels. It prints as kernel text, which <c>Kernel.parse</c> reads back to an equal value.
/// </summary>
[<Sealed>]
type Kernel =
    interface IEquatable<Kernel>
    override Equals: other: obj -> bool
    override GetHashCode: unit -> int
    override ToString: unit -> string

    member internal Expression: Expression
    static member internal OfExpression: expression: Expression -> Kernel

    /// Throws ArgumentException where a weight to be smeared has a pole, or its smearing is too narrow.
    member internal Term: Numerics.Term

    /// ω ↦ κ(−ω), which turns a half-line to −∞ into one to +∞. Its text does not read back.
    member internal Reflected: Kernel

    /// Whether the kernel holds the scanned parameter x.
    member HasParameter: bool

    /// False where the kernel holds a plain function, which can only be sampled.
    member IsProvable: bool

    /// The kernel with this value for x. Throws ArgumentException where that makes an argument invalid.
    member At: x: float -> Kernel

    /// κ(energy) in plain doubles, for plots and models. The kernel must not hold x.
    member Value: energy: float -> float

    static member op_Implicit: number: float -> Kernel
    static member (~-): kernel: Kernel -> Kernel
    static member (+): left: Kernel * right: Kernel -> Kernel
    static member (+): left: Kernel * right: float -> Kernel
    static member (+): left: float * right: Kernel -> Kernel
    static member (-): left: Kernel * right: Kernel -> Kernel
    static member (-): left: Kernel * right: float -> Kernel
    static member (-): left: float * right: Kernel -> Kernel
    static member (*): left: Kernel * right: Kernel -> Kernel
    static member (*): left: Kernel * right: float -> Kernel
    static member (*): left: float * right: Kernel -> Kernel
    static member (/): left: Kernel * right: Kernel -> Kernel
    static member (/): left: Kernel * right: float -> Kernel
    static member (/): left: float * right: Kernel -> Kernel
    static member Pow: kernel: Kernel * exponent: Kernel -> Kernel
    static member Pow: kernel: Kernel * exponent: float -> Kernel
    static member Exp: kernel: Kernel -> Kernel
    static member Log: kernel: Kernel -> Kernel
    static member Sqrt: kernel: Kernel -> Kernel
    static member Tanh: kernel: Kernel -> Kernel
    static member Atan: kernel: Kernel -> Kernel
    static member Sin: kernel: Kernel -> Kernel
    static member Cos: kernel: Kernel -> Kernel
    static member Sinh: kernel: Kernel -> Kernel
    static member Cosh: kernel: Kernel -> Kernel
    static member Abs: kernel: Kernel -> Kernel

    /// The smaller of the two at each energy.
    static member Min: left: Kernel * right: Kernel -> Kernel

    /// The larger of the two at each energy.
    static member Max: left: Kernel * right: Kernel -> Kernel

/// Why kernel text was refused. It prints as the message, the text and a mark under the character.
[<Sealed>]
type KernelTextError =
    internal new: text: string * position: int * message: string -> KernelTextError
    override ToString: unit -> string
    member Message: string

    /// The index of the character at fault, from 0.
    member Position: int

/// Kernels at fixed arguments. A bad argument throws ArgumentException.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Kernel =
    /// exp(−(ω − center)²/2width²)/(√(2π) width).
    val gaussian: center: float -> width: float -> Kernel

    /// (width/π)/((ω − center)² + width²).
    val cauchy: center: float -> width: float -> Kernel

    /// (ω − center)/((ω − center)² + width²).
    val principalValue: center: float -> width: float -> Kernel

    /// exp(−time ω).
    val laplace: time: float -> Kernel

    /// exp(−time ω) + exp(−(period − time) ω).
    val periodicLaplace: period: float -> time: float -> Kernel

    /// exp(−time ω)/(1 + exp(−period ω)), for a time from 0 to the period.
    val fermion: period: float -> time: float -> Kernel

    /// ω cosh(ω(time − period/2))/sinh(period ω/2), for a time from 0 to the period.
    val boson: period: float -> time: float -> Kernel

    /// A plain function as a target. Its bounds are sampled, not proved.
    val ofFunction: f: (float -> float) -> Kernel

    /// Reads kernel text, such as "w^2/(1+exp((w-x)/0.1))".
    val parse: text: string -> Result<Kernel, KernelTextError>

/// Kernels of a given width centred on the scanned parameter x.
[<RequireQualifiedAccess>]
module Smearing =
    val gaussian: width: float -> Kernel
    val cauchy: width: float -> Kernel
    val principalValue: width: float -> Kernel

/// <summary>
/// The names of kernel text. After <c>open type Formula</c>, F# reads like it: <c>w * erfWindow (0.5, x, 0.15)</c>.
/// The arguments of a named kernel are numbers or expressions in x.
/// </summary>
[<AbstractClass; Sealed>]
type Formula =
    /// The energy.
    static member w: Kernel

    /// The scanned parameter.
    static member x: Kernel

    static member pi: Kernel
    static member erf: argument: Kernel -> Kernel
    static member erfc: argument: Kernel -> Kernel
    static member gaussian: center: Kernel * width: Kernel -> Kernel
    static member cauchy: center: Kernel * width: Kernel -> Kernel
    static member pv: center: Kernel * width: Kernel -> Kernel

    /// A Cauchy kernel in exp(−time ω), which decays like a correlator.
    static member cauchyLike: center: Kernel * width: Kernel * time: Kernel -> Kernel

    static member laplace: time: Kernel -> Kernel
    static member laplace: time: Kernel * period: Kernel -> Kernel

    /// exp(−time ω)/(1 + exp(−period ω)): a fermion's input at finite temperature.
    static member fermion: time: Kernel * period: Kernel -> Kernel

    /// ω cosh(ω(time − period/2))/sinh(period ω/2): a boson's input at finite temperature.
    static member boson: time: Kernel * period: Kernel -> Kernel

    /// 1 from low to high, both included, and 0 elsewhere.
    static member window: low: Kernel * high: Kernel -> Kernel

    /// The product of logistic steps up at low and down at high.
    static member logisticWindow: low: Kernel * high: Kernel * width: Kernel -> Kernel

    /// The product of error-function steps up at low and down at high.
    static member erfWindow: low: Kernel * high: Kernel * width: Kernel -> Kernel

    /// A weight times a finite window, convolved with a Gaussian.
    static member smearGaussian: windowed: Kernel * width: Kernel -> Kernel

    /// A weight times a finite window, convolved with a Cauchy kernel.
    static member smearCauchy: windowed: Kernel * width: Kernel -> Kernel

    /// The weight of the vector correlator's density in the anomalous magnetic moment of a lepton of this mass.
    static member hvp: mass: Kernel -> Kernel

    /// The weight of the vector correlator's density in Δα(−momentum²).
    static member deltaAlpha: momentum: Kernel -> Kernel
