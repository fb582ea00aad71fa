/// All that the figures know of the data's support and region.
module internal Spectral.Kernels.Plots.DataFacts

open System
open Spectral.Kernels

/// The lowest and the highest energy where ρ may be non-zero.
let energyRange (data: Data) : float * float = data.Support.Low, data.Support.High

let supportText (data: Data) : string =
    match energyRange data with
    | low, high when Double.IsFinite high -> FormattableString.Invariant $"{low} ≤ ω ≤ {high}"
    | low, _ -> FormattableString.Invariant $"ω ≥ {low}"

let regionText (data: Data) : string =
    $"the true values of the {data.Inputs.Count} inputs lie within "
    + match data.Region with
      | Region.Box _ -> "their limits"
      | Region.Ellipsoid(_, _, chi2) ->
          $"χ² ≤ {short chi2} of the data (a confidence level for this assumes Gaussian errors)"

/// What a linear method's weight multiplies, given whether a large value pushes the end outward and the input's index.
/// With it comes the sentence that says so.
let weighted (data: Data) : (bool -> int -> float) * string =
    match data.Region with
    | Region.Box(low, high) ->
        (fun isOutward i -> if isOutward then high[i] else low[i]),
        "Each term is a weight times whichever limit pushes its end outward: the RK integrand."
    | Region.Ellipsoid(values, _, _) ->
        (fun _ i -> values[i]), "Each term is a weight times its input's value, and their sum is the estimate."
