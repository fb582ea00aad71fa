namespace Spectral.Kernels.Methods

/// A band in the inputs' units. Its limits are eased by a hair, so that a band that fits at all has an inside.
[<NoEquality; NoComparison>]
type internal Band =
    {
        Lower: float[]
        Upper: float[]
        /// The distance between a row's limits; for a row with one limit, a small share of that limit.
        Width: float[]
        /// How fast each row is widened while a fit is sought. They differ, so that no two rows close in together.
        Give: float[]
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Band =
    /// A negative upper limit counts as zero: the caller has a shorter way to show that nothing fits it.
    let create (lower: float[]) (upper: float[]) (units: float[]) : Band =
        let count = lower.Length

        let band =
            { Lower = Array.create count -infinity
              Upper = Array.create count infinity
              Width = Array.zeroCreate count
              Give = Array.zeroCreate count }

        for i in 0 .. count - 1 do
            band.Give[i] <- 1.0 + 0.25 * (float i * 0.6180339887 % 1.0)

            if units[i] < infinity then
                let low, high = max lower[i] 0.0 / units[i], max upper[i] 0.0 / units[i]
                band.Width[i] <- if low > 0.0 && high < infinity then min 1.0 (high - low) else 1e-5
                let ease = 1e-10 * band.Width[i]
                band.Upper[i] <- high + ease + 1e-14 * min high 1.0

                if low > 1e-15 then
                    band.Lower[i] <- low - min ease (1e-10 * low) - 1e-14 * low

        band
