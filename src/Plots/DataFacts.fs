/// All that the figures know of the data.
module internal Spectral.Kernels.Plots.DataFacts

open Spectral.Kernels

/// The value that a spectrum gives what a row of these data bounds.
let valueOf (data: Data) (spectrum: Spectrum) (bound: Bound) : float = spectrum.Value(data, bound.Resolved)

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
