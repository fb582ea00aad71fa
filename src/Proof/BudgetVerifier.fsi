namespace Spectral.Kernels

/// Checks a linear method's error budget with the prover alone, as Verifier checks a limit. Safe to share between threads.
[<Sealed>]
type BudgetVerifier =
    new: data: Data -> BudgetVerifier

    /// Checks that weights·data stays within estimate ± propagated over the whole box or ellipsoid.
    member Propagated: weights: seq<float> * estimate: float * propagated: float -> Result<unit, string>

    /// Proves |κ − κ_g| ≤ factor·φ[input] on the support, and that the bias follows from it. The target must not hold x.
    member Bias: target: Kernel * weights: seq<float> * input: int * factor: float * bias: float -> Result<unit, string>
