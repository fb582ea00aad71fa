namespace Spectral.Kernels

open System
open System.Collections.Generic
open System.Globalization

[<Sealed>]
type Support private (ends: struct (float * float), isChecked: bool) =
    let struct (low, high) = ends

    do
        if isChecked && not (Double.IsFinite low) then
            invalidArg (nameof low) "The support must start at a finite energy."

        if isChecked && not (low < high) then
            let shown = $"{Expression.printNumber low} to {Expression.printNumber high}"
            invalidArg (nameof high) $"The support from {shown} is empty: it must end above its start."

    new(low: float, high: float) = Support(struct (low, high), true)

    static member Between(low: float, high: float) = Support(struct (low, high), false)

    member _.Low = low
    member _.High = high
    member _.IsOpen = high = infinity
    member _.Holds(energy: float) = low <= energy && energy <= high

    override _.ToString() =
        if low = high then
            Expression.printNumber low
        else
            Expression.printNumber low + ":" + Expression.printNumber high

[<Sealed>]
type SupportUnion(parts: Support[]) =
    static let inWords (part: Support) : string =
        let low, high = Expression.printNumber part.Low, Expression.printNumber part.High

        match Double.IsFinite part.Low, Double.IsFinite part.High with
        | false, false -> "−∞ < ω < ∞"
        | false, true -> $"ω ≤ {high}"
        | true, false -> $"ω ≥ {low}"
        | true, true -> if part.Low = part.High then $"ω = {low}" else $"{low} ≤ ω ≤ {high}"

    member _.Parts: IReadOnlyList<Support> = Array.AsReadOnly parts
    member val Hull = Support.Between(parts[0].Low, (Array.last parts).High)
    member _.InWords = parts |> Array.map inWords |> String.concat " or "

    member _.Holds(energy: float) =
        parts |> Array.exists (fun part -> part.Holds energy)

    override _.ToString() =
        parts |> Array.map string |> String.concat ","

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module SupportUnion =
    [<Literal>]
    let private MostParts = 100

    let private tryOfParts (given: (float * float)[]) : Result<SupportUnion, string> =
        // Adding zero turns −0 into 0.
        let parts = given |> Array.map (fun (low, high) -> Support.Between(low + 0.0, high + 0.0)) |> Array.sortBy _.Low

        let isEmpty (part: Support) =
            not (part.Low <= part.High && part.Low < infinity && part.High > -infinity)

        match Array.tryFind isEmpty parts, Array.pairwise parts |> Array.tryFind (fun (a, b) -> a.High >= b.Low) with
        | _ when parts.Length = 0 || parts.Length > MostParts -> Error $"A support has from 1 to {MostParts} parts."
        | Some part, _ -> Error $"The part {part} of the support is empty: it must run upward, over finite energies."
        | _, Some(a, b) -> Error $"The parts {a} and {b} of the support overlap. Join them into one."
        | None, None -> Ok(SupportUnion parts)

    let ofParts (parts: seq<float * float>) =
        ArgumentNullException.ThrowIfNull(parts, nameof parts)

        tryOfParts (parts |> Seq.truncate (MostParts + 1) |> Seq.toArray)
        |> Result.defaultWith (invalidArg (nameof parts))

    let interval (low: float) (high: float) = ofParts [ low, high ]

    /// Only a word stands for infinity, so a number that overflows is refused.
    let private (|Energy|_|) (text: string) : float option =
        match
            text.Trim().ToLowerInvariant(), Double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture)
        with
        | ("inf" | "+inf" | "infinity" | "+infinity"), _ -> Some infinity
        | ("-inf" | "-infinity"), _ -> Some -infinity
        | _, (true, energy) when Double.IsFinite energy -> Some energy
        | _ -> None

    let parse (text: string) =
        ArgumentNullException.ThrowIfNull(text, nameof text)

        let read (part: string) =
            match part.Split ':' with
            | [| Energy energy |] -> Some(energy, energy)
            | [| Energy low; Energy high |] -> Some(low, high)
            | _ -> None

        let parts = text.Split ','

        match parts |> Array.tryFind (read >> Option.isNone) with
        | Some part ->
            Error $"'{part.Trim()}' is no part of a support. Write LOW:HIGH or one energy, as in 0.41:0.422,0.8:inf."
        | None -> tryOfParts (Array.choose read parts)
