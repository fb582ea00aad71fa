namespace Spectral.Kernels

open System.Collections.Generic

/// The sign S of staggered data, C(t) = ρ₊[φ_t] + S(−1)^t ρ₋[φ_t].
[<RequireQualifiedAccess>]
type StaggeredSign =
    | Plus
    | Minus

/// <summary>
/// What is stated of a spectrum, apart from the measured numbers. Immutable, and its choices may come in any order.
/// <code>
/// Model.periodic 64.0
/// |> Model.staggered StaggeredSign.Minus
/// |> Model.assuming (Assumption.atMost 0.4 (window (3.0, infinity) / w ** 2.0))
/// |> Model.ellipsoid times values covariance chi2
/// </code>
/// </summary>
[<Sealed>]
type Model =
    override ToString: unit -> string
    member Propagation: Propagation

    /// None unless the data are staggered.
    member Sign: StaggeredSign option

    /// The number of operators, which is 1 except for a correlator matrix.
    member Operators: int

    /// The whole line for a fermion, at times or at frequencies, and otherwise from 0 to ∞, unless it was set.
    member Support: SupportUnion

    member Assumptions: IReadOnlyList<Assumption>

/// Times, periods and frequencies are in the units of the data. A bad argument throws ArgumentException.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Model =
    val ofPropagation: propagation: Propagation -> Model
    val vacuum: Model
    val periodic: period: float -> Model
    val fermion: period: float -> Model
    val boson: period: float -> Model
    val matsubara: Model
    val bosonMatsubara: Model

    /// Adds the measure ρ₋ of staggered quarks. Times must be whole, and a period even. Not for fermions or frequencies.
    val staggered: sign: StaggeredSign -> model: Model -> Model

    /// Confines ρ. With staggered data this is ρ₊, and also ρ₋ unless that has a support of its own.
    val withSupport: support: SupportUnion -> model: Model -> Model

    /// Confines ρ₋. The model must be staggered by the time that it makes data.
    val withOscillatingSupport: support: SupportUnion -> model: Model -> Model

    val assuming: assumption: Assumption -> model: Model -> Model

    /// Adds the rows of a band as hard limits.
    val withBand: band: Data -> model: Model -> Model

    /// Counts energies in the unit of 1/a: times and the period are divided by it, and frequencies multiplied. Values
    /// stay in lattice units, so a Matsubara input is 1/a over (iωₙ − ω), and its ρ has the same weights as before.
    /// A boson's is likewise 1/a times its kernel, so that it has the same ρ at frequencies as at times.
    val withInverseSpacing: inverseSpacing: float -> model: Model -> Model

    /// A symmetric correlator matrix of so many operators, whose ρ is positive semidefinite. Each time then has a row for
    /// each element of the upper triangle, in the order (0,0), (0,1), …, (1,1), (1,2) and so on.
    val matrix: operators: int -> model: Model -> Model

    /// The elements at one time, in that order.
    val internal elements: model: Model -> (int * int)[]

    /// The input kernels at these times, or at these Matsubara frequencies, where a fermion has two for each.
    val inputs: points: seq<float> -> model: Model -> IReadOnlyList<Kernel>

    /// Data from a value for each of those inputs, within χ² ≤ chi2. The values must be folded already.
    val ellipsoid:
        points: seq<float> -> values: seq<float> -> covariance: float[,] -> chi2: float -> model: Model -> Data

    /// Data from limits on each of those inputs.
    val band: points: seq<float> -> lower: seq<float> -> upper: seq<float> -> model: Model -> Data

    /// Puts the model's support, bands and assumptions on data that bring their own inputs. It must not be staggered.
    val constrain: data: Data -> model: Model -> Data

    /// Why the covariance at these times is singular and what to do, where the model itself ties two of its rows.
    val internal dependence: points: float[] -> model: Model -> string option
