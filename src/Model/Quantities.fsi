namespace Spectral.Kernels

/// A bad argument throws ArgumentException. Whether a quantity suits some data is seen when it is bounded.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Quantity =
    /// ρ[kernel]. With staggered data it is about ρ₊.
    val rho: kernel: Kernel -> Quantity

    /// ρ₋[kernel], for staggered data.
    val oscillating: kernel: Kernel -> Quantity

    /// A sum over time of the whole correlator. One that states no inverse spacing takes that of its data set.
    val sum: sum: TimeSum -> Quantity

    /// The same terms, of the data set with this name.
    val named: name: string -> quantity: Quantity -> Quantity

    /// Each term that names no element or projection is of ρ's element (row, column), counted from 0.
    val element: row: int -> column: int -> quantity: Quantity -> Quantity

    /// Each term that names no element or projection is of vᵀρv.
    val projection: vector: seq<float> -> quantity: Quantity -> Quantity

    /// The quantity's value q₀ at a = 0, given that on each ensemble it is q₀ + Σ qₖfₖ(a), with a = 1/inverse spacing.
    /// The fₖ are formulas in a, such as "a^2". This ansatz is a premise. No factor of a is put in, except by an observable:
    /// scale the data so that the quantity has one unit on all ensembles. For ∫w(t)C(t)dt, that takes one more a than ρ[κ] does.
    val continuum: ansatz: seq<string> -> quantity: Quantity -> Quantity

    /// <summary>
    /// Reads text such as <c>(5*light[gaussian(x,0.3)] + strange[gaussian(x,0.3)])/9</c>. A term is a measure's name,
    /// then for a matrix an element <c>(0,1)</c> or a projection <c>&lt;1,-1,0.5&gt;</c>, and then in square brackets a
    /// kernel, an observable such as <c>amu-window</c>, or <c>sum(WEIGHT, FIRST SLICE)</c>.
    /// </summary>
    val parse: text: string -> Result<Quantity, KernelTextError>

    /// As parse. A name without square brackets stands for the target, on the data set of that name, as in "V - A".
    val parseWith: target: Quantity -> text: string -> Result<Quantity, KernelTextError>

    /// Gives this component to each term of these data sets that has none.
    val internal withComponent: isChosen: (string -> bool) -> part: Component -> quantity: Quantity -> Quantity
