namespace Spectral.Kernels

open System
open System.Collections.Generic
open Spectral.Kernels.Numerics

[<Sealed>]
type Support(low: float, high: float) =
    do
        if not (Double.IsFinite low) then
            invalidArg (nameof low) "The support must start at a finite energy."

        if not (low < high) then
            let ends = $"{Expression.printNumber low} to {Expression.printNumber high}"
            invalidArg (nameof high) $"The support from {ends} is empty: it must end above its start."

    member _.Low = low
    member _.High = high
    member _.IsOpen = high = infinity
    member _.Holds(energy: float) = low <= energy && energy <= high

    override _.ToString() =
        Expression.printNumber low + ":" + Expression.printNumber high

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type Region =
    | Box of lower: IReadOnlyList<float> * upper: IReadOnlyList<float>
    | Ellipsoid of values: IReadOnlyList<float> * covariance: IReadOnlyList<IReadOnlyList<float>> * chi2: float

[<Sealed>]
type Data(inputs: Kernel[], blocks: Blocks, support: Support) =
    let view (values: float[]) : IReadOnlyList<float> = Array.AsReadOnly values
    let inputsView: IReadOnlyList<Kernel> = Array.AsReadOnly inputs

    let region =
        if blocks.Correlated = 0 then
            Region.Box(view blocks.Lower, view blocks.Upper)
        else
            Region.Ellipsoid(view blocks.Lower, Array.AsReadOnly(Array.map view blocks.Covariance), blocks.Chi2)

    member _.Inputs = inputsView
    member _.Region = region
    member _.Blocks = blocks
    member _.Support = support

    override _.ToString() =
        match region with
        | Region.Box _ -> $"a band of {inputs.Length} rows, support {support}"
        | Region.Ellipsoid(_, _, chi2) -> $"{inputs.Length} values within χ² ≤ %.6g{chi2}, support {support}"

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Data =
    [<Literal>]
    let private MostRows = 20_000

    [<Literal>]
    let private MostValues = 512

    /// Files keep about six digits, so this is how far from symmetric a correlation matrix may be.
    [<Literal>]
    let private MostAsymmetry = 1e-6

    let private positiveEnergies: Support = Support(0.0, infinity)

    let private copyInputs (most: int) (inputs: seq<Kernel>) : Kernel[] =
        ArgumentNullException.ThrowIfNull(inputs, nameof inputs)
        let copy = inputs |> Seq.truncate (most + 1) |> Seq.toArray

        if copy.Length = 0 || copy.Length > most then
            invalidArg (nameof inputs) $"There must be from 1 to {most} inputs."

        for input in copy do
            ArgumentNullException.ThrowIfNull(input, nameof inputs)

            if input.HasParameter || not input.IsProvable then
                invalidArg (nameof inputs) $"The input {input} must be a formula without x."

        copy

    let private copyNumbers (name: string) (count: int) (allowed: float -> bool) (numbers: seq<float>) : float[] =
        ArgumentNullException.ThrowIfNull(numbers, name)
        let copy = Seq.toArray numbers

        if copy.Length <> count then
            invalidArg name $"There are {count} inputs, but {copy.Length} numbers in {name}."

        for i in 0 .. count - 1 do
            if not (allowed copy[i]) then
                invalidArg name $"{name}[{i}] cannot be {Expression.printNumber copy[i]}."

        copy

    let band inputs lower upper =
        let kernels = copyInputs MostRows inputs
        let lows = copyNumbers (nameof lower) kernels.Length (fun x -> x < infinity) lower
        let highs = copyNumbers (nameof upper) kernels.Length (fun x -> x > -infinity) upper

        for i in 0 .. kernels.Length - 1 do
            if lows[i] > highs[i] then
                invalidArg (nameof lower) $"lower[{i}] = {lows[i]} is above upper[{i}] = {highs[i]}."

        Data(kernels, Blocks.box lows highs, positiveEnergies)

    /// A matrix that is symmetric to six digits, as one written to a file is, stands for its symmetric part.
    let private symmetric (n: int) (covariance: float[,]) : float[][] =
        ArgumentNullException.ThrowIfNull(covariance, nameof covariance)
        let refuse (reason: string) = invalidArg (nameof covariance) reason

        if covariance.GetLength 0 <> n || covariance.GetLength 1 <> n then
            refuse $"There are {n} inputs, but the covariance is {covariance.GetLength 0} by {covariance.GetLength 1}."

        let rows = Array.init n (fun _ -> Array.zeroCreate<float> n)
        let errors = Array.zeroCreate<float> n

        for i in 0 .. n - 1 do
            errors[i] <- sqrt covariance[i, i]

            if not (Double.IsNormal covariance[i, i] && covariance[i, i] > 0.0) then
                refuse $"The covariance is not positive definite: its diagonal entry {i} is {covariance[i, i]}."

            for j in 0..i do
                let below, above = covariance[i, j], covariance[j, i]

                if not (abs (below - above) <= MostAsymmetry * errors[i] * errors[j]) then
                    refuse
                        $"The covariance must be finite and symmetric, but [{i}, {j}] is {below} and [{j}, {i}] is {above}."

                rows[i][j] <- if below = above then below else 0.5 * below + 0.5 * above
                rows[j][i] <- rows[i][j]

        if not (Cholesky.provesPositive errors rows) then
            refuse "The covariance is not positive definite, to double precision. Use fewer values or an SVD cut."

        rows

    let ellipsoid inputs values covariance chi2 =
        let kernels = copyInputs MostValues inputs
        let center = copyNumbers (nameof values) kernels.Length Double.IsFinite values

        if not (chi2 > 0.0 && chi2 < infinity) then
            invalidArg (nameof chi2) "chi2 must be positive and finite."

        Data(kernels, Blocks.ellipsoid center (symmetric kernels.Length covariance) chi2, positiveEnergies)

    let withSupport low high (data: Data) =
        Data(Seq.toArray data.Inputs, data.Blocks, Support(low, high))

    let subset (indices: seq<int>) (data: Data) =
        let chosen = Seq.toArray indices

        if
            chosen.Length = 0
            || Array.distinct chosen <> chosen
            || Array.min chosen < 0
            || Array.max chosen >= data.Inputs.Count
        then
            invalidArg (nameof indices) $"Give one or more different indices from 0 to {data.Inputs.Count - 1}."

        Data(chosen |> Array.map (fun i -> data.Inputs[i]), Blocks.subset chosen data.Blocks, data.Support)
