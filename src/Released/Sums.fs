namespace Spectral.Kernels

open System

[<RequireQualifiedAccess>]
module Sums =
    /// The data with their lattice, which is the sum's if they state none. With 1/a = 2 the times 1, 2, 3 would pass for
    /// every second slice, so whole times are taken to be in lattice units.
    let private onLattice (data: Data) (sum: TimeSum) : Result<Data, string> =
        let set, isWhole = data.Sets[0], ReleasedTargets.sliceOf 1.0 >> Option.isSome
        let isInLatticeUnits = set.InverseSpacing.IsNone && sum.InverseSpacing = 1.0 && sum.Observable.IsNone

        if data.Sets.Length > 1 || set.Lattice.IsSome && (isInLatticeUnits || set.InverseSpacing.IsSome) then
            Ok data
        elif sum.InverseSpacing > 1.0 && Array.forall isWhole set.Inputs then
            let unit = Expression.printNumber sum.InverseSpacing
            Error $"The times of the data are whole numbers, and the sum has 1/a = {unit}. Make the data with it too."
        else
            ReleasedTargets.onLattice sum.InverseSpacing data

    let scanWith options (data: Data) (at: seq<float>) (sum: TimeSum) =
        ArgumentNullException.ThrowIfNull(data, nameof data)
        ArgumentNullException.ThrowIfNull(at, nameof at)
        ArgumentNullException.ThrowIfNull(sum, nameof sum)
        let given = Seq.toArray at

        if given.Length = 0 && sum.HasParameter then
            invalidArg (nameof at) "The weight holds x, so it needs at least one value for it."

        onLattice data sum
        |> Result.mapError BoundsError.BadKernel
        |> Result.bind (fun own -> Solve.bounds options own given (Quantity.sum sum |> ReleasedTargets.ofOnlySet own))

    let scan data at sum = scanWith (ScanOptions()) data at sum

    let bound data sum =
        scan data [] sum |> Result.map (fun found -> found.Rows[0])

    let ofScan (scan: Scan) =
        match scan.Quantity.Terms, scan.Resolved.Numerator with
        | [ only ], { Integrand = Integrand.Summed kernel } :: _ when
            string only.Factor = "1"
            && not only.Component.IsProjection
            && not scan.Quantity.IsRatio
            && scan.Quantity.Ansatz.IsNone
            ->
            Some kernel.Sum
        | _ -> None
