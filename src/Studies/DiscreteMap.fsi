namespace Spectral.Kernels

open System.Collections.Generic

/// A map between finitely many kernels, as a matrix: Outputs[j] ≈ Σ Rows[j][i]·Inputs[i]. Immutable.
/// <c>Method.coefficients map.Rows</c> proves bounds from it, with the mismatch included.
[<Sealed>]
type DiscreteMap =
    override ToString: unit -> string
    member Inputs: IReadOnlyList<Kernel>
    member Outputs: IReadOnlyList<Kernel>
    member Rows: IReadOnlyList<IReadOnlyList<float>>

    /// RK sign splitting: the lower and the upper limits of the rows' sums, from those of the inputs, rounded outward.
    /// They leave out the mismatch, so they are no bounds on ρ[Outputs].
    member Split: lower: seq<float> * upper: seq<float> -> float[] * float[]

    /// KΣKᵀ: the covariance of the rows' sums, from that of the inputs.
    member Covariance: covariance: float[,] -> float[,]

    /// The first and then the second, as the product of their matrices. Throws ArgumentException where they do not meet.
    static member (>=>): first: DiscreteMap * second: DiscreteMap -> DiscreteMap

/// A bad argument throws ArgumentException.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module DiscreteMap =
    /// A row for each output, with one number for each input.
    val create: inputs: seq<Kernel> -> outputs: seq<Kernel> -> rows: seq<#seq<float>> -> DiscreteMap

    /// The transition kernel times trapezoid weights, to the map's target at each x, or why there is none.
    /// Inputs that do not belong to the map's source get no weight.
    val ofTransform: inputs: seq<Kernel> -> at: seq<float> -> transform: Transform -> Result<DiscreteMap, string>

    /// The weights that a linear method chose for this end of each row.
    val ofScan: side: Side -> scan: Scan -> DiscreteMap

    /// The first and then the second, or why they do not meet.
    val compose: first: DiscreteMap -> second: DiscreteMap -> Result<DiscreteMap, string>

    /// The covariance between a linear method's estimates for this end. None for SIP, and for a band.
    val covarianceOf: side: Side -> scan: Scan -> float[,] option
