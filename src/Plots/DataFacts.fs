/// All that the figures know of the data's measures and region.
module internal Spectral.Kernels.Plots.DataFacts

open Spectral.Kernels

/// One of the non-negative measures that a spectrum consists of: ρ, or for staggered data ρ₊ and ρ₋.
[<NoEquality; NoComparison>]
type Measure =
    {
        /// What follows a panel's label. It is empty where there is one measure.
        Suffix: string
        Support: SupportUnion
        Target: Kernel
        /// The factor with which it enters each input.
        Factors: float[]
        PartOf: Spectrum -> Spectrum option
    }

let measures (data: Data) (bound: Bound) : Measure list =
    [ { Suffix = if data.Oscillation.IsSome then ", ρ₊" else ""
        Support = data.Supports
        Target = bound.Target
        Factors = Array.create data.Inputs.Count 1.0
        PartOf = Some }
      for second in Option.toList data.Oscillation do
          { Suffix = ", ρ₋"
            Support = second.Support
            Target = defaultArg bound.OscillatingTarget (Kernel.op_Implicit 0.0)
            Factors =
              Array.init data.Inputs.Count (fun i -> if i < data.MeasuredCount then float second.Signs[i] else 0.0)
            PartOf = _.Oscillating } ]

/// The name of what is bounded, such as ρ[gaussian(x,0.1)].
let quantity (data: Data) (target: Kernel, oscillating: Kernel option) : string =
    match data.Oscillation, oscillating with
    | None, _ -> $"ρ[{target}]"
    | Some _, None -> $"ρ₊[{target}]"
    | Some _, Some second -> $"ρ₊[{target}] + ρ₋[{second}]"

/// The value that a spectrum gives it.
let smear (spectrum: Spectrum) (target: Kernel, oscillating: Kernel option) : float =
    spectrum.Smear target
    + defaultArg (Option.map2 (fun (part: Spectrum) -> part.Smear) spectrum.Oscillating oscillating) 0.0

let valueOf (spectrum: Spectrum) (bound: Bound) : float =
    smear spectrum (bound.Target, bound.OscillatingTarget)

let hasCovariance (data: Data) : bool = data.Region.IsEllipsoid

/// What a linear method's weight multiplies, given whether a large value pushes the end outward and the input's index.
/// With it comes the sentence that says so.
let weighted (data: Data) : (bool -> int -> float) * string =
    match data.Region with
    | Region.Box(low, high) ->
        (fun isOutward i -> if isOutward then high[i] else low[i]),
        "Each term is a weight times whichever limit pushes its end outward: the RK integrand."
    | Region.Ellipsoid(values, _, _) ->
        (fun _ i -> values[i]), "Each term is a weight times its input's value, and their sum is the estimate."
