namespace Spectral.Kernels

/// How a measured value follows from the spectrum.
[<RequireQualifiedAccess; NoComparison>]
type Propagation =
    /// exp(−tω).
    | Vacuum
    /// exp(−tω) + exp(−(period − t)ω). The two halves of the data are folded.
    | Periodic of period: float
    /// exp(−τω)/(1 + exp(−period ω)), at every τ from 0 to the period. The data are never folded.
    | Fermion of period: float
    /// ω cosh(ω(τ − period/2))/sinh(period ω/2), folded. The measure is the spectral function over ω.
    | Boson of period: float
    /// Two rows at each frequency ωₙ: the real and then the imaginary part of 1/(iωₙ − ω).
    | Matsubara
    /// 2ω²/(ω² + Ωₙ²), the Fourier transform of Boson. It is 2 at Ω₀ = 0, which alone sees a weight at ω = 0.
    | BosonMatsubara
