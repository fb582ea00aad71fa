namespace Spectral.Kernels.Transforms

open System
open System.Numerics
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// A transition kernel: the weight K(α) with which the input at α enters a target.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Density =
    /// The target is a multiple of one input.
    | Point of at: float * weight: float
    /// Each mark is a place and the distance over which the weight changes there.
    | Spread of weight: (float -> float) * marks: (float * float) list

/// The transition kernels of the exact maps.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Density =
    [<Literal>]
    let private FineStructure = 7.2973525698e-3

    /// So many widths from its middle, a logistic step is flat to exp(−60), and an erf step flatter still.
    let private stepReach: float = 60.0

    /// A ratio of symbols has died away once it stays below this share of its peak, which rounding would hide.
    let private negligibleRatio: float = 1e-17

    /// The kernel whose symbol is target/source, at a distance from its centre, and its finest scale. With a Gaussian
    /// part it is a Voigt profile, whose Cauchy width may be negative. An odd symbol takes the imaginary part.
    let profile (source: Symbol) (target: Symbol) : (float -> float) * float =
        let a, b = Symbol.ratio source target
        let spread = sqrt (2.0 * b)

        let analytic (d: float) =
            if b = 0.0 then
                Complex.ImaginaryOne / Complex(Math.PI * d, Math.PI * a)
            else
                Faddeeva.w (Complex(d / spread, a / spread))

        let norm = if b = 0.0 then 1.0 else 1.0 / (sqrt Math.PI * spread)

        let value (d: float) =
            if source.IsOdd = target.IsOdd then norm * (analytic d).Real
            elif target.IsOdd then norm * Math.PI * (analytic d).Imaginary
            else -norm / Math.PI * (analytic d).Imaginary

        value, (if a >= 0.0 then a + sqrt b else b / (sqrt b - a))

    /// The weight of a smeared window, and the ends of panels on which it is smooth.
    let windowOf (symbol: Symbol) (windowed: Expression) : (float -> float) * float list =
        let weight = Meaning.toTerm windowed

        let cuts =
            match NamedKernels.smeared NamedKernels.cauchy weight (16.0 * Symbol.width symbol) with
            | Term.Convolved(convolution, _) ->
                convolution.Span.Hi :: [ for cell in convolution.Cells -> cell.Center - cell.HalfWidth ]
            | _ -> [ 0.0 ]

        (fun y -> (Scaled.ofTerm y weight).Value), List.sort cuts

    let private ofSmearedWindow (source: Symbol) (target: Symbol) (windowed: Expression) (factor: float) : Density =
        let weight, cuts = windowOf target windowed
        let edges = Term.edges (Meaning.toTerm windowed)

        if source = target then
            // The weight jumps at each edge, and a mark needs a width, so it gets a tiny one.
            let edgeShare = 1e-6
            let marks = [ for edge in edges -> edge, edgeShare * Symbol.width target ]
            Density.Spread((fun alpha -> factor * weight alpha), marks)
        else
            let kernel, scale = profile source target

            let convolved (alpha: float) =
                let panels = Quadrature.panels (Quadrature.graded [ alpha, scale ]) cuts cuts.Head (List.last cuts)
                factor * Quadrature.integral panels (fun y -> weight y * kernel (alpha - y))

            Density.Spread(convolved, [ for edge in edges -> edge, scale ])

    /// The energies outside which a smooth window no longer changes.
    let extent (window: SmoothWindow) (margin: float) : float * float =
        let steps = if window.Steps.IsEmpty then [ 0.0 ] else window.Steps
        List.min steps - stepReach * window.Width - margin, List.max steps + stepReach * window.Width + margin

    let private ofSmoothWindow (source: Symbol) (window: SmoothWindow) : Density =
        let term, s = Meaning.toTerm window.Whole, window.Width

        if source.Gaussian > 0.0 then
            let scale = min s (sqrt (window.GaussianWidth ** 2.0 - source.Gaussian ** 2.0))

            Density.Spread(
                Continuation.fromGaussian source.Gaussian window.GaussianWidth term,
                [ for at in window.Steps -> at, scale ]
            )
        else
            let clearance = window.Strip - source.Cauchy
            let scale = if window.GaussianWidth < infinity then s * s / (s + 2.0 * source.Cauchy) else s
            let marks = [ for at in window.Steps -> at, min scale clearance ]
            let low, high = extent window source.Cauchy
            // The poles of a weight may be anywhere along the window.
            let along = [ for k in 0..64 -> low + float k / 64.0 * (high - low), clearance ]
            let all = if window.HasWeight then marks @ along else marks
            Density.Spread(Continuation.fromCauchy source.Cauchy all (low, high) term, marks)

    /// The frequencies go on in growing panels until the ratio has died away on several in a row, since one small value
    /// may be a zero crossing. A wrong transform may never die away, so the panels are limited.
    let private ofFourier (source: Symbol) (transform: float -> Complex) (strip: float) (center: float) : Density =
        let ratio (tau: float) =
            let value = transform tau

            if value = Complex.Zero then
                value
            else
                Complex.FromPolarCoordinates(exp (log value.Magnitude + source.Cauchy * tau), value.Phase)
                / Symbol.phase source

        let firstPanel, panelGrowth = 1e-3 / source.Cauchy, 0.125
        let step (tau: float) = firstPanel + panelGrowth * tau
        let cuts = ResizeArray [| 0.0 |]
        let quietPanels, mostPanels = 4, 400
        let mutable peak, quiet = 0.0, 0

        while quiet < quietPanels && cuts.Count < mostPanels do
            let tau = cuts[cuts.Count - 1] + step cuts[cuts.Count - 1]
            let size = (ratio tau).Magnitude
            peak <- max peak size
            quiet <- if size > negligibleRatio * peak then 0 else quiet + 1
            cuts.Add tau

        let inverse = Quadrature.oscillatory (cuts.ToArray()) ratio
        let scale = min (strip - source.Cauchy) (10.0 / cuts[cuts.Count - 1])
        Density.Spread((fun alpha -> inverse (alpha - center) / Math.PI), [ center, scale ])

    /// 1 − (sin z/z)², by its series where that would cancel. Below z² = 10⁻³ four terms give every digit.
    let private sincDeficit (z: float) : float =
        let q, seriesReach = z * z, 1e-3

        if q < seriesReach then
            q * (1.0 / 3.0 - q * (2.0 / 45.0 - q * (1.0 / 315.0 - q * 2.0 / 14175.0)))
        else
            1.0 - (sin z / z) ** 2.0

    /// 4α²t²∫₀¹(1 − y)[1 − (sin z/z)²]dy with z = mty/(2√(1 − y)). With y = 1 − v², z = (mt/2)(1/v − v). The waves
    /// crowd toward v = 0, where they carry a weight of only v⁵.
    let private hvpWeight (mass: float) (time: float) : float =
        let half = 0.5 * mass * time

        let step (v: float) =
            max (0.004 * min 1.0 (sqrt half)) (min (0.25 * v) (2.0 * v * v / half))

        let integrand (v: float) =
            2.0 * v * v * v * sincDeficit (half * (1.0 / v - v))

        (2.0 * FineStructure * time) ** 2.0
        * Quadrature.integral (Quadrature.panels step [] 0.0 1.0) integrand

    /// 2σ times the Lévy density of σ² − gaussian², whose scale is cauchy². Below an excess of 10⁻⁴ it underflows.
    let private levy (target: Symbol) (sigma: float) : float =
        let excess = (sigma - target.Gaussian) * (sigma + target.Gaussian) / target.Cauchy ** 2.0
        let leastExcess = 1e-4

        if excess > leastExcess && sigma > 0.0 then
            sqrt (2.0 / Math.PI) * sigma / target.Cauchy ** 2.0 * exp (-0.5 / excess) / excess ** 1.5
        else
            0.0

    /// The map must exist, and the target must not hold x.
    let exact (source: Basis) (target: Shape) : Density =
        let inTime (factor: float) (scale: float) (weight: float -> float) =
            Density.Spread((fun t -> if t > 0.0 then factor * weight t else 0.0), [ 0.0, scale ])

        match source, target with
        | Basis.Centers from, Shape.Smearing(symbol, center, factor) when from = symbol -> Density.Point(center, factor)
        | Basis.Centers from, Shape.Smearing(symbol, center, factor) ->
            let kernel, scale = profile from symbol
            Density.Spread((fun alpha -> factor * kernel (alpha - center)), [ center, scale ])
        | Basis.Centers from, Shape.SmearedWindow(symbol, windowed, factor) ->
            ofSmearedWindow from symbol windowed factor
        | Basis.Centers from, Shape.SmoothWindow window -> ofSmoothWindow from window
        | Basis.Centers from, Shape.Fourier(transform, strip, center) -> ofFourier from transform strip center
        | Basis.GaussianWidths, Shape.Smearing(symbol, _, factor) when symbol.Cauchy > 0.0 ->
            let onset = sqrt (symbol.Gaussian ** 2.0 + 0.1 * symbol.Cauchy ** 2.0) - symbol.Gaussian
            Density.Spread((fun sigma -> factor * levy symbol sigma), [ symbol.Gaussian, 0.2 * onset ])
        | (Basis.GaussianWidths | Basis.CauchyWidths), Shape.Smearing(symbol, _, factor) ->
            Density.Point(Symbol.width symbol, factor)
        | Basis.Times, Shape.Laplace(time, factor) -> Density.Point(time, factor)
        | Basis.Times, Shape.Hvp(mass, factor) -> inTime factor (1.0 / mass) (hvpWeight mass)
        | Basis.Times, Shape.DeltaAlpha(q, factor) ->
            inTime factor (1.0 / q) (fun t -> 4.0 * Math.PI * FineStructure * t * t * sincDeficit (0.5 * q * t))
        | _ -> invalidOp "There is no exact map."
