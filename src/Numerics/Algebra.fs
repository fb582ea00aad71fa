namespace Spectral.Kernels.Numerics

/// C0 + C1 ω + C2 ω².
[<NoEquality; NoComparison>]
type internal Quadratic = { C0: Number; C1: Number; C2: Number }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Quadratic =
    let constant (c: Number) : Quadratic =
        { C0 = c; C1 = Number.zero; C2 = Number.zero }

    let zero: Quadratic = constant Number.zero

    let add (a: Quadratic) (b: Quadratic) : Quadratic =
        { C0 = Number.add a.C0 b.C0
          C1 = Number.add a.C1 b.C1
          C2 = Number.add a.C2 b.C2 }

    let isZero (a: Quadratic) : bool =
        Number.isZero a.C0 && Number.isZero a.C1 && Number.isZero a.C2

    let scale (weight: Number) (a: Quadratic) : Quadratic =
        let times (c: Number) =
            if Number.isZero c then c else Number.multiply weight c

        if isZero a then a else { C0 = times a.C0; C1 = times a.C1; C2 = times a.C2 }

    let subtract (a: Quadratic) (b: Quadratic) : Quadratic =
        if isZero b then
            a
        else
            { C0 = Number.subtract a.C0 b.C0
              C1 = Number.subtract a.C1 b.C1
              C2 = Number.subtract a.C2 b.C2 }

    let private multiply (a: Quadratic) (b: Quadratic) : Quadratic option =
        if Number.isZero a.C2 && Number.isZero b.C2 then
            Some
                { C0 = Number.multiply a.C0 b.C0
                  C1 = Number.add (Number.multiply a.C0 b.C1) (Number.multiply a.C1 b.C0)
                  C2 = Number.multiply a.C1 b.C1 }
        else
            None

    /// The term's coefficients, where it is written as a polynomial of degree two at most.
    let rec ofTerm (term: Term) : Quadratic option =
        match term with
        | Term.Constant c -> Some(constant c)
        | Term.Energy -> Some { zero with C1 = Number.one }
        | Term.Linear(offset, terms) ->
            let mutable sum = Some(constant offset)

            for weight, part in terms do
                match sum with
                | Some before -> sum <- ofTerm part |> Option.map (fun own -> add before (scale weight own))
                | None -> ()

            sum
        | Term.Product [| a; b |] -> ofTerm a |> Option.bind (fun a -> ofTerm b |> Option.bind (multiply a))
        | Term.Power(inner, 2) -> ofTerm inner |> Option.bind (fun a -> multiply a a)
        | _ -> None

/// Rational functions of the energy, which can be evaluated exactly.
module internal Rational =
    /// The exact value at one energy, and the range of the term and of its derivative over an interval.
    [<NoEquality; NoComparison>]
    type private Jet = { Value: Number; Range: Interval; Slope: Interval }

    let private multiply (a: Jet) (b: Jet) : Jet =
        { Value = Number.multiply a.Value b.Value
          Range = a.Range *. b.Range
          Slope = a.Slope *. b.Range +. a.Range *. b.Slope }

    let private constant (c: Number) : Jet =
        { Value = c; Range = c.Range; Slope = point 0.0 }

    let rec private jet (at: float) (over: Interval) (term: Term) : Jet =
        match term with
        | Term.Constant c -> constant c
        | Term.Energy -> { Value = Number.exactly at; Range = over; Slope = point 1.0 }
        | Term.Linear(offset, terms) ->
            let addTerm (sum: Jet) (weight: Number, part: Term) =
                let next = multiply (constant weight) (jet at over part)

                { Value = Number.add sum.Value next.Value
                  Range = sum.Range +. next.Range
                  Slope = sum.Slope +. next.Slope }

            Array.fold addTerm (constant offset) terms
        | Term.Product factors -> factors |> Array.map (jet at over) |> Array.reduce multiply
        | Term.Power(inner, n) ->
            let a = jet at over inner

            let raised (n: int) =
                if n > 0 then Interval.power n a.Range else point 1.0 /. Interval.power -n a.Range

            { Value = Number.power n a.Value
              Range = raised n
              Slope = point (float n) *. raised (n - 1) *. a.Slope }
        | Term.Local(_, _, elsewhere) -> jet at over elsewhere
        | _ -> { constant (Number.within Interval.Undefined) with Slope = Interval.Undefined }

    /// The range of a rational term that is monotone on a finite interval, from its exact values at the ends. So
    /// m² − ω² is seen to be zero at ω = m and not a rounding error below, and its root exists.
    let monotoneRange (over: Interval) (term: Term) : Interval option =
        let atLow, atHigh = jet over.Lo over term, jet over.Hi over term

        if atLow.Slope.Lo >= 0.0 || atLow.Slope.Hi <= 0.0 then
            Some(Interval.hull atLow.Value.Range atHigh.Value.Range)
        else
            None
