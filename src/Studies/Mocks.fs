/// Data as they might come out of another run, with more statistics or the same.
module internal Spectral.Kernels.Mocks

open System
open MathNet.Numerics.Distributions
open Spectral.Kernels.Numerics

/// A spectrum that stands for the truth is fitted within this many times χ₀², so that there nearly always is one.
[<Literal>]
let private RefitRoom = 4.0

/// What a forecast starts from.
[<NoEquality; NoComparison>]
type Pilot =
    {
        Data: Data
        Best: Spectrum
        /// The mean size of the energies that make up the first input.
        Energy: float
        /// The values of a broad spectrum that fits.
        Broad: float[]
        Probability: float
        /// How many samples the covariance comes from, unless it is taken as known.
        Samples: int option
    }

let private valuesOf (data: Data) (spectrum: Spectrum) : float[] =
    Array.init data.MeasuredCount (fun i -> spectrum.Smear data.Inputs[i])

let private meanEnergy (data: Data) (spectrum: Spectrum) : float =
    let atoms = Seq.zip spectrum.Energies spectrum.Weights

    let share (energy: float, weight: float) =
        abs (Spectrum([ energy ], [ weight ]).Smear data.Inputs[0])

    Seq.sumBy (fun atom -> share atom * abs (fst atom)) atoms / Seq.sumBy share atoms

/// A best fit is a few sharp atoms, which positivity pins down far better than it does a smooth spectrum. The spectra that
/// attain bounds have their atoms in other places, so their mean is broad, and it fits too.
let private broadValues (data: Data) (energy: float) (best: Spectrum) : float[] =
    let probe = Quantity.rho (Smearing.gaussian (0.25 * energy))

    let extremes =
        [ for scan in Result.toList (Solve.bounds (ScanOptions()) data [ 0.5 * energy; energy; 2.0 * energy ] probe) do
              for row in scan.Rows do
                  yield!
                      [ row.Lower; row.Upper ] |> List.choose _.Evidence |> List.choose _.Witness |> List.map _.Spectrum ]

    best :: extremes |> List.map (valuesOf data) |> Array.transpose |> Array.map Array.average

let pilotOf (data: Data) : Result<Pilot, BoundsError> =
    let refuse (reason: string) = Error(BoundsError.BadMethod reason)

    match data.Coverage with
    | _ when data.Measures.Count > 1 || data.Measures[0].Size > 1 ->
        refuse "A forecast takes one correlator, with no matrix, oscillating part or second data set."
    | _ when data.Holdout.IsSome -> refuse "A forecast is of joint intervals, not of single ones."
    | None -> refuse "A forecast needs statistical errors and a confidence, not hard limits or a given χ₀²."
    | Some(probability, samples) ->
        Solve.fit data
        |> Result.bind (fun fit ->
            match fit.Spectrum with
            | Some best when meanEnergy data best > 0.0 ->
                Ok
                    { Data = data
                      Best = best
                      Energy = meanEnergy data best
                      Broad = broadValues data (meanEnergy data best) best
                      Probability = probability
                      Samples = samples }
            | _ ->
                refuse
                    "A forecast needs a best fit with weight away from zero energy, and within the range of doubles.")

/// The rows of a triangular root of the true covariance of the mean, at a multiple of the statistics. A fit of p
/// parameters to n values seems more precise than it is, by (ν − n + p)/ν in the variance, where the covariance is
/// estimated with ν degrees of freedom. That is undone here, with a parameter for each atom of the best fit.
let private rootAt (pilot: Pilot) (factor: float) : float[][] =
    let errors, correlation = pilot.Data.Measured.Whitening.Value
    let spare = max 0 (errors.Length - pilot.Best.Energies.Count)
    let inflation = pilot.Samples |> Option.fold (fun _ count -> float (count - 1) / float (count - 1 - spare)) 1.0

    correlation
    |> Array.mapi (fun i row -> Array.init (i + 1) (fun j -> sqrt (inflation / factor) * errors[i] * row[j]))

let private scattered (random: Random) (root: float[][]) (values: float[]) : float[] =
    let normals = Array.init values.Length (fun _ -> Normal.Sample(random, 0.0, 1.0))
    Array.map2 (fun value (row: float[]) -> value + Vectors.dot row.Length row normals) values root

/// A root of the covariance as it is estimated from so many samples, by Bartlett's decomposition of Wishart's law.
let private estimated (random: Random) (samples: int) (root: float[][]) : float[][] =
    let freedom = float (samples - 1)
    let below = Array.init root.Length (fun i -> Array.init i (fun _ -> Normal.Sample(random, 0.0, 1.0)))

    let bartlett =
        below
        |> Array.mapi (fun i row -> Array.append row [| sqrt (Gamma.Sample(random, 0.5 * (freedom - float i), 0.5)) |])

    [| for row in root do
           let product = Array.zeroCreate<float> row.Length

           row
           |> Array.iteri (fun k entry -> Vectors.addScaled (k + 1) (entry / sqrt freedom) bartlett[k] product)

           product |]

let private ellipsoid (data: Data) (values: float[]) (root: float[][]) (chi2: float) : Data option =
    let covariance =
        root
        |> Array.map (fun left ->
            root |> Array.map (fun right -> Vectors.dot (min left.Length right.Length) left right))

    if Cholesky.provesPositive (covariance |> Array.mapi (fun i row -> sqrt row[i])) covariance then
        Some(Data.within (Blocks.ellipsoid values covariance chi2) data)
    else
        None

/// One possible future: its data at each multiple of the statistics, all from the same random numbers. Its true
/// spectrum mixes the broad one with the best fit, which is fitted again after noise was added. Data that no spectrum
/// fits are None.
let future (pilot: Pilot) (seed: int) : float -> Data option =
    let data, random, present = pilot.Data, Random seed, rootAt pilot 1.0

    let breadth = random.NextDouble()

    let truth =
        ellipsoid data (scattered random present (valuesOf data pilot.Best)) present (RefitRoom * data.Measured.Chi2)
        |> Option.bind (Solve.fit >> Result.toOption)
        |> Option.bind _.Spectrum
        |> Option.map (
            valuesOf data
            >> Array.map2 (fun broad sharp -> breadth * broad + (1.0 - breadth) * sharp) pilot.Broad
        )

    let runSeed = random.Next()

    let run (factor: float) (values: float[]) =
        let own, root = Random runSeed, rootAt pilot factor
        let mean = scattered own root values

        match pilot.Samples |> Option.map (fun count -> int (min 1e9 (round (factor * float count)))) with
        | Some count ->
            ellipsoid data mean (estimated own count root) (Confidence.hotelling pilot.Probability mean.Length count)
        | None -> ellipsoid data mean root data.Measured.Chi2

    fun factor -> truth |> Option.bind (run factor) |> Option.filter (Solve.fit >> Result.isOk)
