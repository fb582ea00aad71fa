/// Why one bound holds, and why it cannot be much tighter.
module internal Spectral.Kernels.Plots.ProofFigure

open System
open Spectral.Kernels
open Spectral.Kernels.Plots.Claims

/// A finite end of the bound. The sign is +1 for the upper end.
type private FiniteEnd =
    { Name: string
      Series: int
      Sign: float
      IsProved: bool
      Certificate: Certificate }

/// The margin's axis reaches down to this share of its top. Below it lies the noise of rounding.
[<Literal>]
let private MarginDepth = 1e-7

/// It reaches up to this many times the target's peak. Where the data allow no weight, the margin can be huge.
[<Literal>]
let private MarginHeight = 10.0

/// A study may have dozens of measures, and a figure shows no more than this.
[<Literal>]
let private MostMeasures = 4

/// Each end r of a ratio N/D has a claim of its own, that zero bounds N − rD. This is that of one finite end.
let private asLinear (bound: Bound) : Bound =
    let none = Limit.Unbounded "the other end has a proof of its own"

    match bound.Denominator with
    | None -> bound
    | Some denominator ->
        let isUpper = bound.Upper.Evidence.IsSome
        let ratio, limit = if isUpper then bound.UpperValue, bound.Upper else bound.LowerValue, bound.Lower
        let excess = if Double.IsFinite ratio then bound.Resolved.Excess ratio else bound.Resolved.Numerator
        let target = { bound.Resolved with Numerator = excess; Denominator = [] }

        if isUpper = (denominator.LowerValue > 0.0) then
            Bound(bound.At, target, none, limit)
        else
            Bound(bound.At, target, limit, none)

let private finiteEnds (bound: Bound) : FiniteEnd list =
    let ofLimit (name: string) (series: int) (sign: float) (limit: Limit) =
        let make (isProved: bool) (certificate: Certificate) =
            [ { Name = name
                Series = series
                Sign = sign
                IsProved = isProved
                Certificate = certificate } ]

        match limit with
        | Limit.Proved(_, certificate) -> make true certificate
        | Limit.Sampled(_, certificate, _) -> make false certificate
        | Limit.Unbounded _ -> []

    ofLimit "upper" 1 1.0 bound.Upper @ ofLimit "lower" 0 -1.0 bound.Lower

let private atoms (claim: Claim) (spectrum: Spectrum option) : Point list =
    [ for part in Option.toList (spectrum |> Option.bind (_.Parts >> Seq.tryItem claim.Index)) do
          for j in 0 .. part.Energies.Count - 1 do
              part.Energies[j], part.Weights[j] * claim.WeightOf(part.VectorOf j) ]
    |> List.filter (fun (_, weight) -> weight > 0.0)

let private witnessAtoms (claim: Claim) (side: FiniteEnd) : Point list =
    atoms claim (side.Certificate.Witness |> Option.map _.Spectrum)

/// A function on the support alone. The curve breaks in each gap.
let private graphOn (support: SupportUnion) (f: float -> float) : float[] -> Point[] =
    graph (fun energy -> if support.Holds energy then f energy else nan)

let private curveOf (side: FiniteEnd) (points: Point[]) : Mark =
    let colour = Colour.ofSeries side.Series

    if side.IsProved then
        mark $"{side.Name} kernel: proved" colour (Curve Solid) points
    else
        mark $"{side.Name} kernel: sampled, not proved" colour (Curve Dashed) points

/// At a single energy of the support a curve has no length, so it gets a dot.
let private withLonePoints (curves: Mark list) : Mark list =
    [ for curve in curves do
          let isDrawn (i: int) =
              Array.tryItem i curve.Points |> Option.exists (snd >> Double.IsNaN >> not)

          curve

          match
              curve.Points
              |> Array.indexed
              |> Array.filter (fun (i, _) -> isDrawn i && not (isDrawn (i - 1) || isDrawn (i + 1)))
          with
          | [||] -> ()
          | lone -> { curve with Ink = Dots(Filled 0); Points = Array.map snd lone } ]

/// Bounding kernels can swing far wider than the target, which must stay readable.
let private kernelPanel (label: string) (target: Point[]) (others: Mark list) : Panel =
    // A target that is zero sets no scale, so the kernels do.
    let scale =
        if Array.exists (fun (_, y) -> abs y > 0.0) target then
            Seq.ofArray target
        else
            Seq.collect _.Points others

    let low, high = rangeOf (Seq.append [ 0.0 ] (Seq.map snd scale))

    let near (_, y: float) =
        Math.Clamp(y, low - (high - low), high + (high - low))

    let range = rangeOf (Seq.append target (Seq.collect _.Points others) |> Seq.map near)

    panel
        TallPanel
        (linear label |> within range)
        (withLonePoints (others @ [ mark "target κ" Colour.black (Curve Solid) target ]))

let private smallValues (label: string) (most: float) (marks: Mark list) : Panel list =
    match
        marks
        |> Seq.collect _.Points
        |> Seq.map snd
        |> Seq.filter (fun y -> y > 0.0 && Double.IsFinite y)
        |> List.ofSeq
    with
    | [] -> []
    | sizes ->
        let top = 2.0 * (if most > List.min sizes then min most (List.max sizes) else List.max sizes)
        let bottom = max (0.5 * List.min sizes) (MarginDepth * top)
        let sink (x: float, y: float) = x, max y (0.1 * bottom)

        [ panel
              ShortPanel
              (logarithmic label |> within (bottom, top))
              [ for one in withLonePoints marks -> { one with Points = Array.map sink one.Points } ] ]

/// Atoms too close to tell apart, as one atom with their total weight.
let private merged (distance: float) (all: Point list) : Point list =
    let add (energy: float, weight: float) (higher: Point list) =
        match higher with
        | (next, more) :: rest when next - energy < distance -> (next, weight + more) :: rest
        | _ -> (energy, weight) :: higher

    List.foldBack add (List.sort all) []

let private spectraPanel
    (label: string)
    (first: float, last: float)
    (spectra: (string * string * Glyph * Point list) list)
    : Panel list =
    let shown (all: Point list) =
        all
        |> List.filter (fun (energy, _) -> first <= energy && energy <= last)
        |> merged ((last - first) / float EnergyAxis.EvenPoints)

    match
        [ for _, _, _, all in spectra do
              yield! List.map snd (shown all) ]
    with
    | [] -> []
    | weights ->
        let range = 0.3 * List.min weights, 3.0 * List.max weights

        [ [ for name, colour, glyph, all in spectra do
                mark name colour (Dots glyph) (shown all)
                mark name colour (Curve Solid) (stems (fst range) (shown all)) ]
          |> panel ShortPanel (logarithmic label |> within range) ]

/// A linear method's own kernel, and its distance from the target under the envelope that bounds the bias.
let private mismatch (data: Data) (target: Point[]) (budget: Budget) : Mark * Panel list =
    let xs = Array.map fst target
    let own = graph (combination data budget.Weights) xs
    let colour = Colour.ofSeries 2

    let distances =
        [ mark "|κ − Σgφ|" colour (Curve Solid) (Array.map2 (fun (x, a) (_, b) -> x, abs (a - b)) own target)
          match budget.Bias with
          | Bias.Bounded(_, input, factor) ->
              mark
                  "its envelope, a multiple of one input"
                  (Colour.ofSeries 3)
                  (Curve Solid)
                  (graph (fun x -> factor * data.Inputs[input].Value x) xs)
          | Bias.Unbounded _ -> () ]

    mark "the method's kernel Σgφ" colour (Curve Dotted) own, smallValues "mismatch" infinity distances

let private caption (scan: Scan) (bound: Bound) (hidden: int) : string list =
    [ $"Bound: {bound}, by the method {scan.Method.Name}."
      "The upper and the lower kernel are sums of the input kernels, so the data limit their smeared values. \
       Where the target lies between them on the whole support, ρ ≥ 0 puts ρ[κ] between those values. \
       The margin is each kernel's distance from the target."
      if finiteEnds bound |> List.exists _.Certificate.Witness.IsSome then
          "Each witness is a spectrum that fits the data and comes near its end of the bound: \
           evidence of tightness, and no part of the proof. Atoms too close to tell apart are drawn as one."
      if hidden > 0 then
          $"Atoms at energies beyond the axis, not shown: {hidden}."
      if scan.Data.Measures.Count > 1 then
          "The same coefficients must serve every measure, and each input carries the sign that it has there."
      if scan.Data.Measures.Count > MostMeasures then
          $"The figure shows {MostMeasures} of the {scan.Data.Measures.Count} measures."
      if scan.Data.Measures |> Seq.exists (fun measure -> measure.Size > 1) then
          "For a matrix, the sum of inputs less the target must be positive semidefinite. A curve shows how far \
           the target could move before it is not, and an atom shows its weight in the element that is bounded."
      if scan.Quantity.IsRatio then
          "A limit r on a ratio N/D follows from the sign of N − rD, which is the target here, and from that of D. \
           The figure shows the upper limit's claim, or the lower's if that alone is finite."
      if scan.Data.Measures |> Seq.exists (fun measure -> measure.Support.Parts.Count > 1) then
          "The curves are drawn on the support alone: in its gaps nothing needs to hold."
      if scan.Method.IsLinear then
          "The method's kernel and the mismatch are those of the upper end."
      "The curves are samples in plain doubles, and prove nothing themselves."
      Captions.assumptions [ scan ]
      yield! Captions.exceptions scan.Method.Name [ bound ] ]

/// The kernels, the margins and the atoms of one measure.
let private panelsOf (data: Data) (bound: Bound) (truth: Spectrum option) (xs: float[]) (claim: Claim) : Panel list =
    let sides = finiteEnds bound
    let target = graphOn claim.Support claim.Target.Value xs
    let linearParts = bound.Budget Side.Upper |> Option.map (mismatch data target) |> Option.toList

    let kernels =
        [ for side in sides do
              side, graphOn claim.Support (claim.KernelOf side.Sign (Seq.toArray side.Certificate.Coefficients)) xs ]

    let margins =
        [ for side, points in kernels ->
              curveOf side (Array.map2 (fun (x, sum) (_, value) -> x, side.Sign * (sum - value)) points target) ]

    let peak = target |> Array.fold (fun most (_, y) -> if abs y > most then abs y else most) 0.0

    let spectra =
        [ for side in sides do
              $"{side.Name} witness", Colour.ofSeries side.Series, Filled side.Series, witnessAtoms claim side
          if truth.IsSome then
              "true spectrum", Colour.black, Filled 2, atoms claim truth ]

    [ kernelPanel
          $"kernel{claim.Suffix}"
          target
          ([ for side, points in kernels -> curveOf side points ] @ List.map fst linearParts)
      yield! smallValues $"margin{claim.Suffix}" (MarginHeight * peak) margins
      yield! List.collect snd linearParts
      yield! spectraPanel $"weight of atom{claim.Suffix}" (xs[0], Array.last xs) spectra ]

let draw (scan: Scan) (bound: Bound) (truth: Spectrum option) : Drawing =
    let drawn = asLinear bound
    let target = drawn.Resolved.Numerator

    let isNamed (claim: Claim) =
        target |> List.exists (fun summand -> summand.Measure.Is scan.Data.Measures[claim.Index])

    let all =
        ofTarget scan.Data target
        |> List.sortBy (isNamed >> not)
        |> List.truncate MostMeasures
        |> List.sortBy _.Index

    let witnessed =
        [ for claim, side in List.allPairs all (finiteEnds drawn) do
              yield! List.map fst (witnessAtoms claim side) ]

    let xs = EnergyAxis.energies all (Option.toList bound.At @ witnessed)
    let first, last = xs[0], Array.last xs
    let subject = { bound.Resolved with Quantity = bound.Quantity }

    { Title = $"""Why the bound on {subject} {if bound.IsProved then "holds" else "may hold"}"""
      Caption =
        caption scan bound (witnessed |> List.filter (fun energy -> energy < first || energy > last) |> List.length)
      X = linear "energy ω" |> within (first - 0.01 * (last - first), last)
      Panels = List.collect (panelsOf scan.Data drawn truth xs) all }
