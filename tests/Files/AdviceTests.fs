/// Each fault is put into mock data, and the advice must name the option that undoes it.
module Spectral.Kernels.Files.Tests.AdviceTests

open Expecto
open Spectral.Kernels.Files

let private saved (width: int) (correlator: float -> float) : string =
    Disk.saveRows (Mock.noisy 7 200 width 0.02 correlator)

let private contact (t: float) : float = if t = 1.0 then 0.5 else 1.0

let private oscillating (t: float) : float =
    Mock.decaying t + 0.4 * cos (System.Math.PI * t) * exp (-0.45 * t)

let private faults: (string * ReadOptions * (unit -> string) * string) list =
    [ "a contact term", defaults, (fun () -> saved 13 (fun t -> contact t * Mock.decaying t)), "try --times 2:12."
      "a rise", defaults, (fun () -> saved 24 (Mock.periodic 24.0)), "try --period 24."
      "a rise within the times",
      ReadOptions(Times = TimeRange(2.0, 20.0)),
      (fun () -> saved 24 (Mock.periodic 24.0)),
      "try --period 24 --times 2:12."
      "a fold", ReadOptions(FirstTime = 0), (fun () -> saved 13 (Mock.periodic 24.0)), "try --period 24."
      "a fold whose first time is not known",
      defaults,
      (fun () -> saved 12 (fun t -> Mock.periodic 24.0 (t + 1.0))),
      "--period, and the time of the first column with --first-time."
      "a source at time 1 with a contact term",
      defaults,
      (fun () -> saved 13 (fun t -> Mock.decaying (abs (t - 1.0)) * (if t = 1.0 then 0.7 else 1.0))),
      "peak at time 1"
      "an oscillation of the other sign",
      ReadOptions(Oscillating = -1),
      (fun () -> saved 17 oscillating),
      "try --oscillating 1."
      "an assumption that the data contradict",
      ReadOptions(Assume = [| "rho[laplace(1)] <= 0.1" |]),
      (fun () -> saved 13 Mock.decaying),
      "not together with --assume 'rho[laplace(1)] <= 0.1'"
      "a state in a gap of the support",
      ReadOptions(Supports = [| EnergyRange(0.0, 0.2); EnergyRange(0.6, infinity) |]),
      (fun () -> saved 13 Mock.decaying),
      "try --support 0:inf."
      "a fold that starts at time 1",
      ReadOptions(Period = 24.0),
      (fun () -> Disk.saveRows (Mock.fromOne (Mock.noisy 7 200 13 0.002 (Mock.periodic 24.0)))),
      "try --first-time 1."
      "an oscillation", defaults, (fun () -> saved 17 oscillating), "try --oscillating 1."
      "a boundary",
      defaults,
      (fun () -> saved 17 (fun t -> Mock.decaying t * (if t > 13.0 then 0.5 ** (t - 13.0) ** 2.0 else 1.0))),
      "try --times 1:12."
      "a sign", defaults, (fun () -> saved 13 (fun t -> -Mock.decaying t)), "try --scale -1."
      "three at once",
      defaults,
      (fun () -> saved 24 (fun t -> -contact(min t (24.0 - t)) * Mock.periodic 24.0 t)),
      "try --scale -1 --period 24 --times 2:12."
      "a state below the support",
      ReadOptions(Support = EnergyRange(0.6, infinity)),
      (fun () -> saved 13 Mock.decaying),
      "try --support 0:inf."
      "jackknife samples",
      defaults,
      (fun () -> Disk.saveRows (Mock.jackknife (Mock.noisy 7 200 13 0.02 Mock.decaying))),
      "try --samples jackknife"
      "a negative band",
      defaults,
      (fun () -> Disk.save "kernel,center,width,lower,upper\ncauchy,1,1,-2,-1\n"),
      "try --scale -1."
      "a band in conflict",
      defaults,
      (fun () -> Disk.save "kernel,center,width,lower,upper\ncauchy,1,1,1,2\ncauchy,1,1,3,4\n"),
      "one spectrum" ]

[<Tests>]
let tests: Test =
    testList
        "advice"
        [ test "none where a spectrum fits" {
              Expect.isEmpty ((read defaults (saved 13 Mock.decaying)).Advise()) "advice"
          }

          for name, options, file, expected in faults do
              test name { mentions [ expected ] ((read options (file ())).Advise() |> String.concat "\n") }

          test "nothing is to be tried where a contact term and an oscillation both explain the data" {
              let path = saved 13 (fun t -> Mock.decaying t - 6.0 * cos (System.Math.PI * t) * exp (-2.2 * t))
              let advice = String.concat " " ((read defaults path).Advise())
              mentions [ "all times fit with --oscillating -1"; "later times fit with --times" ] advice
              Expect.isFalse (advice.Contains "try --") advice
          }

          test "precise staggered samples are not advised to be jackknife samples" {
              let set = read defaults (Disk.saveRows (Mock.noisy 7 200 17 0.003 oscillating))
              let advice = String.concat " " (set.Advise())
              mentions [ "try --oscillating 1." ] advice
              Expect.isFalse (advice.Contains "jackknife") advice
          }

          test "it leaves the data as they are" {
              let rows = Mock.scaled -1.0 Mock.samples
              let set = read defaults (Disk.saveRows rows)
              Expect.isNonEmpty (set.Advise()) "advice"
              isMeanOf (Mock.fromOne rows) set.Data
          } ]
