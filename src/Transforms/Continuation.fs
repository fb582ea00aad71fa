/// Undoes a smearing of an analytic kernel by evaluating the kernel off the real axis. Dividing a numerical Fourier
/// transform by the symbol would amplify its rounding errors without bound.
module internal Spectral.Kernels.Transforms.Continuation

open System
open System.Numerics
open Spectral.Kernels.Numerics

/// exp of this is near the largest double. Only a logistic step's denominator gets so large, and it must stay finite.
let private largestExponent: float = 700.0

/// A rational function of exponentials and error functions, at a complex energy.
let rec private valueAt (z: Complex) (term: Term) : Complex =
    match term with
    | Term.Constant c -> Complex(c.Range.Middle, 0.0)
    | Term.Energy -> z
    | Term.Linear(offset, terms) ->
        Array.fold
            (fun sum (weight: Number, part) -> sum + weight.Range.Middle * valueAt z part)
            (Complex(offset.Range.Middle, 0.0))
            terms
    | Term.Product factors -> Array.fold (fun product factor -> product * valueAt z factor) Complex.One factors
    | Term.Power(inner, n) ->
        let value = if n < 0 then Complex.Reciprocal(valueAt z inner) else valueAt z inner
        Seq.fold (fun product _ -> product * value) Complex.One (seq { 1 .. abs n })
    | Term.Exp inner ->
        let exponent = valueAt z inner
        Complex.FromPolarCoordinates(exp (min exponent.Real largestExponent), exponent.Imaginary)
    | Term.Erfc inner -> Faddeeva.erfc (valueAt z inner)
    | Term.Local(_, _, elsewhere) -> valueAt z elsewhere
    | _ -> Complex.NaN

/// For τ > 0, exp(ετ) times the transform of κ is the transform of f(y) = κ(y − iε). Summing those frequencies and
/// their conjugates gives K(α) = Re f(α) − (1/π) P∫ Im f(y)/(α − y) dy. Near α the pole is taken out by pairing α ± d.
let fromCauchy (width: float) (marks: (float * float) list) (low: float, high: float) (term: Term) : float -> float =
    let shifted (y: float) = valueAt (Complex(y, -width)) term
    let cuts = Quadrature.panels (Quadrature.graded marks) [] low high
    let places, weights = Quadrature.nodes cuts
    let weighted = Array.map2 (fun y weight -> weight * (shifted y).Imaginary) places weights

    fun alpha ->
        let isNear (panel: int) =
            abs (alpha - 0.5 * (cuts[panel] + cuts[panel + 1])) < cuts[panel + 1] - cuts[panel]

        let mutable hilbert = 0.0

        match List.filter isNear [ 0 .. cuts.Length - 2 ] with
        | [] ->
            for q in 0 .. places.Length - 1 do
                hilbert <- hilbert + weighted[q] / (alpha - places[q])
        | near ->
            let first, last = max 0 (List.head near - 1), min (cuts.Length - 2) (List.last near + 1)
            let start, stop = cuts[first], cuts[last + 1]
            let gap = max 0.0 (min (0.25 * Quadrature.graded marks alpha) (min (alpha - start) (stop - alpha)))
            // Panels shrink toward the pole, and need a floor where α lies at an end of the range.
            let floorShare = 1e-9
            let finest = max gap (floorShare * width)
            let step = Quadrature.graded ((alpha, finest) :: marks)

            let plain (a: float) (b: float) =
                Quadrature.integral (Quadrature.panels step [] a b) (fun y -> (shifted y).Imaginary / (alpha - y))

            if gap > 0.0 then
                let paired (d: float) =
                    ((shifted (alpha - d)).Imaginary - (shifted (alpha + d)).Imaginary) / d

                hilbert <-
                    Quadrature.integral [| 0.0; gap |] paired + plain start (alpha - gap) + plain (alpha + gap) stop

            for q in 0 .. places.Length - 1 do
                if q < Quadrature.Order * first || q >= Quadrature.Order * (last + 1) then
                    hilbert <- hilbert + weighted[q] / (alpha - places[q])

        (shifted alpha).Real - hilbert / Math.PI

/// exp(σ²τ²/2) is the mean of exp(τy) over a Gaussian y of width σ, so K(α) is the mean of κ(α + iy). The kernel grows
/// as exp(y²/2growth²). Nine widths out the product is below rounding, and 36 widths out a factor nears overflow.
let fromGaussian (width: float) (growth: float) (term: Term) : float -> float =
    let negligible = 9.0 / sqrt (1.0 / (width * width) - 1.0 / (growth * growth))
    let overflowing = 36.0 * min width growth
    let cuts = Quadrature.panels (fun _ -> width) [] 0.0 (min negligible overflowing)

    fun alpha ->
        Quadrature.integral cuts (fun y -> (valueAt (Complex(alpha, y)) term).Real * exp (-0.5 * (y / width) ** 2.0))
        * sqrt (2.0 / Math.PI)
        / width
