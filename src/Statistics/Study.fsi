namespace Spectral.Kernels

/// <summary>
/// From several correlators to Data. Each comes with the name that a quantity calls it by, and the label of its ensemble.
/// Those with one label share their configurations, so their samples are paired, by number where they have numbers.
/// Different labels state that the ensembles are independent. Bad input throws ArgumentException.
/// <code>
/// [ "V", "a09", vector; "A", "a09", axial ] |> Study.toSingle 0.95
/// </code>
/// </summary>
[<RequireQualifiedAccess>]
module Study =
    /// One ellipsoid that holds the true values of all the correlators with this probability.
    val toData: confidence: float -> sets: seq<string * string * Correlator> -> Data

    /// The ellipsoid χ² ≤ chi2 on all the values.
    val toDataWithin: chi2: float -> sets: seq<string * string * Correlator> -> Data

    /// Data for single intervals. Each ensemble is split as by Correlator.toSingle, and their variances add.
    val toSingle: confidence: float -> sets: seq<string * string * Correlator> -> Data
