namespace Spectral.Kernels.Methods

open Spectral.Kernels

/// One row of a scan. Its target does not hold x.
[<NoEquality; NoComparison>]
type internal Request = { Row: int; At: float option; Target: Kernel }
