namespace Spectral.Kernels.Numerics

/// On a tail that starts at a > 0, the function equals ω^Order times one that the model holds, in the variable v = 1/ω.
/// Here v = h + h·s with 2h ≥ 1/a, so one piece reaches to infinity, and terms that cancel out there do so in a sum of models.
[<NoEquality; NoComparison>]
type internal PowerTail = { Order: int; Model: TaylorModel }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal PowerTail =
    /// Higher orders are given up, so that their sums and products cannot overflow.
    [<Literal>]
    let private MostOrder = 64

    let private unknown: PowerTail = { Order = 0; Model = TaylorModel.unknown }

    let private create (order: int) (model: TaylorModel) : PowerTail =
        if abs order <= MostOrder then { Order = order; Model = model } else unknown

    /// The model of the function over ω^order, since ω^Order = ω^order·v^(order − Order). Unknown for a lower order.
    let over (tail: Piece) (order: int) (own: PowerTail) : TaylorModel =
        if order = own.Order then
            own.Model
        elif order > own.Order then
            let h = Round.divUp 0.5 tail.Lo

            TaylorModel.multiply
                own.Model
                (TaylorModel.power (order - own.Order) (TaylorModel.create 0L 0.0 [| h; h |]))
        else
            TaylorModel.unknown

    /// Only a rational term has a known model. So has a divisor only if it stays clear of zero, at infinity too.
    let rec ofTerm (tail: Piece) (term: Term) : PowerTail =
        match term with
        | _ when not (tail.Lo > 0.0) -> unknown
        | Term.Constant c -> create 0 (TaylorModel.flat 0L c.Range)
        | Term.Energy -> create 1 TaylorModel.one
        | Term.Linear(offset, terms) ->
            let all = if Number.isZero offset then terms else Array.append [| offset, Term.number 1.0 |] terms
            let parts = all |> Array.map (fun (_, part) -> ofTerm tail part)

            if parts.Length > 0 && parts |> Array.forall _.Model.IsKnown then
                let order = parts |> Array.fold (fun most part -> max most part.Order) -MostOrder
                let weights = all |> Array.map (fun (weight, _) -> weight.Range)
                create order (TaylorModel.combine weights (Array.map (over tail order) parts))
            else
                unknown
        | Term.Product factors ->
            factors
            |> Array.map (ofTerm tail)
            |> Array.reduce (fun a b -> create (a.Order + b.Order) (TaylorModel.multiply a.Model b.Model))
        | Term.Power(inner, n) when n <> 0 && abs n <= MostOrder ->
            let own = ofTerm tail inner

            create
                (n * own.Order)
                (TaylorModel.power (abs n) (if n > 0 then own.Model else TaylorModel.reciprocal own.Model))
        | _ -> unknown
