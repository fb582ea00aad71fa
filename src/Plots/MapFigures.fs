/// The weights with which inputs enter a target, and what RK sign splitting makes of them.
module internal Spectral.Kernels.Plots.MapFigures

open System
open System.Globalization
open System.Text.RegularExpressions
open Spectral.Kernels

let private isOverWidths (source: Family) : bool =
    source = Family.gaussianWidths || source = Family.cauchyWidths

let private parameterOf (source: Family) : string =
    if isOverWidths source then "input width α"
    elif source = Family.euclideanTime then "time α"
    else "input centre α"

let private nameOf (transform: Transform) : string =
    let cutoffs = [ for _, frequency in transform.Cutoffs -> $", cut off at {short frequency}" ]
    $"{transform.Source} → {transform.Target}" + String.concat "" cutoffs

let private transitionMarks (alphas: float[]) (series: int) (transform: Transform, transition: Transition) : Mark list =
    let draw (ink: Ink) (points: seq<Point>) =
        mark (nameOf transform) (Colour.ofSeries series) ink points

    match transition.Point with
    | Some point -> [ draw (Dots ArrowUp) [ point ]; draw (Curve Solid) (stems 0.0 [ point ]) ]
    | None ->
        let points = alphas |> Array.filter (fun alpha -> alpha >= transition.Low) |> graph transition.Value
        [ draw (Curve(List.item (series % 3) [ Solid; Dashed; Dotted ])) points ]

let transitions (x: float) (alphas: float[]) (maps: (Transform * Transition) list) : Drawing =
    { Title = "Transition kernels"
      Caption =
        [ $"The weight K(α) with which the input φ_α enters the target at x = {short x}: ∫K(α)φ_α dα = κ."
          "A map that is cut off reaches κ only roughly. K assumes nothing of ρ, and is drawn in plain doubles."
          if maps |> List.exists (fun (_, transition) -> transition.Point.IsSome) then
              "An arrow is a δ function, and its height is its weight." ]
      X =
        linear (
            maps
            |> List.map (fun (transform, _) -> parameterOf transform.Source)
            |> List.distinct
            |> String.concat " or "
        )
      Panels = [ panel TallPanel (linear "K(α)") (maps |> List.mapi (transitionMarks alphas) |> List.concat) ] }

/// ρ[φ_α], where a family of widths is centred on the target.
let private trueInput (source: Family) (x: float) (truth: Spectrum) (alpha: float) : float =
    let shift = if isOverWidths source then x else 0.0
    Spectrum(truth.Energies |> Seq.map (fun energy -> energy - shift), truth.Weights).Smear(source.At alpha)

let private finite (points: Point[]) : Point[] =
    points |> Array.filter (snd >> Double.IsFinite)

/// Limits may diverge at one end, so the frame ends at twice the size that nine in ten of them stay under.
let private limitsPanel (lower: Point[]) (upper: Point[]) (above: Mark list) : Panel =
    let sizes = Array.append lower upper |> finite |> Array.map (snd >> abs) |> Array.sort
    let most = sizes |> Array.tryItem (sizes.Length * 9 / 10) |> Option.fold (fun _ size -> 2.0 * size) 1.0
    let range = rangeOf [ yield 0.0; for _, y in Array.append lower upper -> Math.Clamp(y, -most, most) ]

    let draw (ink: Ink) (points: Point[]) =
        mark "limits on the inputs" Colour.grey ink points

    let outline = Array.append upper (Array.rev lower) |> finite

    panel
        ShortPanel
        (linear "ρ[φ_α]" |> within range)
        ([ draw (Area Plain) outline; draw (Curve Solid) lower; draw (Curve Solid) upper ] @ above)

let splitting
    (lower: float -> float, upper: float -> float)
    (x: float)
    (alphas: float[])
    (transform: Transform, split: Splitting)
    (truth: Spectrum option)
    : Drawing =
    let weight = split.Transition.Value

    let truths (f: Spectrum -> float -> float) =
        [ for spectrum in Option.toList truth -> truthMark (Curve Solid) (graph (f spectrum) alphas) ]

    let signed (name: string) (stroke: Stroke) (keep: float -> bool) =
        mark
            name
            (Colour.ofSeries 2)
            (Curve stroke)
            [ for alpha, k in graph weight alphas -> alpha, (if keep k then k else nan) ]

    let integrand (name: string) (series: int) (side: Side) =
        let points = graph (fun alpha -> split.Integrand(side, alpha)) alphas

        let draw (ink: Ink) (outline: seq<Point>) =
            mark $"{name} integrand" (Colour.ofSeries series) ink outline

        [ draw (Curve Solid) points
          draw (Area Stippled) [ Array.head alphas, 0.0; yield! finite points; Array.last alphas, 0.0 ]
          yield! truths (fun spectrum alpha -> weight alpha * trueInput transform.Source x spectrum alpha) ]
        |> panel ShortPanel (linear $"{name} integrand")

    { Title = $"RK sign splitting for {nameOf transform} at x = {short x}"
      Caption =
        [ "Each integrand is K(α) times whichever limit pushes its end outward."
          $"Their integrals over all α are about {short split.Lower} and {short split.Upper}: found by quadrature, not proved."
          "Assumed: the true value of every input lies within its limits." ]
      X = linear (parameterOf transform.Source)
      Panels =
        [ [ signed "K ≥ 0" Solid (fun k -> k >= 0.0)
            if alphas |> Array.exists (fun alpha -> weight alpha < 0.0) then
                signed "K < 0" Dotted (fun k -> k < 0.0) ]
          |> panel ShortPanel (linear "K(α)")
          limitsPanel (graph lower alphas) (graph upper alphas) (truths (trueInput transform.Source x))
          integrand "upper" 1 Side.Upper
          integrand "lower" 0 Side.Lower ] }

/// A numerical argument of a named kernel, read from its text. NaN for any other kernel.
let private argument (names: string) (skipped: int) (input: Kernel) : float =
    let found = Regex.Match(string input, $@"^(?:{names})\((?:[^,()]+,){{{skipped}}}([^,()]+)[^()]*\)$")

    match Double.TryParse(found.Groups[1].Value, CultureInfo.InvariantCulture) with
    | true, value -> value
    | _ -> nan

/// The argument that tells the inputs of each group apart. Failing that, their numbers.
let private placing (data: Data) (groups: int[] list) : string * (int -> float) =
    let tellsApart (place: int -> float) (group: int[]) =
        (group |> Array.map place |> Array.filter Double.IsFinite |> Array.distinct).Length = group.Length

    [ "time", argument "laplace" 0
      "input centre", argument "cauchy|gaussian" 0
      "input width", argument "cauchy|gaussian" 1 ]
    |> List.map (fun (label, read) -> label, (fun index -> read data.Inputs[index]))
    |> List.tryFind (fun (_, place) -> List.forall (tellsApart place) groups)
    |> Option.defaultValue ("input number, from 0", float)

/// A linear method's weights, which are its transition kernel on the data's grid, and the terms of its two sums.
let weights (scan: Scan) (bound: Bound) (upper: Budget, lower: Budget) : Drawing =
    let used (budget: Budget) =
        [| for i, weight in Seq.indexed budget.Weights do
               if weight <> 0.0 then
                   i |]

    let label, place = placing scan.Data [ used upper; used lower ]

    let settings (budget: Budget) =
        [ for width in Option.toList budget.InputWidth -> $", input width {short width}"
          for regulator in Option.toList budget.Regulator -> $", regulator {short regulator}" ]
        |> String.concat ""

    let factor, termsExplained = DataFacts.weighted scan.Data

    let term (sign: float) (budget: Budget) (i: int) =
        budget.Weights[i] * factor (sign * budget.Weights[i] > 0.0) i

    let both (value: float -> Budget -> int -> float) =
        [ for name, series, sign, budget in [ "upper end", 1, 1.0, upper; "lower end", 0, -1.0, lower ] do
              for ink in [ Dots(Filled series); Curve Dotted ] do
                  mark
                      (name + settings budget)
                      (Colour.ofSeries series)
                      ink
                      (List.sort [ for i in used budget -> place i, value sign budget i ]) ]

    { Title = $"The weights of {scan.Method.Name} for ρ[{bound.Target}]"
      Caption =
        [ "The weights g, before the lift that proves the bound: the transition kernel on the inputs that were used."
          termsExplained
          Captions.assumptions [ scan ] ]
      X = linear label
      Panels =
        [ panel ShortPanel (linear "weight g") (both (fun _ budget i -> budget.Weights[i]))
          panel ShortPanel (linear "term") (both term) ] }
