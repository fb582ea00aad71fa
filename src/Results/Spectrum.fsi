namespace Spectral.Kernels

open System.Collections.Generic

/// A non-negative spectrum of atoms, ρ = Σ weights[j] δ(ω − energies[j]). It may have a part for each of several measures.
[<Sealed>]
type Spectrum =
    /// Throws ArgumentException unless the numbers are finite, equally many, and no weight is negative.
    new: energies: seq<float> * weights: seq<float> -> Spectrum

    /// For staggered data: these atoms are ρ₊, and the other spectrum is ρ₋.
    new: energies: seq<float> * weights: seq<float> * oscillating: Spectrum -> Spectrum

    /// For a correlator matrix: atom j is weights[j] times vvᵀ, where v is vectors[j].
    static member OfMatrix: energies: seq<float> * weights: seq<float> * vectors: seq<#seq<float>> -> Spectrum

    /// The parts of these spectra in turn, one for each of the data's measures. Measures past the last part are zero.
    static member OfParts: data: Data * parts: seq<Spectrum> -> Spectrum

    override ToString: unit -> string

    /// Energies, Weights, Vectors and Smear are about the first part alone.
    member Energies: IReadOnlyList<float>

    member Weights: IReadOnlyList<float>

    /// Empty except for a correlator matrix.
    member Vectors: IReadOnlyList<IReadOnlyList<float>>

    /// The atoms of each measure, in the order of the data's Measures.
    member Parts: IReadOnlyList<Spectrum>

    /// The atoms of ρ₋, for staggered data.
    member Oscillating: Spectrum option

    /// ρ[kernel], in plain doubles. Of a matrix it takes the trace.
    member Smear: kernel: Kernel -> float

    /// The vector of an atom, which is [| 1 |] except in a matrix.
    member internal VectorOf: atom: int -> float[]

    /// What each atom adds to each summand, in plain doubles.
    member internal Terms: data: Data * functional: Functional -> float list

    /// The value of a target without x, in plain doubles.
    member internal Value: data: Data * target: Target -> float
