namespace Spectral.Kernels

open System.Collections.Generic

/// The energies where ρ may be non-zero, ends included. It is an assumption, and every result records it.
[<Sealed>]
type Support =
    /// Low is finite, and high may be infinity. Throws ArgumentException where the support is empty.
    /// SupportUnion makes the other kinds: a single energy, and an interval that starts at −∞.
    new: low: float * high: float -> Support

    /// Any interval with low ≤ high. Nothing is checked.
    static member internal Between: low: float * high: float -> Support

    override ToString: unit -> string
    member Low: float
    member High: float

    /// Whether it reaches to +∞.
    member internal IsOpen: bool

    member internal Holds: energy: float -> bool

/// A support of one or more parts that share no energy. It prints as text that SupportUnion.parse reads back. Immutable.
[<Sealed>]
type SupportUnion =
    override ToString: unit -> string

    /// By rising energy. The first may start at −∞, the last may end at ∞, and any may be a single energy.
    member Parts: IReadOnlyList<Support>

    /// Whether ρ may be non-zero at this energy.
    member Holds: energy: float -> bool

    /// In words, such as "0.41 ≤ ω ≤ 0.422 or ω ≥ 0.8".
    member InWords: string

    /// The least interval that holds every part.
    member internal Hull: Support

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module SupportUnion =
    /// From 1 to 100 intervals (low, high), in any order. Throws ArgumentException where one is empty or two overlap.
    val ofParts: parts: seq<float * float> -> SupportUnion

    /// One interval, which may be a single energy or start at −∞.
    val interval: low: float -> high: float -> SupportUnion

    /// Reads text such as "0.41:0.422,0.8:inf", "0.4,0.8:inf" or "-inf:inf". An error names the cause.
    val parse: text: string -> Result<SupportUnion, string>
