namespace Spectral.Kernels

open System
open System.Collections.Generic

[<RequireQualifiedAccess; NoComparison>]
type internal Component =
    | Whole
    | Element of row: int * column: int
    | Projection of vector: float[]

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Weighting =
    | OfEnergy of Kernel
    | OfTime of TimeSum

[<NoEquality; NoComparison>]
type internal QuantityTerm =
    { Set: string
      Suffix: string
      Component: Component
      Factor: Kernel
      Weighting: Weighting }

[<Sealed>]
type Quantity(terms: QuantityTerm list, denominator: QuantityTerm list, ansatz: Kernel list option) =
    static let textOf (term: QuantityTerm) : string =
        let part =
            match term.Component with
            | Component.Whole -> ""
            | Component.Element(row, column) -> $"({row},{column})"
            | Component.Projection vector -> "<" + String.Join(',', Array.map Expression.printNumber vector) + ">"

        let inner =
            match term.Weighting with
            | Weighting.OfEnergy kernel -> string kernel
            | Weighting.OfTime sum ->
                $"sum({sum.Weight |> Option.defaultWith (fun () -> string sum.Observable.Value)},{sum.From})"

        let factor =
            match term.Factor.Expression, string term.Factor with
            | _, "1" -> ""
            | _, "-1" -> "-"
            | Expression.Sum _, text -> $"({text})*"
            | _, text -> $"{text}*"

        $"{factor}{term.Set}{term.Suffix}{part}[{inner}]"

    static let sumOf (all: QuantityTerm list) : string =
        List.map textOf all
        |> List.reduce (fun sum next ->
            if next.StartsWith '-' then $"{sum} - {next.Substring 1}" else $"{sum} + {next}")

    static let linear (name: string) (quantity: Quantity) : QuantityTerm list =
        ArgumentNullException.ThrowIfNull(quantity, name)

        if quantity.IsRatio || quantity.Ansatz.IsSome then
            raise (
                Meaning.KernelArgumentException(
                    name,
                    "A ratio or a continuum limit cannot be part of a sum or a ratio."
                )
            )

        quantity.Terms

    member _.Terms: QuantityTerm list = terms
    member _.Denominator = denominator
    member _.AnsatzTerms = ansatz
    member _.IsRatio: bool = not denominator.IsEmpty

    member _.Ansatz: IReadOnlyList<string> option =
        ansatz
        |> Option.map (fun all -> Array.AsReadOnly [| for term in all -> Expression.printIn "a" term.Expression |])

    member _.HasParameter =
        terms @ denominator
        |> List.exists (fun term ->
            match term.Weighting with
            | _ when term.Factor.HasParameter -> true
            | Weighting.OfEnergy kernel -> kernel.HasParameter
            | Weighting.OfTime sum -> sum.HasParameter)

    member _.Map(change: QuantityTerm -> QuantityTerm) =
        Quantity(List.map change terms, List.map change denominator, ansatz)

    member _.Rescaled(change: Kernel -> Kernel) =
        Quantity([ for term in terms -> { term with Factor = change term.Factor } ], denominator, ansatz)

    member quantity.At(x: float) =
        quantity.Map(fun term ->
            { term with
                Factor = term.Factor.At x
                Weighting =
                    match term.Weighting with
                    | Weighting.OfEnergy kernel -> Weighting.OfEnergy(kernel.At x)
                    | Weighting.OfTime sum -> Weighting.OfTime(sum.At x) })

    static member (+)(left: Quantity, right: Quantity) =
        Quantity(linear (nameof left) left @ linear (nameof right) right, [], None)

    static member (~-)(quantity: Quantity) = quantity.Rescaled (~-)

    static member (-)(left: Quantity, right: Quantity) = left + -right

    static member (*)(factor: float, quantity: Quantity) =
        quantity.Rescaled(Functional.times (Kernel.op_Implicit factor))

    static member (/)(quantity: Quantity, divisor: float) =
        if not (Double.IsFinite divisor && divisor <> 0.0) then
            invalidArg (nameof divisor) "A divisor must be finite, and not zero."

        quantity.Rescaled(fun factor -> factor / divisor)

    static member (/)(numerator: Quantity, denominator: Quantity) =
        Quantity(linear (nameof numerator) numerator, linear (nameof denominator) denominator, None)

    override _.ToString() =
        let bracketed (all: QuantityTerm list) =
            if all.Length = 1 && string all.Head.Factor = "1" then sumOf all else $"({sumOf all})"

        if denominator.IsEmpty then
            sumOf terms
        else
            $"{bracketed terms} / {bracketed denominator}"
