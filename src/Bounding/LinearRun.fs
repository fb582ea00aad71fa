namespace Spectral.Kernels

open Spectral.Kernels.Proof
open Spectral.Kernels.Methods
open Spectral.Kernels.Methods.Linear

/// Bounds one target after another by a linear method, on one thread.
[<Sealed>]
type internal LinearRun(problem: Problem, method: Method, propose: Proposer) =
    let data = problem.Data
    let prices, pricer = Prices problem.Grids, Pricer problem.Grids.Channels[0]
    let trees = problem.Prover.NewTrees()

    /// Proves a row for each pair of trials that is chosen: one for the lower end, and one for the upper.
    let rowsOf
        (choose: Method -> Tuner.Attempt -> RegulatorPath list -> (Trial * Trial) list)
        (request: Request)
        : Result<Bound[], BoundsError> =
        let objective = Objective(prices.Grid, request.Target)

        let bound (lower: Trial, upper: Trial) =
            let proofOf (trial: Trial) =
                LinearProof(problem, prices, pricer, trees, objective, trial)

            let below = proofOf lower
            let above = if obj.ReferenceEquals(lower, upper) then below else proofOf upper
            let ends = Bound(request.At, request.Resolved, below.Limit -1.0, above.Limit 1.0)
            Bound { ends.Parts with Budgets = Some(below.Budget, above.Budget) }

        let overflow () =
            $"The weights of {method} for {request.Target} are past the range of doubles. "
            + "Use a wider target, a regulator that damps more, or the method sip."

        match propose request |> Result.map (choose method (Tuner.attempt data prices objective)) with
        | Error reason -> Error(BoundsError.BadMethod reason)
        | Ok [] -> Error(BoundsError.BadMethod(overflow ()))
        | Ok pairs -> Ok(pairs |> Array.ofList |> Array.map bound)

    /// One row, at the best settings.
    member _.Tuned(request: Request) : Result<Bound[], BoundsError> = rowsOf Tuner.tune request

    /// A row for every setting.
    member _.Trials(request: Request) : Result<Bound[], BoundsError> = rowsOf Tuner.survey request
