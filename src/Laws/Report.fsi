namespace Spectral.Kernels.Laws

open System
open System.Collections.Generic

/// How laws are tested. The same options give the same report.
[<Sealed>]
type LawOptions =
    new: unit -> LawOptions
    override ToString: unit -> string

    /// The cases drawn for each law, 200 by default. A law whose cases need an integral or a bound draws a tenth as many.
    member Cases: int with get, set

    /// Another seed draws other cases.
    member Seed: int with get, set

    /// The relative difference allowed between two numbers that should be equal, 1e-7 by default.
    member Tolerance: float with get, set

/// What testing one law found. A law that holds was sampled, not proved.
[<Sealed>]
type LawResult =
    override ToString: unit -> string

    /// The law's name.
    member Law: string

    /// Whether every case passed. A case that throws, or whose integral does not settle, does not pass.
    member Holds: bool

    /// How many cases were tried.
    member Cases: int

    /// The simplest case found that breaks the law, such as x and the energy, by name. Empty where the law holds.
    member Counterexample: IReadOnlyDictionary<string, float>

/// A law is broken. The message holds the counterexample.
[<Sealed>]
type LawException =
    inherit Exception
    internal new: message: string -> LawException

/// A result for each law, which prints as a line each.
[<Sealed>]
type LawReport =
    internal new: subject: string * results: LawResult list -> LawReport
    override ToString: unit -> string
    member Results: IReadOnlyList<LawResult>

    /// Whether every law holds.
    member Holds: bool

    /// Throws LawException unless every law holds.
    member Assert: unit -> unit

/// <summary>One law of one subject. In Expecto it is <c>testCase law.Name law.Assert</c>.</summary>
[<Sealed>]
type Law =
    internal new: subject: string * hasParameter: bool * search: Search * options: LawOptions -> Law
    override ToString: unit -> string
    member Name: string

    /// Tests the law.
    member Check: unit -> LawResult

    /// Tests the law, and throws LawException unless it holds.
    member Assert: unit -> unit
