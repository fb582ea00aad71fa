/// The ansatz of a continuum limit: on each ensemble the quantity is q₀ + Σ qₖfₖ(a). Weights c with Σc = 1 and
/// Σc·fₖ(a) = 0 then make Σc·q equal to q₀.
module internal Spectral.Kernels.Ansatz

open System

/// Weights are doubles, so each of those sums may miss by this share of the sizes of its terms.
[<Literal>]
let private Rounding = 1e-12

/// That share of much larger weights would let them miss by anything.
[<Literal>]
let private MostWeight = 1e4

/// The lattice spacing of each independent ensemble.
let spacings (data: Data) : Result<float[], string> =
    let stated = [| for part in data.Independent -> part.Sets |> Array.map _.InverseSpacing |> Array.distinct |]

    match stated |> Array.tryFindIndex (fun own -> own.Length > 1 || own[0].IsNone) with
    | _ when stated.Length = 0 -> Error "A continuum limit needs several independent ensembles."
    | Some k ->
        Error
            $"A continuum limit needs one inverse spacing for all data sets of the ensemble {data.Independent[k].Sets[0].Ensemble}."
    | None -> Ok [| for own in stated -> 1.0 / own[0].Value |]

/// The constant and each term, at the spacing of each ensemble.
let columns (terms: Kernel list) (spacings: float[]) : Result<float[][], string> =
    let all =
        [| Array.create spacings.Length 1.0
           for term in terms do
               Array.map term.Value spacings |]

    if all.Length > spacings.Length then
        Error $"The ansatz has {all.Length} parameters, so it needs as many ensembles, and there are {spacings.Length}."
    elif all |> Array.forall (Array.forall Double.IsFinite) then
        Ok all
    else
        Error "A term of the ansatz has no finite value at one of the spacings."

/// Why these weights do not give q₀, if they do not.
let fault (columns: float[][]) (weights: float[]) : string option =
    let misses (k: int, column: float[]) =
        let terms = Array.map2 (*) column weights

        not (
            abs (Array.sum terms - (if k = 0 then 1.0 else 0.0))
            <= Rounding * min (Array.sumBy abs terms) Double.MaxValue
        )

    if weights.Length <> columns[0].Length then
        Some $"there are {weights.Length} weights for {columns[0].Length} ensembles"
    elif not (Array.sumBy abs weights <= MostWeight) then
        Some $"the sizes of the weights add up to more than {MostWeight}"
    else
        match Array.indexed columns |> Array.tryFindIndex misses with
        | Some 0 -> Some "the weights do not add up to 1"
        | Some k -> Some $"the weights do not cancel term {k} of the ansatz"
        | None -> None
