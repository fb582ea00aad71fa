namespace Spectral.Kernels

open System

/// Where a row stands: in which series, such as an element of a matrix or a data set, and at which time. Within a
/// series the times rise.
[<Struct>]
type internal Place = { Series: int; Time: float }

/// A regular covariance from few samples, to choose coefficients with. No claim rests on it.
module internal Shrinkage =
    /// Noise is counted this many times over, since trusting it costs more width than ignoring a real difference.
    [<Literal>]
    let private NoiseFactor = 2.0

    /// A trend is a straight line through this many times.
    [<Literal>]
    let private Neighbours = 9

    /// Keeps the result positive definite whatever the samples are.
    [<Literal>]
    let private LeastShrinkage = 1e-6

    /// The share of a sum of squared differences that is taken for noise.
    let private noiseShare (noise: float) (squares: float) : float =
        if squares > 0.0 then min 1.0 (NoiseFactor * noise / squares) else 1.0

    /// Draws values that each have this variance toward the straight line through their neighbours.
    let private smooth (variance: float) (values: float[]) : float[] =
        let count = min Neighbours values.Length

        let trend (i: int) =
            let first = Math.Clamp(i - count / 2, 0, values.Length - count)
            let near, middle = values[first .. first + count - 1], float (count - 1) / 2.0
            let slope = Array.sum (near |> Array.mapi (fun k value -> (float k - middle) * value)) * 12.0

            Array.average near
            + (float (i - first) - middle) * slope / float (max 1 (count * (count * count - 1)))

        let trends = Array.init values.Length trend
        let squares = Array.fold2 (fun sum value line -> sum + (value - line) ** 2.0) 0.0 values trends
        let share = noiseShare (variance * float values.Length) squares
        Array.map2 (fun value line -> value + share * (line - value)) values trends

    /// The correlations of a Markov chain through these slices, each of which lists its row in every series, or −1.
    /// They are products of the correlations of neighbours, which are averaged over the series.
    let private alongTime (count: float) (measured: float[,]) (slices: int[][]) : float[,] =
        let link (earlier: int[], later: int[]) =
            match Array.zip earlier later |> Array.filter (fun (i, j) -> i >= 0 && j >= 0) with
            | [||] -> 0.0
            | pairs -> pairs |> Array.averageBy (fun (i, j) -> Math.Atanh measured[j, i])

        let links = Array.pairwise slices |> Array.map link |> smooth (1.0 / count) |> Array.map tanh
        let markov = Array2D.create slices.Length slices.Length 1.0

        for i in 1 .. slices.Length - 1 do
            for j in 0 .. i - 1 do
                markov[i, j] <- markov[i - 1, j] * links[i - 1]
                markov[j, i] <- markov[i, j]

        markov

    /// Draws correlations toward a model of them, by the share of their difference that is noise.
    let private drawn (count: float) (measured: float[,]) (model: int -> int -> float) : float[,] =
        let mutable noise = 0.0
        let mutable squares = 0.0

        for i in 1 .. measured.GetLength 0 - 1 do
            for j in 0 .. i - 1 do
                noise <- noise + (1.0 - measured[i, j] ** 2.0) ** 2.0 / count
                squares <- squares + (measured[i, j] - model i j) ** 2.0

        let share = noiseShare noise squares

        measured
        |> Array2D.mapi (fun i j own -> if i = j then 1.0 else (1.0 - share) * own + share * model i j)

    /// The correlations of the series at equal times. Each slice adds a positive semidefinite matrix to their average.
    let private acrossSeries (count: float) (measured: float[,]) (slices: int[][]) (markov: float[,]) : float[,] =
        let sum (a: int) (b: int) =
            slices
            |> Array.sumBy (fun rows -> if rows[a] >= 0 && rows[b] >= 0 then measured[rows[a], rows[b]] else 0.0)

        let size = slices[0].Length
        let average = Array2D.init size size (fun a b -> sum a b / sqrt (sum a a * sum b b) * (1.0 - LeastShrinkage))
        let independentSlices = float markov.Length / (Seq.cast<float> markov |> Seq.sumBy (fun r -> r * r))
        drawn (count * independentSlices) average (fun _ _ -> 0.0)

    /// Few samples give a noisy covariance. This smooths the errors of each series along its times, and draws the
    /// correlations toward a product: that of the two series at equal times, and that of a Markov chain in time. Each
    /// moves by the share of its difference that is noise. Among n Gaussian samples, the logarithm of an error has the
    /// variance 1/2n, a correlation r has (1 − r²)²/n, and atanh r has 1/n.
    let apply (places: Place[]) (count: float) (covariance: float[,]) : float[,] =
        let errors = Array.init places.Length (fun i -> sqrt covariance[i, i])

        let measured =
            covariance |> Array2D.mapi (fun i j entry -> entry / errors[i] / errors[j] * (1.0 - LeastShrinkage))

        let times = places |> Array.map _.Time |> Array.distinct |> Array.sort
        let sliceOf = places |> Array.map (fun place -> Array.BinarySearch(times, place.Time))
        let series = [| 0 .. places.Length - 1 |] |> Array.groupBy (fun i -> places[i].Series) |> Array.map snd
        let slices = times |> Array.map (fun _ -> Array.create series.Length -1)
        places |> Array.iteri (fun i place -> slices[sliceOf[i]][place.Series] <- i)
        let smoothed = Array.zeroCreate<float> places.Length

        for rows in series do
            let logarithms = rows |> Array.map (fun i -> log errors[i]) |> smooth (0.5 / count)
            Array.iter2 (fun i logarithm -> smoothed[i] <- exp logarithm) rows logarithms

        let markov = alongTime count measured slices
        let equalTimes = acrossSeries count measured slices markov

        // A product of two nearly singular factors could be singular to rounding.
        let margin = if series.Length = 1 then 1.0 else 1.0 - LeastShrinkage

        drawn count measured (fun i j ->
            margin * equalTimes[places[i].Series, places[j].Series] * markov[sliceOf[i], sliceOf[j]])
        |> Array2D.mapi (fun i j correlation -> correlation * (smoothed[i] * smoothed[j]))
