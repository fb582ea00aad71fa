namespace Spectral.Kernels

open System
open System.Globalization

[<Sealed>]
type Assumption(kernel: Kernel, lower: float, upper: float, element: (int * int) option) =
    member _.Kernel = kernel
    member _.Element = element
    member _.Lower = lower
    member _.Upper = upper

    override _.ToString() =
        let rho = element |> Option.fold (fun _ (row, column) -> $"rho({row},{column})") "rho"

        if lower = upper then $"{rho}[{kernel}] = {Expression.printNumber upper}"
        elif upper < infinity then $"{rho}[{kernel}] <= {Expression.printNumber upper}"
        else $"{rho}[{kernel}] >= {Expression.printNumber lower}"

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Assumption =
    let private create (lower: float) (upper: float) (value: float) (kernel: Kernel) : Assumption =
        ArgumentNullException.ThrowIfNull(kernel, nameof kernel)

        if kernel.HasParameter || not kernel.IsProvable then
            invalidArg (nameof kernel) $"The kernel {kernel} of an assumption must be a formula without x."

        if not (Double.IsFinite value) then
            invalidArg (nameof value) "The value of an assumption must be a finite number."

        Assumption(kernel, lower, upper, None)

    let atMost value kernel = create -infinity value value kernel
    let atLeast value kernel = create value infinity value kernel
    let exactly value kernel = create value value value kernel

    let onElement (row: int) (column: int) (assumption: Assumption) =
        ArgumentNullException.ThrowIfNull(assumption, nameof assumption)
        ArgumentOutOfRangeException.ThrowIfNegative(row, nameof row)
        ArgumentOutOfRangeException.ThrowIfNegative(column, nameof column)
        Assumption(assumption.Kernel, assumption.Lower, assumption.Upper, Some(row, column))

    /// What "rho" or "rho(0,1)" does to an assumption.
    let private (|Subject|_|) (text: string) : (Assumption -> Assumption) option =
        let index (digits: string) =
            Int32.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture)

        match text.Split([| '('; ','; ')' |], StringSplitOptions.TrimEntries) with
        | [| "rho" | "ρ" |] -> Some id
        | [| "rho" | "ρ"; row; column; "" |] when fst (index row) && fst (index column) ->
            Some(onElement (snd (index row)) (snd (index column)))
        | _ -> None

    let private relations: (string * (float -> Kernel -> Assumption)) list =
        [ "<=", atMost; "≤", atMost; ">=", atLeast; "≥", atLeast; "==", exactly; "=", exactly ]

    let private ofSides
        (inner: string)
        (relation: float -> Kernel -> Assumption)
        (number: string)
        : Result<Assumption, string> =
        match Kernel.parse inner, Double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture) with
        | Error error, _ -> Error $"In the kernel of an assumption: {error}"
        | Ok kernel, _ when kernel.HasParameter -> Error $"The kernel {kernel} of an assumption cannot hold x."
        | Ok kernel, (true, value) when Double.IsFinite value -> Ok(relation value kernel)
        | Ok _, _ -> Error $"The value of an assumption must be a finite number, but is '{number.Trim()}'."

    let parse (text: string) =
        ArgumentNullException.ThrowIfNull(text, nameof text)

        match text.Split('[', ']') with
        | [| Subject placed as name; inner; rest |] when
            text[name.Length] = '[' && text[name.Length + 1 + inner.Length] = ']'
            ->
            let claim = rest.TrimStart()

            match relations |> List.tryFind (fun (sign, _) -> claim.StartsWith(sign, StringComparison.Ordinal)) with
            | Some(sign, relation) -> ofSides inner relation (claim.Substring sign.Length) |> Result.map placed
            | None -> Error $"In the assumption '{text}', rho[…] must be followed by <=, >= or =."
        | _ -> Error $"'{text}' is no assumption. Write rho[KERNEL] <= V, or the same with >= or =."
