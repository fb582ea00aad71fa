namespace Spectral.Kernels

open System
open System.Threading

/// How a scan runs. Only Method and EveryTrial change a result.
[<Sealed>]
type ScanOptions =
    new: unit -> ScanOptions

    /// What proposes the coefficients. The default is Method.sip, whose bounds are the tightest.
    member Method: Method with get, set

    /// For a linear method, gives the scan that it tunes over: at each x, a proved row for each input width and each
    /// regulator, by rising width and regulator. Both ends of a row then have the same budget.
    member EveryTrial: bool with get, set

    /// The most threads to use. The default is one per core.
    member Threads: int with get, set

    /// Cancelling throws OperationCanceledException.
    member Cancellation: CancellationToken with get, set

    /// Told how many rows are done, from any thread. May be null.
    member Progress: IProgress<int> with get, set

    /// Takes the rows in parts numbered from 0, on any thread and in any order. The scan then keeps none. May be null.
    member internal Parts: Action<int, Scan> with get, set

    /// A copy with these two.
    member internal With: method: Method * everyTrial: bool -> ScanOptions
