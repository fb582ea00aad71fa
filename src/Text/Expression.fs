namespace Spectral.Kernels

open System
open System.Globalization

/// A function or a named kernel of kernel text.
[<RequireQualifiedAccess>]
type internal Name =
    | Exp
    | Log
    | Sqrt
    | Erf
    | Erfc
    | Tanh
    | Atan
    | Sin
    | Cos
    | Sinh
    | Cosh
    | Abs
    | Min
    | Max
    | Gaussian
    | Cauchy
    | PrincipalValue
    | CauchyLike
    | Laplace
    | Fermion
    | Boson
    | Window
    | LogisticWindow
    | ErfWindow
    | SmearGaussian
    | SmearCauchy
    | Hvp
    | DeltaAlpha

/// Plain functions are equal only to themselves.
[<ReferenceEquality>]
type internal PlainFunction = { Apply: float -> float }

/// A kernel that is defined outside kernel text, as a sum over time is. Its text is for people, and does not read back.
type internal IDefinition =
    abstract Text: string
    abstract HasParameter: bool
    abstract At: x: float -> IDefinition
    abstract Term: Numerics.Term

/// A kernel as it was written. Long sums and products are lists, so that they are not deep.
[<RequireQualifiedAccess; NoComparison>]
type internal Expression =
    | Number of float
    | Pi
    | Energy
    | Parameter
    | Negation of Expression
    /// Each later term, with whether it is subtracted.
    | Sum of Expression * (bool * Expression) list
    /// Each later factor, with whether it divides.
    | Product of Expression * (bool * Expression) list
    | Power of Expression * Expression
    | Call of Name * Expression list
    | Plain of PlainFunction
    | Defined of IDefinition
    /// The kernel at −ω. It has no text: a result stores the kernel itself.
    | Reflection of Expression

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Name =
    /// Each name as it is written, with its parameters.
    let all: (Name * string * string list) list =
        [ Name.Exp, "exp", [ "z" ]
          Name.Log, "log", [ "z" ]
          Name.Sqrt, "sqrt", [ "z" ]
          Name.Erf, "erf", [ "z" ]
          Name.Erfc, "erfc", [ "z" ]
          Name.Tanh, "tanh", [ "z" ]
          Name.Atan, "atan", [ "z" ]
          Name.Sin, "sin", [ "z" ]
          Name.Cos, "cos", [ "z" ]
          Name.Sinh, "sinh", [ "z" ]
          Name.Cosh, "cosh", [ "z" ]
          Name.Abs, "abs", [ "z" ]
          Name.Min, "min", [ "y"; "z" ]
          Name.Max, "max", [ "y"; "z" ]
          Name.Gaussian, "gaussian", [ "center"; "width" ]
          Name.Cauchy, "cauchy", [ "center"; "width" ]
          Name.PrincipalValue, "pv", [ "center"; "width" ]
          Name.CauchyLike, "cauchy_like", [ "center"; "width"; "time" ]
          Name.Laplace, "laplace", [ "time"; "period" ]
          Name.Fermion, "fermion", [ "time"; "period" ]
          Name.Boson, "boson", [ "time"; "period" ]
          Name.Window, "window", [ "low"; "high" ]
          Name.LogisticWindow, "logistic_window", [ "low"; "high"; "width" ]
          Name.ErfWindow, "erf_window", [ "low"; "high"; "width" ]
          Name.SmearGaussian, "smear_gaussian", [ "windowed"; "width" ]
          Name.SmearCauchy, "smear_cauchy", [ "windowed"; "width" ]
          Name.Hvp, "hvp", [ "mass" ]
          Name.DeltaAlpha, "delta_alpha", [ "momentum" ] ]

    let signature (name: Name) : string * string list =
        all
        |> List.pick (fun (known, text, parameters) -> if known = name then Some(text, parameters) else None)

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Expression =
    let children (expression: Expression) : Expression list =
        match expression with
        | Expression.Negation inner
        | Expression.Reflection inner -> [ inner ]
        | Expression.Sum(first, rest)
        | Expression.Product(first, rest) -> first :: List.map snd rest
        | Expression.Power(left, right) -> [ left; right ]
        | Expression.Call(_, arguments) -> arguments
        | _ -> []

    let rec exists (predicate: Expression -> bool) (expression: Expression) : bool =
        predicate expression || List.exists (exists predicate) (children expression)

    let hasParameter (expression: Expression) : bool =
        expression
        |> exists (function
            | Expression.Defined definition -> definition.HasParameter
            | other -> other.IsParameter)

    /// .NET's shortest text for the powers of two 2⁻²⁵ and 2⁻⁹⁵⁸ reads back as the next double down, so it is checked.
    let exactFormat (x: float) : string =
        let readBack () =
            Double.Parse(x.ToString("R", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)

        if Double.IsPow2(abs x) && readBack () <> x then "G17" else "R"

    /// The shortest text that reads back as the same double.
    let printNumber (x: float) : string =
        if Double.IsInfinity x then
            (if x > 0.0 then "inf" else "-inf")
        else
            x.ToString(exactFormat x, CultureInfo.InvariantCulture).Replace("E+", "e").Replace("E", "e")

    /// How tightly an expression binds: sums, products, signs, powers, and then all that needs no brackets.
    let private level (expression: Expression) : int =
        match expression with
        | Expression.Sum _ -> 0
        | Expression.Product _ -> 1
        | Expression.Negation _ -> 2
        | Expression.Number x when Double.IsNegative x -> 2
        | Expression.Power _ -> 3
        | _ -> 4

    /// The text, with this name for the variable.
    let rec printIn (variable: string) (expression: Expression) : string =
        let print = printIn variable

        let atLeast (least: int) (inner: Expression) =
            if level inner < least then $"({print inner})" else print inner

        let chain (least: int) (plain: string, inverse: string) (first: Expression) (rest: (bool * Expression) list) =
            let later =
                rest |> List.map (fun (isInverse, e) -> (if isInverse then inverse else plain) + atLeast least e)

            String.concat "" (atLeast least first :: later)

        match expression with
        | Expression.Number x -> printNumber x
        | Expression.Pi -> "pi"
        | Expression.Energy -> variable
        | Expression.Parameter -> "x"
        | Expression.Negation inner -> "-" + atLeast 2 inner
        | Expression.Sum(first, rest) -> chain 1 ("+", "-") first rest
        | Expression.Product(first, rest) -> chain 2 ("*", "/") first rest
        | Expression.Power(left, right) -> atLeast 4 left + "^" + atLeast 2 right
        | Expression.Call(name, arguments) ->
            fst (Name.signature name) + "(" + String.concat "," (List.map print arguments) + ")"
        | Expression.Plain _ -> "<function>"
        | Expression.Defined definition -> definition.Text
        | Expression.Reflection inner -> $"<{print inner} at -w>"

    let print (expression: Expression) : string = printIn "w" expression
