namespace Spectral.Kernels

open System
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof

[<Sealed>]
type BudgetVerifier(data: Data) =
    let verifier, largest = Verifier data, Allowed.largest data

    let withWeights (weights: seq<float>) (check: float[] -> Result<unit, string>) : Result<unit, string> =
        match Seq.toArray weights with
        | g when g.Length <> data.Inputs.Count -> Error $"there are {g.Length} weights for {data.Inputs.Count} inputs"
        | g when not (Array.forall Double.IsFinite g) -> Error "a weight is not a finite number"
        | g -> check g

    /// A stored number lies a few roundings from the truth, and Allowed.atMost settles that in any order of summation.
    let reachesAtMost (g: float[]) (estimate: float) (propagated: float) (sign: float) : bool =
        let signed = Combination.ofDense (g |> Array.map (fun weight -> sign * weight))
        Allowed.atMost data signed (Round.addDown (sign * estimate) propagated)

    member _.Propagated(weights: seq<float>, estimate: float, propagated: float) =
        withWeights weights (fun g ->
            let least = Budgets.propagated largest g estimate

            if not (Double.IsFinite estimate) then
                Error "the estimate is not a finite number"
            elif least <= propagated || List.forall (reachesAtMost g estimate propagated) [ 1.0; -1.0 ] then
                Ok()
            else
                Error $"the weights give values up to {least} from the estimate, more than the propagated {propagated}")

    member _.Bias(target: Kernel, weights: seq<float>, input: int, factor: float, bias: float) =
        withWeights weights (fun g ->
            let majorises (side: Side) (sign: float) =
                let lifted = Combination.coefficients g.Length sign (Budgets.widened g input factor sign)

                verifier.Limit(target, side, sign * infinity, lifted)
                |> Result.mapError (fun reason -> $"with the bias's factor, {reason}")

            if input < 0 || input >= g.Length || not (factor > 0.0 && factor < infinity) then
                Error "the bias needs the index of an input and a positive, finite factor"
            elif not (bias >= 0.0 && Allowed.atMost data { Indices = [| input |]; Weights = [| factor |] } bias) then
                Error
                    $"the bias {bias} does not follow from its factor, which gives {Budgets.bias largest input factor}"
            else
                majorises Side.Upper 1.0 |> Result.bind (fun () -> majorises Side.Lower -1.0))
