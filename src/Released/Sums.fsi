namespace Spectral.Kernels

/// Shorthands for Solve that take a sum over endless time in place of a quantity. The support
/// must start above 0, and the weight must grow more slowly than the exponential of that threshold times t. Otherwise
/// the error is a BadKernel that names the cause.
[<RequireQualifiedAccess>]
module Sums =
    /// Bounds one sum, whose weight must not hold x.
    val bound: data: Data -> sum: TimeSum -> Result<Bound, BoundsError>

    /// Bounds the sum at each value of x. A weight without x may be given no values, and then has one row.
    val scan: data: Data -> at: seq<float> -> sum: TimeSum -> Result<Scan, BoundsError>

    /// As scan, with options.
    val scanWith: options: ScanOptions -> data: Data -> at: seq<float> -> sum: TimeSum -> Result<Scan, BoundsError>

    /// The sum that a scan bounds, still holding x. None for any other scan.
    val ofScan: scan: Scan -> TimeSum option
