namespace Spectral.Kernels.Methods

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// An energy about which a kernel changes, and over what distance.
[<NoComparison>]
type internal Feature = { Center: float; Width: float }

/// Where to sample kernels. A feature that is missed costs time only, since the prover finds it.
module internal Features =
    /// Every polynomial inside a function marks a place: its root or its vertex.
    let rec private ofTerm (term: Term) : Feature list =
        match term with
        | Term.Convolved(convolution, Term.Energy) ->
            [ for profile in ofTerm convolution.Profile do
                  for cell in convolution.Cells -> { profile with Center = cell.Center } ]
        | Term.Convolved(_, inner)
        | Term.Exp inner
        | Term.Erfc inner
        | Term.Sine(inner, _)
        | Term.Atan inner -> ofArgument false inner
        | Term.Log inner
        | Term.RealPower(inner, _) -> ofArgument true inner
        | Term.Power(inner, n) when n < 0 -> ofArgument true inner
        | _ -> Array.fold (fun found child -> ofTerm child @ found) [] (Term.children term)

    /// A function that is singular at zero changes on the scale of the distance to a root, and any other on that of 1.
    and private ofArgument (singular: bool) (argument: Term) : Feature list =
        match Quadratic.ofTerm argument with
        | None -> ofTerm argument
        | Some q ->
            let c0, c1, c2 = q.C0.Range.Middle, q.C1.Range.Middle, q.C2.Range.Middle
            let vertex = -0.5 * c1 / c2

            let feature =
                if c2 = 0.0 then
                    { Center = -c0 / c1; Width = (if singular then 1e-4 else 1.0 / abs c1) }
                elif singular then
                    let depth = (Scaled.ofTerm vertex argument).Value

                    { Center = vertex
                      Width = if depth = 0.0 then 1e-4 else sqrt (abs (depth / c2)) }
                else
                    { Center = vertex; Width = sqrt (0.5 / abs c2) }

            if Double.IsFinite feature.Center && Double.IsNormal feature.Width then
                [ feature ]
            else
                []

    let rec private ofCauchyLike (expression: Expression) : Feature list =
        match expression with
        | Expression.Call(Name.CauchyLike, [ center; width; time ]) ->
            let c, t = Meaning.argumentValue center, Meaning.argumentValue time

            [ { Center = c
                Width = min (1.0 / t) (Meaning.argumentValue width * exp (max (c * t) -100.0)) } ]
        | _ -> List.collect ofCauchyLike (Expression.children expression)

    let ofKernel (kernel: Kernel) : Feature list =
        ofCauchyLike kernel.Expression @ ofTerm kernel.Term

    /// The step at an energy: a share of the width, and more with distance, for whichever feature asks the least.
    let spacing (share: float) (features: Feature[]) (energy: float) : float =
        let mutable least = infinity

        for feature in features do
            least <- min least (feature.Width + 0.5 * abs (energy - feature.Center))

        max (share * least) (1e-15 * abs energy)

    /// The energy past which every feature lies so many widths behind.
    let reach (widths: float) (features: Feature[]) : float =
        let mutable farthest = -infinity

        for feature in features do
            farthest <- max farthest (feature.Center + widths * feature.Width)

        farthest

    /// A kernel may jump at an edge, so both sides are sampled.
    let besideEdges (support: Support) (edges: float list) : float list =
        edges
        |> List.collect (fun edge -> [ Math.BitDecrement edge; edge; Math.BitIncrement edge ])
        |> List.filter support.Holds
