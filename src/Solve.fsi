namespace Spectral.Kernels

/// <summary>
/// Bounds on a quantity over all non-negative spectra that fit the data, proved at every energy of the support.
/// <code>
/// Quantity.rho (Smearing.gaussian 0.1) |> Solve.bounds (ScanOptions()) data [ 0.4; 0.7 ]
/// </code>
/// </summary>
[<RequireQualifiedAccess>]
module Solve =
    /// Whether a non-negative spectrum fits the data.
    val fit: data: Data -> Result<Fit, BoundsError>

    /// Bounds the quantity at each value of x. A quantity without x may be given no values, and then has one row. A
    /// quantity that does not suit the data is a BadKernel, which names the cause.
    val bounds: options: ScanOptions -> data: Data -> at: seq<float> -> quantity: Quantity -> Result<Scan, BoundsError>
