namespace Spectral.Kernels

open System
open System.Collections.Generic
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof
open Spectral.Kernels.Transforms
open Spectral.Kernels.Methods.Linear

[<Sealed>]
type DiscreteMap(inputs: Kernel[], outputs: Kernel[], rows: float[][]) =
    let views = rows |> Array.map (fun row -> Array.AsReadOnly row :> IReadOnlyList<float>)

    member _.Inputs: IReadOnlyList<Kernel> = Array.AsReadOnly inputs
    member _.Outputs: IReadOnlyList<Kernel> = Array.AsReadOnly outputs
    member _.Rows: IReadOnlyList<IReadOnlyList<float>> = Array.AsReadOnly views

    member _.Split(lower: seq<float>, upper: seq<float>) =
        let lows, highs = Seq.toArray lower, Seq.toArray upper

        if lows.Length <> inputs.Length || highs.Length <> inputs.Length || not (Array.forall2 (<=) lows highs) then
            invalidArg
                (nameof lower)
                $"Give {inputs.Length} lower limits and as many upper limits, none below its lower one."

        let limit (sign: float) (row: float[]) =
            sign * Combination.largest (Blocks.box lows highs) (Combination.ofDense (Array.map ((*) sign) row))

        Array.map (limit -1.0) rows, Array.map (limit 1.0) rows

    member _.Covariance(covariance: float[,]) =
        ArgumentNullException.ThrowIfNull(covariance, nameof covariance)
        let n = inputs.Length

        if covariance.GetLength 0 <> n || covariance.GetLength 1 <> n then
            invalidArg (nameof covariance) $"The covariance must be {n} by {n}, one row for each input."

        let sigma = Array.init n (fun i -> covariance[i, *])
        let halves = rows |> Array.map (Matrix.transposeTimes n sigma)
        Array2D.init rows.Length rows.Length (fun j k -> Vectors.dot n halves[min j k] rows[max j k])

    member _.Then(second: DiscreteMap) : Result<DiscreteMap, string> =
        match Seq.zip outputs second.Inputs |> Seq.tryFind (fun (given, taken) -> given <> taken) with
        | _ when outputs.Length <> second.Inputs.Count ->
            Error
                $"The steps do not meet: the first gives {outputs.Length} kernels, and the second takes {second.Inputs.Count}."
        | Some(given, taken) -> Error $"The steps do not meet: the first gives {given} where the second takes {taken}."
        | None ->
            let product = [| for row in second.Rows -> Matrix.transposeTimes inputs.Length rows (Seq.toArray row) |]
            Ok(DiscreteMap(inputs, Seq.toArray second.Outputs, product))

    static member (>=>)(first: DiscreteMap, second: DiscreteMap) =
        ArgumentNullException.ThrowIfNull(first, nameof first)
        ArgumentNullException.ThrowIfNull(second, nameof second)
        first.Then second |> Result.defaultWith (invalidArg (nameof second))

    override _.ToString() =
        $"a map from {inputs.Length} kernels to {outputs.Length}"

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module DiscreteMap =
    let private fixedKernels (name: string) (kernels: seq<Kernel>) : Kernel[] =
        ArgumentNullException.ThrowIfNull(kernels, name)
        let copy = Seq.toArray kernels

        if copy.Length = 0 || copy |> Array.exists (fun kernel -> isNull (box kernel) || kernel.HasParameter) then
            invalidArg name "Give one or more kernels, none of which holds x."

        copy

    let create (inputs: seq<Kernel>) (outputs: seq<Kernel>) (rows: seq<#seq<float>>) =
        ArgumentNullException.ThrowIfNull(rows, nameof rows)
        let taken, given = fixedKernels (nameof inputs) inputs, fixedKernels (nameof outputs) outputs
        let matrix = rows |> Seq.map Seq.toArray |> Seq.toArray

        let fits (row: float[]) =
            row.Length = taken.Length && Array.forall Double.IsFinite row

        if matrix.Length <> given.Length || not (Array.forall fits matrix) then
            invalidArg (nameof rows) $"Give {given.Length} rows of {taken.Length} finite numbers."

        DiscreteMap(taken, given, matrix)

    let ofTransform (inputs: seq<Kernel>) (at: seq<float>) (transform: Transform) =
        ArgumentNullException.ThrowIfNull(transform, nameof transform)
        let taken = fixedKernels (nameof inputs) inputs
        let xs = Seq.toArray at

        if not (Array.forall Double.IsFinite xs) then
            invalidArg (nameof at) "Every x must be a finite number."

        let outputs = fixedKernels (nameof at) (Array.map transform.Target.At xs)
        let nodeSets = Tabulation.nodeSets (Seq.indexed taken)

        let rowAt (x: float) =
            Transitions.along taken.Length nodeSets transform x
            |> Result.map (fun paths -> paths.Head.Weights nan)
            |> Result.bind (fun row ->
                if Array.forall Double.IsFinite row then
                    Ok row
                else
                    Error "The weights are past the range of doubles.")

        let rows = Array.map rowAt xs

        match
            rows
            |> Array.tryPick (function
                | Error reason -> Some reason
                | Ok _ -> None)
        with
        | Some reason -> Error reason
        | None -> Ok(DiscreteMap(taken, outputs, Array.collect Result.toArray rows))

    let ofScan (side: Side) (scan: Scan) =
        ArgumentNullException.ThrowIfNull(scan, nameof scan)

        if not scan.Method.IsLinear then
            invalidArg (nameof scan) "The method sip is not linear, so its scan is no map."

        DiscreteMap(
            Seq.toArray scan.Data.Inputs,
            [| for row in scan.Rows -> row.Target |],
            [| for row in scan.Rows -> Seq.toArray (row.Budget side).Value.Weights |]
        )

    let compose (first: DiscreteMap) second = first.Then second

    let covarianceOf side (scan: Scan) =
        match scan.Data.Holdout with
        | _ when not scan.Method.IsLinear -> None
        | Some holdout -> Some(holdout.Covariance [| for weights in (ofScan side scan).Rows -> Seq.toArray weights |])
        | None when scan.Data.Blocks.Correlated > 0 ->
            Some((ofScan side scan).Covariance(array2D scan.Data.Blocks.Covariance))
        | None -> None
