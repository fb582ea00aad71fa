module Spectral.Kernels.TransformTests.CompositionTests

open System
open Expecto
open FsCheck
open FsCheck.FSharp
open Spectral.Kernels

type private Compose<'T> = 'T -> 'T -> 'T

/// Three steps of rising width, so that each has a transition kernel. Any of them may be cut off.
let private chains: Gen<Transform * Transform * Transform> =
    gen {
        let! smearing = Gen.elements [ Family.cauchy; Family.gaussian; Family.voigt 0.5 ]
        let! a, b, c, d = Gen.four (between 0.2 0.6)

        let step (source: float) (target: float) =
            let plain = Transform.between (smearing source) (smearing target)
            let cutoffs = Gen.elements [ Cutoff.Hard; Cutoff.Smooth ]

            Gen.oneof
                [ Gen.constant plain
                  Gen.map2 (fun kind at -> Transform.cutOff kind at plain) cutoffs (between 1.0 4.0) ]

        return! Gen.zip3 (step a (a + b)) (step (a + b) (a + b + c)) (step (a + b + c) (a + b + c + d))
    }

let private threeKernels: Kernel list = List.map Kernel.laplace [ 1.0; 2.0; 3.0 ]

let private matrixOf (rows: float list list) : DiscreteMap =
    DiscreteMap.create threeKernels threeKernels rows

let private matrices: Gen<DiscreteMap * DiscreteMap * DiscreteMap> =
    between -2.0 2.0 |> Gen.listOfLength 3 |> Gen.listOfLength 3 |> Gen.map matrixOf |> Gen.three

let private kernelValues (transform: Transform) : float list =
    List.map (transition 0.5 transform).Value (evenly -2.0 3.0 11)

let private weightsOf (matrix: DiscreteMap) : float list = List.ofSeq (Seq.collect id matrix.Rows)

let private agree (first: float list) (second: float list) : bool =
    List.forall2 (fun a b -> abs (a - b) <= 1e-9) first second

/// Each end's identity, put before or after a step, leaves the step's numbers as they are.
let private identityHolds
    (numbers: 'T -> float list)
    (identities: 'T -> 'T * 'T)
    (compose: Compose<'T>)
    (step: 'T, _, _)
    =
    let before, after = identities step
    [ compose before step; compose step after ] |> List.forall (numbers >> agree (numbers step))

let private associativityHolds (numbers: 'T -> float list) (compose: Compose<'T>) (a: 'T, b: 'T, c: 'T) =
    agree (numbers (compose (compose a b) c)) (numbers (compose a (compose b c)))

/// The law holds for the true composition, and the same cases expose each broken one.
let private lawWithFaults
    (name: string)
    (cases: Gen<'T * 'T * 'T>)
    (holds: Compose<'T> -> 'T * 'T * 'T -> bool)
    (compose: Compose<'T>)
    (broken: (string * Compose<'T>) list)
    : Test =
    let drawn = Gen.sampleWithSeed (Rnd 2026UL) 10 60 cases

    testList
        name
        [ test "holds" { Expect.all drawn (holds compose) name }
          for fault, wrong in broken do
              test $"fails where composition {fault}" { Expect.exists drawn (holds wrong >> not) name } ]

/// A composition with the right two ends, and whatever cutoffs the rule makes of the steps' own.
let private fusedWith (rule: Compose<(Cutoff * float) list>) (first: Transform) (second: Transform) : Transform =
    rule (List.ofSeq first.Cutoffs) (List.ofSeq second.Cutoffs)
    |> List.fold (fun map (kind, at) -> Transform.cutOff kind at map) (Transform.between first.Source second.Target)

let private transposed (matrix: DiscreteMap) : DiscreteMap =
    matrixOf (List.transpose [ for row in matrix.Rows -> List.ofSeq row ])

let private categoryLaws: Test list =
    let identities (step: Transform) =
        Transform.identity step.Source, Transform.identity step.Target

    let unit = matrixOf [ [ 1.0; 0.0; 0.0 ]; [ 0.0; 1.0; 0.0 ]; [ 0.0; 0.0; 1.0 ] ]

    let halving =
        "halves a cutoff", fusedWith (fun first second -> first @ [ for kind, at in second -> kind, 0.5 * at ])

    let repeating = "applies a cutoff twice", fusedWith (fun first second -> first @ first @ second)
    let transposing = "transposes a matrix", (fun first second -> first >=> transposed second)

    [ lawWithFaults
          "the identity changes no transition kernel"
          chains
          (identityHolds kernelValues identities)
          (>=>)
          [ "drops the first cutoffs", fusedWith (fun _ second -> second)
            "drops the second cutoffs", fusedWith (fun first _ -> first)
            halving
            repeating ]
      lawWithFaults
          "brackets change no transition kernel"
          chains
          (associativityHolds kernelValues)
          (>=>)
          [ halving; repeating ]
      lawWithFaults
          "the identity changes no weight"
          matrices
          (identityHolds weightsOf (fun _ -> unit, unit))
          (>=>)
          [ transposing ]
      lawWithFaults "brackets change no weight" matrices (associativityHolds weightsOf) (>=>) [ transposing ] ]

/// The two steps' kernels, convolved numerically, against the fused map's.
let private semigroup (name: string) (smearing: float -> Family) : Test =
    law $"the {name} semigroup" 30 (Gen.zip (Gen.three (between 0.3 1.5)) (between -3.0 3.0)) (fun ((a, b, c), d) ->
        let first, second =
            Transform.between (smearing a) (smearing (a + b)),
            Transform.between (smearing (a + b)) (smearing (a + b + c))

        let one, other = transition 0.0 first, transition 0.0 second

        near
            1e-9
            (overLine 3000 0.0 1.0 (fun y -> other.Value y * one.Value(d - y)))
            ((transition 0.0 (first >=> second)).Value d))

let private discretised (inputs: seq<Kernel>) (at: float list) (transform: Transform) : DiscreteMap =
    succeeded (DiscreteMap.ofTransform inputs at transform)

let private limitsOf (data: Data) : seq<float> * seq<float> =
    match data.Region with
    | Region.Box(lower, upper) -> lower, upper
    | Region.Ellipsoid _ -> failtest "not a band"

[<Tests>]
let tests: Test =
    testList
        "composition"
        [ semigroup "Cauchy" Family.cauchy
          semigroup "Gaussian" Family.gaussian

          testList "laws" categoryLaws

          test "a map can start from each family that two inputs share" {
              let inputs =
                  [ "cauchy(0,1)"; "cauchy(1,1)"; "cauchy(1,2)"; "gaussian(0,1)"; "laplace(1)"; "laplace(2,8)"; "w" ]

              let families = Family.ofInputs (List.map kernel inputs)
              Expect.sequenceEqual (Seq.map string families) [ "cauchy(1)"; "cauchy(any)"; "laplace" ] "families"
          }

          test "a fused map may exist where a step does not" {
              let sharpen = map "cauchy(2)" "cauchy(1)"
              Expect.isTrue sharpen.Existence.IsMissing "step"
              Expect.equal (sharpen >=> map "cauchy(1)" "gaussian(1)") (map "cauchy(2)" "gaussian(1)") "fused"
          }

          test "a regulated step keeps its cutoff through fusion" {
              let first = Transform.cutOff Cutoff.Smooth 2.0 (map "cauchy(2)" "cauchy(1)")
              let second = map "cauchy(1)" "gaussian(1)"
              let one, other = transition 0.0 first, transition 0.0 second
              let convolved = List.sum [ for y in evenly -300.0 300.0 3001 -> 0.2 * other.Value y * one.Value(0.6 - y) ]
              Expect.isTrue (first >=> second).Existence.IsRegulated "existence"
              near 1e-5 convolved ((transition 0.0 (first >=> second)).Value 0.6)
          }

          test "steps that do not meet cannot be composed" {
              let first, second = map "cauchy(2)" "cauchy(3)", map "cauchy(1)" "gaussian(1)"

              Expect.stringContains
                  (Expect.wantError (Transform.compose first second) "value")
                  "ends at cauchy(3)"
                  "reason"

              Expect.throwsT<ArgumentException> (fun () -> first >=> second |> ignore) "operator"
              let matrix = discretised [ Kernel.cauchy 0.0 2.0; Kernel.cauchy 1.0 2.0 ] [ 0.0; 1.0 ] first
              Expect.isError (DiscreteMap.compose matrix matrix) "matrices"
          }

          law
              "RK through the product of two discretised maps lies inside RK through each in turn"
              15
              (Gen.zip3 (between 0.5 2.0) (between 0.6 1.5) (between 0.5 2.5))
              (fun (width, sigma, frequency) ->
                  let data = toyBand [ width ] (evenly -8.0 12.0 61)
                  let toGaussian = Transform.between (Family.cauchy width) (Family.gaussian sigma)

                  let sharpen =
                      Transform.between toGaussian.Target (Family.gaussian (0.8 * sigma))
                      |> Transform.cutOff Cutoff.Hard frequency

                  let first = discretised data.Inputs (evenly -4.0 8.0 31) toGaussian
                  let second = discretised first.Outputs (evenly 0.0 5.0 6) sharpen
                  let lower, upper = (first >=> second).Split(limitsOf data)
                  let middleLower, middleUpper = first.Split(limitsOf data)
                  let outerLower, outerUpper = second.Split(middleLower, middleUpper)

                  for j in 0..5 do
                      Expect.isTrue
                          (outerLower[j] < lower[j] && lower[j] < upper[j] && upper[j] < outerUpper[j])
                          $"row {j}")

          test "a Tikhonov step fuses with an exact one, and the product proves a tighter bound than the steps" {
              let data = toyBand [ 2.0 ] (evenly -8.0 12.0 81)

              let sharpened =
                  succeeded (
                      Bounds.scanBy
                          (Method.withRegulator 0.01 Method.tikhonov)
                          data
                          (evenly -3.0 8.0 23)
                          (Smearing.cauchy 1.0)
                  )

              let first = DiscreteMap.ofScan Side.Upper sharpened
              let fused = first >=> discretised first.Outputs [ 2.5 ] (map "cauchy(1)" "gaussian(1)")
              let direct = boundBy (Method.coefficients fused.Rows) data 2.5 (Smearing.gaussian 1.0)

              let middle =
                  Data.band
                      first.Outputs
                      [ for row in sharpened.Rows -> row.LowerValue ]
                      [ for row in sharpened.Rows -> row.UpperValue ]

              contains (toy.Smear(Kernel.gaussian 2.5 1.0)) direct

              Expect.isLessThan
                  (widthOf direct)
                  (widthOf (boundBy Method.rk middle 2.5 (Smearing.gaussian 1.0)))
                  "width"
          }

          test "a covariance is carried as KΣKᵀ" {
              let inputs = [ Kernel.laplace 1.0; Kernel.laplace 2.0 ]
              let matrix = DiscreteMap.create inputs inputs [ [ 1.0; 2.0 ]; [ 0.0; -1.0 ] ]

              Expect.equal
                  (matrix.Covariance(array2D [ [ 4.0; 1.0 ]; [ 1.0; 3.0 ] ]))
                  (array2D [ [ 20.0; -7.0 ]; [ -7.0; 3.0 ] ])
                  "matrix"
          } ]
