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

[<NoEquality; NoComparison>]
type internal DataParts =
    { Sets: RowSet[]
      Measured: Blocks
      Holdout: Holdout option
      Design: Blocks option
      Coverage: (float * int option) option
      Independent: Data[] }

and [<Sealed>] Data(parts: DataParts) =
    let view (values: float[]) : IReadOnlyList<float> = Array.AsReadOnly values
    let sets, measured, first = parts.Sets, parts.Measured, parts.Sets[0]
    let assumed = sets |> Array.collect _.Assumptions
    let measures = Array.collect (RowSet.measures sets) sets

    let inputs =
        Array.concat
            [ Array.collect _.Inputs sets
              Array.collect _.BandInputs sets
              Array.map (fun (one: Assumption) -> one.Kernel) assumed ]

    let elements =
        [| for set in sets do
               yield! set.Elements
           for set in sets do
               yield! Array.create set.BandInputs.Length (0, 0)
           for assumption in assumed do
               let row, column = defaultArg assumption.Element (0, 0)
               min row column, max row column |]

    let blocks =
        Blocks.append
            (sets |> Array.fold (fun all set -> Blocks.append all set.Band) measured)
            (Blocks.box (assumed |> Array.map _.Lower) (assumed |> Array.map _.Upper))

    /// The factor with which each measure enters each row.
    let factors =
        lazy
            [| for set, (own, band, assumptions) in Array.zip sets (RowSet.rows sets) do
                   for place, contribution in Array.indexed set.Contributions do
                       let all = Array.zeroCreate<float> inputs.Length
                       Array.iter2 (fun i sign -> all[i] <- float (sign: int)) own contribution.Signs

                       if place = 0 then
                           Array.append band assumptions |> Array.iter (fun i -> all[i] <- 1.0)

                       all |]

    let channels = lazy (Array.zip measures factors.Value |> Array.collect (Channel.ofMeasure inputs elements))

    static member Of(sets: RowSet[], region: Blocks) : Data =
        Data
            { Sets = sets
              Measured = region
              Holdout = None
              Design = None
              Coverage = None
              Independent = [||] }

    member _.Parts = parts
    member _.Sets = sets
    member val Inputs: IReadOnlyList<Kernel> = Array.AsReadOnly inputs
    member val Elements: IReadOnlyList<int * int> = Array.AsReadOnly elements
    member val Measures: IReadOnlyList<Measure> = Array.AsReadOnly measures
    member _.Factors = factors.Value
    member _.MeasuredCount = measured.Count

    member val Region =
        if measured.Correlated = 0 then
            Region.Box(view measured.Lower, view measured.Upper)
        else
            Region.Ellipsoid(view measured.Lower, Array.AsReadOnly(Array.map view measured.Covariance), measured.Chi2)

    member _.Support = measures[0].Support.Hull
    member _.Supports = measures[0].Support

    member _.Oscillation =
        first.Contributions
        |> Array.tryFind _.Alternates
        |> Option.map (fun second -> Oscillation(second.Signs, second.Support))

    member _.Band =
        if first.BandInputs.Length = 0 then
            None
        else
            Some(Data.Of([| RowSet.ofInputs first.BandInputs |], first.Band))

    member _.Assumptions: IReadOnlyList<Assumption> = Array.AsReadOnly assumed
    member _.Blocks = blocks
    member _.Channels = channels.Value
    member _.Measured = measured
    member _.Holdout = parts.Holdout
    member _.Design = parts.Design
    member _.Coverage = parts.Coverage
    member _.Independent = parts.Independent
    member val Prepared = WeakReference(null)
    member _.SingleConfidence = parts.Holdout |> Option.map _.Confidence
    member data.IsPlain = data.IsOneInterval && parts.Holdout.IsNone

    member data.IsOneInterval =
        match data.Channels with
        | [| only |] ->
            not only.IsReflected
            && only.Span.Low < only.Span.High
            && only.Measure.Size = 1
            && inputs.Length = measured.Count
        | _ -> false

    member _.RowsOf(part: Data) =
        let isOwn (set: RowSet) =
            part.Sets |> Array.exists (fun own -> own.Name = set.Name && own.Ensemble = set.Ensemble)

        let own, band, assumptions =
            Array.zip sets (RowSet.rows sets) |> Array.filter (fst >> isOwn) |> Array.map snd |> Array.unzip3

        Array.concat (Array.concat [ own; band; assumptions ])

    member _.Premises: IReadOnlyList<string> = Array.AsReadOnly(Premises.clauses sets measured parts.Holdout)

    override _.ToString() =
        Premises.summary sets measured parts.Holdout

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Data =
    [<Literal>]
    let private MostRows = 20_000

    [<Literal>]
    let private MostValues = 512

    /// Room for 8 operators at 32 times.
    [<Literal>]
    let MostMatrixValues = 1200

    [<Literal>]
    let private MostOperators = 16

    [<Literal>]
    let private MostJoinedValues = 4096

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

        Data.Of([| RowSet.ofInputs kernels |], Blocks.box lows highs)

    /// A matrix that is symmetric to six digits, as one written to a file is, stands for its symmetric part.
    let private symmetric (whySingular: string option) (n: int) (covariance: float[,]) : float[][] =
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
            match whySingular with
            | Some why -> refuse $"The covariance is singular. {why}"
            | None ->
                refuse "The covariance is not positive definite, to double precision. Use fewer values or an SVD cut."

        rows

    let private requireSize (chi2: float) : unit =
        if not (chi2 > 0.0 && chi2 < infinity) then
            invalidArg (nameof chi2) "chi2 must be positive and finite."

    let ellipsoidOf (isLarge: bool) (whySingular: string option) inputs values covariance chi2 =
        let kernels = copyInputs (if isLarge then MostJoinedValues else MostValues) inputs
        let center = copyNumbers (nameof values) kernels.Length Double.IsFinite values
        requireSize chi2
        let rows = symmetric whySingular kernels.Length covariance
        Data.Of([| RowSet.ofInputs kernels |], Blocks.ellipsoid center rows chi2)

    let ellipsoid inputs values covariance chi2 =
        ellipsoidOf false None inputs values covariance chi2

    let private requireFitting (set: RowSet) : unit =
        if set.Size > 1 && set.BandInputs.Length > 0 then
            invalidArg "band" "A band names no element, so it cannot stand beside a matrix. Use assumptions."

        for assumption in set.Assumptions do
            match assumption.Element with
            | None when set.Size > 1 ->
                invalidArg "assumptions" $"With a matrix, {assumption} must name its element, as in rho(0,0)[…]."
            | Some(row, column) when max row column >= set.Size ->
                invalidArg "assumptions" $"In {assumption}, an index must be from 0 to {set.Size - 1}."
            | _ -> ()

    let changed (change: RowSet -> RowSet) (data: Data) =
        ArgumentNullException.ThrowIfNull(data, nameof data)

        if data.Sets.Length > 1 then
            invalidArg (nameof data) "These data hold several data sets. State this of each before they are joined."

        let set = change data.Sets[0]
        requireFitting set
        Data { data.Parts with Sets = [| set |]; Independent = [||] }

    let withSupports (support: SupportUnion) (data: Data) =
        ArgumentNullException.ThrowIfNull(support, nameof support)

        data
        |> changed (fun set ->
            { set with
                Contributions = Array.updateAt 0 { set.Contributions[0] with Support = support } set.Contributions })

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

        let second = { Support = support; Signs = copy; Alternates = true }
        changed (fun set -> { set with Contributions = [| set.Contributions[0]; second |] }) data

    let withElements (size: int) (elements: seq<int * int>) (data: Data) =
        ArgumentNullException.ThrowIfNull(elements, nameof elements)

        let copy =
            [| for row, column in Seq.truncate (data.MeasuredCount + 1) elements -> min row column, max row column |]

        if size < 1 || size > MostOperators then
            invalidArg (nameof size) $"A matrix has from 1 to {MostOperators} operators, not {size}."

        if size > 1 && data.MeasuredCount > MostMatrixValues then
            invalidArg (nameof data) $"A matrix may have {MostMatrixValues} values, and there are {data.MeasuredCount}."

        if
            copy.Length <> data.MeasuredCount
            || copy |> Array.exists (fun (row, column) -> row < 0 || column >= size)
        then
            invalidArg
                (nameof elements)
                $"Each of the {data.MeasuredCount} measured rows needs an element, with indices from 0 to {size - 1}."

        changed (fun set -> { set with Size = size; Elements = copy }) data

    let withBand (band: Data) (data: Data) =
        ArgumentNullException.ThrowIfNull(band, nameof band)

        if
            band.Blocks.Correlated > 0
            || band.Measures.Count > 1
            || band.Measures[0].Size > 1
            || band.Inputs.Count > band.MeasuredCount
        then
            invalidArg (nameof band) "Only a band, with no oscillation or assumption of its own, can stand beside data."

        data
        |> changed (fun set ->
            if set.BandInputs.Length + band.MeasuredCount > MostRows then
                invalidArg (nameof band) $"The bands beside data may have {MostRows} rows in all."

            { set with
                BandInputs = Array.append set.BandInputs band.Sets[0].Inputs
                Band = Blocks.append set.Band band.Measured })

    let assuming (assumptions: seq<Assumption>) (data: Data) =
        ArgumentNullException.ThrowIfNull(assumptions, nameof assumptions)
        let all = Seq.append data.Assumptions assumptions |> Seq.truncate (MostAssumptions + 1) |> Seq.toArray

        for assumption in all do
            ArgumentNullException.ThrowIfNull(assumption, nameof assumptions)

        if all.Length > MostAssumptions then
            invalidArg (nameof assumptions) $"There may be at most {MostAssumptions} assumptions."

        changed (fun set -> { set with Assumptions = all }) data

    let named (name: string) (ensemble: string) (data: Data) =
        ArgumentNullException.ThrowIfNull(name, nameof name)
        ArgumentNullException.ThrowIfNull(ensemble, nameof ensemble)

        if
            not (
                name.Length > 0
                && Char.IsLetter name[0]
                && String.forall (fun c -> Char.IsLetterOrDigit c || c = '_') name
            )
        then
            invalidArg
                (nameof name)
                $"The name '{name}' must start with a letter, and hold letters, digits and _ alone."

        if
            Parser.isReserved name
            || name = "ρ"
            || name.EndsWith(Measure.OscillatingSuffix, StringComparison.Ordinal)
        then
            invalidArg (nameof name) $"The name '{name}' has a meaning in a quantity already. Choose another."

        if String.exists Char.IsControl ensemble then
            invalidArg (nameof ensemble) "The label of an ensemble must be printable."

        changed (fun set -> { set with Name = name; Ensemble = ensemble }) data

    let heldOut (holdout: Holdout) (design: Blocks option) (data: Data) =
        Data { data.Parts with Holdout = Some holdout; Design = design }

    let covering (coverage: (float * int option) option) (data: Data) =
        Data { data.Parts with Coverage = coverage }

    let within (region: Blocks) (data: Data) = Data.Of(data.Sets, region)

    let stacked (all: seq<Data>) (values: Data) =
        let sets = all |> Seq.collect _.Sets |> Seq.toArray

        if sets |> Array.sumBy _.Inputs.Length <> values.MeasuredCount then
            invalidArg (nameof values) "There must be one value for each measured row of the data sets."

        for (name, ensemble), count in Array.countBy (fun (set: RowSet) -> set.Name, set.Ensemble) sets do
            if count > 1 then
                invalidArg
                    (nameof all)
                    $"Two data sets on the ensemble '{ensemble}' are named {name}. Give each a name of its own."

        Data { values.Parts with Sets = sets; Independent = [||] }

    let independent (chi2: float) (ensembles: seq<Data>) =
        ArgumentNullException.ThrowIfNull(ensembles, nameof ensembles)
        let all = Seq.toArray ensembles
        let refuse = invalidArg (nameof ensembles)
        all |> Array.iter (fun one -> ArgumentNullException.ThrowIfNull(one, nameof ensembles))
        let labels = all |> Array.map (fun one -> one.Sets |> Array.map _.Ensemble |> Array.distinct)

        if
            all.Length = 0
            || labels |> Array.exists (fun own -> own.Length > 1 || own[0] = "")
            || Array.distinct labels <> labels
        then
            refuse "Give one or more data, each on an ensemble with a label of its own."

        if (all |> Array.distinctBy (fun one -> one.Measured.Correlated > 0, one.SingleConfidence)).Length > 1 then
            refuse
                "The data must be of one kind: all bands, all ellipsoids, or all for single intervals at one confidence."

        if all[0].Measured.Correlated > 0 then
            requireSize chi2

            if all |> Array.sumBy _.MeasuredCount > MostJoinedValues then
                refuse $"One ellipsoid may have {MostJoinedValues} values. Use fewer times, or single intervals."

        let region = Blocks.independent chi2 (all |> Array.map _.Measured)

        Data
            { (stacked all (Data.Of([| RowSet.ofInputs [||] |], region))).Parts with
                Holdout = all[0].Holdout |> Option.map (fun _ -> Holdout.Independent(all |> Array.map _.Holdout.Value))
                Independent = all }

    let subset (indices: seq<int>) (data: Data) =
        let chosen = Seq.toArray indices

        if
            chosen.Length = 0
            || Array.distinct chosen <> chosen
            || Array.min chosen < 0
            || Array.max chosen >= data.Inputs.Count
        then
            invalidArg (nameof indices) $"Give one or more different indices from 0 to {data.Inputs.Count - 1}."

        // Each list of rows is a run of indices.
        let among (rows: int[]) =
            chosen |> Array.filter (fun i -> rows.Length > 0 && rows[0] <= i && i <= Array.last rows)

        let places (rows: int[]) =
            among rows |> Array.map (fun i -> i - rows[0])

        let rows = RowSet.rows data.Sets

        let sets =
            (rows, data.Sets)
            ||> Array.map2 (fun (own, band, assumed) -> RowSet.subset (places own, places band, places assumed))

        Data.Of(sets, Blocks.subset (rows |> Array.collect (fun (own, _, _) -> among own)) data.Measured)
