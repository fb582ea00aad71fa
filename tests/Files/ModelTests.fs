/// What the options say of the spectrum reaches the data.
module Spectral.Kernels.Files.Tests.ModelTests

open System
open Expecto
open Spectral.Kernels
open Spectral.Kernels.Files

let private at (energy: float) (data: Data) : float list =
    [ for input in data.Inputs -> input.Value energy ]

let private fermion: ReadOptions = ReadOptions(Thermal = ThermalKind.Fermion)

/// One state at the energy 0.5, with 1/(iν − 0.5) = −(0.5 + iν)/(0.25 + ν²).
let private matsubara (sign: float) (frequencies: float list) : string =
    let row (nu: float) =
        Disk.row "," [ nu; -0.5 / (0.25 + nu * nu); -sign * nu / (0.25 + nu * nu); 1e-3 ]

    Disk.save ("frequency,re,im,error\n" + Disk.lines (List.map row frequencies))

let private odd: float list = [ for n in 0..3 -> float (2 * n + 1) * Math.PI / 10.0 ]

[<Tests>]
let tests: Test =
    testList
        "models"
        [ test "staggered data have a sign at each time, and a support for each part" {
              let options =
                  ReadOptions(
                      Period = 8.0,
                      Oscillating = -1,
                      Supports = [| EnergyRange(0.8, infinity); EnergyRange(0.35, 0.35) |],
                      OscillatingSupport = [| EnergyRange(1.0, 2.0) |]
                  )

              let data = (read options (Disk.saveRows Mock.ring)).Data
              Expect.sequenceEqual data.Oscillation.Value.Signs [ 1; -1; 1; -1 ] "the signs"
              Expect.equal $"{data.Supports} {data.Oscillation.Value.Support}" "0.35,0.8:inf 1:2" "the supports"
          }

          test "a fermion keeps every time from 0, unfolded, from a file as from arrays" {
              let file = read (ReadOptions(Thermal = ThermalKind.Fermion, Period = 7.0)) (Disk.saveRows Mock.samples)

              let arrays =
                  Correlator.ofSamples Sampling.Raw [ 0.0 .. 7.0 ] Mock.samples
                  |> Correlator.withModel (Model.fermion 7.0)
                  |> Correlator.toData 0.95

              for data in [ file.Data; arrays ] do
                  isMeanOf Mock.samples data
                  allNear 1e-13 [ for t in 0.0 .. 7.0 -> exp (0.5 * t) / (1.0 + exp 3.5) ] (at -0.5 data)
                  Expect.equal (string data.Supports) "-inf:inf" "the support"
          }

          test "a period beside a model must be the model's" {
              let periodic = Correlator.ofSamples Sampling.Raw [ 0.0 .. 7.0 ] Mock.ring |> Correlator.withPeriod 8.0

              let under (model: Model) =
                  periodic |> Correlator.withModel model |> Correlator.toData 0.95

              Expect.isSome (under (Model.periodic 8.0 |> Model.staggered StaggeredSign.Plus)).Oscillation "staggered"
              Expect.throwsT<ArgumentException> (fun () -> under Model.vacuum |> ignore) "another period"
          }

          test "a fermion's ends that add up to 1 in every sample are named" {
              Mock.samples
              |> Array.map (fun row -> Array.updateAt 7 (1.0 - row[0]) row)
              |> Disk.saveRows
              |> refused [ "singular"; "rho[1] = 1" ] (ReadOptions(Thermal = ThermalKind.Fermion, Period = 7.0))
          }

          test "a boson is folded" {
              let data = (read (ReadOptions(Thermal = ThermalKind.Boson, Period = 8.0)) (Disk.saveRows Mock.ring)).Data
              let folded = Mock.ring |> Array.map (fun row -> [| for t in 1..4 -> (row[t] + row[8 - t]) / 2.0 |])
              isMeanOf folded data
              allNear 1e-13 [ for t in 1.0 .. 4.0 -> 0.5 * cosh (0.5 * (t - 4.0)) / sinh 2.0 ] (at 0.5 data)
          }

          test "Matsubara values are their inputs at the state's energy, and conjugates count once" {
              for frequencies in [ odd; odd.Tail; List.map (~-) odd; List.map (~-) odd @ odd ] do
                  let data = (read fermion (matsubara 1.0 frequencies)).Data
                  let values, _, _ = ellipsoid data
                  allNear 1e-13 values (at 0.5 data)
                  Expect.equal values.Length (2 * min 4 frequencies.Length) "the rows"
          }

          test "Matsubara data of another kind or convention are refused" {
              refused [ "--thermal fermion" ] defaults (matsubara 1.0 odd)
              refused [ "line 2"; "--scale -1"; "sign of the frequencies" ] fermion (matsubara -1.0 odd)
              refused [ "line 2"; "index n" ] fermion (matsubara 1.0 [ 0.0; 1.0; 2.0 ])
              refused [ "line 3"; "odd multiple" ] fermion (matsubara 1.0 [ 0.6; 1.2; 1.8 ])
              refused [ "--period" ] (ReadOptions(Thermal = ThermalKind.Fermion, Period = 12.0)) (matsubara 1.0 odd)
              refused [ "no errors"; "--error-file" ] fermion (Disk.save "frequency,re,im\n1,2,3\n")
          }

          test "a band beside a correlator is a hard limit that no option of the correlator touches" {
              let band = Disk.save "kernel,center,width,lower,upper\ncauchy,1,1,0.25,0.75\n"
              let samples = Disk.saveRows (Array.transpose Mock.samples)
              let options = ReadOptions(Scale = 2.0, Axes = [| "time"; "sample" |], Assume = [| "rho[1] <= 9" |])

              for paths in [ [ band; samples ]; [ samples; band ] ] do
                  let set = DataReader.Read(paths, options)
                  isMeanOf (Mock.fromOne (Mock.scaled 2.0 Mock.samples)) set.Data
                  Expect.equal (limits set.Data.Band.Value) ([| 0.25 |], [| 0.75 |]) "the limits"

                  Expect.sequenceEqual
                      (Seq.skip 6 set.Labels)
                      [ "t = 7"; $"{band}, line 2"; "rho[1] <= 9" ]
                      "the labels"

                  Expect.equal set.Sources.Count 2 "the sources"

              let errors = Disk.save "kernel,center,width,value,error\ncauchy,1,1,0.5,0.25\n"
              refusedAll [ "lower and upper" ] defaults [ Disk.saveRows Mock.samples; errors ]
          } ]
