/// Shares the rows of a scan among threads.
module internal Spectral.Kernels.Schedule

open System
open System.Runtime.ExceptionServices
open System.Threading
open System.Threading.Tasks

/// Starts a run, which gives the bounds at one value of x after another, by index.
type Runs = unit -> int -> Result<Bound[], BoundsError>

/// Rows are handed on after this many centres. While they wait the collector must move them, which stops all threads.
[<Literal>]
let private PartLength = 16

/// The rows fall into runs by their number alone, so that no result depends on the threads. Each run pays for one
/// cold start. Of several failures the first is returned.
let rowsOf
    (options: ScanOptions)
    (startRun: Runs)
    (keep: int -> Bound[] -> Bound[])
    (count: int)
    : Result<Bound[], BoundsError> =
    let length = Math.Clamp(count / 16, 2, 128)
    let failures = Array.create ((count + length - 1) / length) None
    let partsPerRun = (length + PartLength - 1) / PartLength
    let kept = Array.create (failures.Length * partsPerRun) [||]
    let finished, taken, failed = ref 0, ref -1, ref false

    let work (index: int) =
        let run, rows = startRun (), ResizeArray<Bound>()
        let first, last = index * length, min count ((index + 1) * length) - 1

        for row in first..last do
            options.Cancellation.ThrowIfCancellationRequested()

            if failures[index].IsNone then
                match run row with
                | Error failure ->
                    failures[index] <- Some failure
                    failed.Value <- true
                | Ok bounds ->
                    rows.AddRange bounds

                    if row = last || (row - first + 1) % PartLength = 0 then
                        let part = index * partsPerRun + (row - first) / PartLength
                        kept[part] <- keep part (rows.ToArray())
                        rows.Clear()

                    let total = Interlocked.Increment &finished.contents

                    if not (isNull options.Progress) then
                        options.Progress.Report total

    // Runs are taken one at a time and in order, so the threads end together, and no earlier failure is missed.
    let rec takeRuns (loop: ParallelLoopState) =
        if not (failed.Value || loop.IsExceptional) then
            let index = Interlocked.Increment &taken.contents

            if index < failures.Length then
                work index
                takeRuns loop

    try
        let limits = ParallelOptions(CancellationToken = options.Cancellation)
        Parallel.For(0, min options.Threads failures.Length, limits, fun _ loop -> takeRuns loop) |> ignore
    with :? AggregateException as error ->
        ExceptionDispatchInfo.Throw error.InnerExceptions[0]

    match Array.tryPick id failures with
    | Some failure -> Error failure
    | None -> Ok(Array.concat kept)
