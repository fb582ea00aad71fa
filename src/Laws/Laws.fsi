namespace Spectral.Kernels.Laws

open System
open System.Collections.Generic
open System.Numerics
open Spectral.Kernels

/// <summary>
/// A kernel with what is claimed of it. Two laws need no claim: the prover's enclosures contain its values, and bounds
/// on it contain a known spectrum. It is immutable: each claim gives a new value. A bad argument throws ArgumentException.
/// <code>KernelLaws("gaussian(x,0.3)").Positive().Normalised().Check()</code>
/// </summary>
[<Sealed>]
type KernelLaws =
    /// The laws of a kernel, which may hold x.
    new: kernel: Kernel -> KernelLaws

    /// <summary>The laws of kernel text. From C#, <c>kernel.ToString()</c> gives it.</summary>
    new: text: string -> KernelLaws

    /// The laws of a plain function of the energy, which has no enclosure.
    new: plain: Func<float, float> -> KernelLaws

    override ToString: unit -> string

    /// The claims are for energies strictly between these. The default is the whole real line.
    member ForEnergies: low: float * high: float -> KernelLaws

    /// The claims are for x from low to high. The default is from 1 to 3.
    member ForX: low: float * high: float -> KernelLaws

    /// Tests in this way. The options are copied.
    member With: options: LawOptions -> KernelLaws

    /// Your own code for the same kernel, from x and the energy. Enclosures and bounds must then contain its values.
    member SameAs: plain: Func<float, float, float> -> KernelLaws

    /// Claims κ ≥ 0.
    member Positive: unit -> KernelLaws

    /// Claims ∫κ = 1.
    member Normalised: unit -> KernelLaws

    /// Claims ∫κ(x + d) exp(−iτd) dd for τ ≥ 0, as Family.ofFourier takes it. For a kernel without x, x is 0.
    member Fourier: transform: Func<float, Complex> -> KernelLaws

    /// Claims that the kernels at x = a and x = b convolve to the kernel at combine(a, b). Here x is a width.
    member Semigroup: combine: Func<float, float, float> -> KernelLaws

    /// Each law, to be run as a test of its own.
    member Laws: IReadOnlyList<Law>

    /// Tests every law.
    member Check: unit -> LawReport

/// <summary>
/// A map with what is claimed of it. Two laws need no claim: its transition against the inputs reproduces the target,
/// and sign splitting through it contains a known spectrum. It is immutable. A bad argument throws ArgumentException.
/// <code>TransformLaws("cauchy(1)", "gaussian(1)").Normalised().Check()</code>
/// </summary>
[<Sealed>]
type TransformLaws =
    /// The laws of a map.
    new: transform: Transform -> TransformLaws

    /// The laws of the map between two families, as Family.parse reads them. A formula's x is its α.
    new: source: string * target: string -> TransformLaws

    /// The laws of the map to kernel text that is given with its Fourier transform, as Family.ofFourier takes them.
    new: source: string * target: string * transform: Func<float, Complex> * singularity: float -> TransformLaws

    override ToString: unit -> string

    /// The claims are for energies strictly between these. The default is all, or the positive ones for a correlator.
    member ForEnergies: low: float * high: float -> TransformLaws

    /// The claims are for the target's x from low to high. The default is from 1 to 3.
    member ForX: low: float * high: float -> TransformLaws

    /// Tests in this way. The options are copied.
    member With: options: LawOptions -> TransformLaws

    /// Your own transition K, from x and α, in place of the library's. α is any centre, or a positive width or time.
    member Transition: weight: Func<float, float, float> -> TransformLaws

    /// Your own transition, with α from low to high.
    member Transition: weight: Func<float, float, float> * low: float * high: float -> TransformLaws

    /// Claims ∫K = 1, as between normalised smearings.
    member Normalised: unit -> TransformLaws

    /// Each law, to be run as a test of its own.
    member Laws: IReadOnlyList<Law>

    /// Tests every law.
    member Check: unit -> LawReport

/// <summary>
/// The laws of a model: bounds contain a known spectrum, and neither an assumption nor a smaller support widens them.
/// Each case draws a spectrum, and moves the measured values and the hard limits to just around what it gives.
/// It is immutable. A bad argument throws ArgumentException.
/// <code>ModelLaws(Model.fermion 10.0, [ 0.0 .. 10.0 ]).Check()</code>
/// </summary>
[<Sealed>]
type ModelLaws =
    /// The laws of a model at these times, or Matsubara frequencies.
    new: model: Model * points: seq<float> -> ModelLaws

    /// The laws of the inputs, supports, signs and hard limits of these data.
    new: data: Data -> ModelLaws

    /// The laws of inputs that are given as kernel text, on a support such as "0.4,0.8:inf".
    new: inputs: seq<string> * support: string -> ModelLaws

    override ToString: unit -> string

    /// Adds a second measure ρ₋ on this support, with its sign in each measured row.
    member Oscillating: signs: seq<int> * support: string -> ModelLaws

    /// Adds an assumption, such as "rho[1] = 1".
    member Assuming: assumption: string -> ModelLaws

    /// Bounds this kernel text, for x from low to high. The default is gaussian(x,0.5), from 0.5 to 2.
    member ForTarget: target: string * low: float * high: float -> ModelLaws

    /// Tests in this way. The options are copied.
    member With: options: LawOptions -> ModelLaws

    /// Your own code for what an atom of unit weight adds to a measured row, from the row's index and the energy.
    /// The inputs must match it, and the known spectra's data then come from it.
    member SameAs: plain: Func<int, float, float> -> ModelLaws

    /// The same for staggered data, with what an atom of ρ₋ adds, its sign included.
    member SameAs: plain: Func<int, float, float> * oscillating: Func<int, float, float> -> ModelLaws

    /// Each law, to be run as a test of its own.
    member Laws: IReadOnlyList<Law>

    /// Tests every law.
    member Check: unit -> LawReport
