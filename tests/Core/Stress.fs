/// Random problems at the edges of what doubles can do, each with a known spectrum.
module Kernels.Tests.Stress

open System
open Expecto
open Spectral.Kernels
open Kernels.Tests.Problems

[<NoComparison>]
type Trial =
    {
        Kind: string
        Data: Data
        Target: Kernel
        Oscillating: Kernel option
        /// None where χ₀² was cut down to just above its least value, which leaves the truth out.
        Truth: Spectrum option
    }

let private correlatorTrial (random: Random) truth unit =
    let count = int (random.LogBetween(4.0, 129.0))
    let first, error = (if random.Chance 0.7 then 1 else random.Next(0, 9)), random.LogBetween(1e-9, 1e-1)
    let period = if random.Chance 0.4 then Some(float (2 * (first + count - 1)) / unit) else None

    let twin =
        if random.Chance 0.1 then
            [ (float first + 1.0 + random.LogBetween(1e-9, 1e-3)) / unit ]
        else
            []

    let make = period |> Option.map Kernel.periodicLaplace |> Option.defaultValue Kernel.laplace
    let inputs = [ for t in first .. first + count - 1 -> float t / unit ] @ twin |> List.map make |> Array.ofList
    $"{count} times from {first}, error %.1e{error}", correlator random truth inputs error (random.Between(0.3, 0.99))

let private bandTrial (random: Random) truth unit =
    let count, width = int (random.LogBetween(4.0, 150.0)), unit * random.LogBetween(0.1, 2.0)

    let error =
        if random.Chance 0.1 then
            random.LogBetween(1e-16, 1e-15)
        else
            random.LogBetween(1e-9, 0.5)

    let count = if error < 1e-11 then min count 30 else count
    let along make = centers count -unit (4.0 * unit) make

    let name, distinct =
        match random.Next 6 with
        | 0 -> "Gaussian", along (fun c -> Kernel.gaussian c width)
        | 1 -> "Laplace", times 1 (min count 48) unit
        | 2 ->
            "mixed",
            along (fun c ->
                (if random.Chance 0.5 then Kernel.cauchy else Kernel.gaussian) c (width * random.Between(1.0, 3.0)))
        | 3 ->
            "nearly doubled",
            along (fun c -> [| Kernel.cauchy c width; Kernel.cauchy (c + 1e-9 * unit) width |]) |> Array.concat
        | _ -> "Cauchy", along (fun c -> Kernel.cauchy c width)

    let inputs = if random.Chance 0.15 then Array.append distinct distinct[.. count / 2] else distinct
    let oneSided = if random.Chance 0.2 then random.Between(0.1, 0.9) else 0.0

    let openOneSide (low, high) =
        if not (random.Chance oneSided) then low, high
        elif random.Chance 0.5 then low, infinity
        else -infinity, high

    let lower, upper = inputs |> Array.map (limits random truth error >> openOneSide) |> Array.unzip

    $"{inputs.Length} {name} rows of width %.2g{width / unit}, error %.1e{error}, %.1f{oneSided} one-sided",
    Data.band inputs lower upper

let private barelyConsistent (random: Random) (data: Data) =
    match data.Region, Bounds.check data with
    | Region.Ellipsoid(values, covariance, _), Ok fit when fit.BestChi2.Value > 0.01 ->
        Data.ellipsoid
            data.Inputs
            values
            (array2D covariance)
            (fit.BestChi2.Value * (1.0 + random.LogBetween(1e-5, 1e-2)))
        |> Data.withSupport data.Support.Low data.Support.High
        |> Some
    | _ -> None

let trial seed =
    let random = Random seed
    let unit, weight = random.LogBetween(1e-3, 1e4), random.LogBetween(1e-30, 1e30)
    let truth = spectrum random unit weight
    let kind, data = (if random.Chance 0.55 then correlatorTrial else bandTrial) random truth unit
    let low = if random.Chance 0.5 then 0.0 else 0.19 * unit
    let data = Data.withSupport low (if random.Chance 0.7 then infinity else unit * random.LogBetween(3.0, 30.0)) data
    let center = unit * (if random.Chance 0.1 then random.Between(-20.0, 60.0) else random.Between(0.0, 3.0))
    let width = unit * (if random.Chance 0.15 then random.LogBetween(1e-7, 1e-2) else random.LogBetween(0.05, 1.0))

    let target =
        (if random.Chance 0.7 then Kernel.gaussian
         elif random.Chance 0.7 then Kernel.cauchy
         else Kernel.principalValue)
            center
            width

    match (if random.Chance 0.1 then barelyConsistent random data else None) with
    | Some tight ->
        { Kind = kind + ", barely consistent"
          Data = tight
          Target = target
          Oscillating = None
          Truth = None }
    | None ->
        { Kind = kind
          Data = data
          Target = target
          Oscillating = None
          Truth = Some truth }

let modelTrial seed =
    let example = ModelProblems.example seed
    let target, oscillating = ModelProblems.targets (Random(-seed - 1_000_000)) example

    { Kind = example.Kind
      Data = example.Data
      Target = target
      Oscillating = oscillating
      Truth = Some example.Truth }

[<RequireQualifiedAccess>]
type Outcome =
    | Tight
    | AtRoundingFloor
    | Infinite of reason: string
    | Loose of share: float
    | Wrong of fault: string

/// No sum of these coefficients times the data can be trusted beyond a few hundred roundings of its terms.
let roundingFloor (data: Data) (certificate: Certificate) =
    let size i =
        if data.Blocks.Upper[i] < infinity then
            abs data.Blocks.Upper[i]
        else
            max data.Blocks.Lower[i] 0.0

    1e-13 * (certificate.Coefficients |> Seq.mapi (fun i c -> (abs c + 1e-290) * size i) |> Seq.sum)
    + 1e-290

/// A positive target is at least zero, and a correlator limits a Gaussian within its reach.
let private mustBeFinite trial side =
    match trial.Target.Expression, trial.Data.Region with
    | Expression.Call((Name.Gaussian | Name.Cauchy), _), _ when side = Side.Lower -> true
    | _ when trial.Oscillating |> Option.exists (string >> _.StartsWith("cauchy")) -> false
    | Expression.Call(Name.Gaussian, [ Expression.Number center; Expression.Number width ]), Region.Ellipsoid _ ->
        trial.Data.Inputs[0].Value(abs center + 10.0 * width) > 1e-100
    | _ -> false

let private judge trial (bound: Bound) side limit =
    let verifier = Verifier trial.Data
    let width = bound.UpperValue - bound.LowerValue

    match limit with
    | Limit.Sampled _ -> Outcome.Wrong "sampled"
    | Limit.Unbounded reason when reason.Contains "proved" || reason.Contains "decided" -> Outcome.Wrong reason
    | Limit.Unbounded reason when mustBeFinite trial side -> Outcome.Wrong reason
    | Limit.Unbounded reason -> Outcome.Infinite reason
    | Limit.Proved(value, certificate) ->
        let scale = if width < infinity then width else abs value

        let witnessed =
            certificate.Witness
            |> Option.map (fun w -> verifier.WitnessOfBoth(trial.Target, trial.Oscillating, w.Spectrum, w.Value))

        match
            verifier.LimitOfBoth(trial.Target, trial.Oscillating, side, value, certificate.Coefficients),
            witnessed,
            certificate.Witness
        with
        | Error fault, _, _
        | _, Some(Error fault), _ -> Outcome.Wrong fault
        | _, _, Some witness when witness.Gap <= 1e-4 * scale -> Outcome.Tight
        | _, _, Some witness when witness.Gap <= roundingFloor trial.Data certificate -> Outcome.AtRoundingFloor
        | _, _, Some witness -> Outcome.Loose(witness.Gap / scale)
        | _, _, None -> Outcome.Loose infinity

let private holdsTruth trial (bound: Bound) =
    trial.Truth
    |> Option.forall (fun truth ->
        let plain = truth.Value(trial.Data, bound.Resolved)
        let clear = bound.LowerValue < plain - 1e-6 * abs plain && plain + 1e-6 * abs plain < bound.UpperValue
        let exact = lazy (ModelProblems.exactValue truth bound)

        clear
        || bound.LowerValue <= Precise.below exact.Value && Precise.above exact.Value <= bound.UpperValue)

/// The outcome of each side.
let private outcomesOf trial (found: Result<Bound, BoundsError>) =
    match found with
    | Error error -> [ Outcome.Wrong(string error) ]
    | Ok bound when not (holdsTruth trial bound) -> [ Outcome.Wrong $"{bound} excludes the truth" ]
    | Ok bound -> [ judge trial bound Side.Lower bound.Lower; judge trial bound Side.Upper bound.Upper ]

let outcomes trial =
    outcomesOf trial (ModelProblems.boundBoth trial.Data (trial.Target, trial.Oscillating))

/// The same at the end of a short, dense scan, in which each bound starts from what the ones before it found.
let outcomesInScan trial =
    match trial.Target.Expression, Problem.ofData trial.Data with
    | Expression.Call(name, [ Expression.Number center; Expression.Number width ]), Ok problem ->
        let targetsAt (stepsBack: int) =
            let moved = center - 0.003 * width * float stepsBack

            ReleasedTargets.ofKernels
                trial.Data
                (kernel $"{fst (Name.signature name)}({moved},{width})")
                trial.Oscillating

        let run = Run(Problem.forTarget (targetsAt 4).Numerator problem)
        let choose target signs = run.Limits(target, signs)

        outcomesOf
            trial
            (Ok(List.last [ for stepsBack in 4..-1..0 -> Prepared.chosen choose None (targetsAt stepsBack) ]))
    | _ -> outcomes trial

/// Runs these seeds, prints each that falls short and then the totals, and says whether the run passes. One in five
/// is solved in a scan.
let run (report: string -> unit) (trial: int -> Trial) first count =
    let all =
        [| first .. first + count - 1 |]
        |> Array.Parallel.collect (fun seed ->
            let trial = trial seed
            let found = if seed % 5 = 1 then outcomesInScan trial else outcomes trial

            if found |> List.exists (fun outcome -> outcome.IsWrong || outcome.IsLoose) then
                report $"{seed}: {trial.Kind}, {trial.Target} {trial.Oscillating} from {trial.Data}: %0A{found}"

            Array.ofList found)

    let total (test: Outcome -> bool) = all |> Seq.filter test |> Seq.length
    let loose, wrong, infinite = total _.IsLoose, total _.IsWrong, total _.IsInfinite

    report
        $"{all.Length} bounds: {total _.IsTight} tight, {total _.IsAtRoundingFloor} at the rounding floor, {infinite} infinite, {loose} loose, {wrong} wrong"

    wrong = 0 && 100 * loose <= all.Length - infinite

[<Tests>]
let tests =
    testList
        "stress"
        [ test "hard random problems give proved, tight bounds that hold the truth" {
              let lines = Collections.Concurrent.ConcurrentQueue()
              Expect.isTrue (run lines.Enqueue trial 0 200) (String.concat "\n" lines)
          }

          test "so do random problems of every model" {
              let lines = Collections.Concurrent.ConcurrentQueue()
              Expect.isTrue (run lines.Enqueue modelTrial 0 240) (String.concat "\n" lines)
          }

          for seed, kind in
              [ 2944, "a far atom that only rows without an upper limit see"
                3807, "a state just above the start of the support"
                3872, "a band narrower than the rounding of its kernels"
                4175, "nearly doubled rows on which the simplex cycles"
                7233, "a lone lower limit far below what its row can reach" ] do
              test $"the truth is bounded with {kind}" {
                  Expect.isEmpty (outcomes (trial seed) |> List.filter _.IsWrong) "faults"
              }

          for seed, kind, cause in
              [ 888, "the slowest input cancels between the two parts", "than every input"
                3736, "the slowest input has no upper limit", "no input with an upper limit holds" ] do
              test $"an infinite bound on a Cauchy target blames the tail where {kind}" {
                  match outcomes (modelTrial seed) with
                  | [ _; Outcome.Infinite reason ] ->
                      Expect.stringContains reason cause "the cause"
                      Expect.stringContains reason "at high energy" "the place"
                  | found -> failtest $"%A{found}"
              } ]
