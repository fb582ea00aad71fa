module Kernels.Tests.Generators

open System
open FsCheck.FSharp
open Spectral.Kernels
open type Spectral.Kernels.Formula

let seeds = Gen.choose (0, 1_000_000)

let uniform low high =
    seeds |> Gen.map (fun seed -> low + (high - low) * Random(seed).NextDouble())

let logUniform low high =
    uniform (log low) (log high) |> Gen.map exp

let signed generator =
    Gen.map2 (*) (Gen.elements [ -1.0; 1.0 ]) generator

/// Every named kernel. All exist at every positive energy.
let named =
    gen {
        let! a = uniform 0.1 3.0
        let! length = uniform 0.1 2.0
        let! s = logUniform 0.03 2.0
        let! t = Gen.choose (1, 20) |> Gen.map float
        let b = a + length

        return!
            Gen.elements
                [ gaussian (a, s)
                  cauchy (a, s)
                  pv (a, s)
                  cauchyLike (a, s, length)
                  laplace t
                  laplace (t, 40.0)
                  fermion (t, 20.0)
                  boson (t, 20.0)
                  window (a, b)
                  logisticWindow (a, b, s)
                  erfWindow (a, b, s)
                  smearGaussian (w * window (a, b), s)
                  smearCauchy (w * window (a, b), s)
                  hvp s
                  deltaAlpha a ]
    }

/// Formulas that exist at every positive energy, with every operation and function.
let rec formula depth : FsCheck.Gen<Kernel> =
    let constant = signed (logUniform 0.1 10.0)

    if depth = 0 then
        Gen.oneof [ named; Gen.constant w; Gen.map2 (fun c s -> (w - c) / s) (uniform 0.0 3.0) constant ]
    else
        gen {
            let! a = formula (depth - 1)
            let! b = Gen.choose (0, depth - 1) |> Gen.bind formula
            let! c = constant

            return!
                Gen.elements
                    [ a + b
                      a - b
                      c * a * b
                      -a / (abs c + b ** 2.0)
                      a ** 3.0
                      pi * a + c
                      exp (-(a ** 2.0))
                      exp (atan a)
                      exp (-abs c * sqrt w) * a
                      log (1.0 + a ** 2.0)
                      log (abs c + w) * a
                      sqrt (abs c + a ** 2.0)
                      (1.0 + w) ** (c / 4.0) * a
                      (2.0 + atan a) ** atan b
                      tanh (c * (w - 1.0)) * a
                      erf (c * (w - 1.0)) + a
                      erfc (4.0 * atan a)
                      sin (c * atan a)
                      cos (c * w) * a
                      sinh (atan a)
                      a / cosh (c * (w - 1.0))
                      sqrt (abs a) + b
                      Kernel.Min(a, b)
                      Kernel.Max(a, c)
                      sin (c * w) / w * a
                      (1.0 - tanh (c * w / 8.0) ** 2.0) * a
                      atan a ]
        }

/// Whether Σ coefficient·input ≥ target is proved from low to high, which may be equal.
let provesOn (low, high) (terms: (float * Kernel) list) (target: Kernel) =
    let inputs = Proof.Tables(Array.ofList (List.map snd terms))
    let combination = Proof.Combination.ofDense (Array.ofList (List.map fst terms))
    (Proof.Prover.majorises (Support.Between(low, high)) inputs combination 1.0 target).IsHolds
