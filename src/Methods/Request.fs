namespace Spectral.Kernels.Methods

open Spectral.Kernels

/// One row of a scan. Its target does not hold x.
[<NoEquality; NoComparison>]
type internal Request =
    { Row: int
      At: float option
      Resolved: Target }

    /// The kernel of a target on one measure of size 1, as a linear method takes.
    member request.Target: Kernel = Functional.kernel request.Resolved.Numerator
