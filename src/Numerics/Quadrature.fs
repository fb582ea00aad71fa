/// Gauss–Legendre quadrature on panels, in plain doubles. It is never part of a proof.
module internal Spectral.Kernels.Numerics.Quadrature

open System
open System.Numerics
open MathNet.Numerics.Integration

[<Literal>]
let Order = 16

[<Literal>]
let private MostPanels = 4000

/// The shortest step, as a share of the energy and in itself: any shorter might not move a double.
[<Literal>]
let private LeastShare = 1e-14

[<Literal>]
let private LeastStep = 1e-300

/// The phase of a wave over half a panel, up to which the nodes follow it to rounding.
[<Literal>]
let private SlowPhase = 6.0

let private rule: GaussLegendreRule = GaussLegendreRule(-1.0, 1.0, Order)
let private abscissas: float[] = rule.Abscissas
let private shares: float[] = rule.Weights

/// The ends of panels from low to high, which include the edges. Each is as long as the step at its start, unless
/// that would make too many.
let rec panels (step: float -> float) (edges: float list) (low: float) (high: float) : float[] =
    let cuts = ResizeArray [| low |]

    for stop in List.sort (high :: List.filter (fun edge -> low < edge && edge < high) edges) do
        while cuts[cuts.Count - 1] < stop && cuts.Count < MostPanels + edges.Length do
            let start = cuts[cuts.Count - 1]
            cuts.Add(min stop (start + max (step start) (LeastShare * abs start + LeastStep)))

    if cuts[cuts.Count - 1] >= high then
        cuts.ToArray()
    else
        panels (fun at -> 4.0 * max (step at) LeastStep) edges low high

/// A step for a function that changes about each mark's centre over its width, and ever more slowly away from it.
let graded (marks: (float * float) list) (at: float) : float =
    List.fold (fun least (center, width) -> min least (0.8 * width + 0.4 * abs (at - center))) infinity marks

/// The nodes of the panels, and their weights.
let nodes (cuts: float[]) : float[] * float[] =
    let count = Order * (cuts.Length - 1)

    let half (q: int) =
        0.5 * (cuts[q / Order + 1] - cuts[q / Order])

    Array.init count (fun q -> cuts[q / Order] + half q * (1.0 + abscissas[q % Order])),
    Array.init count (fun q -> half q * shares[q % Order])

let integral (cuts: float[]) (f: float -> float) : float =
    let places, weights = nodes cuts
    Vectors.dot places.Length weights (Array.map f places)

/// The Legendre polynomials below the order, at s.
let private legendre (s: float) : float[] =
    let p = Array.create Order 1.0
    p[1] <- s

    for k in 2 .. Order - 1 do
        p[k] <- (float (2 * k - 1) * s * p[k - 1] - float (k - 1) * p[k - 2]) / float k

    p

let private legendreAtNodes: float[][] = Array.map legendre abscissas

/// The values at one panel's nodes of the polynomial nearest to f, whose own panels are finer. Against anything
/// smooth on the panel they integrate as f does, however narrow its peaks and wherever it jumps.
let projected (finer: float[]) (f: float -> float) : float[] =
    let half = 0.5 * (Array.last finer - finer[0])
    let places, weights = nodes finer
    let moments = Array.zeroCreate<float> Order

    for q in 0 .. places.Length - 1 do
        Vectors.addScaled
            Order
            (weights[q] / half * f places[q])
            (legendre ((places[q] - finer[0]) / half - 1.0))
            moments

    let series = moments |> Array.mapi (fun k moment -> (float k + 0.5) * moment)
    legendreAtNodes |> Array.map (Vectors.dot Order series)

/// d ↦ Re ∫ f(τ) exp(iτd) dτ, for an f that is smooth on each panel. Where the wave is too fast for the nodes, each
/// Legendre term is integrated exactly: ∫₋₁¹ Pₖ(s) exp(izs) ds = 2iᵏ jₖ(z), with jₖ the spherical Bessel function.
let oscillatory (cuts: float[]) (f: float -> Complex) : float -> float =
    let places, weights = nodes cuts
    let weighted = Array.map2 (fun place (weight: float) -> weight * f place) places weights

    let series =
        Array.init weighted.Length (fun index ->
            let first, k = index - index % Order, index % Order
            let mutable moment = Complex.Zero

            for q in 0 .. Order - 1 do
                moment <- moment + legendreAtNodes[q][k] * weighted[first + q]

            float (2 * k + 1) * moment)

    fun distance ->
        let mutable total = 0.0

        for panel in 0 .. cuts.Length - 2 do
            let z = 0.5 * (cuts[panel + 1] - cuts[panel]) * distance

            if abs z < SlowPhase then
                for q in Order * panel .. Order * panel + Order - 1 do
                    let struct (sine, cosine) = Math.SinCos(places[q] * distance)
                    total <- total + weighted[q].Real * cosine - weighted[q].Imaginary * sine
            else
                let mutable wave = Complex.FromPolarCoordinates(1.0, cuts[panel] * distance + z)
                let mutable before, bessel = cos z / z, sin z / z

                for k in 0 .. Order - 1 do
                    total <- total + bessel * (series[Order * panel + k] * wave).Real
                    let next = float (2 * k + 1) / z * bessel - before
                    before <- bessel
                    bessel <- next
                    wave <- Complex(-wave.Imaginary, wave.Real)

        total
