/// The paper's figures, under its numbers.
module Paper.Figures

open Spectral.Kernels
open Spectral.Kernels.Plots
open Paper.Models
open Paper.Examples

let title: string =
    "W. I. Jay and M. Saccardi, “Kernel transformations and bounds for smeared spectral functions”: the figures, recomputed"

let private named (both: Both<'T>) : (string * 'T) list = [ "sip", both.Sip; "rk", both.Rk ]

let private toGaussian (width: float) : Transform =
    Transform.between (Family.cauchy width) (Family.gaussian 1.0)

let private levy: Transform = Transform.between Family.gaussianWidths (Family.cauchy 1.0)

let all () : Figure list =
    [ "1. Cauchy to Gaussian: the transition kernel",
      Plot.transitions 0.0 (evenly 601 -6.0 6.0) (List.map toGaussian [ 0.01; 0.5; 1.0; 1.5; 2.0 ])

      "2. Gaussian to Cauchy: the Lévy kernel", Plot.transitions 0.0 (evenly 601 0.0 6.0) [ levy ]

      "3. RK sign splitting, from Cauchy width 1.5",
      Plot.splitting (cauchyLower 1.5) (cauchyUpper 1.5) focus (evenly 601 -4.0 9.0) (toGaussian 1.5)
      |> Plot.withTruth toy

      "4. Cauchy to Gaussian: the best input width at x = 2.5",
      Plot.overWidths 0 CauchyToGaussian.widthScan.Value |> Plot.withTruth toy

      "5. Cauchy to Gaussian: the bands", Plot.bestWidths CauchyToGaussian.bands.Value |> Plot.withTruth toy

      "6a. Cauchy sharpening: the Tikhonov regulator ξ at x = 2.5",
      Plot.trials Sharpening.trials.Value |> List.exactlyOne |> Plot.withTruth toy

      "6b. Cauchy sharpening: the regulated kernel and its bias", Plot.proof 0 Sharpening.atFocus.Value.Rk

      "6b. Cauchy sharpening: the kernels of SIP", Plot.proof 0 Sharpening.atFocus.Value.Sip |> Plot.withTruth toy

      "6c. Cauchy sharpening: the bands", Plot.bands (named Sharpening.bands.Value) |> Plot.withTruth toy

      "7. The Lévy mixture: RK bounds at x = 2.5",
      Plot.splitting (gaussianLower focus) (gaussianUpper focus) focus (evenly 601 0.0 6.0) levy
      |> Plot.withTruth toy

      "8. The Lévy mixture: the bands",
      Plot.bands
          [ for name, scans in named LevyMixture.bands.Value do
                for scan in scans -> name, scan ]
      |> Plot.withTruth toy

      "9. A noisy correlator: Gaussian and Cauchy smearings of width 0.3",
      Plot.aroundTruth resonance [ "Gaussian", NoisyCorrelator.gaussian.Value; "Cauchy", NoisyCorrelator.cauchy.Value ] ]
    |> List.map (fun (heading, figure) -> Plot.withTitle $"Figure {heading}" figure)
