namespace Spectral.Kernels

open System.Collections.Generic
open System.Threading

/// A number as it came out of mock data sets, at one value of x. It is no bound. ∞ stands for out of reach.
[<Sealed>]
type Forecast =
    member At: float
    member Median: float

    /// About two thirds of the mock data sets lie from Low to High.
    member Low: float

    member High: float

/// Forecasts for one correlator with joint intervals at a confidence. Other data are a BadMethod. An interval's
/// precision is its half-width over the size of its middle, and a factor is a multiple of the present statistics, from 1.
/// The mock data are seeded, so a forecast repeats. A bad argument throws ArgumentException.
[<RequireQualifiedAccess>]
module Plan =
    /// The precision of the bounds on the target, at a multiple of the statistics.
    val precision:
        cancellation: CancellationToken ->
        data: Data ->
        factor: float ->
        at: seq<float> ->
        target: Kernel ->
            Result<IReadOnlyList<Forecast>, BoundsError>

    /// The least width, such as that of Smearing.gaussian, that is bounded to this precision at a multiple of the statistics.
    val width:
        cancellation: CancellationToken ->
        data: Data ->
        precision: float ->
        factor: float ->
        at: seq<float> ->
        smearing: (float -> Kernel) ->
            Result<IReadOnlyList<Forecast>, BoundsError>

    /// The multiple of the statistics at which the target is bounded to this precision: from 1 to 16,384, or ∞.
    val statistics:
        cancellation: CancellationToken ->
        data: Data ->
        precision: float ->
        at: seq<float> ->
        target: Kernel ->
            Result<IReadOnlyList<Forecast>, BoundsError>
