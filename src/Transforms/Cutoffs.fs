namespace Spectral.Kernels

/// How a Fourier symbol is cut off at the frequency T.
[<RequireQualifiedAccess>]
type Cutoff =
    /// 1 up to T, and 0 beyond.
    | Hard
    /// 1 up to T/2, then half a wave of a cosine down to 0 at 3T/2.
    | Smooth

namespace Spectral.Kernels.Transforms

open System
open System.Numerics
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// The transition kernels of maps whose symbol is cut off.
module internal Cutoffs =
    /// A target's transform about its centre is Factor(τ)·exp(−Decay(τ)). Factor turns no faster than exp(iτ·Radius),
    /// which is not known of a user's transform.
    [<NoEquality; NoComparison>]
    type Spectrum =
        { Center: float
          Radius: float option
          Decay: float -> float
          Factor: float -> Complex }

    /// The most e-folds, and the most radians of a wave, that one panel of the quadrature resolves.
    let private changePerPanel: float = 4.0

    /// exp(±this) is past the range of doubles.
    let private exponentRange: float = 745.0

    let private decay (symbol: Symbol) (tau: float) : float =
        symbol.Cauchy * tau + 0.5 * (symbol.Gaussian * tau) ** 2.0

    let private share (tau: float) (cutoff: Cutoff, at: float) : float =
        match cutoff with
        | Cutoff.Hard -> 1.0
        | Cutoff.Smooth -> if tau <= 0.5 * at then 1.0 else 0.5 + 0.5 * cos (Math.PI * (tau / at - 0.5))

    let private lastFrequency (cutoff: Cutoff, at: float) : float = if cutoff.IsHard then at else 1.5 * at

    /// The transform of a function that is smooth on each panel, and taken as zero outside them.
    let ofFunction (cuts: float[]) (f: float -> float) : Spectrum =
        let center = 0.5 * (cuts[0] + Array.last cuts)
        let about = cuts |> Array.map (fun cut -> cut - center)
        let cosine = Quadrature.oscillatory about (fun d -> Complex(f (center + d), 0.0))
        let sine = Quadrature.oscillatory about (fun d -> Complex(0.0, f (center + d)))

        { Center = center
          Radius = Some(Array.last about)
          Decay = fun _ -> 0.0
          Factor = fun tau -> Complex(cosine tau, sine tau) }

    /// Whether the target has a Fourier transform that is known.
    let applyTo (target: Shape) : bool =
        match target with
        | Shape.Smearing _
        | Shape.SmearedWindow _
        | Shape.Fourier _ -> true
        | Shape.SmoothWindow window -> window.Steps.Length = 2 && window.Strip > 0.0
        | _ -> false

    let spectrumOf (target: Shape) : Spectrum =
        match target with
        | Shape.Smearing(symbol, center, factor) ->
            { Center = center
              Radius = Some 0.0
              Decay = decay symbol
              Factor = fun _ -> factor * Symbol.phase symbol }
        | Shape.SmearedWindow(symbol, windowed, factor) ->
            let weight, cuts = Density.windowOf symbol windowed

            { ofFunction (Array.ofList cuts) (fun y -> factor * weight y) with
                Decay = decay symbol }
        | Shape.SmoothWindow window ->
            let term, (low, high) = Meaning.toTerm window.Whole, Density.extent window 0.0
            let step = Quadrature.graded [ for at in window.Steps -> at, window.Width ]

            let cuts =
                Quadrature.panels
                    (fun y -> min (step y) (if window.HasWeight then window.Strip else infinity))
                    []
                    low
                    high

            ofFunction cuts (fun y -> (Scaled.ofTerm y term).Value)
        | Shape.Fourier(transform, _, center) ->
            { Center = center; Radius = None; Decay = (fun _ -> 0.0); Factor = transform }
        | _ -> invalidOp "The target's Fourier transform is not known."

    /// K(α) = (1/π) Re ∫₀^∞ F(τ) κ̂(τ)/φ̂(τ) exp(iτα) dτ, with F the product of the cutoffs.
    let density (source: Symbol) (cutoffs: (Cutoff * float) list) (target: Spectrum) : Density =
        let last = cutoffs |> List.map lastFrequency |> List.min
        let exponent (tau: float) = decay source tau - target.Decay tau

        let rec shortened (tau: float) (length: float) =
            let efolds (share: float) =
                abs (exponent (tau + share * length) - exponent tau)

            if max (efolds 0.5) (efolds 1.0) > changePerPanel then
                shortened tau (0.5 * length)
            else
                length

        // Once the ratio has left the range of doubles for good, one panel takes the rest. Nothing is known of how fast
        // a user's transform turns, so its panels start short and grow with τ.
        let firstShare, panelGrowth = 1e-2, 0.25

        let step (tau: float) =
            match target.Radius with
            | _ when abs (exponent tau) > exponentRange && exponent last / exponent tau >= 1.0 -> last
            | Some radius -> shortened tau (min last (changePerPanel / radius))
            | None -> shortened tau (firstShare * min last (1.0 / Symbol.width source) + panelGrowth * tau)

        let ratio (tau: float) =
            let kept = List.fold (fun product cutoff -> product * share tau cutoff) 1.0 cutoffs
            kept * exp (exponent tau) * target.Factor tau / Symbol.phase source

        let corners =
            [ for cutoff, at in cutoffs do
                  if cutoff.IsSmooth then
                      0.5 * at ]

        let inverse = Quadrature.oscillatory (Quadrature.panels step corners 0.0 last) ratio
        Density.Spread((fun alpha -> inverse (alpha - target.Center) / Math.PI), [ target.Center, 1.0 / last ])
