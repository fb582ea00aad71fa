namespace Spectral.Kernels

open System
open System.Collections.Generic

/// Σ Weights[k] · (the stored column Columns[k]).
[<NoEquality; NoComparison>]
type internal Contrast = { Columns: int[]; Weights: float[] }

/// A value and its standard error, which allows for the autocorrelation time τ_int. NaN where a number is missing.
[<NoEquality; NoComparison>]
type internal NoisyValue = { Value: float; Sigma: float; Tau: float }

/// Tests for signs that samples are not what they were taken for. Silence proves nothing.
module internal Diagnostics =
    /// Neighbouring columns share a cache line, so this many series are taken from a long chain in one pass.
    [<Literal>]
    let private SeriesAtOnce = 16

    /// The chance of a warning on sound data.
    [<Literal>]
    let private FalseAlarms = 1e-3

    /// The chance of a refusal of sound data, if their samples are independent and Gaussian.
    [<Literal>]
    let private FalseRefusals = 1e-9

    /// The same for the symmetry of a matrix, on which its positivity rests, and which has no warning.
    [<Literal>]
    let private FalseAsymmetries = 1e-4

    /// A signal below this share of the value's own error is rounding, or too small to matter.
    [<Literal>]
    let private Negligible = 0.1

    /// Single configurations scatter by more than this share of their value, and means of many by less.
    [<Literal>]
    let private LeastRawScatter = 0.01

    /// In standard deviations: a correlation between streams that is above this is no chance.
    [<Literal>]
    let private ClearCorrelation = 5.0

    /// Rows share their noise, so this many of them tell as much about it as all.
    [<Literal>]
    let private RowsToCompare = 8

    /// The binned series of each contrast.
    let private series (width: int) (bin: int) (contrasts: Contrast[]) (replica: Replica) : float[][] =
        let result = contrasts |> Array.map (fun _ -> Array.zeroCreate<float> (replica.Count / bin))

        for sample in 0 .. replica.Count / bin * bin - 1 do
            for i in 0 .. contrasts.Length - 1 do
                let contrast, values = contrasts[i], result[i]
                let mutable sum = 0.0

                for k in 0 .. contrast.Columns.Length - 1 do
                    sum <- sum + contrast.Weights[k] * replica.Rows[sample * width + contrast.Columns[k]]

                values[sample / bin] <- values[sample / bin] + sum / float bin

        result

    let private ofChains (sampling: Sampling) (chains: float[][]) : NoisyValue =
        let values = if chains.Length = 1 then chains[0] else Array.concat chains
        let mutable sum = 0.0
        let mutable squares = 0.0

        for value in values do
            sum <- sum + value

        let mean = sum / float values.Length

        for value in values do
            squares <- squares + (value - mean) * (value - mean)

        // Bootstrap samples are drawn independently, whatever the chain was like.
        let tau = if sampling.IsBootstrap then 0.5 else Statistics.autocorrelationTime chains
        let variance = 2.0 * tau * squares * Statistics.normalisation sampling values.Length
        { Value = mean; Sigma = sqrt variance; Tau = tau }

    let private ofSamples (set: SampleSet) (bin: int) (contrasts: Contrast[]) : NoisyValue[] =
        let ensembles = set.Ensembles |> Array.map (Array.map (series set.Width bin contrasts))

        Array.init contrasts.Length (fun i ->
            ensembles
            |> Array.map (fun replicas -> ofChains set.Sampling (replicas |> Array.map (fun all -> all[i])))
            |> Array.reduce (fun a b -> { a with Sigma = Double.Hypot(a.Sigma, b.Sigma); Tau = max a.Tau b.Tau }))

    let private ofMean (values: float[]) (covariance: Func<int, int, float>) (contrast: Contrast) : NoisyValue =
        let columns, weights = contrast.Columns, contrast.Weights
        let mutable value = 0.0
        let mutable variance = 0.0

        for j in 0 .. columns.Length - 1 do
            value <- value + weights[j] * values[columns[j]]

            for k in 0 .. columns.Length - 1 do
                variance <- variance + weights[j] * weights[k] * covariance.Invoke(columns[j], columns[k])

        { Value = value; Sigma = sqrt variance; Tau = 0.5 }

    let measure (measured: Measured) (bin: int) (contrasts: Contrast[]) : NoisyValue[] =
        match measured with
        | Measured.Mean(values, covariance) -> contrasts |> Array.map (ofMean values covariance)
        | Measured.Samples set -> contrasts |> Array.chunkBySize SeriesAtOnce |> Array.collect (ofSamples set bin)

    /// The points, with errors so widened that a Gaussian test at this chance stays about as safe on a short chain.
    /// Such a chain holds only N/2τ independent samples, and the τ of one series is low just where its mean stands out.
    /// So the mean τ of all the series is taken, significant or not, with Student's limit for that many samples.
    let measureWarily (chance: float) (measured: Measured) (bin: int) (contrasts: Contrast[]) : NoisyValue[] =
        let points = measure measured bin contrasts

        match measured with
        | Measured.Samples set when not set.Sampling.IsBootstrap && set.Count bin > 1 && contrasts.Length > 0 ->
            let meanTau (replicas: Replica[]) =
                let tauOf (contrast: Contrast) =
                    (replicas |> Array.collect (series set.Width bin [| contrast |]) |> Gamma.analyse).Tau

                match contrasts |> Array.map tauOf |> Array.filter (fun tau -> tau > 0.0) with
                | [||] -> 0.5
                | taus -> Array.average taus

            let shared = set.Ensembles |> Array.map meanTau |> Array.max
            let gaussian = sqrt (Confidence.chi2 (1.0 - chance) 1)

            points
            |> Array.map (fun point ->
                let tau = max shared point.Tau
                let student = Confidence.student (1.0 - chance) (max 1.0 (float (set.Count bin) / (2.0 * tau) - 1.0))

                { point with
                    Sigma = point.Sigma * sqrt (tau / point.Tau) * student / gaussian
                    Tau = tau })
        | _ -> points

    /// A weighted sum of the two halves of each fold.
    let private ofHalves (weights: float[]) (folds: Fold[]) : Contrast[] =
        let shared = Array.append weights weights |> Array.map (fun weight -> weight / 2.0)

        folds
        |> Array.map (fun fold ->
            { Columns = fold.Columns
              Weights = if fold.Transposed = 0 then weights else shared })

    let private halves (measured: Measured) (bin: int) (weights: float[]) (folds: Fold[]) : NoisyValue[] =
        measure measured bin (ofHalves weights folds)

    let folded (measured: Measured) (bin: int) (folds: Fold[]) : NoisyValue[] =
        halves measured bin [| 0.5; 0.5 |] folds

    /// The first point that is not noise, by Student's test on them all, and is above this share of the data's error.
    let private firstSignal
        (chance: float)
        (share: float)
        (measured: Measured)
        (bin: int)
        (folds: Fold[])
        (points: NoisyValue[])
        : Signal option =
        let probability = 1.0 - chance / float points.Length

        let limit =
            match measured with
            | Measured.Mean _ -> Confidence.chi2 probability 1
            | Measured.Samples set when set.Count bin > 1 -> Confidence.hotelling probability 1 (set.Count bin)
            | Measured.Samples _ -> infinity

        let standsOut (i: int) =
            abs points[i].Value > sqrt limit * points[i].Sigma
            && abs points[i].Value > share * (folded measured bin [| folds[i] |]).[0].Sigma

        let mutable i = 0

        while i < points.Length && not (standsOut i) do
            i <- i + 1

        if i < points.Length then
            Some { Index = i; Size = points[i].Value; Error = points[i].Sigma }
        else
            None

    /// Whether some contrast stands out even if the chain is autocorrelated. This costs more than firstSignal, so it is
    /// asked only of data that are about to be refused.
    let private survivesAutocorrelation (each: float) (measured: Measured) (bin: int) (contrasts: Contrast[]) : bool =
        let limit = sqrt (Confidence.chi2 (1.0 - each) 1)

        measureWarily each measured bin contrasts
        |> Array.exists (fun point -> abs point.Value > limit * point.Sigma)

    /// C(t) − C(T − t) where it is not noise: either beyond doubt, or enough for a warning.
    let asymmetry (beyondDoubt: bool) (measured: Measured) (bin: int) (folds: Fold[]) : Signal option =
        let chance, share = if beyondDoubt then FalseRefusals, 1.0 else FalseAlarms, Negligible

        match folds |> Array.filter (fun fold -> fold.Column <> fold.Mirror) |> ofHalves [| 1.0; -1.0 |] with
        | [||] -> None
        | paired ->
            halves measured bin [| 1.0; -1.0 |] folds
            |> firstSignal chance share measured bin folds
            |> Option.filter (fun _ ->
                not beyondDoubt || survivesAutocorrelation (chance / float folds.Length) measured bin paired)

    /// An element of a matrix less its transpose, where that is neither noise nor within the element's own error.
    let unequalTriangles (measured: Measured) (bin: int) (folds: Fold[]) : Signal option =
        match [| 0 .. folds.Length - 1 |] |> Array.filter (fun i -> folds[i].Transposed <> 0) with
        | [||] -> None
        | rows ->
            let paired = Array.map (Array.get folds) rows
            let contrasts = [| for fold in paired -> { Columns = fold.Columns; Weights = [| 0.5; 0.5; -0.5; -0.5 |] } |]

            measure measured bin contrasts
            |> firstSignal FalseAsymmetries 1.0 measured bin paired
            |> Option.filter (fun _ ->
                survivesAutocorrelation (FalseAsymmetries / float rows.Length) measured bin contrasts)
            |> Option.map (fun signal -> { signal with Index = rows[signal.Index] })

    /// The imaginary part where it is not noise.
    let phase (real: Measured) (imaginary: Measured) (bin: int) (folds: Fold[]) : Signal option =
        halves imaginary bin [| 1.0; 0.0 |] folds |> firstSignal FalseAlarms Negligible real bin folds

    /// The widest relative scatter of one sample, if at most times it is too narrow for raw samples; NaN otherwise.
    let narrowScatter (count: int) (points: NoisyValue[]) : float =
        let mutable narrow = 0
        let mutable widest = 0.0

        for point in points do
            let scatter = point.Sigma * sqrt (float count / (2.0 * point.Tau)) / abs point.Value

            if scatter < LeastRawScatter then
                narrow <- narrow + 1
                widest <- max widest scatter

        if 2 * narrow > points.Length then widest else nan

    /// How many samples repeat an earlier one. Repeating the one just before is a rejected update, and is not counted.
    let repeats (width: int) (replicas: Replica[]) : int =
        let seen = HashSet<int64>()
        let mutable count = 0

        for replica in replicas do
            let mutable previous = 0L

            for sample in 0 .. replica.Count - 1 do
                let mutable hash = 0L

                for k in sample * width .. (sample + 1) * width - 1 do
                    hash <- Int64.RotateLeft(hash, 23) * 1_000_003L + BitConverter.DoubleToInt64Bits replica.Rows[k]

                if not (seen.Add hash) && hash <> previous then
                    count <- count + 1

                previous <- hash

        count

    /// Each sample with the last one before it that has the same configuration number, by index in the joined replicas.
    /// Neighbours in one replica are left out, since what they share is autocorrelation, which is found as such.
    let private namesakes (replicas: Replica[]) : (int * int)[] =
        let last = Dictionary<int64, int>()
        let starts = replicas |> Array.scan (fun start replica -> start + replica.Count) 0

        [| for r in 0 .. replicas.Length - 1 do
               for k, number in Array.indexed replicas[r].Numbers do
                   match last.TryGetValue number with
                   | true, earlier when k = 0 || earlier < starts[r] + k - 1 -> earlier, starts[r] + k
                   | _ -> ()

                   last[number] <- starts[r] + k |]

    /// The correlation of samples that have one configuration number, where it is beyond doubt. Streams whose numbers
    /// restart have none, and several sources on one configuration do. Ranks keep an outlier from deciding.
    let sharedNoise (measured: Measured) (folds: Fold[]) : Signal option =
        let inRow (width: int) (replicas: Replica[]) (pairs: (int * int)[]) (row: int) =
            let chains = replicas |> Array.collect (series width 1 (ofHalves [| 0.5; 0.5 |] [| folds[row] |]))
            let values = Array.concat chains
            let earlier, later = pairs |> Array.map (fun (a, b) -> values[a], values[b]) |> Array.unzip
            let correlation = MathNet.Numerics.Statistics.Correlation.Spearman(earlier, later)
            let error = sqrt (2.0 * (Gamma.analyse chains).Tau / float pairs.Length)

            if correlation > ClearCorrelation * error then
                Some { Index = row; Size = correlation; Error = error }
            else
                None

        let inEnsemble (width: int) (replicas: Replica[]) =
            match namesakes replicas with
            | [||] -> None
            | pairs ->
                [| 0 .. 1 + folds.Length / RowsToCompare .. folds.Length - 1 |]
                |> Array.tryPick (inRow width replicas pairs)

        match measured with
        | Measured.Samples set -> set.Ensembles |> Array.tryPick (inEnsemble set.Width)
        | Measured.Mean _ -> None
