namespace Spectral.Kernels

/// Checks claims about one set of data with the prover alone: no solver is involved. An error says what is wrong.
/// It keeps the inputs' Taylor tables between claims, and is safe to share between threads.
[<Sealed>]
type Verifier =
    new: data: Data -> Verifier

    /// Proves both finite ends of a bound on any quantity again, from their certificates.
    member Bound: bound: Bound -> Result<unit, string>

    /// Proves one end. A ratio needs the limit of its denominator that lies nearer to zero, with that limit's coefficients.
    member internal LimitOf:
        target: Target * denominator: (float * seq<float>) option * side: Side * value: float * coefficients: seq<float> ->
            Result<unit, string>

    member internal WitnessOf: target: Target * spectrum: Spectrum * value: float -> Result<unit, string>

    /// Checks that the spectrum lies on the support and fits the data to rounding.
    member internal Fit: spectrum: Spectrum -> Result<unit, string>

    /// Proves that the coefficients bound the target, which must not hold x, and that the value follows from them.
    member Limit: target: Kernel * side: Side * value: float * coefficients: seq<float> -> Result<unit, string>

    /// As Limit, with a target for the ρ₋ of staggered data. None stands for zero, as it does in Limit.
    member LimitOfBoth:
        target: Kernel * oscillating: Kernel option * side: Side * value: float * coefficients: seq<float> ->
            Result<unit, string>

    /// Checks that the spectrum lies on the support, fits the data to rounding, and gives the target this value.
    member Witness: target: Kernel * spectrum: Spectrum * value: float -> Result<unit, string>

    /// As Witness, with a target for ρ₋.
    member WitnessOfBoth:
        target: Kernel * oscillating: Kernel option * spectrum: Spectrum * value: float -> Result<unit, string>

    /// Checks what one end of a single interval says of its series.
    member internal Series:
        side: Side * coefficients: seq<float> * mean: float * error: float * tau: float -> Result<unit, string>

    /// Proves that no non-negative spectrum fits: Σλφ ≥ 0 on the support, while λ·data < 0.
    member Conflict: coefficients: seq<float> -> Result<unit, string>
