namespace Spectral.Kernels

open System

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Quantity =
    let private given (name: string) (argument: 'T) : 'T =
        ArgumentNullException.ThrowIfNull(argument, name)
        argument

    let rho (kernel: Kernel) =
        QuantityText.term (Weighting.OfEnergy(given (nameof kernel) kernel))

    let oscillating (kernel: Kernel) =
        (rho kernel).Map(fun term -> { term with Suffix = Measure.OscillatingSuffix })

    let sum (sum: TimeSum) =
        QuantityText.term (Weighting.OfTime(given (nameof sum) sum))

    let named (name: string) (quantity: Quantity) =
        ArgumentException.ThrowIfNullOrEmpty(name, nameof name)
        (given (nameof quantity) quantity).Map(fun term -> { term with Set = name })

    let withComponent (isChosen: string -> bool) (part: Component) (quantity: Quantity) =
        (given (nameof quantity) quantity)
            .Map(fun term ->
                if term.Component.IsWhole && isChosen term.Set then
                    { term with Component = part }
                else
                    term)

    let element (row: int) (column: int) quantity =
        ArgumentOutOfRangeException.ThrowIfNegative(row, nameof row)
        ArgumentOutOfRangeException.ThrowIfNegative(column, nameof column)
        withComponent (fun _ -> true) (Component.Element(row, column)) quantity

    let projection (vector: seq<float>) quantity =
        let copy = Seq.toArray (given (nameof vector) vector)

        if copy.Length = 0 || not (Array.forall Double.IsFinite copy) then
            invalidArg (nameof vector) "A projection needs a finite number for each operator."

        withComponent (fun _ -> true) (Component.Projection copy) quantity

    let continuum (ansatz: seq<string>) (quantity: Quantity) =
        let refuse (reason: string) =
            raise (Meaning.KernelArgumentException(nameof ansatz, reason))

        let termOf (text: string) =
            match Parser.parseIn "a" (given (nameof ansatz) text) with
            | Error(position, reason) -> refuse $"In the ansatz: {KernelTextError(text, position, reason)}"
            | Ok formula when Expression.hasParameter formula -> refuse $"The ansatz's term {text} cannot hold x."
            | Ok formula -> Kernel.OfExpression formula

        if (given (nameof quantity) quantity).IsRatio then
            refuse "The continuum limit is taken of a sum of terms. For a ratio, take the limits of its two parts."

        Quantity(quantity.Terms, [], Some [ for text in given (nameof ansatz) ansatz -> termOf text ])

    let parse (text: string) =
        QuantityText.parse None (given (nameof text) text)

    let parseWith (target: Quantity) (text: string) =
        QuantityText.parse (Some(given (nameof target) target)) (given (nameof text) text)
