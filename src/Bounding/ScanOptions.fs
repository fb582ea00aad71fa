namespace Spectral.Kernels

open System
open System.Threading

[<Sealed>]
type ScanOptions() =
    let mutable threads = Environment.ProcessorCount
    let mutable method = Method.sip

    member _.Method
        with get () = method
        and set (value: Method) =
            ArgumentNullException.ThrowIfNull(value, "Method")
            method <- value

    member _.Threads
        with get () = threads
        and set (value: int) =
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 1, "Threads")
            threads <- value

    member val EveryTrial = false with get, set
    member val Cancellation = CancellationToken.None with get, set
    member val Progress: IProgress<int> = null with get, set
    member val internal Parts: Action<int, Scan> = null with get, set

    member internal options.With(method: Method, everyTrial: bool) =
        let copy = options.MemberwiseClone() :?> ScanOptions
        copy.Method <- method
        copy.EveryTrial <- everyTrial
        copy
