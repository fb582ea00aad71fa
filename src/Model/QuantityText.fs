/// Reads a quantity. Its arithmetic is that of kernel text, in which a term such as V(0,1)[gaussian(x,0.3)] is one word.
module internal Spectral.Kernels.QuantityText

open System
open System.Collections.Generic
open System.Globalization
open System.Text.RegularExpressions

/// A name, then an element or a projection, and then what stands in square brackets.
[<Literal>]
let private TermPattern =
    @"\G(?<name>\w+)(\s*\(\s*(?<row>[0-9]{1,4})\s*,\s*(?<column>[0-9]{1,4})\s*\)|\s*<(?<vector>[^<>]*)>)?(\s*\[(?<inner>[^\[\]]*)\])?"

[<Literal>]
let private SumPattern = @"^\s*sum\s*\((?<weight>.*?)(,\s*(?<from>[0-9]{1,6})\s*)?\)\s*$"

let term (weighting: Weighting) : Quantity =
    let only =
        { Set = Measure.DefaultSet
          Suffix = ""
          Component = Component.Whole
          Factor = Kernel.op_Implicit 1.0
          Weighting = weighting }

    Quantity([ only ], [], None)

let private weightingOf (inner: Group) : Weighting =
    let orFail (start: int) (parsed: Result<'T, KernelTextError>) =
        parsed |> Result.defaultWith (fun error -> Parser.fail (start + error.Position) error.Message)

    let observable (text: string) =
        TimeSum.observables
        |> Array.tryFind (fun known -> string known = text.Trim())
        |> Option.map (fun known -> TimeSum.ofObservable known 1.0)

    let found = Regex.Match(inner.Value, SumPattern)

    match observable inner.Value with
    | Some sum -> Weighting.OfTime sum
    | None when found.Success ->
        let weight, first = found.Groups["weight"], found.Groups["from"]

        observable weight.Value
        |> Option.defaultWith (fun () -> TimeSum.parse weight.Value |> orFail (inner.Index + weight.Index))
        |> TimeSum.from (if first.Success then int first.Value else 1)
        |> Weighting.OfTime
    | None -> Weighting.OfEnergy(Kernel.parse inner.Value |> orFail inner.Index)

let private componentOf (found: Match) : Component option =
    let entry (text: string) =
        match Double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture) with
        | true, number when Double.IsFinite number -> number
        | _ -> Parser.fail found.Groups["vector"].Index "A projection is a list of numbers, as in rho<1,-1,0.5>[…]."

    if found.Groups["row"].Success then
        Some(Component.Element(int found.Groups["row"].Value, int found.Groups["column"].Value))
    elif found.Groups["vector"].Success then
        Some(Component.Projection(found.Groups["vector"].Value.Split ',' |> Array.map entry))
    else
        None

let private termOf (bare: Quantity option) (found: Match) : Quantity =
    let name, osc = found.Groups["name"].Value, Measure.OscillatingSuffix
    let suffix = if name.EndsWith(osc, StringComparison.Ordinal) then osc else ""
    let set = name.Substring(0, name.Length - suffix.Length)

    let unnamed =
        match bare with
        | _ when found.Groups["inner"].Success -> term (weightingOf found.Groups["inner"])
        | Some target when (target.Terms @ target.Denominator |> List.distinctBy _.Set).Length > 1 ->
            Parser.fail found.Index $"{name} cannot stand for a target that is about several data sets."
        | Some target -> target
        | None ->
            Parser.fail
                found.Index
                $"{name} needs its kernel, as in {name}[gaussian(x,0.1)], since no target is stated."

    unnamed.Map(fun own ->
        { own with
            Set = (if set = "ρ" then Measure.DefaultSet else set)
            Suffix = own.Suffix + suffix
            Component = defaultArg (componentOf found) own.Component })

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type private Value =
    | Constant of Kernel
    | Measured of Quantity

let private refuse (reason: string) : 'T =
    raise (Meaning.KernelArgumentException("text", reason))

let private product (left: Value) (divides: bool, right: Value) : Value =
    match left, right with
    | Value.Constant a, Value.Constant b -> Value.Constant(if divides then a / b else a * b)
    | Value.Measured q, Value.Constant c when divides -> Value.Measured(q.Rescaled(fun factor -> factor / c))
    | Value.Measured q, Value.Measured d when divides -> Value.Measured(q / d)
    | Value.Measured q, Value.Constant c
    | Value.Constant c, Value.Measured q when not divides -> Value.Measured(q.Rescaled(Functional.times c))
    | _ -> refuse "A quantity is a sum of terms with constant factors, or a ratio of two such sums."

let rec private valueOf (terms: Dictionary<PlainFunction, Quantity>) (expression: Expression) : Value =
    let measured (part: Expression) =
        match valueOf terms part with
        | Value.Measured quantity -> quantity
        | Value.Constant _ -> refuse "A constant cannot be added to a quantity. Add it to the result."

    match expression with
    | _ when not (Expression.exists _.IsPlain expression) ->
        if Meaning.dependsOnEnergy expression then
            refuse "The energy w and a kernel can stand only within square brackets, as in rho[w]."

        Value.Constant(Kernel.OfExpression expression)
    | Expression.Plain word -> Value.Measured terms[word]
    | Expression.Negation inner -> Value.Measured(-measured inner)
    | Expression.Sum(first, rest) ->
        rest
        |> List.fold
            (fun sum (subtracts, next) -> if subtracts then sum - measured next else sum + measured next)
            (measured first)
        |> Value.Measured
    | Expression.Product(first, rest) ->
        List.fold product (valueOf terms first) [ for divides, next in rest -> divides, valueOf terms next ]
    | _ -> refuse "A quantity is a sum of terms with constant factors, or a ratio of two such sums."

/// A name without square brackets stands for the bare quantity, on the data set of that name.
let parse (bare: Quantity option) (text: string) : Result<Quantity, KernelTextError> =
    let terms, pattern = Dictionary<PlainFunction, Quantity>(), Regex TermPattern

    // Each term is put in the formula as a function of its own, which nothing evaluates.
    let word (start: int) =
        let found = pattern.Match(text, start)

        if Parser.isReserved found.Groups["name"].Value then
            None
        else
            let standIn = { Apply = id }
            terms[standIn] <- termOf bare found
            Some(Expression.Plain standIn, start + found.Length)

    try
        match Parser.parseWith "w" word text |> Result.map (valueOf terms) with
        | Ok(Value.Measured quantity) -> Ok quantity
        | Ok(Value.Constant _) ->
            Error(KernelTextError(text, 0, "A quantity needs a term, such as rho[gaussian(x,0.1)]."))
        | Error(position, reason) -> Error(KernelTextError(text, position, reason))
    with :? ArgumentException as error ->
        Error(KernelTextError(text, 0, error.Message))
