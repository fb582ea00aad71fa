namespace Spectral.Kernels

open System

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

    /// Few samples give a noisy covariance. This smooths the errors along the times, and draws the correlations toward
    /// those of a Markov chain in time, which are products of the correlations of neighbours. Each moves by the share of
    /// its difference that is noise. Among n Gaussian samples, the logarithm of an error has the variance 1/2n, a
    /// correlation r has (1 − r²)²/n, and atanh r has 1/n.
    let apply (count: float) (covariance: float[,]) : float[,] =
        let size = covariance.GetLength 0
        let errors = Array.init size (fun i -> sqrt covariance[i, i])

        let measured =
            covariance |> Array2D.mapi (fun i j entry -> entry / errors[i] / errors[j] * (1.0 - LeastShrinkage))

        let smoothed = errors |> Array.map log |> smooth (0.5 / count) |> Array.map exp

        let links =
            Array.init (size - 1) (fun i -> Math.Atanh measured[i + 1, i])
            |> smooth (1.0 / count)
            |> Array.map tanh

        let markov = Array2D.create size size 1.0
        let mutable noise = 0.0
        let mutable squares = 0.0

        for i in 1 .. size - 1 do
            for j in 0 .. i - 1 do
                markov[i, j] <- markov[i - 1, j] * links[i - 1]
                markov[j, i] <- markov[i, j]
                noise <- noise + (1.0 - measured[i, j] ** 2.0) ** 2.0 / count
                squares <- squares + (measured[i, j] - markov[i, j]) ** 2.0

        let share = noiseShare noise squares

        Array2D.init size size (fun i j ->
            let correlation = if i = j then 1.0 else (1.0 - share) * measured[i, j] + share * markov[i, j]
            correlation * (smoothed[i] * smoothed[j]))
