namespace Spectral.Kernels

/// Shorthands for Solve that take kernels in place of a quantity. A kernel that holds x without a value for it throws.
[<RequireQualifiedAccess>]
module Bounds =
    /// Whether a non-negative spectrum fits the data.
    val check: data: Data -> Result<Fit, BoundsError>

    /// Bounds one kernel, which must not hold x.
    val bound: data: Data -> target: Kernel -> Result<Bound, BoundsError>

    /// Bounds the target at each value of x. A target without x may be given no values, and then has one row.
    val scan: data: Data -> at: seq<float> -> target: Kernel -> Result<Scan, BoundsError>

    /// As scan, with options.
    val scanWith: options: ScanOptions -> data: Data -> at: seq<float> -> target: Kernel -> Result<Scan, BoundsError>

    /// As scan, by this method.
    val scanBy: method: Method -> data: Data -> at: seq<float> -> target: Kernel -> Result<Scan, BoundsError>

    /// As scanBy, with options.
    val scanByWith:
        options: ScanOptions ->
        method: Method ->
        data: Data ->
        at: seq<float> ->
        target: Kernel ->
            Result<Scan, BoundsError>

    /// As scan, for staggered data: bounds ρ₊[target] + ρ₋[oscillating]. The other scans take zero for the second.
    val scanBoth: data: Data -> at: seq<float> -> target: Kernel -> oscillating: Kernel -> Result<Scan, BoundsError>

    /// As scanByWith, with a target for ρ₋ where one is given.
    val scanBothByWith:
        options: ScanOptions ->
        method: Method ->
        data: Data ->
        at: seq<float> ->
        target: Kernel ->
        oscillating: Kernel option ->
            Result<Scan, BoundsError>

    /// The scan that a linear method tunes over: at each x, a proved row for each input width and each regulator, by
    /// rising width and regulator. Both ends of a row have the same budget.
    val trials: method: Method -> data: Data -> at: seq<float> -> target: Kernel -> Result<Scan, BoundsError>

    /// As trials, with options.
    val trialsWith:
        options: ScanOptions ->
        method: Method ->
        data: Data ->
        at: seq<float> ->
        target: Kernel ->
            Result<Scan, BoundsError>
