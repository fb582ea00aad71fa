namespace Spectral.Kernels

open System
open Spectral.Kernels.Numerics

[<Sealed>]
type Kernel(expression: Expression) =
    let term = lazy (Meaning.toTerm (Meaning.finite expression))

    member _.Expression = expression
    static member OfExpression(expression: Expression) = Kernel expression
    member _.Term = term.Value
    member _.Reflected = Kernel(Meaning.reflection expression)
    member _.HasParameter = Expression.hasParameter expression
    member _.IsProvable = not (Expression.exists _.IsPlain expression)

    member _.At(x: float) =
        if not (Double.IsFinite x) then
            invalidArg (nameof x) "x must be a finite number."

        // Adding zero turns −0 into 0, so that equal values of x give one kernel even through 1/x.
        Kernel(Meaning.substitute (x + 0.0) expression)

    member _.Value(energy: float) = (Scaled.ofTerm energy term.Value).Value

    interface IEquatable<Kernel> with
        member kernel.Equals(other) = kernel.Equals(box other)

    override _.Equals(other: obj) =
        match other with
        | :? Kernel as other -> expression = other.Expression
        | _ -> false

    override _.GetHashCode() =
        (Expression.print expression).Replace("-", "").GetHashCode()

    override _.ToString() = Expression.print expression

    static member op_Implicit(number: float) : Kernel = Kernel(Expression.Number number)

    static member Call(name: Name, arguments: Kernel list) =
        Kernel(Meaning.call name (arguments |> List.map _.Expression))

    static member (~-)(kernel: Kernel) =
        Kernel(Meaning.negation kernel.Expression)

    static member (+)(left: Kernel, right: Kernel) =
        Kernel(Meaning.sum left.Expression [ false, right.Expression ])

    static member (+)(left: Kernel, right: float) = left + Kernel.op_Implicit right
    static member (+)(left: float, right: Kernel) = Kernel.op_Implicit left + right

    static member (-)(left: Kernel, right: Kernel) =
        Kernel(Meaning.sum left.Expression [ true, right.Expression ])

    static member (-)(left: Kernel, right: float) = left - Kernel.op_Implicit right
    static member (-)(left: float, right: Kernel) = Kernel.op_Implicit left - right

    static member (*)(left: Kernel, right: Kernel) =
        Kernel(Meaning.product left.Expression [ false, right.Expression ])

    static member (*)(left: Kernel, right: float) = left * Kernel.op_Implicit right
    static member (*)(left: float, right: Kernel) = Kernel.op_Implicit left * right

    static member (/)(left: Kernel, right: Kernel) =
        Kernel(Meaning.product left.Expression [ true, right.Expression ])

    static member (/)(left: Kernel, right: float) = left / Kernel.op_Implicit right
    static member (/)(left: float, right: Kernel) = Kernel.op_Implicit left / right

    static member Pow(kernel: Kernel, exponent: Kernel) =
        Kernel(Meaning.power kernel.Expression exponent.Expression)

    static member Pow(kernel: Kernel, exponent: float) =
        Kernel.Pow(kernel, Kernel.op_Implicit exponent)

    static member Exp(kernel: Kernel) = Kernel.Call(Name.Exp, [ kernel ])
    static member Log(kernel: Kernel) = Kernel.Call(Name.Log, [ kernel ])
    static member Sqrt(kernel: Kernel) = Kernel.Call(Name.Sqrt, [ kernel ])
    static member Tanh(kernel: Kernel) = Kernel.Call(Name.Tanh, [ kernel ])
    static member Atan(kernel: Kernel) = Kernel.Call(Name.Atan, [ kernel ])
    static member Sin(kernel: Kernel) = Kernel.Call(Name.Sin, [ kernel ])
    static member Cos(kernel: Kernel) = Kernel.Call(Name.Cos, [ kernel ])
    static member Sinh(kernel: Kernel) = Kernel.Call(Name.Sinh, [ kernel ])
    static member Cosh(kernel: Kernel) = Kernel.Call(Name.Cosh, [ kernel ])
    static member Abs(kernel: Kernel) = Kernel.Call(Name.Abs, [ kernel ])
    static member Min(left: Kernel, right: Kernel) = Kernel.Call(Name.Min, [ left; right ])
    static member Max(left: Kernel, right: Kernel) = Kernel.Call(Name.Max, [ left; right ])

[<Sealed>]
type KernelTextError(text: string, position: int, message: string) =
    member _.Message = message
    member _.Position = position

    override _.ToString() =
        let start = max 0 (position - 40)
        let excerpt = text.Substring(start, min 80 (text.Length - start))
        let shown = excerpt |> String.map (fun c -> if Char.IsControl c then ' ' else c)
        $"{message} (character {position + 1})\n  {shown}\n  {String(' ', position - start)}^"

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Kernel =
    let private named (name: Name) (arguments: float list) : Kernel =
        Kernel(Meaning.call name (List.map Expression.Number arguments))

    let gaussian center width = named Name.Gaussian [ center; width ]
    let cauchy center width = named Name.Cauchy [ center; width ]

    let principalValue center width =
        named Name.PrincipalValue [ center; width ]

    let laplace time = named Name.Laplace [ time ]
    let periodicLaplace period time = named Name.Laplace [ time; period ]
    let fermion period time = named Name.Fermion [ time; period ]
    let boson period time = named Name.Boson [ time; period ]
    let ofFunction f = Kernel(Expression.Plain { Apply = f })

    let parse (text: string) =
        ArgumentNullException.ThrowIfNull(text, nameof text)

        match Parser.parse text with
        | Ok expression -> Ok(Kernel expression)
        | Error(position, message) -> Error(KernelTextError(text, position, message))

[<RequireQualifiedAccess>]
module Smearing =
    let private centered (name: Name) (width: float) : Kernel =
        Kernel(Meaning.call name [ Expression.Parameter; Expression.Number width ])

    let gaussian width = centered Name.Gaussian width
    let cauchy width = centered Name.Cauchy width
    let principalValue width = centered Name.PrincipalValue width

// Its members are spelt as kernel text is.
// fsharplint:disable MemberNames
[<AbstractClass; Sealed>]
type Formula =
    static member w = Kernel Expression.Energy
    static member x = Kernel Expression.Parameter
    static member pi = Kernel Expression.Pi
    static member erf(argument) = Kernel.Call(Name.Erf, [ argument ])
    static member erfc(argument) = Kernel.Call(Name.Erfc, [ argument ])

    static member gaussian(center, width) =
        Kernel.Call(Name.Gaussian, [ center; width ])

    static member cauchy(center, width) =
        Kernel.Call(Name.Cauchy, [ center; width ])

    static member pv(center, width) =
        Kernel.Call(Name.PrincipalValue, [ center; width ])

    static member cauchyLike(center, width, time) =
        Kernel.Call(Name.CauchyLike, [ center; width; time ])

    static member laplace(time) = Kernel.Call(Name.Laplace, [ time ])

    static member laplace(time, period) =
        Kernel.Call(Name.Laplace, [ time; period ])

    static member fermion(time, period) =
        Kernel.Call(Name.Fermion, [ time; period ])

    static member boson(time, period) =
        Kernel.Call(Name.Boson, [ time; period ])

    static member window(low, high) = Kernel.Call(Name.Window, [ low; high ])

    static member logisticWindow(low, high, width) =
        Kernel.Call(Name.LogisticWindow, [ low; high; width ])

    static member erfWindow(low, high, width) =
        Kernel.Call(Name.ErfWindow, [ low; high; width ])

    static member smearGaussian(windowed, width) =
        Kernel.Call(Name.SmearGaussian, [ windowed; width ])

    static member smearCauchy(windowed, width) =
        Kernel.Call(Name.SmearCauchy, [ windowed; width ])

    static member hvp(mass) = Kernel.Call(Name.Hvp, [ mass ])

    static member deltaAlpha(momentum) =
        Kernel.Call(Name.DeltaAlpha, [ momentum ])
