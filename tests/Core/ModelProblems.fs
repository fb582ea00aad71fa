/// Data of every model, made from known spectra.
module Kernels.Tests.ModelProblems

open System
open Spectral.Kernels
open Kernels.Tests.Problems

[<NoComparison>]
type Example =
    {
        Kind: string
        Data: Data
        Truth: Spectrum
        /// The unit of energy, and the lowest energy of interest in that unit.
        Unit: float
        Start: float
    }

/// Energies and weights of few binary digits, so that sums and first moments are exact.
let private atoms (random: Random) unit weight low high =
    let count = if random.Chance 0.2 then 30 else random.Next(1, 6)
    let rounded (x: float) = Math.Round(x * 1024.0) / 1024.0

    let energy i =
        rounded (random.Between(low, (if i = 0 then min high (low + 0.8) else high)))

    Spectrum(
        Array.init count (fun i -> unit * energy i),
        Array.init count (fun _ -> weight * rounded (random.LogBetween(0.05, 1.0)))
    )

/// A limit that the truth keeps, by a little or by far.
let limitOn (random: Random) (truth: Spectrum) (kernel: Kernel) =
    let value = truth.Smear kernel

    let room =
        random.LogBetween(1e-4, 3.0) * abs value
        + 1e-3 * Seq.sum truth.Weights * abs (kernel.Value(2.0 * Seq.max truth.Energies))

    if random.Chance 0.75 then
        Assumption.atMost (value + room) kernel
    else
        Assumption.atLeast (value - room) kernel

let private sumRule (truth: Spectrum) =
    Assumption.exactly (Seq.sum truth.Weights) (kernel "1")

/// An ellipsoid, or now and then a box, about the truth. Signs are those of its oscillating part.
let private measure (random: Random) (truth: Spectrum) (points: float[]) (sign: float) (model: Model) =
    let inputs = Model.inputs points model |> Seq.toArray

    let parts i =
        [ for energy, weight in Seq.zip truth.Energies truth.Weights -> weight * inputs[i].Value energy
          for second in Option.toList truth.Oscillating -> sign * (-1.0) ** points[i] * second.Smear inputs[i] ]

    let exact, sizes =
        Array.init inputs.Length (parts >> List.sum), Array.init inputs.Length (parts >> List.sumBy abs)

    let sizes = sizes |> Array.map (fun size -> if size > 0.0 then size else Array.max sizes)
    let error = random.LogBetween(1e-7, 1e-1)

    if random.Chance 0.8 then
        let values, covariance, chi2 = noisy random exact sizes error (random.Between(0.3, 0.99))
        $"{inputs.Length} values, error %.1e{error}", Model.ellipsoid points values covariance chi2 model
    else
        let limit side =
            Array.map2 (fun value size -> value + side * error * size * random.Between(0.3, 1.0)) exact sizes

        $"{inputs.Length} rows, error %.1e{error}", Model.band points (limit -1.0) (limit 1.0) model

let private slices (random: Random) =
    let first, count = (if random.Chance 0.6 then 1 else random.Next(0, 6)), int (random.LogBetween(6.0, 49.0))
    let period = float (2 * (first + count - 1))
    [| float first .. period / 2.0 |], period

let private correlatorModel (random: Random) period =
    if random.Chance 0.5 then Model.periodic period else Model.vacuum

let private threshold (random: Random) unit =
    SupportUnion.interval
        (if random.Chance 0.5 then 0.0 else 0.19 * unit)
        (if random.Chance 0.75 then infinity else unit * random.Between(3.0, 8.0))

/// Intervals about the truth's atoms, or the atoms themselves, and perhaps a continuum.
let around (random: Random) (truth: Spectrum) unit =
    let energies = truth.Energies |> Seq.distinct |> Seq.sort |> Seq.toArray
    let isolated = random.Next(1, min 4 energies.Length + 1)

    let room i =
        let gaps =
            [ for other in energies do
                  if other <> energies[i] then
                      abs (other - energies[i]) ]

        0.45 * List.min (0.3 * unit :: gaps) * random.LogBetween(1e-3, 1.0)

    SupportUnion.ofParts
        [ for i in 0 .. isolated - 1 do
              if random.Chance 0.4 then
                  energies[i], energies[i]
              else
                  energies[i] - room i, energies[i] + room i
          if isolated < energies.Length then
              energies[isolated] - room isolated, infinity ]

let private envelope (random: Random) truth (unit: float) =
    limitOn random truth (kernel $"window({Math.Round(random.Between(1.0, 3.0), 2) * unit},inf)/w^2")

let private sometimes (random: Random) chance change (model: Model) =
    if random.Chance chance then change () model else model

let private staggered (random: Random) unit weight =
    let main, second = atoms random unit weight 0.2 3.0, atoms random unit (weight / 2.0) 0.2 3.0
    let truth, (times, period) = Spectrum(main.Energies, main.Weights, second), slices random
    let sign = if random.Chance 0.5 then StaggeredSign.Plus else StaggeredSign.Minus

    let model =
        correlatorModel random period
        |> Model.staggered sign
        |> Model.withSupport (threshold random unit)
        |> sometimes random 0.3 (fun () -> Model.withOscillatingSupport (threshold random unit))
        |> sometimes random 0.15 (fun () ->
            Model.withSupport (around random main unit) >> Model.withOscillatingSupport (threshold random unit))
        |> sometimes random 0.2 (fun () -> Model.assuming (envelope random main unit))

    truth, times, (if sign.IsPlus then 1.0 else -1.0), model

let private gapped (random: Random) unit weight =
    let truth, (times, period) = atoms random unit weight 0.2 3.0, slices random
    truth, times, 0.0, correlatorModel random period |> Model.withSupport (around random truth unit)

let private onTheLine (random: Random) (truth: Spectrum) unit (model: Model) =
    let moment = Seq.map2 (*) truth.Energies truth.Weights |> Seq.sum

    model
    |> sometimes random 0.25 (fun () -> Model.assuming (Assumption.exactly moment (kernel "w")))
    |> sometimes random 0.25 (fun () -> Model.assuming (limitOn random truth (kernel "w^2")))
    |> sometimes random 0.3 (fun () ->
        Model.withSupport (
            SupportUnion.interval
                (if random.Chance 0.5 then -infinity else -4.0 * unit)
                (if random.Chance 0.3 then infinity else 5.0 * unit)
        ))

let private fermion (random: Random) unit weight =
    let truth, beta, steps = atoms random unit weight -3.0 3.0, random.LogBetween(2.0, 40.0), random.Next(6, 41)
    let times = Array.init (steps + 1) (fun i -> if i = steps then beta else beta * float i / float steps)
    let model = Model.fermion beta |> sometimes random 0.5 (fun () -> Model.assuming (sumRule truth))
    truth, times, 0.0, onTheLine random truth unit model

let private matsubara (random: Random) unit weight =
    let truth, beta = atoms random unit weight -3.0 3.0, random.LogBetween(2.0, 40.0)
    let frequencies = Array.init (random.Next(3, 21)) (fun n -> float (2 * n + 1) * Math.PI / beta)
    truth, frequencies, 0.0, Model.matsubara |> Model.assuming (sumRule truth) |> onTheLine random truth unit

let private boson (random: Random) unit weight =
    let truth, (times, period) = atoms random unit weight 0.0 3.0, slices random

    truth,
    times,
    0.0,
    Model.boson period |> sometimes random 0.3 (fun () -> Model.assuming (envelope random truth unit))

let private assuming (random: Random) unit weight =
    let truth, (times, period) = atoms random unit weight 0.2 3.0, slices random

    let peak () =
        Kernel.gaussian (unit * random.Between(0.0, 3.0)) (unit * random.LogBetween(0.2, 1.0))

    let beside () =
        let inputs = centers (random.Next(2, 60)) 0.0 (4.0 * unit) (fun c -> Kernel.cauchy c unit)
        Model.withBand (band random truth inputs (random.LogBetween(1e-4, 0.3)))

    let model =
        correlatorModel random period
        |> Model.withSupport (threshold random unit)
        |> Model.assuming (if random.Chance 0.7 then envelope random truth unit else sumRule truth)
        |> sometimes random 0.3 beside

    truth,
    times,
    0.0,
    List.fold (fun model _ -> Model.assuming (limitOn random truth (peak ())) model) model [ 1 .. random.Next 4 ]

let kinds =
    [| "staggered", staggered
       "gapped", gapped
       "fermion", fermion
       "Matsubara", matsubara
       "boson", boson
       "assuming", assuming |]

/// The model goes by the seed's remainder, as in `kinds`.
let example seed =
    let random = Random seed
    let unit, weight = Math.ScaleB(1.0, random.Next(-8, 12)), Math.ScaleB(1.0, random.Next(-80, 80))
    let name, make = kinds[seed % kinds.Length]
    let truth, points, sign, model = make random unit weight
    let size, data = measure random truth points sign (Model.withInverseSpacing unit model)

    { Kind = $"{name} from {points[0]}, {size}"
      Data = data
      Truth = truth
      Unit = unit
      Start = if model.Propagation.IsFermion || model.Propagation.IsMatsubara then -3.0 else 0.0 }

/// A peak for ρ₊, and for staggered data often one for ρ₋.
let targets (random: Random) example =
    let peak () =
        (if random.Chance 0.8 then Kernel.gaussian else Kernel.cauchy)
            (example.Unit * random.Between(example.Start, 3.0))
            (example.Unit
             * (if random.Chance 0.1 then random.LogBetween(1e-4, 1e-2) else random.LogBetween(0.05, 1.0)))

    peak (), (if example.Data.Oscillation.IsSome && random.Chance 0.4 then Some(peak ()) else None)

let boundBoth data (target, oscillating) =
    Bounds.scanBothByWith (ScanOptions()) Method.sip data [] target oscillating
    |> Result.map (fun scan -> scan.Rows[0])

/// The truth's value to forty digits.
let exactValue (truth: Spectrum) (bound: Bound) =
    match truth.Oscillating, bound.OscillatingTarget with
    | Some second, Some target -> Precise.smear truth bound.Target + Precise.smear second target
    | _ -> Precise.smear truth bound.Target
