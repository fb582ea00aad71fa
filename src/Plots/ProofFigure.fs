/// Why one bound holds, and why it cannot be much tighter.
module internal Spectral.Kernels.Plots.ProofFigure

open System
open Spectral.Kernels

/// A finite end of the bound. The sign is +1 for the upper end.
type private FiniteEnd =
    { Name: string
      Series: int
      Sign: float
      IsProved: bool
      Certificate: Certificate }

/// The picture reaches a little past the energy where the target has fallen to this share of its peak.
[<Literal>]
let private FadedShare = 0.03

[<Literal>]
let private EvenPoints = 700

/// The margin's axis reaches down to this share of its top. Below it lies the noise of rounding.
[<Literal>]
let private MarginDepth = 1e-7

/// It reaches up to this many times the target's peak. Where the data allow no weight, the margin can be huge.
[<Literal>]
let private MarginHeight = 10.0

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

let private atoms (spectrum: Spectrum) : Point list =
    Seq.zip spectrum.Energies spectrum.Weights
    |> Seq.filter (fun (_, weight) -> weight > 0.0)
    |> List.ofSeq

let private witnessAtoms (side: FiniteEnd) : Point list =
    side.Certificate.Witness |> Option.map (_.Spectrum >> atoms) |> Option.defaultValue []

/// Σ weights[i]·φᵢ(ω).
let private combination (data: Data) (weights: seq<float>) : float -> float =
    let terms = Seq.zip weights data.Inputs |> Seq.filter (fun (weight, _) -> weight <> 0.0) |> Array.ofSeq
    fun energy -> terms |> Array.sumBy (fun (weight, input) -> weight * input.Value energy)

/// Where the picture ends: past the target's peak, and past the atoms near it.
let private lastEnergy (low: float, high: float) (bound: Bound) (landmarks: float list) : float =
    let probes =
        [| yield! evenly 1000 -12.0 12.0 |> Array.map (fun power -> low + 10.0 ** power)
           yield! landmarks |]
        |> Array.filter (fun energy -> low <= energy && energy <= high)
        |> Array.sort
        |> graph (bound.Target.Value >> abs)
        |> Array.filter (snd >> Double.IsFinite)

    let peak = probes |> Array.fold (fun most (_, size) -> max most size) 0.0

    let distances =
        [ for energy in landmarks do
              if energy > low then
                  energy - low ]
        |> List.sort

    let reach =
        match probes |> Array.tryFindIndexBack (fun (_, size) -> size >= FadedShare * peak) with
        | Some last when last < probes.Length - 1 -> fst probes[last + 1] - low
        | _ when Double.IsFinite high -> high - low
        // A target that never fades sets no scale, so the atoms do.
        | _ -> distances |> List.tryItem (distances.Length / 2) |> Option.defaultValue 1.0

    let farthest = distances |> List.filter (fun distance -> distance < 2.0 * reach) |> List.fold max reach
    min high (low + 1.15 * farthest)

/// Even steps, and ever finer ones toward each landmark, where a peak may be narrow and the margin vanishes.
let private energies (low: float) (high: float) (landmarks: float list) : float[] =
    [| yield! evenly EvenPoints low high
       for landmark in landmarks do
           landmark

           for halving in 9..24 do
               let step = (high - low) * 0.5 ** float halving
               yield! [ landmark - step; landmark + step ] |]
    |> Array.filter (fun energy -> low <= energy && energy <= high)
    |> Array.distinct
    |> Array.sort

let private curveOf (side: FiniteEnd) (points: Point[]) : Mark =
    let colour = Colour.ofSeries side.Series

    if side.IsProved then
        mark $"{side.Name} kernel: proved" colour (Curve Solid) points
    else
        mark $"{side.Name} kernel: sampled, not proved" colour (Curve Dashed) points

/// Bounding kernels can swing far wider than the target, which must stay readable.
let private kernelPanel (target: Point[]) (others: Mark list) : Panel =
    let low, high = rangeOf (Seq.append [ 0.0 ] (Seq.map snd target))

    let near (_, y: float) =
        Math.Clamp(y, low - (high - low), high + (high - low))

    let range = rangeOf (Seq.append target (Seq.collect _.Points others) |> Seq.map near)
    panel TallPanel (linear "kernel" |> within range) (others @ [ mark "target κ" Colour.black (Curve Solid) target ])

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
              [ for one in marks -> { one with Points = Array.map sink one.Points } ] ]

/// Atoms too close to tell apart, as one atom with their total weight.
let private merged (distance: float) (all: Point list) : Point list =
    let add (energy: float, weight: float) (higher: Point list) =
        match higher with
        | (next, more) :: rest when next - energy < distance -> (next, weight + more) :: rest
        | _ -> (energy, weight) :: higher

    List.foldBack add (List.sort all) []

let private spectraPanel
    (first: float, last: float)
    (spectra: (string * string * Glyph * Point list) list)
    : Panel list =
    let shown (all: Point list) =
        all |> List.filter (fun (energy, _) -> energy <= last) |> merged ((last - first) / float EvenPoints)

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
          |> panel ShortPanel (logarithmic "weight of atom" |> within range) ]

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
          $"Atoms at higher energies, not shown: {hidden}."
      if scan.Method.IsLinear then
          "The method's kernel and the mismatch are those of the upper end."
      "The curves are samples in plain doubles, and prove nothing themselves."
      Captions.assumptions [ scan ]
      yield! Captions.exceptions scan.Method.Name [ bound ] ]

let draw (scan: Scan) (bound: Bound) (truth: Spectrum option) : Drawing =
    let data, sides = scan.Data, finiteEnds bound
    let witnessed = sides |> List.collect witnessAtoms |> List.map fst
    let landmarks = Option.toList bound.At @ witnessed
    let support = DataFacts.energyRange data
    let first, last = fst support, lastEnergy support bound landmarks
    let xs = energies first last landmarks
    let target = graph bound.Target.Value xs
    let kernels = [ for side in sides -> side, graph (combination data side.Certificate.Coefficients) xs ]
    let linearParts = bound.Budget Side.Upper |> Option.map (mismatch data target) |> Option.toList

    let margins =
        [ for side, points in kernels ->
              curveOf side (Array.map2 (fun (x, sum) (_, value) -> x, side.Sign * (sum - value)) points target) ]

    let spectra =
        [ for side in sides do
              $"{side.Name} witness", Colour.ofSeries side.Series, Filled side.Series, witnessAtoms side
          for spectrum in Option.toList truth do
              "true spectrum", Colour.black, Filled 2, atoms spectrum ]

    { Title = $"""Why the bound on ρ[{bound.Target}] {if bound.IsProved then "holds" else "may hold"}"""
      Caption = caption scan bound (witnessed |> List.filter (fun energy -> energy > last) |> List.length)
      X = linear "energy ω" |> within (first - 0.01 * (last - first), last)
      Panels =
        [ kernelPanel target ([ for side, points in kernels -> curveOf side points ] @ List.map fst linearParts)
          yield! smallValues "margin" (MarginHeight * (target |> Seq.map (snd >> abs) |> Seq.max)) margins
          yield! List.collect snd linearParts
          yield! spectraPanel (first, last) spectra ] }
