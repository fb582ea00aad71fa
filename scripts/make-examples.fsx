// Writes the data files in examples/, from known spectra: dotnet fsi scripts/make-examples.fsx
open System
open System.IO

let spectrum: (float * float) list = [ 0.35, 0.6; 0.8, 0.9; 1.5, 1.2 ]
let period: int = 24
let configurations: int = 80
let random: Random = Random 1

let smear (kernel: float -> float) : float =
    spectrum |> List.sumBy (fun (energy, weight) -> weight * kernel energy)

let normal () : float =
    sqrt (-2.0 * log (1.0 - random.NextDouble())) * cos (2.0 * Math.PI * random.NextDouble())

/// Relative noise of 3%, with a correlation of 0.8 between neighbouring times.
let configuration () : float[] =
    [| 1 .. period - 1 |]
    |> Array.scan (fun noise _ -> 0.8 * noise + 0.6 * normal ()) (normal ())
    |> Array.mapi (fun t noise ->
        smear (fun w -> exp (-float t * w) + exp (-float(period - t) * w)) * (1.0 + 0.03 * noise))

let write (name: string) (lines: string list) : unit =
    File.WriteAllText(Path.Combine(__SOURCE_DIRECTORY__, "..", "examples", name), String.concat "\n" lines + "\n")

let row (values: seq<float>) : string =
    values |> Seq.map (fun value -> $"%.6g{value}") |> String.concat " "

let samples: float[] list = List.init configurations (fun _ -> configuration ())

write
    "samples.txt"
    [ $"# {configurations} mock configurations"
      "# " + String.concat " " [ for t in 0 .. period - 1 -> $"t{t}" ]
      yield! List.map row samples ]

write
    "keyed.data"
    [ for sample in samples do
          "local " + row sample
          "smeared " + row (configuration () |> Array.map ((*) 0.25)) ]

write
    "time-rows.txt"
    [ $"{configurations} {period}"
      for sample in samples do
          for t in 0 .. period - 1 do
              $"{t} %.6g{sample[t]}" ]

let times: int list = [ 1..12 ]
let exact (t: int) : float = smear (fun w -> exp (-float t * w))
let error (t: int) : float = 0.002 * exact t

write "mean.csv" ("t,value" :: [ for t in times -> $"{t},%.8g{exact t}" ])
write "mean.cov" [ for t in times -> row [ for s in times -> error t * error s * pown 0.8 (abs (t - s)) ] ]

let limits (error: float) (kernel: float -> float) : string =
    $"%.6g{(1.0 - error) * smear kernel},%.6g{(1.0 + error) * smear kernel}"

let cauchy (center: float) (width: float) (w: float) : float =
    width / Math.PI / ((w - center) ** 2.0 + width ** 2.0)

let band (width: float) (error: float) : string list =
    [ "kernel,center,width,lower,upper"
      for step in -10 .. 30 do
          let center = float step / 10.0
          $"cauchy,%g{center},%g{width},{limits error (cauchy center width)}" ]

write "band.csv" (band 0.4 0.01)
write "narrow-band.csv" (band 0.2 0.05)

write
    "formulas.csv"
    [ "kernel,center,width,lower,upper"
      for center in [ 0.0..0.5..2.0 ] do
          $"cauchy,%g{center},0.4,{limits 0.01 (cauchy center 0.4)}"
      for time in 1.0 .. 4.0 do
          $"w*exp(-x*w),%g{time},,{limits 0.01 (fun w -> w * exp (-time * w))}"
      $"\"laplace(2,24)\",,,{limits 0.01 (fun w -> exp (-2.0 * w) + exp (-22.0 * w))}" ]

/// A light-quark vector correlator, as energies in GeV and weights in GeV³: two-pion levels, the ρ and a continuum.
let vectorSpectrum: (float * float) list =
    List.zip
        [ 0.472; 0.611; 0.723; 0.821; 0.907; 0.987; 1.3; 1.8; 2.6; 4.0 ]
        [ 1.5e-4; 6e-4; 2.5e-3; 3.1e-3; 1.1e-3; 1.2e-3; 7.1e-3; 0.032; 0.12; 0.42 ]

/// Unit noise at so many slices, with a correlation of 0.9 between neighbours.
let smoothNoise (count: int) : float[] =
    [| 2..count |] |> Array.scan (fun noise _ -> 0.9 * noise + sqrt 0.19 * normal ()) (normal ())

/// In lattice units, with 1/a = 1.5 GeV and a period of 48. The noise has a floor that falls only with the pion's mass.
let currentAt (states: (float * float) list) (t: int) (noise: float) : float =
    let decay (energy: float) =
        exp (-energy * float t / 1.5) + exp (-energy * float (48 - t) / 1.5)

    let signal = states |> List.sumBy (fun (energy, weight) -> weight * decay energy / 1.5 ** 3.0)
    signal + noise * Double.Hypot(0.02 * signal, 2e-6 * decay 0.135)

let vectorNoise: float[] list = List.init 120 (fun _ -> smoothNoise 48)

write
    "vector.txt"
    [ "# 120 mock configurations of a vector correlator, with 1/a = 1.5 GeV"
      "# " + String.concat " " [ for t in 0..47 -> $"t{t}" ]
      for noise in vectorNoise do
          row (Array.mapi (currentAt vectorSpectrum) noise) ]

/// Samples at the slices 0 to count − 1, with a noise that is correlated between neighbours.
let noisySamples (count: int) (noise: float -> float) (exact: int -> float) : string list =
    let values = Array.init count exact

    let sample () =
        [| 1 .. count - 1 |]
        |> Array.scan (fun last _ -> 0.6 * last + 0.8 * normal ()) (normal ())
        |> Array.map2 (fun value own -> value + own * noise value) values

    [ "# " + String.concat " " [ for t in 0 .. count - 1 -> $"t{t}" ]
      yield! List.init 150 (fun _ -> row (sample ())) ]

/// The midpoint rule, which is exact to six digits for the smooth spectra below.
let integral (low: float) (high: float) (f: float -> float) : float =
    let step = (high - low) / 20_000.0
    step * (Seq.init 20_000 (fun k -> f (low + (float k + 0.5) * step)) |> Seq.sum)

let gaussian (center: float) (width: float) (w: float) : float =
    exp (-0.5 * ((w - center) / width) ** 2.0) / (sqrt (2.0 * Math.PI) * width)

/// Two Hubbard bands and a peak at the Fermi energy, with a total weight of 1.
let electrons (w: float) : float =
    0.4 * gaussian -2.0 0.5 w + 0.2 * gaussian 0.0 0.15 w + 0.4 * gaussian 2.0 0.5 w

write
    "green.txt"
    [ "# 150 mock bins of a fermion's Green's function, with β = 10 in 20 slices"
      yield!
          noisySamples 20 (fun _ -> 0.002) (fun t ->
              integral -8.0 8.0 (fun w -> electrons w * exp (-0.5 * float t * w) / (1.0 + exp (-10.0 * w)))) ]

/// A spectral function over ω: a transport peak of height 0.5 and width 0.1, and a broad continuum.
let currents (w: float) : float =
    0.5 * exp (-0.5 * (w / 0.1) ** 2.0) + 0.6 * gaussian 1.5 0.3 w

write
    "current.txt"
    [ "# 150 mock configurations of a current's correlator, with β = 24"
      yield!
          noisySamples 24 ((*) 0.02) (fun t ->
              integral 0.0 4.0 (fun w -> currents w * w * cosh (w * (float t - 12.0)) / sinh (12.0 * w))) ]

write
    "staggered.txt"
    [ "# 150 mock configurations: the spectrum of samples.txt, and a partner of weight 0.3 at 0.6 with the sign -1"
      yield!
          noisySamples period ((*) 0.03) (fun t ->
              let input (w: float) =
                  exp (-float t * w) + exp (-float(period - t) * w)

              smear input - pown -1.0 t * 0.3 * input 0.6) ]

/// As an impurity solver writes it, with no header: the orbital, ωₙ at β = 10, the two parts of G(iωₙ), and their errors.
let matsubaraRow (n: int) : string =
    let frequency = float (2 * n + 1) * Math.PI / 10.0
    let realError, imaginaryError = 2e-4 + 4e-4 / (1.0 + frequency), 2e-4

    let part (numerator: float -> float) (error: float) =
        error * normal ()
        - integral -8.0 8.0 (fun w -> electrons w * numerator w / (w * w + frequency * frequency))

    let cells =
        [ frequency
          part id realError
          part (fun _ -> frequency) imaginaryError
          realError
          imaginaryError ]

    "     1" + String.concat "" [ for cell in cells -> $"%14.8f{cell}" ]

write "matsubara.dat" (List.init 300 matsubaraRow)

/// Samples from the slice 1 on, with no more digits than their noise needs.
let writeShort (name: string) (title: string) (rows: float list list) : unit =
    write
        name
        [ $"# {title}"
          "# " + String.concat " " [ for t in 1 .. rows.Head.Length -> $"t{t}" ]
          for values in rows do
              String.concat " " [ for value in values -> $"%.4g{value}" ] ]

/// The a₁ in place of the two-pion levels and the ρ, and the vector's continuum.
let axialSpectrum: (float * float) list =
    (1.23, 0.016) :: List.filter (fun (energy, _) -> energy > 1.5) vectorSpectrum

writeShort
    "axial.txt"
    "A mock axial correlator, on the configurations of vector.txt"
    [ for shared in vectorNoise do
          let own = smoothNoise 13
          [ for t in 1..12 -> currentAt axialSpectrum t (0.96 * shared[t] + 0.28 * own[t]) ] ]

// The spectrum of vector.txt out to 1.8 fm, on independent ensembles whose weights are too large by (0.4 GeV · a)².
for name, inverse in [ "coarse", 1.3; "medium", 1.8; "fine", 2.4 ] do
    let signal (t: int) =
        (1.0 + (0.4 / inverse) ** 2.0) / inverse ** 3.0
        * List.sumBy (fun (energy, weight) -> weight * exp (-energy * float t / inverse)) vectorSpectrum

    writeShort
        $"{name}.txt"
        $"80 mock configurations of a vector correlator, with 1/a = %g{inverse} GeV"
        [ for _ in 1..80 ->
              [ for k, noise in Array.indexed (smoothNoise (int (9.0 * inverse))) ->
                    signal (k + 1) * (1.0 + 0.03 * noise) ] ]
