namespace Spectral.Kernels.Methods

open Spectral.Kernels

/// One row of a scan. Its targets do not hold x.
[<NoEquality; NoComparison>]
type internal Request =
    { Row: int
      At: float option
      Targets: Targets }

    member request.Target: Kernel = request.Targets.Main
