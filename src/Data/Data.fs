namespace Spectral.Kernels

open System
open System.Collections.Generic
open Spectral.Kernels.Numerics

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type Region =
    | Box of lower: IReadOnlyList<float> * upper: IReadOnlyList<float>
    | Ellipsoid of values: IReadOnlyList<float> * covariance: IReadOnlyList<IReadOnlyList<float>> * chi2: float

[<Sealed>]
type Oscillation(signs: int[], support: SupportUnion) =
    member _.Signs: IReadOnlyList<int> = Array.AsReadOnly signs
    member _.Support = support

/// Kernels with the region of their values.
[<NoEquality; NoComparison>]
type internal Rows = { Kernels: Kernel[]; Blocks: Blocks }

[<NoEquality; NoComparison>]
type internal DataParts =
    { Measured: Rows
      Band: Rows
      Assumptions: Assumption[]
      Support: SupportUnion
      Oscillation: Oscillation option
      Holdout: Holdout option
      Design: Blocks option }

[<Sealed>]
type Data(parts: DataParts) =
    let view (values: float[]) : IReadOnlyList<float> = Array.AsReadOnly values
    let measured, band, assumed = parts.Measured, parts.Band, parts.Assumptions

    let inputs =
        Array.concat [ measured.Kernels; band.Kernels; Array.map (fun (one: Assumption) -> one.Kernel) assumed ]

    let blocks =
        Blocks.box (assumed |> Array.map _.Lower) (assumed |> Array.map _.Upper)
        |> Blocks.append band.Blocks
        |> Blocks.append measured.Blocks

    let channels =
        lazy
            [| yield! Channel.ofSupport false inputs (Array.create inputs.Length 1.0) parts.Support

               for second in Option.toList parts.Oscillation do
                   let factors =
                       Array.init inputs.Length (fun i -> if i < second.Signs.Count then float second.Signs[i] else 0.0)

                   yield! Channel.ofSupport true inputs factors second.Support |]

    let named (kernels: Kernel[]) : string =
        if kernels.Length = 1 then
            $"{kernels[0]}"
        else
            $"the {kernels.Length} inputs from {kernels[0]} to {Array.last kernels}"

    let signsInWords (signs: int list) : string =
        let shown = List.map (fun sign -> if sign > 0 then "+" else "−") >> String.concat " "

        if signs.Length > 4 && List.pairwise signs |> List.forall (fun (a, b) -> a <> b) then
            shown (List.take 4 signs) + " …"
        else
            shown signs

    static member Of(kernels: Kernel[], blocks: Blocks) : Data =
        Data
            { Measured = { Kernels = kernels; Blocks = blocks }
              Band = { Kernels = [||]; Blocks = Blocks.box [||] [||] }
              Assumptions = [||]
              Support = SupportUnion.interval 0.0 infinity
              Oscillation = None
              Holdout = None
              Design = None }

    member _.Parts = parts
    member val Inputs: IReadOnlyList<Kernel> = Array.AsReadOnly inputs
    member _.MeasuredCount = measured.Kernels.Length

    member val Region =
        match measured.Blocks with
        | own when own.Correlated = 0 -> Region.Box(view own.Lower, view own.Upper)
        | own -> Region.Ellipsoid(view own.Lower, Array.AsReadOnly(Array.map view own.Covariance), own.Chi2)

    member _.Support = parts.Support.Hull
    member _.Supports = parts.Support
    member _.Oscillation = parts.Oscillation
    member _.Band = if band.Kernels.Length = 0 then None else Some(Data.Of(band.Kernels, band.Blocks))
    member _.Assumptions: IReadOnlyList<Assumption> = Array.AsReadOnly assumed
    member _.Blocks = blocks
    member _.Channels = channels.Value

    member _.Measured = measured.Blocks
    member _.Holdout = parts.Holdout
    member _.Design = parts.Design
    member _.SingleConfidence = parts.Holdout |> Option.map _.Confidence
    member data.IsPlain = data.IsOneInterval && parts.Holdout.IsNone

    member data.IsOneInterval =
        match data.Channels with
        | [| only |] -> not only.IsReflected && only.Span.Low < only.Span.High && inputs.Length = data.MeasuredCount
        | _ -> false

    member _.Premises: IReadOnlyList<string> =
        let rho = if parts.Oscillation.IsSome then "ρ₊" else "ρ"

        let positive (measure: string) (support: SupportUnion) =
            if support.Parts[0].Low = -infinity && support.Parts[0].IsOpen then
                $"{measure} ≥ 0 for {support.InWords}"
            else
                $"{measure} ≥ 0, and it vanishes unless {support.InWords}"

        [| positive rho parts.Support

           for second in Option.toList parts.Oscillation do
               positive "ρ₋" second.Support
               $"ρ₋ enters the measured values with the signs {signsInWords (List.ofSeq second.Signs)}"

           if parts.Holdout.IsSome then
               $"the true values of {named measured.Kernels} are the means of {parts.Holdout.Value.Count} held-out samples, "
               + "up to their noise"

               "the coefficients were chosen without those samples"
               $"each row holds by itself, at %.12g{100.0 * parts.Holdout.Value.Confidence}%% confidence"
           elif blocks.Correlated > 0 then
               $"the true values of {named measured.Kernels} lie within χ² ≤ %.6g{blocks.Chi2}"
           elif measured.Kernels.Length > 0 then
               $"the true values of {named measured.Kernels} lie within their limits"

           if band.Kernels.Length > 0 then
               $"{rho} keeps the limits of a band on {named band.Kernels}"

           for assumption in assumed do
               if parts.Oscillation.IsSome then $"{assumption}, for ρ₊" else $"{assumption}" |]
        |> Array.AsReadOnly
        :> IReadOnlyList<string>

    override data.ToString() =
        String.concat
            ", "
            [ if parts.Holdout.IsSome then
                  $"{parts.Holdout.Value.Count} held-out samples of {data.MeasuredCount} values, for single intervals"
              elif blocks.Correlated = 0 then
                  $"a band of {data.MeasuredCount} rows"
              else
                  $"{data.MeasuredCount} values within χ² ≤ %.6g{blocks.Chi2}"
              $"support {parts.Support}"
              for second in Option.toList parts.Oscillation do
                  $"oscillating support {second.Support}"
              if band.Kernels.Length > 0 then
                  $"beside a band of {band.Kernels.Length} rows"
              for assumption in assumed do
                  $"assuming {assumption}" ]

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Data =
    [<Literal>]
    let private MostRows = 20_000

    [<Literal>]
    let private MostValues = 512

    /// Files keep about six digits, so this is how far from symmetric a correlation matrix may be.
    [<Literal>]
    let private MostAsymmetry = 1e-6

    [<Literal>]
    let private MostAssumptions = 1000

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

        Data.Of(kernels, Blocks.box lows highs)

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

        Data.Of(kernels, Blocks.ellipsoid center (symmetric kernels.Length covariance) chi2)

    let withSupports (support: SupportUnion) (data: Data) =
        ArgumentNullException.ThrowIfNull(support, nameof support)
        Data { data.Parts with Support = support }

    let withSupport low high (data: Data) =
        let part = Support(low, high)
        withSupports (SupportUnion.interval part.Low part.High) data

    let withOscillation (signs: seq<int>) (support: SupportUnion) (data: Data) =
        ArgumentNullException.ThrowIfNull(support, nameof support)
        let copy = signs |> Seq.truncate (data.MeasuredCount + 1) |> Seq.toArray

        if copy.Length <> data.MeasuredCount || copy |> Array.exists (fun sign -> sign <> 1 && sign <> -1) then
            invalidArg
                (nameof signs)
                $"There must be a sign, 1 or -1, for each of the {data.MeasuredCount} measured rows."

        Data { data.Parts with Oscillation = Some(Oscillation(copy, support)) }

    let withBand (band: Data) (data: Data) =
        ArgumentNullException.ThrowIfNull(band, nameof band)
        let own, added = data.Parts.Band, band.Parts.Measured

        if band.Blocks.Correlated > 0 || band.Oscillation.IsSome || band.Inputs.Count > band.MeasuredCount then
            invalidArg (nameof band) "Only a band, with no oscillation or assumption of its own, can stand beside data."

        if own.Kernels.Length + added.Kernels.Length > MostRows then
            invalidArg (nameof band) $"The bands beside data may have {MostRows} rows in all."

        let joined =
            { Kernels = Array.append own.Kernels added.Kernels
              Blocks = Blocks.append own.Blocks added.Blocks }

        Data { data.Parts with Band = joined }

    let assuming (assumptions: seq<Assumption>) (data: Data) =
        ArgumentNullException.ThrowIfNull(assumptions, nameof assumptions)
        let all = Seq.append data.Assumptions assumptions |> Seq.truncate (MostAssumptions + 1) |> Seq.toArray

        for assumption in all do
            ArgumentNullException.ThrowIfNull(assumption, nameof assumptions)

        if all.Length > MostAssumptions then
            invalidArg (nameof assumptions) $"There may be at most {MostAssumptions} assumptions."

        Data { data.Parts with Assumptions = all }

    let heldOut (holdout: Holdout) (design: Blocks option) (data: Data) =
        Data { data.Parts with Holdout = Some holdout; Design = design }

    let within (region: Blocks) (data: Data) =
        Data
            { data.Parts with
                Measured = { data.Parts.Measured with Blocks = region }
                Holdout = None
                Design = None }

    let subset (indices: seq<int>) (data: Data) =
        let chosen = Seq.toArray indices

        if
            chosen.Length = 0
            || Array.distinct chosen <> chosen
            || Array.min chosen < 0
            || Array.max chosen >= data.Inputs.Count
        then
            invalidArg (nameof indices) $"Give one or more different indices from 0 to {data.Inputs.Count - 1}."

        let parts, firstAssumed = data.Parts, data.Inputs.Count - data.Assumptions.Count

        let among (first: int) (count: int) =
            chosen |> Array.map (fun i -> i - first) |> Array.filter (fun i -> 0 <= i && i < count)

        let rowsFrom (first: int) (rows: Rows) =
            let kept = among first rows.Kernels.Length

            { Kernels = Array.map (Array.get rows.Kernels) kept
              Blocks = Blocks.subset kept rows.Blocks }

        let thinned (second: Oscillation) =
            Oscillation(among 0 data.MeasuredCount |> Array.map (fun i -> second.Signs[i]), second.Support)

        Data
            { parts with
                Measured = rowsFrom 0 parts.Measured
                Band = rowsFrom data.MeasuredCount parts.Band
                Assumptions = among firstAssumed parts.Assumptions.Length |> Array.map (Array.get parts.Assumptions)
                Oscillation = Option.map thinned parts.Oscillation
                Holdout = None
                Design = None }
