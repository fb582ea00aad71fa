/// Correlator matrices: known spectra, the laws of a change of basis, and certificates that are wrong by a hair.
module Kernels.Tests.MatrixTests

open System
open Expecto
open FsCheck.FSharp
open Spectral.Kernels
open Kernels.Tests.Generators
open Kernels.Tests.Problems

let private threshold = Model.withSupport (SupportUnion.interval 0.15 infinity)
let private times = [ 1.0 .. 6.0 ]

let private bound data asked =
    (Solve.bounds (ScanOptions()) data [] asked |> orFail).Rows[0]

let private width (row: Bound) = row.UpperValue - row.LowerValue

let private states (random: Random) size =
    let energies = Array.init (size + 3) (fun k -> 0.3 + 0.35 * float k + random.Between(0.0, 0.2))

    Spectrum.OfMatrix(
        energies,
        Array.map (fun _ -> 1.0) energies,
        [ for _ in energies -> Array.init size (fun _ -> random.Normal()) ]
    )

let private element (truth: Spectrum) (row, column) (kernel: Kernel) =
    Seq.map2
        (fun energy (v: Collections.Generic.IReadOnlyList<float>) -> v[row] * v[column] * kernel.Value energy)
        truth.Energies
        truth.Vectors
    |> Seq.sum

/// The values, their covariance and χ₀², for a spectrum and perhaps an oscillating one.
let private noisyValues
    (random: Random)
    (model: Model)
    error
    (points: float list)
    (truth: Spectrum)
    (second: Spectrum option)
    =
    let rows =
        [| for time in points do
               for indices in Model.elements model -> time, (Model.inputs [ time ] model)[0], indices |]

    let value (time, input, indices) =
        element truth indices input
        + Option.fold (fun _ own -> cos (Math.PI * time) * element own indices input) 0.0 second

    let size (_, input, (row, column)) =
        sqrt (element truth (row, row) input * element truth (column, column) input)

    noisy random (Array.map value rows) (Array.map size rows) error 0.6

let private measured random model error truth =
    let values, covariance, chi2 = noisyValues random model error times truth None
    Model.ellipsoid times values covariance chi2 model

let private expectSound data (truth: float) (row: Bound) =
    Expect.isTrue
        (row.IsProved && row.LowerValue <= truth && truth <= row.UpperValue && width row < infinity)
        $"{truth} in {row}"

    Expect.isOk (Verifier(data).Bound row) "the certificates hold"

let private expectTight data (row: Bound) =
    for limit in [ row.Lower; row.Upper ] do
        let witness = (certificateOf limit).Witness.Value
        Expect.isOk (Verifier(data).WitnessOf(row.Resolved, witness.Spectrum, witness.Value)) "the witness fits"
        Expect.isLessThan witness.Gap (1e-3 * width row) $"a spectrum comes near each end of {row}"

let private expectAlike (first: Bound) (second: Bound) =
    for a, b in [ first.LowerValue, second.LowerValue; first.UpperValue, second.UpperValue ] do
        Expect.isLessThan (abs (a - b)) (1e-3 * width first) $"{first} and {second}"

let private peak (random: Random) =
    Kernel.gaussian (random.Between(0.4, 1.2)) (random.Between(0.15, 0.4))

let private laws =
    [ forAll "a known spectrum lies inside tight bounds" 10 seeds (fun seed ->
          let random = Random seed
          let size, target = random.Next(2, 5), peak random
          let truth, indices = states random size, (random.Next size, random.Next size)

          let model =
              (if random.Chance 0.5 then Model.periodic 16.0 else Model.vacuum) |> threshold |> Model.matrix size

          let data = measured random model (random.LogBetween(1e-4, 1e-2)) truth
          let row = bound data (Quantity.rho target |> Quantity.element (fst indices) (snd indices))
          expectSound data (element truth indices target) row
          expectTight data row)

      forAll "a change of operator basis changes no bound" 6 seeds (fun seed ->
          let random, model = Random seed, Model.vacuum |> threshold |> Model.matrix 2
          let values, covariance, chi2 = noisyValues random model 1e-3 times (states random 2) None
          let a, b, c, d = 1.0, random.Between(-0.7, 0.7), 1e9 * random.Between(-0.7, 0.7), 1e9

          // The new operators are a·O₀ + b·O₁ and c·O₀ + d·O₁, and this is what they make of each time's three elements.
          let block =
              array2D [ [ a * a; 2.0 * a * b; b * b ]; [ a * c; a * d + b * c; b * d ]; [ c * c; 2.0 * c * d; d * d ] ]

          let mixed (old: int -> float) i =
              Seq.sum (Seq.init 3 (fun k -> block[i % 3, k] * old (i - i % 3 + k)))

          let turned =
              Array2D.init values.Length values.Length (fun i j ->
                  mixed (fun k -> mixed (fun l -> covariance[k, l]) j) i)

          let target = Quantity.rho (peak random)

          expectAlike
              (bound (Model.ellipsoid times values covariance chi2 model) (Quantity.projection [ a; b ] target))
              (bound
                  (Model.ellipsoid times (Array.init values.Length (mixed (Array.get values))) turned chi2 model)
                  (Quantity.element 0 0 target)))

      forAll "a 1 × 1 matrix is the scalar" 4 seeds (fun seed ->
          let random = Random seed

          let data, target =
              measured random (Model.vacuum |> threshold |> Model.matrix 1) 1e-3 (states random 1), peak random

          expectAlike
              (Bounds.bound data (4.0 * target) |> orFail)
              (bound data (Quantity.rho target |> Quantity.projection [ -2.0 ])))

      forAll "with the same radius, more operators never widen an interval" 6 seeds (fun seed ->
          let random = Random seed
          let data = measured random (Model.vacuum |> threshold |> Model.matrix 3) 1e-3 (states random 3)
          let target = Quantity.rho (peak random) |> Quantity.element 0 0

          let withOperators count =
              let kept = [ 0 .. data.Inputs.Count - 1 ] |> List.filter (fun i -> snd data.Elements[i] < count)
              bound (Data.subset kept data |> Data.withElements count [ for i in kept -> data.Elements[i] ]) target

          for fewer, more in List.pairwise (List.map withOperators [ 1; 2; 3 ]) do
              let room = 1e-3 * width fewer

              Expect.isTrue
                  (more.LowerValue >= fewer.LowerValue - room && more.UpperValue <= fewer.UpperValue + room)
                  $"{more} in {fewer}") ]

let private models =
    let random = Random 5
    let truth, target = states random 2, Kernel.gaussian 0.7 0.3
    let offDiagonal = Quantity.element 0 1

    [ for name, model in
          [ "a union of supports",
            Model.vacuum |> Model.withSupport (SupportUnion.ofParts [ 0.25, 0.55; 0.6, infinity ])
            "a fermion", Model.fermion 8.0
            "a boson", Model.boson 16.0
            "an assumption",
            Model.vacuum
            |> threshold
            |> Model.assuming (Assumption.parse "rho(1,0)[laplace(1.5)] <= 50" |> orFail) ] do
          test $"a matrix with {name} holds the truth" {
              let data = measured (Random 1) (Model.matrix 2 model) 1e-3 truth
              expectSound data (element truth (0, 1) target) (bound data (offDiagonal (Quantity.rho target)))
          }

      for first in [ 1.0; 2.0 ] do
          test $"a staggered matrix from time {first} holds the truth" {
              let model = Model.vacuum |> threshold |> Model.staggered StaggeredSign.Plus |> Model.matrix 2
              let points, second = [ first .. 9.0 ], states (Random 6) 2
              let values, covariance, chi2 = noisyValues (Random 2) model 1e-3 points truth (Some second)
              let data = Model.ellipsoid points values covariance chi2 model
              expectSound data (element truth (0, 1) target) (bound data (offDiagonal (Quantity.rho target)))
          }

      test "a sum over time and a ratio of elements hold the truth" {
          let data = measured (Random 3) (Model.vacuum |> threshold |> Model.matrix 2) 1e-4 truth
          let parsed text = Quantity.parse text |> orFail

          expectSound
              data
              (element truth (0, 1) (kernel "exp(-w)/(1-exp(-w))^2"))
              (bound data (parsed "rho(0,1)[sum(t)]"))

          let ratio = element truth (0, 1) target / element truth (1, 1) target
          expectSound data ratio (bound data (parsed $"rho(0,1)[{target}] / rho(1,1)[{target}]"))
      }

      test "a kernel that decays slowly needs a limit on its own operator" {
          let model, slow = Model.vacuum |> threshold |> Model.matrix 2, Kernel.cauchy 0.7 0.3
          let held = Model.assuming (Assumption.atMost 100.0 (kernel "1") |> Assumption.onElement 0 0) model

          let on model row column =
              bound (measured (Random 4) model 1e-3 truth) (Quantity.rho slow |> Quantity.element row column)

          Expect.stringContains (reasonOf (on model 0 1).Upper) "decays more slowly" "off the diagonal"
          Expect.stringContains (reasonOf (on held 1 1).Upper) "decays more slowly" "another operator"
          expectSound (measured (Random 4) held 1e-3 truth) (element truth (0, 0) slow) (on held 0 0)
      }

      test "a matrix that is not positive gives a proved conflict on the operators at fault" {
          let model = Model.vacuum |> Model.matrix 3

          let values =
              [| for t in times do
                     for size in [ 1.0; 0.2; 1.1; 1.0; 0.1; 1.0 ] -> size * exp (-0.5 * t) |]

          let covariance =
              Array2D.init values.Length values.Length (fun i j -> if i = j then (1e-3 * values[i]) ** 2.0 else 0.0)

          let data = Model.ellipsoid times values covariance 50.0 model

          match Solve.fit data with
          | Error(BoundsError.NoFit conflict) ->
              Expect.isOk (Verifier(data).Conflict conflict.Coefficients.Value) "the certificate"

              Expect.sequenceEqual
                  [ for i in conflict.Inputs -> data.Elements[i] ]
                  [ 0, 0; 0, 2; 2, 2 ]
                  "one time of two operators"
          | other -> failtest $"{other}"
      } ]

/// Whether Σλφ − κ is proved to be semidefinite, for rows without limits.
let private majorises
    (support: float * float)
    (inputs: string list)
    (size: int)
    (coefficients: float list)
    (text: string)
    =
    let elements = Model.elements (Model.matrix size Model.vacuum)

    let kernels =
        [ for input in inputs do
              for _ in elements -> kernel input ]

    let data =
        Data.band kernels (List.map (fun _ -> -1.0) kernels) (List.map (fun _ -> 1.0) kernels)
        |> Data.withElements size (List.collect (fun _ -> List.ofArray elements) inputs)
        |> Data.withSupports (SupportUnion.ofParts [ support ])

    let target = Target.resolve Truncation.slices data (Quantity.parse text |> orFail) |> orFail
    Verifier(data).LimitOf(target, None, Side.Upper, 1e300, coefficients).IsOk

let private certificates =
    [ // Every diagonal element and every 2 × 2 minor is positive. The least eigenvalue is 1 + 2c, along (1, 1, 1).
      for support in [ 0.0, infinity; 1.0, 2.0; 1.5, 1.5; 1e3, infinity ] do
          test $"a certificate that fails by a hair in a direction that no element shows is rejected on {support}" {
              let holds c scale =
                  majorises
                      support
                      [ "laplace(1)" ]
                      3
                      [ 1.0; 2.0 * c; 2.0 * c * scale; 1.0; 2.0 * c * scale; scale * scale ]
                      "rho(0,0)[0]"

              for scale in [ 1.0; 1e-30 ] do
                  Expect.isTrue (holds (-0.5 + 1e-9) scale) "a hair above"
                  Expect.isFalse (holds (-0.5 - 1e-13) scale) "a hair below"
          }

      // The margin is [[1, g], [g, 1]] with g = h·exp(−(ω − 1.3)²/0.02), so it fails near one energy once h > 1.
      test "a certificate that fails by a hair near one energy is rejected" {
          let holds (height: float) =
              majorises (0.0, infinity) [ "1" ] 2 [ 1.0; 0.0; 1.0 ] $"2*{height}*rho(0,1)[exp(-(w-1.3)^2/0.02)]"

          Expect.isTrue (holds (1.0 - 1e-9)) "a hair below"
          Expect.isFalse (holds (1.0 + 1e-13)) "a hair above"
      }

      // The diagonal is exp(−ω) and exp(−3ω), so the element between them may decay as exp(−2ω) and no more slowly.
      test "an element that fails only far out is rejected" {
          let holds (rate: float) =
              majorises
                  (0.0, infinity)
                  [ "laplace(1)"; "laplace(3)" ]
                  2
                  [ 1.0; 0.0; 0.0; 0.0; 0.0; 1.0 ]
                  $"rho(0,1)[laplace({rate})]"

          Expect.isTrue (holds 2.0) "the mean rate"
          Expect.isFalse (holds (2.0 - 1e-9)) "a hair slower"
      }

      test "inputs that differ only by the sign of a zero share no enclosure" {
          let inputs = [ "gaussian(2+max(-1,min(1,1/0)),0.1)"; "gaussian(2+max(-1,min(1,1/-0)),0.1)" ]

          let holds coefficients =
              majorises (2.9, 3.1) inputs 2 coefficients "rho(0,0)[gaussian(3,0.1)]"

          Expect.isTrue (holds [ 1.01; 0.0; 0.0; 0.0; 0.0; 0.0 ]) "the peak at 3"
          Expect.isFalse (holds [ 0.0; 0.0; 0.0; 1.01; 0.0; 0.0 ]) "the peak at 1"
      }

      test "zero bounds a projection of one sign, and no element off the diagonal" {
          let holds = majorises (0.0, infinity) [ "1" ] 2 [ 0.0; 0.0; 0.0 ]
          Expect.isTrue (holds "-rho<1,0.3>[gaussian(1,0.2)] - rho(1,1)[1]") "projections"
          Expect.isFalse (holds "-rho<1,0.3>[gaussian(1,0.2)] + 1e-20*rho(1,1)[1]") "one of the other sign"
          Expect.isFalse (holds "-rho(0,1)[gaussian(1,0.2)]") "an element"
      } ]

[<Tests>]
let tests = testList "matrices" (laws @ models @ certificates)
