namespace Spectral.Kernels.Numerics

open System

/// For every s from −1 to 1, the function divided by 2^Exponent lies within Radius of Σ Coefficients[k] s^k.
/// Below, u is the unit roundoff and ‖p‖ = Σ|p[k]|, which bounds |p(s)|. A sum of n products, computed in doubles, is
/// off by at most (n + 1)u times the sum of their sizes.
[<NoEquality; NoComparison>]
type internal TaylorModel =
    {
        Coefficients: float[]
        /// Infinite where nothing is known, not even that the function exists.
        Radius: float
        Exponent: int64
        /// At least ‖Coefficients‖ + Radius.
        Size: float
    }

    member model.IsKnown: bool = model.Size < infinity

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal TaylorModel =
    /// The most coefficients that a model keeps.
    [<Literal>]
    let Length = 16

    /// Exponents stay within this, so that their sums cannot overflow and a double holds them exactly.
    [<Literal>]
    let private ExponentLimit = 1_000_000_000_000_000L

    /// The exponent keeps Size between these, so that products do not overflow, and padding covers what underflows.
    [<Literal>]
    let private LeastSize = 1e-12

    [<Literal>]
    let private MostSize = 1e12

    /// A model this large is given up, well before any sum in it can overflow unnoticed.
    [<Literal>]
    let private NearOverflow = 1e300

    /// A model is written without its exponent only up to this one. 2^900 is 8e270, which leaves room for any Size.
    [<Literal>]
    let private MostUnscaled = 900L

    /// A shift by more binary places takes any double to zero or to infinity.
    [<Literal>]
    let private MostShift = 4000L

    /// A factor between this and its inverse cannot take a model's coefficients near an overflow or an underflow.
    [<Literal>]
    let private Moderate = 1e50

    /// The largest ‖p − p(0)‖ for which exp p is worth expanding.
    [<Literal>]
    let private Steep = 8.0

    /// A function whose logarithm falls by this much is zero beside the rounding of its top.
    [<Literal>]
    let private Vanishing = 40.0

    let unknown: TaylorModel = { Coefficients = [| 0.0 |]; Radius = infinity; Exponent = 0L; Size = infinity }

    /// Holds zero, and any model whose exponent has fallen below the limit, since its radius exceeds MostSize.
    let private negligible: TaylorModel =
        { Coefficients = [| 0.0 |]
          Radius = 1e20
          Exponent = -ExponentLimit
          Size = 1e20 }

    /// Takes over the array, and pads a radius that was summed in plain doubles.
    let rec create (exponent: int64) (radius: float) (coefficients: float[]) : TaylorModel =
        let radius = Round.padded radius
        let size = Round.padded (Vectors.sumOfSizes 0 coefficients + radius)

        if not (size < NearOverflow) || exponent > ExponentLimit then
            unknown
        elif size < LeastSize || size > MostSize then
            let shift = Math.ILogB size
            let factor = Round.powerOfTwo -shift

            for k in 0 .. coefficients.Length - 1 do
                coefficients[k] <- factor * coefficients[k]

            create (exponent + int64 shift) (factor * radius) coefficients
        elif exponent < -ExponentLimit then
            negligible
        else
            { Coefficients = coefficients
              Radius = radius
              Exponent = exponent
              Size = size }

    /// Any function with values in range·2^exponent.
    let flat (exponent: int64) (range: Interval) : TaylorModel =
        if not range.IsFinite then
            unknown
        elif range.IsZero then
            negligible
        else
            let shift = int64 (Math.ILogB range.Magnitude)
            let scaled = Interval.shift -shift range
            create (exponent + shift) scaled.Radius [| scaled.Middle |]

    let one: TaylorModel = flat 0L (point 1.0)

    /// The range, divided by 2^Exponent. An even power of s lies between 0 and 1.
    let mantissaRange (model: TaylorModel) : Interval =
        let mutable below, above = model.Radius, model.Radius

        for k in 1 .. model.Coefficients.Length - 1 do
            let c = model.Coefficients[k]
            below <- below + (if k % 2 = 1 || c < 0.0 then abs c else 0.0)
            above <- above + (if k % 2 = 1 || c > 0.0 then abs c else 0.0)

        if model.IsKnown then
            point model.Coefficients[0] +. Interval(-Round.padded below, Round.padded above)
        else
            Interval.Undefined

    let range (model: TaylorModel) : Interval =
        Interval.shift model.Exponent (mantissaRange model)

    /// The same function with exponent zero, and so with a size of any magnitude.
    let unscaled (model: TaylorModel) : TaylorModel =
        if model.Exponent = 0L then
            model
        elif model.Exponent > MostUnscaled then
            unknown
        elif model.Exponent < -MostUnscaled then
            // No size exceeds 1e20, and 1e20/2^900 is below this.
            { Coefficients = [| 0.0 |]; Radius = 1e-250; Exponent = 0L; Size = 1e-250 }
        else
            let factor = Round.powerOfTwo (int model.Exponent)
            let radius = Round.padded (factor * model.Radius)
            let coefficients = Array.zeroCreate model.Coefficients.Length
            Vectors.addScaled coefficients.Length factor model.Coefficients coefficients
            let size = Round.padded (Vectors.sumOfSizes 0 coefficients + radius)
            { Coefficients = coefficients; Radius = radius; Exponent = 0L; Size = size }

    /// Σ weights·models, coefficient by coefficient, so that whatever cancels does so before it is bounded.
    let combine (weights: Interval[]) (models: TaylorModel[]) : TaylorModel =
        let mutable exponent, length, known = -2L * ExponentLimit, 1, true

        for i in 0 .. models.Length - 1 do
            known <- known && models[i].IsKnown && weights[i].IsFinite
            length <- max length models[i].Coefficients.Length

            if not weights[i].IsZero then
                exponent <- max exponent (models[i].Exponent + int64 (Math.ILogB weights[i].Magnitude))

        let sum = Array.zeroCreate length
        let mutable radius, size = 0.0, 0.0

        for i in 0 .. (if known then models.Length - 1 else -1) do
            let model = models[i]
            let shift = int (Math.Clamp(model.Exponent - exponent, -MostShift, MostShift))
            let weight = Math.ScaleB(weights[i].Middle, shift)
            let weightError = if weights[i].Lo = weights[i].Hi then 0.0 else Math.ScaleB(weights[i].Radius, shift)
            Vectors.addScaled model.Coefficients.Length weight model.Coefficients sum
            radius <- radius + abs weight * model.Radius + weightError * model.Size
            size <- size + abs weight * model.Size

        let rounding = float (models.Length + 1) * Round.Unit * size
        if known then create exponent (radius + rounding) sum else unknown

    /// offset + weight·model. Where sizes allow, the two roundings of the constant coefficient are found exactly, so that
    /// ω − c is off by a rounding of the difference and not of c. Without an offset the exponent plays no part.
    let affine (offset: Interval) (weight: Interval) (model: TaylorModel) : TaylorModel =
        let p, most = model.Coefficients, weight.Magnitude

        if
            (model.Exponent = 0L || offset.IsZero)
            && most > 1.0 / Moderate
            && most < Moderate
            && offset.Magnitude < Moderate
        then
            let coefficients, factor, constant = Array.zeroCreate<float> p.Length, weight.Middle, offset.Middle
            let product = factor * p[0]
            let first = constant + product
            let rest = Vectors.sumOfSizes 1 p
            Vectors.addScaled p.Length factor p coefficients
            coefficients[0] <- first

            let ofFirst =
                abs (Math.FusedMultiplyAdd(factor, p[0], -product)) + abs (Round.errorOfSum constant product first)

            let ofRanges = offset.Radius + weight.Radius * (abs p[0] + rest) + most * model.Radius
            create model.Exponent (ofFirst + Round.Unit * most * rest + ofRanges) coefficients
        else
            combine [| offset; weight |] [| one; model |]

    /// (p + e)(q + f) = pq + e(q + f) + pf. The terms of pq that are not kept go into the radius.
    let multiply (a: TaylorModel) (b: TaylorModel) : TaylorModel =
        let p, q = a.Coefficients, b.Coefficients
        let full = Array.zeroCreate<float> (p.Length + q.Length - 1)

        for i in 0 .. p.Length - 1 do
            for j in 0 .. q.Length - 1 do
                full[i + j] <- full[i + j] + p[i] * q[j]

        let rounding = float (min p.Length q.Length + 1) * Round.Unit * a.Size * b.Size
        let radius = a.Radius * b.Size + a.Size * b.Radius + Vectors.sumOfSizes Length full + rounding
        create (a.Exponent + b.Exponent) radius (if full.Length > Length then Array.sub full 0 Length else full)

    /// model^n for n ≥ 1.
    let rec power (n: int) (model: TaylorModel) : TaylorModel =
        if n = 1 then
            model
        elif n % 2 = 1 then
            multiply model (power (n - 1) model)
        else
            let half = power (n / 2) model
            multiply half half

    /// Let f be the function, p its polynomial and q the series of 1/p. Then 1/f − q = (1 − fq)/f, so the error is at
    /// most the residual 1 − fq over the least |f|. Up to the degree of q, the coefficients of 1 − pq are rounding errors.
    let reciprocal (model: TaylorModel) : TaylorModel =
        let values, p = mantissaRange model, model.Coefficients

        if not values.IsDefined || values.HoldsZero then
            unknown
        else
            let q = Array.zeroCreate<float> (if p.Length = 1 then 1 else Length)
            let mutable dropped = 0.0
            q[0] <- 1.0 / p[0]

            for k in 1 .. q.Length + p.Length - 2 do
                let mutable sum = 0.0

                for j in max 1 (k - q.Length + 1) .. min k (p.Length - 1) do
                    sum <- sum + p[j] * q[k - j]

                if k < q.Length then q[k] <- -sum / p[0] else dropped <- dropped + abs sum

            let norm = Vectors.sumOfSizes 0 q
            let residual = dropped + (float (p.Length + 2) * Round.Unit * model.Size + model.Radius) * norm
            create -model.Exponent (Round.padded residual / Math.Min(abs values.Lo, abs values.Hi)) q

    /// Any function between exp(logarithm.Lo) and exp(logarithm.Hi).
    let flatExp (logarithm: Interval) : TaylorModel =
        if not (logarithm.Hi <= Elementary.ExpLimit && logarithm.IsDefined) then
            unknown
        else
            let top = Math.Max(logarithm.Hi, -Elementary.ExpLimit)
            let struct (mantissa, exponent) = Elementary.expSplit top

            if logarithm.Lo < top - Vanishing then
                create exponent (0.5 * mantissa.Hi) [| 0.5 * mantissa.Hi |]
            else
                flat exponent (mantissa *. Elementary.exp (logarithm -. point top))

    /// At least exp x, for x from 0 to Steep, since exp y ≤ 1/(1 − y) for y = x/1024. Each of the ten squarings doubles the
    /// roundings before it, which makes 3071 in all.
    let private expAtMost (x: float) : float =
        let mutable power = 1.0 / (1.0 - x / 1024.0)

        for _ in 1..10 do
            power <- power * power

        Round.padded power

    /// Write the argument as c + p(s) + e, with p(0) = 0 and |e| ≤ Radius, and let q be the series of exp p.
    /// With r = q′ − p′q, q(s) − exp p(s) = ∫₀ˢ r(t) exp(p(s) − p(t)) dt, and |p(s) − p(t)| ≤ ‖p‖ there. The coefficient
    /// of t^(k−1) in r is a rounding error where q keeps s^k, and the whole of the sum where it does not. Each term is
    /// rounded twice as a product, fewer than p.Length − 1 times in the sum, and twice in the division by k.
    let exp (argument: TaylorModel) : TaylorModel =
        let model = unscaled argument
        let p = model.Coefficients
        let spread = Round.padded (Vectors.sumOfSizes 1 p)

        if not (spread <= Steep && model.Radius <= 1.0 && abs p[0] <= Elementary.ExpLimit) then
            flatExp (range argument)
        else
            let q = Array.zeroCreate<float> (if p.Length = 1 then 1 else Length)
            let rounding = float (p.Length + 3) * Round.Unit
            let mutable integral = 0.0
            q[0] <- 1.0

            for k in 1 .. q.Length + p.Length - 2 do
                let inverse = 1.0 / float k
                let mutable sum, sizes = 0.0, 0.0

                for j = Math.Min(k, p.Length - 1) downto Math.Max(1, k - q.Length + 1) do
                    let term = float j * p[j] * q[k - j]
                    sum <- sum + term
                    sizes <- sizes + abs term

                if k < q.Length then
                    q[k] <- sum * inverse

                integral <- integral + (if k < q.Length then rounding * sizes else sizes) * inverse

            let error, norm = Round.padded integral * expAtMost spread, Vectors.sumOfSizes 0 q
            // |exp e − 1| ≤ |e| + e² for |e| ≤ 1.
            let fromRadius = model.Radius * (1.0 + model.Radius) * (norm + error)
            let struct (mantissa, exponent) = Elementary.expSplit p[0]
            let factor = mantissa.Middle

            for k in 0 .. q.Length - 1 do
                q[k] <- factor * q[k]

            // The first product is exact, since q starts with 1.
            let ofProducts = mantissa.Radius * norm + Round.Unit * Vectors.sumOfSizes 1 q
            create exponent (mantissa.Hi * (error + fromRadius) + ofProducts) q

    /// The terms of a sine's series that are kept. With |u| ≤ 2 the next is below 3e-17.
    [<Literal>]
    let private SineTerms = 24

    /// sin(argument + quarterTurns·π/2). With the argument c + u, Taylor's theorem gives Σ sin(c + jπ/2) uʲ/j!, where
    /// the last sine is taken at an unknown point, and so is any number from −1 to 1. The sum is by Horner's rule.
    let sine (quarterTurns: int) (argument: TaylorModel) : TaylorModel =
        let model = unscaled argument
        let u = create 0L model.Radius (Array.updateAt 0 0.0 model.Coefficients)
        let derivatives = Array.init 4 (fun j -> Elementary.sine (quarterTurns + j) (point model.Coefficients[0]))
        let mutable sum = flat 0L (Interval.plusMinus 1.0)

        for j in SineTerms - 1 .. -1 .. 0 do
            sum <- affine derivatives[j % 4] (point 1.0 /. point (float (j + 1))) (multiply sum u)

        sum

    /// max(a, b) = a + max(0, b − a), and likewise from b. It starts from the one that the other exceeds by less.
    let larger (a: TaylorModel) (b: TaylorModel) : TaylorModel =
        let difference = combine [| point 1.0; point -1.0 |] [| a; b |]
        let lead = mantissaRange difference
        let start, excess = if lead.Hi >= -lead.Lo then a, -lead.Lo else b, lead.Hi

        if excess <= 0.0 then
            start
        else
            combine [| point 1.0; point 1.0 |] [| start; flat difference.Exponent (Interval(0.0, excess)) |]

    /// F(model), from F at the model's constant coefficient and a model of F′(model):
    /// F(p(s) + e) = F(p(0)) + ∫₀ˢ F′(p) p′ dt + e F′(p(s) + ξ), for a ξ between 0 and e.
    let private antiderivative (atCenter: TaylorModel) (derivative: TaylorModel) (model: TaylorModel) : TaylorModel =
        let p = model.Coefficients
        let slopes = Array.init (max 1 (p.Length - 1)) (fun k -> if p.Length = 1 then 0.0 else float (k + 1) * p[k + 1])
        let slope = create model.Exponent (2.0 * Round.Unit * Vectors.sumOfSizes 0 slopes) slopes
        let integrand = multiply derivative slope
        let c = integrand.Coefficients
        let kept = Array.init (min Length (c.Length + 1)) (fun k -> if k = 0 then 0.0 else c[k - 1] / float k)
        let dropped = Vectors.sumOfSizes (Length - 1) c / float Length
        let integral = create integrand.Exponent (integrand.Radius + dropped + Round.Unit * integrand.Size) kept
        let offCurve = multiply derivative (flat model.Exponent (Interval.plusMinus model.Radius))
        combine (Array.create 3 (point 1.0)) [| atCenter; integral; offCurve |]

    let log (model: TaylorModel) : TaylorModel =
        let atCenter = Elementary.log (point model.Coefficients[0]) +. point (float model.Exponent) *. Elementary.ln2
        antiderivative (flat 0L atCenter) (reciprocal model) model

    let atan (model: TaylorModel) : TaylorModel =
        let atCenter = Elementary.atan (Interval.shift model.Exponent (point model.Coefficients[0]))
        antiderivative (flat 0L atCenter) (reciprocal (affine (point 1.0) (point 1.0) (multiply model model))) model

    let erfc (model: TaylorModel) : TaylorModel =
        let z = Interval.shift model.Exponent (point model.Coefficients[0])

        let atCenter =
            if z.Lo > 1.0 then
                multiply (flat 0L (Elementary.erfcx z)) (flatExp (Interval.square z).Negated)
            else
                flat 0L (Elementary.erfc z)

        let bell = exp (combine [| point -1.0 |] [| multiply model model |])
        antiderivative atCenter (combine [| Elementary.twoOverRootPi.Negated |] [| bell |]) model
