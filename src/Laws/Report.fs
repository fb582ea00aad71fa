namespace Spectral.Kernels.Laws

open System
open System.Collections.Generic

[<Sealed>]
type LawOptions() =
    let mutable cases = 200
    let mutable tolerance = 1e-7

    member _.Cases
        with get () = cases
        and set (value: int) =
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 1, "Cases")
            cases <- value

    member val Seed = 1 with get, set

    member _.Tolerance
        with get () = tolerance
        and set (value: float) =
            if not (value > 0.0 && value < 1.0) then
                raise (ArgumentOutOfRangeException("Tolerance", value, "The tolerance must lie between 0 and 1."))

            tolerance <- value

    override options.ToString() =
        $"{cases} cases from seed {options.Seed}, to within %g{tolerance}"

[<Sealed; StructuredFormatDisplay("{Text}")>]
type LawResult(law: string, cases: int, counterexample: (string * float) list, fault: string option) =
    member _.Law = law
    member _.Holds = fault.IsNone
    member _.Cases = cases
    member _.Counterexample: IReadOnlyDictionary<string, float> = readOnlyDict counterexample

    member _.Text =
        let place =
            [ for name, value in counterexample -> FormattableString.Invariant $"{name} = {value}" ]
            |> String.concat ", "

        match fault with
        | None when cases = 1 -> $"{law}: holds in 1 sampled case"
        | None -> $"{law}: holds in {cases} sampled cases"
        | Some message when counterexample.IsEmpty -> $"{law}: FAILS: {message}"
        | Some message -> $"{law}: FAILS at {place}: {message}"

    override result.ToString() = result.Text

[<Sealed>]
type LawException(message: string) =
    inherit Exception(message)

[<Sealed; StructuredFormatDisplay("{Text}")>]
type LawReport(subject: string, results: LawResult list) =
    member _.Results: IReadOnlyList<LawResult> = Array.AsReadOnly(Array.ofList results)
    member _.Holds = results |> List.forall _.Holds
    member _.Text = String.concat "\n  " ($"Laws of {subject}" :: List.map string results)
    override report.ToString() = report.Text

    member report.Assert() =
        if not report.Holds then
            raise (LawException report.Text)

[<Sealed>]
type Law(subject: string, hasParameter: bool, search: Search, options: LawOptions) =
    let seed, cases, tolerance = options.Seed, options.Cases, options.Tolerance

    member _.Name = search.Law

    member _.Check() =
        // Without x, a law of x alone has one case.
        let distinct = if hasParameter || search.Variables.Length > 1 then cases else 1
        let tried, broken = Search.run seed distinct tolerance search

        let named =
            [ for case, _ in Option.toList broken do
                  for variable, value in List.zip search.Variables case do
                      if hasParameter || variable.Name <> "x" then
                          variable.Name, value ]

        LawResult(search.Law, tried, named, Option.map snd broken)

    member law.Assert() =
        LawReport(subject, [ law.Check() ]).Assert()

    override _.ToString() = $"{search.Law}, of {subject}"
