namespace Spectral.Kernels

open System
open System.Collections.Generic
open System.Globalization
open System.Numerics
open System.Text.RegularExpressions
open Spectral.Kernels.Numerics
open Spectral.Kernels.Transforms

/// Users' transforms are equal only to themselves.
[<ReferenceEquality>]
type internal GivenTransform = { Kernel: Kernel; Apply: float -> Complex; Strip: float }

[<RequireQualifiedAccess; NoComparison>]
type internal FamilyKind =
    | Inputs of Basis
    | Formula of Kernel
    | Given of GivenTransform

[<Sealed>]
type Family(kind: FamilyKind) =
    member _.Kind = kind

    member _.Basis =
        match kind with
        | FamilyKind.Inputs basis -> Some basis
        | _ -> None

    member _.At(parameter: float) =
        if not (Double.IsFinite parameter) then
            invalidArg (nameof parameter) "The parameter must be a finite number."

        match kind with
        | FamilyKind.Inputs(Basis.Centers s) when s.IsOdd -> Kernel.principalValue parameter s.Cauchy
        | FamilyKind.Inputs(Basis.Centers s) when s.Gaussian = 0.0 -> Kernel.cauchy parameter s.Cauchy
        | FamilyKind.Inputs(Basis.Centers s) when s.Cauchy = 0.0 -> Kernel.gaussian parameter s.Gaussian
        | FamilyKind.Inputs(Basis.Centers s) ->
            let voigt, _ = Density.profile (Symbol.cauchy 0.0) s
            Kernel.ofFunction (fun energy -> voigt (energy - parameter))
        | FamilyKind.Inputs Basis.GaussianWidths -> Kernel.gaussian 0.0 parameter
        | FamilyKind.Inputs Basis.CauchyWidths -> Kernel.cauchy 0.0 parameter
        | FamilyKind.Inputs Basis.Times -> Kernel.laplace parameter
        | FamilyKind.Formula kernel
        | FamilyKind.Given { Kernel = kernel } -> kernel.At parameter

    /// The shape at x. With NaN for x, it is what the shapes at all x have in common.
    member family.ShapeAt(x: float) =
        match kind with
        | FamilyKind.Inputs(Basis.Centers symbol) -> Shape.Smearing(symbol, x, 1.0)
        | FamilyKind.Inputs Basis.Times -> Shape.Laplace(x, 1.0)
        | FamilyKind.Given given ->
            Shape.Fourier(given.Apply, given.Strip, (if given.Kernel.HasParameter then x else 0.0))
        | FamilyKind.Formula kernel when Double.IsNaN x -> Shape.ofKernel kernel
        | _ when Double.IsNaN x -> Shape.Other "the target must have one width"
        | _ -> Shape.ofKernel (family.At x)

    interface IEquatable<Family> with
        member family.Equals(other) = family.Equals(box other)

    override _.Equals(other: obj) =
        match other with
        | :? Family as other -> kind = other.Kind
        | _ -> false

    override _.GetHashCode() = hash kind

    override _.ToString() =
        match kind with
        | FamilyKind.Inputs(Basis.Centers symbol) -> Symbol.print symbol
        | FamilyKind.Inputs Basis.GaussianWidths -> "gaussian(any)"
        | FamilyKind.Inputs Basis.CauchyWidths -> "cauchy(any)"
        | FamilyKind.Inputs Basis.Times -> "laplace"
        | FamilyKind.Formula kernel
        | FamilyKind.Given { Kernel = kernel } -> string kernel

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Family =
    let private positive (name: string) (width: float) : float =
        if not (width > 0.0 && width < infinity) then
            raise (
                Meaning.KernelArgumentException(
                    name,
                    $"A width must be positive and finite, but is {Expression.printNumber width}."
                )
            )

        width

    let private centers (symbol: Symbol) : Family =
        Family(FamilyKind.Inputs(Basis.Centers symbol))

    let gaussian width =
        centers (Symbol.gaussian (positive (nameof width) width))

    let cauchy width =
        centers (Symbol.cauchy (positive (nameof width) width))

    let principalValue width =
        centers { Symbol.cauchy (positive (nameof width) width) with IsOdd = true }

    let voigt cauchyWidth gaussianWidth =
        centers
            { Cauchy = positive (nameof cauchyWidth) cauchyWidth
              Gaussian = positive (nameof gaussianWidth) gaussianWidth
              IsOdd = false }

    let gaussianWidths = Family(FamilyKind.Inputs Basis.GaussianWidths)
    let cauchyWidths = Family(FamilyKind.Inputs Basis.CauchyWidths)
    let euclideanTime = Family(FamilyKind.Inputs Basis.Times)

    let ofKernel (kernel: Kernel) =
        ArgumentNullException.ThrowIfNull(kernel, nameof kernel)

        match kernel.Expression, Shape.ofKernel kernel with
        | Expression.Call(_, Expression.Parameter :: _), Shape.Smearing(symbol, _, _) -> centers symbol
        | Expression.Call(_, [ Expression.Parameter ]), Shape.Laplace _ -> euclideanTime
        | _ -> Family(FamilyKind.Formula kernel)

    let ofInputs (inputs: seq<Kernel>) : IReadOnlyList<Family> =
        ArgumentNullException.ThrowIfNull(inputs, nameof inputs)

        let families =
            [| for nodes in Tabulation.nodeSets (Seq.indexed inputs) do
                   if nodes.Rows.Length > 1 then
                       Family(FamilyKind.Inputs nodes.Basis) |]

        Array.AsReadOnly(Array.distinct families)

    let ofFourier (kernel: Kernel) (transform: float -> Complex) (singularity: float) =
        ArgumentNullException.ThrowIfNull(kernel, nameof kernel)
        ArgumentNullException.ThrowIfNull(transform, nameof transform)

        if not (singularity >= 0.0) then
            invalidArg (nameof singularity) "The distance of the nearest singularity must not be negative."

        Family(FamilyKind.Given { Kernel = kernel; Apply = transform; Strip = singularity })

    let parse (text: string) =
        ArgumentNullException.ThrowIfNull(text, nameof text)
        let call = Regex.Match(text.Trim(), @"^(\w+)\s*(?:\(([^()]*)\))?$")
        let arguments = call.Groups[2].Value.Split(',', StringSplitOptions.TrimEntries) |> List.ofArray

        let (|Width|_|) (word: string) =
            match Double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture) with
            | true, width -> Some width
            | _ -> None

        try
            match call.Groups[1].Value, arguments with
            | "gaussian", [ Width width ] -> Ok(gaussian width)
            | "cauchy", [ Width width ] -> Ok(cauchy width)
            | "pv", [ Width width ] -> Ok(principalValue width)
            | "voigt", [ Width first; Width second ] -> Ok(voigt first second)
            | "gaussian", [ "any" ] -> Ok gaussianWidths
            | "cauchy", [ "any" ] -> Ok cauchyWidths
            | "laplace", [ "" ] -> Ok euclideanTime
            | "voigt", _ -> Error $"'{text}': write voigt(CAUCHY_WIDTH,GAUSSIAN_WIDTH), as in voigt(0.5,1)."
            | ("gaussian" | "cauchy" | "pv" as name), [ _ ] ->
                Error $"'{text}': a smearing is a name and a width, as in {name}(0.5)."
            | _ -> Kernel.parse text |> Result.map ofKernel |> Result.mapError string
        with :? ArgumentException as error ->
            Error $"'{text}': {error.Message}"

[<RequireQualifiedAccess>]
type Existence =
    | Exact of reason: string
    | Regulated of reason: string
    | Missing of reason: string * methods: string list

[<Sealed>]
type Transition(density: Density, low: float) =
    member _.Density = density
    member _.Low = low

    member _.Value(alpha: float) =
        match density with
        | Density.Spread(weight, _) when not (Double.IsInfinity alpha) ->
            // A NaN at a finite α comes from ∞ − ∞, so the true value is past the range of doubles.
            let value = weight alpha
            if Double.IsNaN value && not (Double.IsNaN alpha) then infinity else value
        | _ -> 0.0

    member _.Point =
        match density with
        | Density.Point(at, weight) -> Some(at, weight)
        | Density.Spread _ -> None

    override _.ToString() =
        match density with
        | Density.Point(at, weight) -> $"%.6g{weight} times the input at α = %.6g{at}"
        | Density.Spread _ -> $"a weight for each α from {Expression.printNumber low} to inf"

[<Sealed>]
type Transform(source: Family, target: Family, cutoffs: (Cutoff * float) list) =
    let existence (shape: Shape) : Existence =
        let missing (reason: string) =
            Existence.Missing(reason, Criteria.alternatives source.Basis)

        match source.Basis, cutoffs with
        | _, [] when source = target -> Existence.Exact "the two ends are the same, so it is the identity"
        | None, _ -> missing "the inputs are neither one smearing at every centre, nor at every width, nor a correlator"
        | Some basis, [] ->
            match Criteria.decide basis shape with
            | Ok reason -> Existence.Exact reason
            | Error reason -> missing reason
        | Some(Basis.Centers _), (_, frequency) :: _ when Cutoffs.applyTo shape ->
            Existence.Regulated $"the ratio of the Fourier symbols is cut off at |τ| = %.6g{frequency}"
        | Some(Basis.Centers _), _ -> missing "a cutoff needs the target's Fourier transform, and none is known"
        | Some _, _ -> missing "a cutoff needs inputs of one width at every centre"

    member _.Source = source
    member _.Target = target
    member _.CutoffList = cutoffs
    member _.Cutoffs: IReadOnlyList<Cutoff * float> = Array.AsReadOnly(Array.ofList cutoffs)
    member _.Existence = existence (target.ShapeAt nan)

    member _.Transition(x: float) =
        if not (Double.IsFinite x) then
            invalidArg (nameof x) "x must be a finite number."

        let shape = target.ShapeAt x

        let low =
            if Option.forall (fun (basis: Basis) -> basis.IsCenters) source.Basis then
                -infinity
            else
                0.0

        match existence shape, source.Basis with
        | Existence.Exact _, _ when source = target -> Some(Density.Point(x, 1.0))
        | Existence.Exact _, Some basis -> Some(Density.exact basis shape)
        | Existence.Regulated _, Some(Basis.Centers symbol) ->
            Some(Cutoffs.density symbol cutoffs (Cutoffs.spectrumOf shape))
        | _ -> None
        |> Option.map (fun density -> Transition(density, low))

    member first.Then(second: Transform) : Result<Transform, string> =
        if target = second.Source then
            Ok(Transform(source, second.Target, List.sortBy (fun (kind, at) -> at, kind) (cutoffs @ second.CutoffList)))
        else
            Error
                $"The steps do not meet: the first ends at {first.Target}, and the second starts from {second.Source}."

    static member (>=>)(first: Transform, second: Transform) =
        ArgumentNullException.ThrowIfNull(first, nameof first)
        ArgumentNullException.ThrowIfNull(second, nameof second)
        first.Then second |> Result.defaultWith (invalidArg (nameof second))

    interface IEquatable<Transform> with
        member transform.Equals(other) = transform.Equals(box other)

    override _.Equals(other: obj) =
        match other with
        | :? Transform as other -> source = other.Source && target = other.Target && cutoffs = other.CutoffList
        | _ -> false

    override _.GetHashCode() = hash (source, target, cutoffs)

    override transform.ToString() =
        match transform.Existence with
        | Existence.Exact reason -> $"{source} → {target} exists: {reason}."
        | Existence.Regulated reason -> $"{source} → {target} is regulated: {reason}."
        | Existence.Missing(reason, methods) ->
            $"""{source} → {target} has no exact map: {reason}. Use one of {String.concat ", " methods}."""

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Transform =
    let between (source: Family) (target: Family) =
        ArgumentNullException.ThrowIfNull(source, nameof source)
        ArgumentNullException.ThrowIfNull(target, nameof target)
        Transform(source, target, [])

    let identity family = between family family

    let cutOff (cutoff: Cutoff) (frequency: float) (transform: Transform) =
        if not (frequency > 0.0 && frequency < infinity) then
            invalidArg (nameof frequency) "The frequency of a cutoff must be positive and finite."

        transform >=> Transform(transform.Target, transform.Target, [ cutoff, frequency ])

    let compose (first: Transform) (second: Transform) = first.Then second

    let catalogue () : IReadOnlyList<Transform> =
        let window (smear: string) (width: int) =
            $"smear_{smear}(w^2*window(0,x),{width})"

        let fromSmearing =
            [ "cauchy(1)"
              "cauchy(2)"
              "cauchy(3)"
              "gaussian(1)"
              "gaussian(3)"
              "pv(2)"
              "pv(3)"
              "voigt(1,3)"
              window "gaussian" 1
              window "gaussian" 3
              window "cauchy" 1
              window "cauchy" 3
              "logistic_window(0,x,0.5)"
              "logistic_window(0,x,1)"
              "erf_window(-inf,x,3)"
              "erf_window(0,x,3)"
              "erf_window(0,x,5)"
              "window(0,x)" ]

        let read (text: string) =
            Family.parse text |> Result.defaultWith invalidOp

        Array.AsReadOnly
            [| for source, targets in
                   [ "laplace", [ "hvp(0.1056583715)"; "delta_alpha(1)"; "cauchy(1)"; "gaussian(1)" ]
                     "cauchy(2)", fromSmearing
                     "gaussian(2)", fromSmearing
                     "gaussian(any)", [ "cauchy(1)"; "voigt(1,3)" ]
                     "cauchy(any)", [ "gaussian(1)" ] ] do
                   for target in targets -> between (read source) (read target) |]

    /// |ρ̂| ≤ mass, so the bias is at most (mass/π)∫_T^∞ exp(−aτ − bτ²/2)dτ, and π times that for an odd symbol.
    let cutoffBias (mass: float) (transform: Transform) =
        if not (mass >= 0.0 && mass < infinity) then
            invalidArg (nameof mass) "The mass of a spectrum must be finite and not negative."

        match transform.Target.ShapeAt nan, transform.CutoffList with
        | Shape.Smearing(symbol, _, factor), ((_, t) :: _ as cutoffs) when
            cutoffs |> List.forall (fun (kind, _) -> kind.IsHard) && not (Double.IsNaN factor)
            ->
            let a, s = symbol.Cauchy, symbol.Gaussian

            let length =
                if s = 0.0 then
                    1.0 / a
                else
                    sqrt (0.5 * Math.PI) / s * (Faddeeva.w (Complex(0.0, (a / s + s * t) / sqrt 2.0))).Real

            Some(
                mass * abs factor * (Symbol.phase symbol).Magnitude / Math.PI
                * exp (-a * t - 0.5 * s * s * t * t)
                * length
            )
        | _ -> None
