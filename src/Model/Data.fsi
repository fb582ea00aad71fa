namespace Spectral.Kernels

open System.Collections.Generic

/// What is known of the measured values ρ[φᵢ].
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type Region =
    /// lower[i] ≤ ρ[φᵢ] ≤ upper[i].
    | Box of lower: IReadOnlyList<float> * upper: IReadOnlyList<float>
    /// (ρ[φ] − values)ᵀ covariance⁻¹ (ρ[φ] − values) ≤ chi2.
    | Ellipsoid of values: IReadOnlyList<float> * covariance: IReadOnlyList<IReadOnlyList<float>> * chi2: float

/// The second measure of staggered data: measured row i is ρ₊[φᵢ] + Signs[i]·ρ₋[φᵢ], with ρ₋ ≥ 0.
[<Sealed>]
type Oscillation =
    /// 1 or −1 for each measured row.
    member Signs: IReadOnlyList<int>

    /// Where ρ₋ may be non-zero.
    member Support: SupportUnion

/// <summary>
/// Rows over a list of measures: input kernels φᵢ, and what is known of their values ρ[φᵢ]. Immutable. One data set is
/// rebuilt by <c>Data.band</c> or <c>Data.ellipsoid</c> from the first <c>MeasuredCount</c> inputs and the <c>Region</c>,
/// and then <c>withElements</c>, <c>withSupports</c>, <c>withOscillation</c>, <c>withBand</c> and <c>assuming</c>.
/// </summary>
[<Sealed>]
type Data =
    override ToString: unit -> string

    /// The measured rows, then those of the Band, then the Assumptions. A certificate has a coefficient for each.
    member Inputs: IReadOnlyList<Kernel>

    /// The element of a correlator matrix that each input sees, with the lesser index first. Otherwise it is (0, 0).
    member Elements: IReadOnlyList<int * int>

    /// The measures of each data set in turn. Support, Supports, Oscillation and Band are about the first data set.
    member Measures: IReadOnlyList<Measure>

    /// How many of the inputs the Region is about.
    member MeasuredCount: int

    /// For single intervals, a box that holds the true values at a far higher confidence. No bound uses it.
    member Region: Region

    /// For data that give single intervals, the chance that one row's interval holds. None where all rows hold together.
    member SingleConfidence: float option

    /// The least interval that holds the Supports. From 0 to infinity unless it was set.
    member Support: Support

    /// Where ρ may be non-zero; with staggered data, ρ₊.
    member Supports: SupportUnion

    /// None unless the data are staggered.
    member Oscillation: Oscillation option

    /// Hard limits beside the measured rows, as a band of their own, whose support means nothing.
    member Band: Data option

    member Assumptions: IReadOnlyList<Assumption>

    /// Whether Inputs, Region and Support say everything, as format 1 of the result file needs: one interval of some
    /// length from a finite energy, with no oscillation, second band, assumption or held-out samples.
    member IsPlain: bool

    /// Everything that a bound rests on, one clause each, for output and captions.
    member Premises: IReadOnlyList<string>

    /// The region of all the inputs.
    member internal Blocks: Blocks

    /// The region of the measured rows alone.
    member internal Measured: Blocks

    member internal Sets: RowSet[]
    member internal Channels: Channel[]

    /// The factor with which each measure enters each row.
    member internal Factors: float[][]

    /// The data of each ensemble alone, where these were joined from independent ones. Otherwise it is empty.
    member internal Independent: Data[]

    /// Where the rows of one of those stand among these.
    member internal RowsOf: part: Data -> int[]

    /// What the solvers made of these data last, for as long as memory allows. It saves work and changes no result.
    member internal Prepared: System.WeakReference

    /// As IsPlain, whether or not samples are held out.
    member internal IsOneInterval: bool

    member internal Holdout: Holdout option

    /// The ellipsoid on which single intervals choose their coefficients. A result file does not keep it.
    member internal Design: Blocks option

    /// The probability that χ₀² was chosen for, if it was, and how many samples the covariance comes from, unless it is
    /// taken as known. Each of the Independent data has its own samples.
    member internal Coverage: (float * int option) option

/// Every function copies what it is given. Bad input throws ArgumentException with the parameter's name.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Data =
    /// Limits on each input. A lower limit may be negative or −∞, and an upper limit ∞.
    val band: inputs: seq<Kernel> -> lower: seq<float> -> upper: seq<float> -> Data

    /// Values within χ² ≤ chi2. The covariance must be symmetric and positive definite.
    val ellipsoid: inputs: seq<Kernel> -> values: seq<float> -> covariance: float[,] -> chi2: float -> Data

    /// As ellipsoid, with room for a matrix or several data sets, and the reason to give if the covariance is singular.
    val internal ellipsoidOf:
        isLarge: bool ->
        whySingular: string option ->
        inputs: seq<Kernel> ->
        values: seq<float> ->
        covariance: float[,] ->
        chi2: float ->
            Data

    /// The most measured rows of one correlator matrix.
    [<Literal>]
    val internal MostMatrixValues: int = 1200

    /// Changes what is stated of the only data set.
    val internal changed: change: (RowSet -> RowSet) -> data: Data -> Data

    /// The same data with ρ confined to the energies from low to high.
    val withSupport: low: float -> high: float -> data: Data -> Data

    /// The same data with ρ confined to this union. The support of ρ₋ stays as it is.
    val withSupports: support: SupportUnion -> data: Data -> Data

    /// The same data with a second measure ρ₋ ≥ 0 on this support, and its sign, 1 or −1, in each measured row.
    val withOscillation: signs: seq<int> -> support: SupportUnion -> data: Data -> Data

    /// The same rows as elements of a correlator matrix of so many operators, whose ρ is positive semidefinite. Indices
    /// count from 0. Model.matrix does this for every element at every time.
    val withElements: size: int -> elements: seq<int * int> -> data: Data -> Data

    /// Adds the rows of a plain band as hard limits on ρ, or ρ₊. The band's own support is not used.
    val withBand: band: Data -> data: Data -> Data

    /// Adds these assumptions. There may be 1,000 in all.
    val assuming: assumptions: seq<Assumption> -> data: Data -> Data

    /// Gives a data set the name that a quantity calls it by, and the label of its ensemble.
    val named: name: string -> ensemble: string -> data: Data -> Data

    /// Joins the data of independent ensembles, each with a label of its own. Ellipsoids become one, χ² ≤ chi2, so that
    /// their errors add in quadrature. For bands and for single intervals chi2 plays no part.
    val independent: chi2: float -> ensembles: seq<Data> -> Data

    /// The data sets of the first argument in turn, with the measured values and any held-out samples of the second.
    val internal stacked: all: seq<Data> -> values: Data -> Data

    /// Data for single intervals. Their region must be the holdout's box.
    val internal heldOut: holdout: Holdout -> design: Blocks option -> data: Data -> Data

    /// The same data with this Coverage.
    val internal covering: coverage: (float * int option) option -> data: Data -> Data

    /// The same model with the measured rows in this region, and no samples held out.
    val internal within: region: Blocks -> data: Data -> Data

    /// These inputs alone, by index, with measured rows first and assumptions last. An ellipsoid keeps its chi2. Data for
    /// single intervals keep their box alone.
    val subset: indices: seq<int> -> data: Data -> Data
