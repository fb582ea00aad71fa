namespace Spectral.Kernels

open System
open Spectral.Kernels.Proof

[<RequireQualifiedAccess>]
module Sums =
    let scanInUnit (options: ScanOptions) (data: Data) (at: seq<float>) (sum: TimeSum) =
        let targetsOn (lattice: Lattice) =
            try
                Ok(SumProof.targets lattice sum (Truncation.slices lattice))
            with :? ArgumentException as error ->
                Error error.Message

        SumProof.latticeOf data sum
        |> Result.bind targetsOn
        |> Result.mapError BoundsError.BadKernel
        |> Result.bind (fun targets ->
            Bounds.scanBothByWith options Method.sip data at targets.Main targets.Oscillating)

    /// Data do not keep their unit. With 1/a = 2, data at the times 1, 2, 3 would pass for every second slice.
    let private seemsInLatticeUnits (data: Data) (sum: TimeSum) : bool =
        let inLatticeUnits = TimeSum.withInverseSpacing 1.0 sum

        sum.InverseSpacing > 1.0
        && data.Inputs
           |> Seq.take data.MeasuredCount
           |> Seq.forall (SumProof.sliceOf inLatticeUnits >> Option.isSome)

    let scanWith options (data: Data) at (sum: TimeSum) =
        ArgumentNullException.ThrowIfNull(data, nameof data)
        ArgumentNullException.ThrowIfNull(sum, nameof sum)

        if seemsInLatticeUnits data sum then
            let unit = Expression.printNumber sum.InverseSpacing

            BoundsError.BadKernel
                $"The times of the data are whole numbers, and the sum has 1/a = {unit}. Make the data with it too."
            |> Error
        else
            scanInUnit options data at sum

    let scan data at sum = scanWith (ScanOptions()) data at sum

    let bound data sum =
        scan data [] sum |> Result.map (fun found -> found.Rows[0])

    let ofScan (scan: Scan) =
        // The kernels of a sum can be taken from one scan and given to another, so the second is compared too.
        let isWhole (main: SumKernel) =
            match SumProof.latticeOf scan.Data main.Sum, Option.map SumProof.partOf scan.OscillatingTarget with
            | Ok lattice, None -> lattice.Sign.IsNone
            | Ok lattice, Some(Some second) -> obj.ReferenceEquals(second.Sum, main.Sum) && second.Sign = lattice.Sign
            | _ -> false

        SumProof.partOf scan.Target
        |> Option.filter (fun main -> main.Sign.IsNone && isWhole main)
        |> Option.map _.Sum
