namespace Spectral.Kernels

open System

[<RequireQualifiedAccess>]
module Bounds =
    let check data = Solve.fit data

    /// The kernels that a scan of a sum over time gave stand for that sum, if they are all of it on these data.
    let private quantityOf (data: Data) (target: Target) : Quantity =
        let sumOf (summand: Summand) =
            match summand.Kernel.Expression with
            | Expression.Defined(:? SumKernel as part) -> Some(part.Sum, part.Sign)
            | _ -> None

        let texts (own: Target) =
            own.Numerator |> List.map (sumOf >> Option.map (fun (sum, sign) -> string sum, sign))

        let isWhole (quantity: Quantity) =
            Target.resolve Truncation.slices data quantity
            |> Result.exists (fun whole -> texts whole = texts target)

        sumOf target.Numerator.Head
        |> Option.map (fst >> Quantity.sum >> ReleasedTargets.ofOnlySet data)
        |> Option.filter isWhole
        |> Option.defaultValue target.Quantity

    let private scanOf
        (everyTrial: bool)
        (options: ScanOptions)
        (method: Method)
        (data: Data)
        (at: seq<float>)
        (target: Kernel, oscillating: Kernel option)
        : Result<Scan, BoundsError> =
        ArgumentNullException.ThrowIfNull(options, nameof options)
        ArgumentNullException.ThrowIfNull(method, nameof method)
        ArgumentNullException.ThrowIfNull(data, nameof data)
        ArgumentNullException.ThrowIfNull(at, nameof at)
        let given, resolved = Seq.toArray at, ReleasedTargets.ofKernels data target oscillating

        for summand in resolved.Numerator do
            if given.Length = 0 && summand.Kernel.HasParameter then
                invalidArg (nameof at) $"The target {summand.Kernel} holds x, so it needs at least one value for it."

        Solve.bounds (options.With(method, everyTrial)) data given (quantityOf data resolved)

    let scanByWith options method data at target =
        scanOf false options method data at (target, None)

    let scanBothByWith options method data at target oscillating =
        scanOf false options method data at (target, oscillating)

    let scanBoth data at target oscillating =
        scanBothByWith (ScanOptions()) Method.sip data at target (Some oscillating)

    let scanBy method data at target =
        scanByWith (ScanOptions()) method data at target

    let scanWith (options: ScanOptions) data at target =
        ArgumentNullException.ThrowIfNull(options, nameof options)
        scanByWith options options.Method data at target

    let scan data at target = scanWith (ScanOptions()) data at target

    let bound data (target: Kernel) =
        ArgumentNullException.ThrowIfNull(target, nameof target)

        if target.HasParameter then
            invalidArg (nameof target) $"The target {target} holds x: give it a value, or scan it."

        scan data [] target |> Result.map (fun found -> found.Rows[0])

    let trialsWith options method data at target =
        scanOf true options method data at (target, None)

    let trials method data at target =
        trialsWith (ScanOptions()) method data at target
