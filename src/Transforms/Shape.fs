namespace Spectral.Kernels.Transforms

open System
open System.Numerics
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// The Fourier transform exp(−Cauchy·|τ| − Gaussian²τ²/2) of a smearing, times −iπ·sgn τ where it is odd.
[<NoComparison>]
type internal Symbol = { Cauchy: float; Gaussian: float; IsOdd: bool }

/// A smooth window, perhaps with a weight, as a function of a complex energy.
[<NoEquality; NoComparison>]
type internal SmoothWindow =
    {
        Whole: Expression
        /// The distance from the real axis to the nearest pole.
        Strip: float
        /// At a distance y from the real axis it grows as exp(y²/2GaussianWidth²). Infinite if it is logistic.
        GaussianWidth: float
        /// The finite ends.
        Steps: float list
        Width: float
        HasWeight: bool
    }

/// What is known of a kernel in Fourier or Laplace space. A centre or a factor that depends on x is NaN.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Shape =
    | Smearing of Symbol * center: float * factor: float
    | SmearedWindow of Symbol * windowed: Expression * factor: float
    | SmoothWindow of SmoothWindow
    /// ∫κ(center + d) exp(−iτd) dd for τ ≥ 0, of a kernel without a singularity in the strip.
    | Fourier of transform: (float -> Complex) * strip: float * center: float
    | Laplace of time: float * factor: float
    | Hvp of mass: float * factor: float
    | DeltaAlpha of momentum: float * factor: float
    | Other of why: string

/// What the parameter α of the input kernels runs over.
[<RequireQualifiedAccess; NoComparison>]
type internal Basis =
    | Centers of Symbol
    | GaussianWidths
    | CauchyWidths
    | Times

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Symbol =
    let cauchy (width: float) : Symbol =
        { Cauchy = width; Gaussian = 0.0; IsOdd = false }

    let gaussian (width: float) : Symbol =
        { Cauchy = 0.0; Gaussian = width; IsOdd = false }

    let width (symbol: Symbol) : float = symbol.Cauchy + symbol.Gaussian

    /// target/source is exp(−a|τ| − bτ²/2) in size. This is (a, b), each exactly zero for equal widths.
    let ratio (source: Symbol) (target: Symbol) : float * float =
        target.Cauchy - source.Cauchy, (target.Gaussian - source.Gaussian) * (target.Gaussian + source.Gaussian)

    /// The factor that makes a symbol odd, for τ > 0.
    let phase (symbol: Symbol) : Complex =
        if symbol.IsOdd then Complex(0.0, -Math.PI) else Complex.One

    /// The text that Family.parse reads back.
    let print (symbol: Symbol) : string =
        let a, s = Expression.printNumber symbol.Cauchy, Expression.printNumber symbol.Gaussian

        if symbol.IsOdd then $"pv({a})"
        elif symbol.Gaussian = 0.0 then $"cauchy({a})"
        elif symbol.Cauchy = 0.0 then $"gaussian({s})"
        else $"voigt({a},{s})"

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Shape =
    let private valueOf (expression: Expression) : float =
        if Expression.hasParameter expression then nan else Meaning.argumentValue expression

    /// Each factor, with whether it divides.
    let rec private factors (expression: Expression) : (bool * Expression) list =
        match expression with
        | Expression.Negation inner -> (false, Expression.Number -1.0) :: factors inner
        | Expression.Product(first, rest) ->
            (false, first) :: rest
            |> List.collect (fun (divides, factor) -> [ for inverse, e in factors factor -> inverse <> divides, e ])
        | _ -> [ false, expression ]

    /// The distance from the real axis to the nearest root of a product of quadratics, and NaN for anything else.
    let rec private nearestRoot (expression: Expression) : float =
        match expression with
        | _ when not (Meaning.dependsOnEnergy expression) -> infinity
        | Expression.Power(inner, Expression.Number n) when n > 0.0 && Double.IsInteger n -> nearestRoot inner
        | _ when Expression.hasParameter expression -> nan
        | _ ->
            match Quadratic.ofTerm (Meaning.toTerm expression) with
            | None -> nan
            | Some q ->
                let c0, c1, c2 = q.C0.Range.Middle, q.C1.Range.Middle, q.C2.Range.Middle
                if c2 = 0.0 then 0.0 else sqrt (max 0.0 (4.0 * c0 * c2 - c1 * c1)) / abs (2.0 * c2)

    /// The same for the poles of a rational function.
    let rec private nearestPole (expression: Expression) : float =
        let least (distances: float list) =
            List.fold (fun a (b: float) -> Math.Min(a, b)) infinity distances

        match expression with
        | Expression.Energy -> infinity
        | _ when not (Meaning.dependsOnEnergy expression) -> infinity
        | Expression.Sum _ -> least (List.map nearestPole (Expression.children expression))
        | Expression.Negation _
        | Expression.Product _ ->
            least [ for divides, e in factors expression -> if divides then nearestRoot e else nearestPole e ]
        | Expression.Power(inner, Expression.Number n) when Double.IsInteger n ->
            if n >= 0.0 then nearestPole inner else nearestRoot inner
        | _ -> nan

    let private unknown: Shape = Shape.Other "nothing is known of the target's Fourier transform"

    /// A logistic step has poles at ±iπ·width, and an erf step grows as exp(y²/width²).
    let private smoothWindow (whole: Expression) (call: Expression) (weight: (bool * Expression) list) : Shape =
        let poles = nearestPole (Expression.Product(Expression.Number 1.0, weight))

        match call with
        | Expression.Call(name, [ low; high; width ]) when not (Double.IsNaN(poles + valueOf width)) ->
            let s = valueOf width
            let steps = List.map valueOf [ low; high ] |> List.filter (Double.IsInfinity >> not)

            Shape.SmoothWindow
                { Whole = whole
                  Strip = min poles (if name.IsLogisticWindow then Math.PI * s else infinity)
                  GaussianWidth = if name.IsLogisticWindow then infinity else s / sqrt (2.0 * float steps.Length)
                  Steps = steps
                  Width = s
                  HasWeight = not weight.IsEmpty }
        | _ -> unknown

    let private named (factor: float) (name: Name) (arguments: Expression list) : Shape =
        match name, arguments with
        | _, [ _; width ] when Expression.hasParameter width && not name.IsWindow ->
            Shape.Other "the target's width depends on x, so give x a value"
        | Name.Gaussian, [ center; width ] -> Shape.Smearing(Symbol.gaussian (valueOf width), valueOf center, factor)
        | Name.Cauchy, [ center; width ] -> Shape.Smearing(Symbol.cauchy (valueOf width), valueOf center, factor)
        | Name.PrincipalValue, [ center; width ] ->
            Shape.Smearing({ Symbol.cauchy (valueOf width) with IsOdd = true }, valueOf center, factor)
        | Name.SmearGaussian, [ windowed; width ] ->
            Shape.SmearedWindow(Symbol.gaussian (valueOf width), windowed, factor)
        | Name.SmearCauchy, [ windowed; width ] -> Shape.SmearedWindow(Symbol.cauchy (valueOf width), windowed, factor)
        | Name.Laplace, [ time ] -> Shape.Laplace(valueOf time, factor)
        | Name.Hvp, [ mass ] -> Shape.Hvp(valueOf mass, factor)
        | Name.DeltaAlpha, [ momentum ] -> Shape.DeltaAlpha(valueOf momentum, factor)
        | _ -> unknown

    let ofKernel (kernel: Kernel) : Shape =
        let varying, constants = factors kernel.Expression |> List.partition (snd >> Meaning.dependsOnEnergy)
        let factor = valueOf (Expression.Product(Expression.Number 1.0, constants))

        let calling (names: Name list) =
            varying
            |> List.partition (function
                | false, Expression.Call(name, _) -> List.contains name names
                | _ -> false)

        match calling [ Name.LogisticWindow; Name.ErfWindow ], calling [ Name.Window ], varying with
        | _, (_ :: _, _), _ -> Shape.Other "a sharp edge leaves a Fourier transform that falls only as 1/τ"
        | ([ _, window ], weight), _, _ -> smoothWindow kernel.Expression window weight
        | _, _, [ false, Expression.Call(name, arguments) ] -> named factor name arguments
        | _ -> unknown
