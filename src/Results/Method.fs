namespace Spectral.Kernels

open System
open System.Collections.Generic

[<RequireQualifiedAccess>]
type Tuning =
    | Sides
    | Symmetric
    | Stability

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal MethodKind =
    | Sip
    | Rk
    | Fourier of Cutoff
    | Tikhonov
    | Svd
    | Hlt of alpha: float
    | BackusGilbert
    | Chebyshev
    | Along of Transform
    | Given of float[][]

[<Sealed>]
type Method(kind: MethodKind, regulators: float[], tuning: Tuning) =
    member _.Kind = kind
    member _.Tuning = tuning
    member _.Regulators: IReadOnlyList<float> = Array.AsReadOnly regulators
    member _.IsLinear = not kind.IsSip

    member _.Cutoff =
        match kind with
        | MethodKind.Fourier cutoff -> Some cutoff
        | _ -> None

    member _.Alpha =
        match kind with
        | MethodKind.Hlt alpha -> Some alpha
        | _ -> None

    member _.Name =
        match kind with
        | MethodKind.Sip -> "sip"
        | MethodKind.Rk
        | MethodKind.Along _ -> "rk"
        | MethodKind.Fourier _ -> "fourier"
        | MethodKind.Tikhonov -> "tikhonov"
        | MethodKind.Svd -> "svd"
        | MethodKind.Hlt _ -> "hlt"
        | MethodKind.BackusGilbert -> "backus-gilbert"
        | MethodKind.Chebyshev -> "chebyshev"
        | MethodKind.Given _ -> "coefficients"

    override method.ToString() = method.Name

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Method =
    let private ofKind (kind: MethodKind) : Method = Method(kind, [||], Tuning.Sides)

    let sip = ofKind MethodKind.Sip
    let rk = ofKind MethodKind.Rk
    let fourier cutoff = ofKind (MethodKind.Fourier cutoff)
    let tikhonov = ofKind MethodKind.Tikhonov
    let svd = ofKind MethodKind.Svd
    let hlt = ofKind (MethodKind.Hlt 0.0)
    let backusGilbert = ofKind MethodKind.BackusGilbert
    let chebyshev = ofKind MethodKind.Chebyshev

    let weightedHlt (alpha: float) =
        if not (Double.IsFinite alpha) then
            invalidArg (nameof alpha) "The α of the weight exp(αω) must be a finite number."

        ofKind (MethodKind.Hlt alpha)

    let along (transform: Transform) =
        ArgumentNullException.ThrowIfNull(transform, nameof transform)
        ofKind (MethodKind.Along transform)

    let coefficients (rows: seq<#seq<float>>) =
        ArgumentNullException.ThrowIfNull(rows, nameof rows)
        let copy = rows |> Seq.map Seq.toArray |> Seq.toArray

        if not (Array.forall (Array.forall Double.IsFinite) copy) then
            invalidArg (nameof rows) "Every coefficient must be a finite number."

        ofKind (MethodKind.Given copy)

    let private regulated (parameter: string) (values: float[]) (method: Method) : Method =
        let refuse (reason: string) =
            raise (Meaning.KernelArgumentException(parameter, reason))

        let isCount = method.Kind.IsSvd || method.Kind.IsChebyshev

        if method.Kind.IsSip || method.Kind.IsRk || method.Kind.IsAlong || method.Kind.IsGiven then
            refuse $"The method {method} has no regulator."

        if values.Length = 0 then
            refuse "Give at least one regulator."

        for value in values do
            if not (value > 0.0 && value < infinity && (Double.IsInteger value || not isCount)) then
                let what = if isCount then "a whole number from 1" else "positive and finite"
                refuse $"The regulator of {method} must be {what}, but is {Expression.printNumber value}."

        Method(method.Kind, Array.sort (Array.distinct values), method.Tuning)

    let withRegulator (regulator: float) method =
        regulated (nameof regulator) [| regulator |] method

    let among (regulators: seq<float>) method =
        ArgumentNullException.ThrowIfNull(regulators, nameof regulators)
        regulated (nameof regulators) (Seq.toArray regulators) method

    let withTuning tuning (method: Method) =
        Method(method.Kind, Seq.toArray method.Regulators, tuning)
