/// Rewrites a sum whose terms cancel at high energy, such as 1 − tanh²ω, so that what is left decays as a factor.
/// Every rule is an identity at all energies. What happens at high energy only chooses among them.
module internal Spectral.Kernels.Numerics.Cancellation

/// A rest below this size at high energy counts as decaying, and a sum below this share of its terms as cancelling.
[<Literal>]
let private Small = 1e-3

/// The rest of an n-th power has n terms.
[<Literal>]
let private HighestPower = 8

/// The range at energies far beyond any feature of a kernel.
let private farOut (term: Term) : Interval =
    Growth.rangeOf { Lo = 1e30; Hi = infinity } term

let private constant (c: Number) : Term = Term.Constant c

/// The term as c + r, for a constant c that is not zero and a rest r that decays, where its form shows that.
let rec private split (term: Term) : (Number * Term) option =
    match term with
    | Term.Linear(offset, terms) ->
        let limits, rest, unsplit = splitEach terms
        let c = Array.fold Number.add offset limits

        if (c.Range.Lo > 0.0 || c.Range.Hi < 0.0) && (farOut unsplit).Magnitude < Small then
            Some(c, rest)
        else
            None
    // (c + r)g = cd + cs + rg, for g = d + s. A window may hide a pole in its product, so that is left whole.
    | Term.Product factors when (Term.edges term).IsEmpty ->
        let others = Term.product (List.ofArray factors[1..])

        split factors[0]
        |> Option.bind (fun (c, r) ->
            split others
            |> Option.map (fun (d, s) -> Number.multiply c d, Term.add (Term.scale c s) (Term.product [ r; others ])))
    // fⁿ − cⁿ = (f − c) Σ cᵏ fⁿ⁻¹⁻ᵏ.
    | Term.Power(f, n) when n > 0 && n <= HighestPower ->
        split f
        |> Option.map (fun (c, r) ->
            let sum = Term.linear [ for k in 0 .. n - 1 -> Number.power k c, Term.power (n - 1 - k) f ]
            Number.power n c, Term.product [ r; sum ])
    // 1/(c + r) − 1/c = −(1/c)·r/(c + r). For r = exp z the last is 1/(1 + c exp(−z)), which is flat where r is large.
    | Term.Power(f, n) when n < 0 ->
        split (Term.power -n f)
        |> Option.map (fun (c, r) ->
            let share =
                match r with
                | Term.Exp z -> Term.power -1 (Term.add (Term.number 1.0) (Term.scale c (Term.exp (Term.negate z))))
                | _ -> Term.product [ r; term ]

            Number.inverse c, Term.scale (Number.negate (Number.inverse c)) share)
    // √f − √c = (f − c)/(√f + √c).
    | Term.RealPower(f, y) when Number.isHalf y ->
        split f
        |> Option.filter (fun (c, _) -> c.Range.Lo > 0.0)
        |> Option.map (fun (c, r) ->
            let root = Number.within (Interval.sqrt c.Range)
            root, Term.product [ r; Term.power -1 (Term.add term (constant root)) ])
    // erfc z = 2 − erfc(−z).
    | Term.Erfc z when (farOut z).Hi < -1.0 / Small -> Some(Number.exactly 2.0, Term.negate (Term.erfc (Term.negate z)))
    | _ -> None

/// The constants that the terms of a sum give up, the sum of what is left, and the sum of the terms that gave none.
and private splitEach (terms: (Number * Term)[]) : Number[] * Term * Term =
    let parts = terms |> Array.map (fun (weight, part) -> weight, defaultArg (split part) (Number.zero, part))

    parts |> Array.map (fun (weight, (c, _)) -> Number.multiply weight c),
    Term.linear [ for weight, (_, rest) in parts -> weight, rest ],
    Term.linear
        [ for weight, (c, rest) in parts do
              if Number.isZero c then
                  weight, rest ]

let rec remove (term: Term) : Term =
    match Term.mapChildren remove term with
    | Term.Linear(offset, terms) as sum when Term.isSmall sum ->
        let limits, rest, _ = splitEach terms
        let total = Array.fold Number.add offset limits
        let cancels = limits |> Array.exists (fun c -> total.Range.Magnitude < Small * c.Range.Magnitude)
        if cancels then Term.add (constant total) rest else sum
    // A logarithm is seen to decay only in the form ln(1 + r).
    | Term.Log inner as logarithm when Term.isSmall inner ->
        match split inner with
        | Some(c, rest) when Number.isOne c -> Term.Log(Term.add (constant c) rest)
        | _ -> logarithm
    | other -> other
