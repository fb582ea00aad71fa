namespace Spectral.Kernels

/// A hard limit beside the data: Lower ≤ ρ[Kernel] ≤ Upper. With staggered data it is about ρ₊. It prints as text that
/// Assumption.parse reads back, such as "rho[1] = 1". Immutable.
[<Sealed>]
type Assumption =
    override ToString: unit -> string
    member Kernel: Kernel

    /// The element of a correlator matrix that it is about. It prints as in "rho(0,1)[1] = 0".
    member Element: (int * int) option

    /// −∞ for an upper limit.
    member Lower: float

    /// ∞ for a lower limit.
    member Upper: float

/// The kernel is a formula without x, and the value is finite. A bad argument throws ArgumentException.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Assumption =
    /// ρ[kernel] ≤ value.
    val atMost: value: float -> kernel: Kernel -> Assumption

    /// ρ[kernel] ≥ value.
    val atLeast: value: float -> kernel: Kernel -> Assumption

    /// ρ[kernel] = value: a sum rule.
    val exactly: value: float -> kernel: Kernel -> Assumption

    /// The same limit on one element of a correlator matrix, counted from 0.
    val onElement: row: int -> column: int -> assumption: Assumption -> Assumption

    /// <summary>Reads <c>rho[KERNEL] &lt;= V</c>, or the same with <c>&gt;=</c> or <c>=</c>. An error names the cause.</summary>
    val parse: text: string -> Result<Assumption, string>
