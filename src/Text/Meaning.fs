/// What an expression means: the constructors that check it, and its reduction to a term.
module internal Spectral.Kernels.Meaning

open System
open Spectral.Kernels.Numerics

/// An argument exception whose message reads well without the parameter's name appended.
type KernelArgumentException(parameter: string, reason: string) =
    inherit ArgumentException(reason, parameter)
    override _.Message: string = reason

let private refuse (parameter: string) (reason: string) : unit =
    raise (KernelArgumentException(parameter, reason))

/// How closely a power or a function in a named kernel's argument must be known: to 12 digits.
[<Literal>]
let private ArgumentAccuracy = 1e-12

/// The most of sinh, cosh and abs inside each other. Each holds its argument twice, and so doubles the work.
[<Literal>]
let private MostDoublings = 6

let isNamedKernel (name: Name) : bool =
    not (List.contains "z" (snd (Name.signature name)))

/// The term of an expression without x. Its numbers count as exact, and so does its arithmetic.
let rec toTerm (expression: Expression) : Term =
    match expression with
    // These need no rewriting, and a band may hold very many of them.
    | Expression.Call((Name.Gaussian | Name.Cauchy | Name.Laplace), _) -> reduce expression
    | Expression.Defined definition -> definition.Term
    | _ -> reduce expression |> Cancellation.remove |> Removable.fill

and private reduce (expression: Expression) : Term =
    match expression with
    | Expression.Number x -> Term.number x
    | Expression.Pi -> NamedKernels.pi
    | Expression.Energy -> Term.Energy
    | Expression.Parameter -> invalidOp "The kernel holds x: give it a value first."
    | Expression.Negation inner -> Term.negate (reduce inner)
    | Expression.Sum(first, rest) ->
        (false, first) :: rest
        |> List.map (fun (subtracts, e) -> Number.exactly (if subtracts then -1.0 else 1.0), reduce e)
        |> Term.linear
    | Expression.Product(first, rest) ->
        (false, first) :: rest
        |> List.map (fun (divides, e) -> Term.power (if divides then -1 else 1) (reduce e))
        |> Term.product
    | Expression.Power(left, right) -> Term.raiseTo (reduce right) (reduce left)
    | Expression.Plain f -> Term.Plain f.Apply
    | Expression.Defined definition -> definition.Term
    | Expression.Reflection inner -> Term.reflect (reduce inner)
    | Expression.Call(name, arguments) ->
        let inner () = reduce arguments.Head
        let number (index: int) = argumentValue arguments[index]

        match name with
        | Name.Exp -> Term.exp (inner ())
        | Name.Log -> Term.log (inner ())
        | Name.Sqrt -> Term.sqrt (inner ())
        | Name.Erf -> NamedKernels.erf (inner ())
        | Name.Erfc -> Term.erfc (inner ())
        | Name.Tanh -> NamedKernels.tanh (inner ())
        | Name.Atan -> Term.atan (inner ())
        | Name.Sin -> Term.sine 0 (inner ())
        | Name.Cos -> Term.sine 1 (inner ())
        | Name.Sinh -> NamedKernels.sinh (inner ())
        | Name.Cosh -> NamedKernels.cosh (inner ())
        | Name.Abs -> NamedKernels.absolute (inner ())
        | Name.Min -> NamedKernels.smaller (inner ()) (reduce arguments[1])
        | Name.Max -> Term.larger (inner ()) (reduce arguments[1])
        | Name.Gaussian -> NamedKernels.gaussian (number 0) (number 1)
        | Name.Cauchy -> NamedKernels.cauchy (number 0) (number 1)
        | Name.PrincipalValue -> NamedKernels.principalValue (number 0) (number 1)
        | Name.CauchyLike -> NamedKernels.cauchyLike (number 0) (number 1) (number 2)
        | Name.Laplace when arguments.Length = 1 -> NamedKernels.laplace (number 0)
        | Name.Laplace -> NamedKernels.periodicLaplace (number 0) (number 1)
        | Name.Fermion -> NamedKernels.fermion (number 0) (number 1)
        | Name.Boson -> NamedKernels.boson (number 0) (number 1)
        | Name.Window -> Term.Window(number 0, number 1)
        | Name.LogisticWindow -> NamedKernels.logisticWindow (number 0) (number 1) (number 2)
        | Name.ErfWindow -> NamedKernels.erfWindow (number 0) (number 1) (number 2)
        | Name.SmearGaussian -> NamedKernels.smeared NamedKernels.gaussian (toTerm arguments.Head) (number 1)
        | Name.SmearCauchy -> NamedKernels.smeared NamedKernels.cauchy (toTerm arguments.Head) (number 1)
        | Name.Hvp -> NamedKernels.hvp (number 0)
        | Name.DeltaAlpha -> NamedKernels.deltaAlpha (number 0)

/// A named kernel takes doubles. Its arguments are worked out in double precision, the same on every machine.
and argumentValue (expression: Expression) : float =
    let require (holds: bool) =
        if not holds then
            refuse "arguments" $"{Expression.print expression} cannot be worked out to 12 digits: give the number."

    // An overflow or an underflow on the way would put another number in the argument's place. A step with a zero or
    // an infinity in it is exact, so window(0,1/x) is endless at x = 0.
    let chain
        (keepsDigits: float -> bool)
        (plain: float -> float -> float, inverse: float -> float -> float)
        first
        rest
        =
        let step (total: float) (isInverse: bool, e: Expression) =
            let operand = argumentValue e
            let result = (if isInverse then inverse else plain) total operand

            require (
                keepsDigits result
                || [ total; operand ] |> List.exists (fun x -> x = 0.0 || not (Double.IsFinite x))
            )

            result

        List.fold step (argumentValue first) rest

    match expression with
    | Expression.Number x -> x
    | Expression.Negation inner -> -argumentValue inner
    | Expression.Sum(first, rest) -> chain Double.IsFinite ((+), (-)) first rest
    | Expression.Product(first, rest) -> chain Double.IsNormal ((*), (/)) first rest
    | Expression.Call(Name.Sqrt, [ inner ]) -> sqrt (argumentValue inner)
    | Expression.Call(Name.Abs, [ inner ]) -> abs (argumentValue inner)
    | Expression.Call(Name.Min, [ a; b ]) -> Math.Min(argumentValue a, argumentValue b)
    | Expression.Call(Name.Max, [ a; b ]) -> Math.Max(argumentValue a, argumentValue b)
    | _ ->
        // The system's other functions differ between machines, so the middle of our own enclosure stands for them.
        match reduce expression with
        | Term.Constant { Range = range } when range.IsDefined ->
            require (range.IsFinite && range.Hi - range.Lo <= ArgumentAccuracy * range.Magnitude)
            range.Middle
        | _ -> nan

let finite (operand: Expression) : Expression =
    match operand with
    | Expression.Number x when not (Double.IsFinite x) ->
        refuse "number" "A number must be finite; only the ends of a window may be inf or -inf."
    | _ -> ()

    operand

let negation (inner: Expression) : Expression =
    match inner with
    | Expression.Number x -> Expression.Number -x
    | _ -> Expression.Negation inner

/// The kernel at −ω. Peaks and smeared windows keep their names, by which the solvers know where to sample them.
let rec reflection (expression: Expression) : Expression =
    match expression with
    | Expression.Reflection inner -> inner
    | Expression.Call(Name.Boson, _) -> expression
    | Expression.Call((Name.Gaussian | Name.Cauchy) as name, [ center; width ]) ->
        Expression.Call(name, [ negation center; width ])
    | Expression.Call((Name.SmearGaussian | Name.SmearCauchy) as name, [ windowed; width ]) ->
        Expression.Call(name, [ reflection windowed; width ])
    | _ -> Expression.Reflection expression

let sum (first: Expression) (rest: (bool * Expression) list) : Expression =
    List.iter (snd >> finite >> ignore) rest

    match finite first with
    | Expression.Sum(start, earlier) -> Expression.Sum(start, earlier @ rest)
    | _ -> Expression.Sum(first, rest)

let product (first: Expression) (rest: (bool * Expression) list) : Expression =
    List.iter (snd >> finite >> ignore) rest

    match finite first with
    | Expression.Product(start, earlier) -> Expression.Product(start, earlier @ rest)
    | _ -> Expression.Product(first, rest)

let power (left: Expression) (right: Expression) : Expression =
    Expression.Power(finite left, finite right)

let dependsOnEnergy (expression: Expression) : bool =
    expression
    |> Expression.exists (function
        | Expression.Energy
        | Expression.Defined _
        | Expression.Plain _ -> true
        | Expression.Call(name, _) -> isNamedKernel name
        | _ -> false)

let private checkWindowed (text: string) (windowed: Expression) : unit =
    let calls (names: Name list) =
        windowed
        |> Expression.exists (function
            | Expression.Call(name, _) -> List.contains name names
            | _ -> false)

    if not (calls [ Name.Window ]) then
        refuse "windowed" $"{text} smears a weight times a finite window, as in w^2*window(0.3,1)."
    elif calls [ Name.SmearGaussian; Name.SmearCauchy; Name.Hvp ] || Expression.exists _.IsPlain windowed then
        refuse "windowed" $"{text} cannot smear a plain function or a kernel that is an integral itself."

let private checkNumber (text: string) (parameter: string) (value: float) : unit =
    let require (holds: bool) (what: string) =
        if not holds then
            refuse parameter $"The {parameter} of {text} must be {what}, but is {Expression.printNumber value}."

    match parameter with
    | "low" -> require (value < infinity) "a number or -inf"
    | "high" -> require (value > -infinity) "a number or inf"
    | "center" -> require (Double.IsFinite value) "a finite number"
    | "time" when text <> "cauchy_like" -> require (value >= 0.0 && value < infinity) "finite and not negative"
    | _ -> require (value > 0.0 && value < infinity) "positive and finite"

let rec private doublings (expression: Expression) : int =
    let inside = Expression.children expression |> List.fold (fun most child -> max most (doublings child)) 0

    match expression with
    | Expression.Call((Name.Sinh | Name.Cosh | Name.Abs), _) -> inside + 1
    | _ -> inside

/// Checks every argument that does not wait for x.
let call (name: Name) (arguments: Expression list) : Expression =
    let text, parameters = Name.signature name

    if arguments.Length <> parameters.Length && not (name = Name.Laplace && arguments.Length = 1) then
        let usage = $"""{text}({String.concat ", " parameters})"""
        refuse "arguments" $"{text} is written {usage}, but has {arguments.Length} argument(s) here."

    for parameter, argument in List.zip (List.truncate arguments.Length parameters) arguments do
        match parameter with
        | "y"
        | "z" -> finite argument |> ignore
        | "windowed" -> checkWindowed text argument
        | _ when dependsOnEnergy argument ->
            refuse parameter $"The {parameter} of {text} cannot depend on the energy w."
        | _ when Expression.hasParameter argument -> ()
        | _ -> checkNumber text parameter (argumentValue argument)

    match name, arguments with
    | (Name.Window | Name.Laplace | Name.Fermion | Name.Boson), [ first; second ] when
        not (List.exists Expression.hasParameter arguments)
        ->
        let low, high = argumentValue first, argumentValue second

        if low > high then
            let shown = $"{Expression.printNumber low} > {Expression.printNumber high}"
            refuse parameters.Head $"In {text}, {parameters[0]} must not exceed {parameters[1]}, but {shown}."
    | (Name.Sinh | Name.Cosh | Name.Abs), [ inner ] when doublings inner >= MostDoublings ->
        refuse "z" $"At most {MostDoublings} of sinh, cosh and abs can stand inside each other."
    | _ -> ()

    Expression.Call(name, arguments)

let rec substitute (x: float) (expression: Expression) : Expression =
    let inside = substitute x
    let later = List.map (fun (isInverse: bool, e: Expression) -> isInverse, inside e)

    match expression with
    | Expression.Parameter -> Expression.Number x
    | Expression.Defined definition -> Expression.Defined(definition.At x)
    | Expression.Negation inner -> negation (inside inner)
    | Expression.Reflection inner -> reflection (inside inner)
    | Expression.Sum(first, rest) -> Expression.Sum(inside first, later rest)
    | Expression.Product(first, rest) -> product (inside first) (later rest)
    | Expression.Power(left, right) -> Expression.Power(inside left, inside right)
    | Expression.Call(name, arguments) ->
        match name, List.map inside arguments with
        // A window that x has closed is zero. It is still written as a window, which a smearing asks for.
        | Name.Window, [ low; high ] when argumentValue low > argumentValue high ->
            Expression.Product(Expression.Number 0.0, [ false, call name [ low; low ] ])
        | _, given -> call name given
    | _ -> expression
