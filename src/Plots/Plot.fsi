namespace Spectral.Kernels.Plots

open Spectral.Kernels

/// Panels with a title, and a caption that states the assumptions. It is immutable, and prints as its title.
[<Sealed>]
type Figure =
    override ToString: unit -> string

/// <summary>
/// Figures of bounds and maps. A bad argument throws ArgumentException.
/// <code>
/// [ Plot.band scan |> Plot.withTruth spectrum; Plot.proof 0 scan ]
/// |> Page.save "bounds.html" "My bounds"
/// </code>
/// </summary>
[<RequireQualifiedAccess>]
module Plot =
    /// The bounds against x.
    val band: scan: Scan -> Figure

    /// Several bands in one frame. Scans of the same name join into one band.
    val bands: scans: seq<string * Scan> -> Figure

    /// As bands, with the truth, and a second panel of the bounds less the truth.
    val aroundTruth: truth: Spectrum -> scans: seq<string * Scan> -> Figure

    /// Why the bound in this row holds: the target between its two kernels, their margins, and the witness spectra.
    /// There are such panels for each of up to four measures. For a linear method, also its own kernel and the mismatch.
    val proof: row: int -> scan: Scan -> Figure

    /// The continuum limit in this row at a² = 0, and each ensemble's own interval at its a².
    val continuum: row: int -> scan: Scan -> Figure

    /// A linear method's weights in this row, and their terms in each end: the transition kernel and the RK integrands
    /// on the data's own inputs.
    val weights: row: int -> scan: Scan -> Figure

    /// A scan with EveryTrial, a figure for each x: the bound and its error budget against the regulator, or else
    /// the bound against the input width. There are none where the method had nothing to choose.
    val trials: trials: Scan -> Figure list

    /// Each method's bound in this row against the input width, from a comparison of Routes.overWidths.
    val overWidths: row: int -> comparison: Comparison -> Figure

    /// Each method's narrowest band, and the input width that gives it at each x, from the same kind of comparison.
    val bestWidths: comparison: Comparison -> Figure

    /// Each map's transition kernel to the target at x, drawn at these values of α.
    val transitions: x: float -> alphas: seq<float> -> transforms: seq<Transform> -> Figure

    /// The transition kernel, the limits and the two integrands of Splitting.ofBand, drawn at these values of α.
    val splitting:
        lower: (float -> float) ->
        upper: (float -> float) ->
        x: float ->
        alphas: seq<float> ->
        transform: Transform ->
            Figure

    /// The band, and the proof of its middle row. For a continuum limit also that row's ensembles. For a linear method
    /// also that row's weights, and its trials, which are computed here.
    val overview: scan: Scan -> Figure list

    /// The figure with what this spectrum gives drawn in. Figures of weights and transition kernels stay as they are.
    val withTruth: truth: Spectrum -> figure: Figure -> Figure

    /// The figure under another title. Like all text here, it is never read as markup.
    val withTitle: title: string -> figure: Figure -> Figure

    /// The figure with a paragraph added to its caption.
    val withNote: note: string -> figure: Figure -> Figure

    /// The figure with other labels on its horizontal axis and on the vertical axis of its first panel.
    val withLabels: x: string -> y: string -> figure: Figure -> Figure

/// One HTML file that works offline. Each figure has a button that saves it as SVG.
[<RequireQualifiedAccess>]
module Page =
    /// The page's text.
    val html: title: string -> figures: seq<Figure> -> string

    /// Writes the page to a file, over any that is there.
    val save: path: string -> title: string -> figures: seq<Figure> -> unit
