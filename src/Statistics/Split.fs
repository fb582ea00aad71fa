namespace Spectral.Kernels

open System

/// Data cut in two for single intervals. Coefficients are chosen on an ellipsoid made from the start of each chain, or
/// from one part of a mean, and judged on the rest. Validity needs only that the ellipsoid knows nothing of the rest, so
/// its constants are free to tune. `bench coverage` measures the widths that they give.
[<NoEquality; NoComparison>]
type internal Split =
    {
        Design: Blocks
        Holdout: Holdout
        /// The largest bin into which held-out samples were put, so that the Γ-method sees their autocorrelation.
        HeldBin: int
        /// Of the noise with which a mean was split. None for a chain.
        Seed: uint64 option
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Split =
    /// The radius of the design's ellipsoid, in standard deviations of the held-out mean.
    [<Literal>]
    let private DesignRadius = 2.0

    /// A covariance that comes without its samples is smoothed as one from so many is.
    [<Literal>]
    let private AssumedSamples = 20.0

    [<Literal>]
    let private FewestDesigned = 3

    /// A chain of so many samples leaves that many to design with.
    [<Literal>]
    let FewestSamples = 15

    /// Binning as a precaution leaves this many bins, at which Student's quantile has grown by 4%.
    [<Literal>]
    let private AmpleBins = 30

    /// This many τ_int are left out at the end of the design's part, which leaves the two parts all but independent.
    [<Literal>]
    let private GapPerTau = 4.0

    let private designLength (chain: float[][]) : int =
        int (Doubts.DesignShare * float chain.Length)

    let private column (i: int) (replicas: float[][][]) : float[][] =
        replicas |> Array.map (Array.map (fun sample -> sample[i]))

    /// Raw samples whose ensembles' means add up to the data's values.
    let private rawSamples (treatment: Treatment) (set: SampleSet) : float[][][][] =
        let folds = treatment.Folds

        let ofEnsemble (index: int) (replicas: Replica[]) =
            let folded =
                replicas
                |> Array.map (fun replica ->
                    Array.init replica.Count (fun k -> Folding.sample folds replica.Rows (k * set.Width)))

            let all = Array.concat folded
            let mean = Statistics.mean all

            // A jackknife sample is (N·mean − x)/(N − 1). Ensembles are stored around one centre, the sum of their
            // means, and the first carries it. So those means cancel in the sum of the design's means, and do not leak.
            let stretch = if set.Sampling.IsJackknife then 1.0 - float all.Length else 1.0

            let center =
                if index > 0 then Array.zeroCreate mean.Length
                elif isNull set.Center then mean
                else Folding.sample folds set.Center 0

            let raw (sample: float[]) =
                Array.init mean.Length (fun i -> treatment.Scale * (center[i] + stretch * (sample[i] - mean[i])))

            folded
            |> Array.map (Array.map raw >> Statistics.bin treatment.Bin)
            |> Array.filter (fun chain -> chain.Length > 0)

        Array.mapi ofEnsemble set.Ensembles

    let private isMissed (series: float[][]) : bool =
        Gamma.shortfall series > Statistics.ClearlyLonger

    /// The largest step of a replica over the smallest. The replica of small steps has a τ_int up to that much longer,
    /// and the window, which suits the average, would be too short for it. Bins of this size level the two.
    let private stepRatio (replicas: Replica[]) : float =
        match replicas |> Array.map (_.Step >> float) |> Array.filter (fun step -> step > 0.0) with
        | [||] -> 1.0
        | steps -> Array.max steps / Array.min steps

    /// Doubles the bins while they stay within the wanted size or the Γ-method misses autocorrelation in some row, and
    /// enough of them are left. Gives their size too.
    let rec private binnedEnough (size: int) (wanted: float) (replicas: float[][][]) : int * float[][][] =
        let left = replicas |> Array.sumBy (fun chain -> chain.Length / 2)
        let series = Seq.init (replicas[0][0]).Length (fun i -> column i replicas)

        if
            (float (2 * size) <= wanted && left >= AmpleBins)
            || (left >= FewestSamples && Seq.exists isMissed series)
        then
            replicas
            |> Array.map (Statistics.bin 2)
            |> Array.filter (fun chain -> chain.Length > 0)
            |> binnedEnough (2 * size) wanted
        else
            size, replicas

    /// The start of each replica, less the gap, and the autocorrelation time that it shows.
    let private designPart (replicas: float[][][]) : float[][] * float =
        let starts = replicas |> Array.map (fun chain -> chain[.. designLength chain - 1])
        let all = Array.concat starts

        let meanTau (tauOf: float[][] -> float) (chains: float[][][]) =
            Array.init all[0].Length (fun i -> tauOf (column i chains)) |> Array.average

        // The gap errs on the safe side, and so counts a τ_int that may be noise.
        let waryTau (series: float[][]) =
            if isMissed series then
                Statistics.autocorrelationTime series
            else
                (Gamma.analyse series).Tau

        if all.Length < FewestDesigned then
            all, 0.5
        else
            let gap = int (GapPerTau * (meanTau waryTau starts - 0.5))
            let kept = starts |> Array.map (fun start -> start[.. start.Length - 1 - min gap ((start.Length - 1) / 3)])
            Array.concat kept, meanTau Statistics.autocorrelationTime kept

    /// An ensemble that is too short for the τ_int of a typical time. A τ_int that may be noise counts as ½.
    let private shortChain (replicas: float[][][]) : Fault option =
        let tauAt (i: int) =
            let series = column i replicas
            if Statistics.autocorrelationTime series > 0.5 then (Gamma.analyse series).Tau else 0.5

        let count = Array.sumBy Array.length replicas
        let taus = Array.init (replicas[0][0]).Length tauAt |> Array.sort
        let tau = taus[taus.Length / 2]

        if float count < Doubts.ShortestChain * tau then
            Some(Fault.ShortChain(count, Some tau))
        else
            None

    /// The lower triangle alone, since rounding may leave the two apart.
    let private rowsOf (matrix: float[,]) : float[][] =
        let size = matrix.GetLength 0
        Array.init size (fun i -> Array.init size (fun j -> matrix[max i j, min i j]))

    let private cut
        (places: Place[])
        (treatment: Treatment)
        (confidence: float)
        (set: SampleSet)
        : Result<Split, Fault> =
        let size = treatment.Folds.Length
        let ensembles = rawSamples treatment set
        let parts = Array.map designPart ensembles
        let held = ensembles |> Array.map (Array.map (fun chain -> chain[designLength chain ..]))
        let known = Estimate.externalCovariance treatment set

        let values, covariance = Array.zeroCreate<float> size, Array2D.copy known

        let designed () =
            for (samples, tau), rest in Array.zip parts held do
                let own = Statistics.covariance Sampling.Raw samples
                let toHeld = 2.0 * tau * float samples.Length / float (Array.sumBy Array.length rest)
                Statistics.mean samples |> Array.iteri (fun i mean -> values[i] <- values[i] + mean)
                own |> Array2D.iteri (fun i j entry -> covariance[i, j] <- covariance[i, j] + toHeld * entry)

            Seq.init size id
            |> Seq.tryFind (fun i -> not (Double.IsNormal covariance[i, i]))
            |> Option.map (fun i -> if covariance[i, i] = 0.0 then Fault.NoVariance i else Fault.OutOfRange i)

        let fault =
            if parts |> Array.exists (fun (samples, _) -> samples.Length < FewestDesigned) then
                Some(Fault.ShortChain(set.Count treatment.Bin, None))
            else
                designed () |> Option.orElseWith (fun () -> Array.tryPick shortChain ensembles)

        match fault with
        | Some found -> Error found
        | None ->
            let effective = parts |> Array.map (fun (samples, tau) -> float samples.Length / (2.0 * tau)) |> Array.max
            let shrunk = Shrinkage.apply places (max 1.0 (effective - 1.0)) covariance

            let bins, binned =
                (set.Ensembles, held)
                ||> Array.map2 (fun replicas -> binnedEnough 1 (stepRatio replicas / float treatment.Bin))
                |> Array.unzip

            Ok
                { Design = Blocks.ellipsoid values (rowsOf shrunk) (DesignRadius * DesignRadius)
                  Holdout = Holdout(binned, (if set.ExternalErrors.Length = 0 then [||] else rowsOf known), confidence)
                  HeldBin = Array.max bins
                  Seed = None }

    /// With Z drawn from N(0, Σ), X + τZ and X − Z/τ are independent, and have the covariances (1 + τ²)Σ and (1 + 1/τ²)Σ
    /// (Leiner et al., "Data fission", arXiv:2112.11079). This τ gives them the design's and the held-out share.
    ///
    /// A stated Σ is often an estimate from an unknown number of configurations. Coefficients that were fitted to its noise
    /// would seem far more precise than they are, so the design sees it smoothed, as if it came from few.
    let private fission
        (places: Place[])
        (seed: uint64)
        (confidence: float)
        (allowance: float)
        (estimate: Estimate)
        : Result<Split, Fault> =
        let tau = sqrt (1.0 / Doubts.DesignShare - 1.0)
        let covariance = rowsOf estimate.Covariance |> Array.map (Array.map ((*) allowance))

        match Noise.draw seed covariance with
        | None -> Error(Fault.Dependent(covariance.Length - 1))
        | Some noise ->
            let moved (factor: float) =
                Array.map2 (fun value shift -> value + factor * shift) estimate.Values noise

            let held, widened = moved (-1.0 / tau), covariance |> Array.map (Array.map ((*) (1.0 + 1.0 / (tau * tau))))

            let smoothed = Shrinkage.apply places AssumedSamples (array2D widened)

            Ok
                { Design = Blocks.ellipsoid (moved tau) (rowsOf smoothed) (DesignRadius * DesignRadius)
                  Holdout = Holdout([| [| [| held; held |] |] |], widened, confidence)
                  HeldBin = 1
                  Seed = Some seed }

    /// The treatment's cut and radius play no part. A mean is split with none of the seeds that are taken.
    let make
        (taken: uint64 list)
        (places: Place[])
        (treatment: Treatment)
        (confidence: float)
        (measured: Measured)
        : Result<Split, Fault> =
        let ofMean (allowance: float) (stored: float[]) =
            let seed () =
                Noise.seed taken (Folding.sample treatment.Folds stored 0)

            Estimate.make { treatment with SvdCut = 0.0; Radius = Radius.Confidence confidence } measured
            |> Result.bind (fun estimate -> fission places (seed ()) confidence allowance estimate)

        match measured with
        | Measured.Mean(values, _) -> ofMean 1.0 values
        | Measured.Samples set when set.Sampling.IsBootstrap ->
            // Coefficients chosen on the covariance of p rows from B samples seem more precise than they are, by up to
            // (B − 1)/(B − p) on average.
            let count = set.Count 1
            let optimism = float (count - 1) / float (count - treatment.Folds.Length)
            ofMean (optimism * optimism) (set.Ensembles[0][0]).Rows
        | Measured.Samples set when set.Count treatment.Bin < FewestSamples ->
            Error(Fault.ShortChain(set.Count treatment.Bin, None))
        | Measured.Samples set ->
            match Estimate.fault treatment measured with
            | Some fault -> Error fault
            | None -> cut places treatment confidence set
