/// Whether a target is an integral over the input kernels, and why. Ok and Error both hold the reason.
module internal Spectral.Kernels.Transforms.Criteria

let private show (x: float) : string = $"%.6g{x}"

let private ratioText (a: float) (b: float) : string =
    let term (coefficient: float) (variable: string) =
        let size = if abs coefficient = 1.0 then "" else show (abs coefficient)

        if coefficient = 0.0 then ""
        elif coefficient > 0.0 then $" − {size}{variable}"
        else $" + {size}{variable}"

    let exponent = term a "|τ|" + term (0.5 * b) "τ²"
    $"""the ratio of the Fourier symbols, exp({(if exponent[1] = '+' then "" else "−")}{exponent.Substring 3}),"""

/// A window's own transform falls as 1/τ, so it changes nothing here.
let private ofSymbols (source: Symbol) (target: Symbol) : Result<string, string> =
    match Symbol.ratio source target with
    | 0.0, 0.0 when source.IsOdd = target.IsOdd -> Ok "the widths are equal, so the ratio of the Fourier symbols is 1"
    | 0.0, 0.0 -> Error "the widths are equal, so the ratio of the Fourier symbols jumps at τ = 0 and never decays"
    | a, b when b > 0.0 || b = 0.0 && a > 0.0 -> Ok $"{ratioText a b} decays"
    | a, b -> Error $"{ratioText a b} grows"

/// Paley and Wiener: a kernel that is analytic in a strip has a transform that falls as exp(−strip·|τ|).
let private ofStrip (source: Symbol) (strip: float) : Result<string, string> =
    let singularity = $"the target's nearest singularity is {show strip} from the real axis"

    if source.Gaussian > 0.0 && strip < infinity then
        Error $"{singularity}, so its Fourier transform falls exponentially, and the input's falls faster"
    elif source.Gaussian > 0.0 then
        Error "having no singularity does not make a Fourier transform fall as fast as a Gaussian's"
    elif strip = infinity then
        Ok "the target has no singularity, so its Fourier transform falls faster than any exponential"
    elif strip > source.Cauchy then
        Ok $"{singularity}, further than the input width {show source.Cauchy}"
    else
        Error $"{singularity}, no further than the input width {show source.Cauchy}"

let private ofSmoothWindow (source: Symbol) (window: SmoothWindow) : Result<string, string> =
    let like = $"the target's Fourier transform falls like that of a Gaussian of width {show window.GaussianWidth}"

    if source.IsOdd || source.Cauchy > 0.0 && source.Gaussian > 0.0 then
        Error "a map to a smooth window is known from Cauchy and Gaussian smearings only"
    elif source.Cauchy > 0.0 && window.HasWeight && window.Steps.Length < 2 then
        Error "a weight under an open window need not decay, as a sum of Cauchy kernels does"
    elif source.Cauchy > 0.0 || window.Strip < infinity then
        ofStrip source window.Strip
    elif window.GaussianWidth > source.Gaussian then
        Ok $"{like}, wider than the input"
    else
        Error $"{like}, no wider than the input"

let private fromCenters (source: Symbol) (target: Shape) : Result<string, string> =
    match target with
    | Shape.Smearing(symbol, _, _)
    | Shape.SmearedWindow(symbol, _, _) -> ofSymbols source symbol
    | Shape.SmoothWindow window -> ofSmoothWindow source window
    | Shape.Fourier(_, strip, _) -> ofStrip source strip
    | Shape.Laplace _ -> Error "the target grows exponentially at negative energies, so it has no Fourier transform"
    | Shape.Hvp _
    | Shape.DeltaAlpha _ -> ofStrip source 0.0
    | Shape.Other why -> Error why

/// A mixture over widths has the symbol ∫g(σ)exp(−σ²τ²/2)dσ or ∫g(ε)exp(−ε|τ|)dε: a Laplace transform in τ² or |τ|.
let private fromWidths (areGaussian: bool) (target: Shape) : Result<string, string> =
    match target with
    | Shape.Smearing(symbol, _, _) when symbol.IsOdd ->
        Error "the target is odd about its centre, and every input is even"
    | Shape.Smearing(symbol, _, _) when (if areGaussian then symbol.Cauchy else symbol.Gaussian) = 0.0 ->
        Ok "the target is one of the inputs"
    | Shape.Smearing _ when areGaussian -> Ok "exp(−ε|τ|) is the Laplace transform in τ² of the Lévy density"
    | Shape.Smearing _ ->
        Error "a mixture's symbol is a Laplace transform in |τ|, and none falls faster than every exponential"
    | _ -> Error "a mixture over widths gives only a smearing about the same centre"

/// ∫w(t)exp(−tω)dt is analytic and bounded to the right of every energy at which it converges.
let private fromTimes (target: Shape) : Result<string, string> =
    let transforms = "a Laplace transform is analytic and bounded for Re ω > 0"

    match target with
    | Shape.Laplace _ -> Ok "the target is one of the inputs"
    | Shape.Hvp _
    | Shape.DeltaAlpha _ ->
        Ok
            "the target's singularities all lie on the imaginary axis, so it is the Laplace transform of a weight in time"
    | Shape.Smearing(symbol, _, _)
    | Shape.SmearedWindow(symbol, _, _) when symbol.Gaussian > 0.0 ->
        Error $"{transforms}, but the target grows without bound away from the real axis"
    | Shape.Smearing _
    | Shape.SmearedWindow _ -> Error $"{transforms}, but the target has singularities above and below its peak"
    | Shape.SmoothWindow _ -> Error $"{transforms}, but a smooth step has poles or grows away from the real axis"
    | Shape.Fourier _
    | Shape.Other _ -> Error "no weight in time is known of which the target is the Laplace transform"

let decide (source: Basis) (target: Shape) : Result<string, string> =
    match source with
    | Basis.Centers symbol -> fromCenters symbol target
    | Basis.GaussianWidths -> fromWidths true target
    | Basis.CauchyWidths -> fromWidths false target
    | Basis.Times -> fromTimes target

/// The regulated methods that work from these inputs, by name.
let alternatives (source: Basis option) : string list =
    match source with
    | Some(Basis.Centers _) -> [ "tikhonov"; "svd"; "fourier" ]
    | Some Basis.Times -> [ "hlt"; "backus-gilbert"; "chebyshev"; "tikhonov"; "svd" ]
    | _ -> [ "tikhonov"; "svd" ]
