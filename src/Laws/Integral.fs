namespace Spectral.Kernels.Laws

open System
open System.Collections.Generic
open MathNet.Numerics.Integration

/// A place about which a function changes, and over what distance. A jump has no width.
[<NoComparison>]
type internal Landmark = { Center: float; Width: float }

/// ∫f and ∫|f|, with an estimate of the first one's error.
[<NoComparison>]
type internal Integral = { Value: float; Size: float; Error: float }

/// Adaptive quadrature that shares no code with the core's, which it is there to check.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Integral =
    [<Literal>]
    let private MostSplits = 2000

    /// No tail is followed farther than this.
    [<Literal>]
    let private Horizon = 1e60

    /// A tail whose panels shrink more slowly than this is not yet summed as a geometric series.
    let private slowestRatio: float = 0.9

    /// The nodes and weights on [0, 1] that give the value.
    let private fine: (float * float)[] =
        let rule = GaussLegendreRule(0.0, 1.0, 14)
        Array.zip rule.Abscissas rule.Weights

    /// Clenshaw–Curtis gives the error. Its end nodes lie a hair inside the panel: they see a jump near an end, and
    /// never land on a singularity at it.
    let private coarse: (float * float)[] =
        [| for k in 0..16 do
               let angle = Math.PI * float k / 16.0

               let term (j: int) =
                   (if j = 8 then 1.0 else 2.0) * cos (float (2 * j) * angle) / float (4 * j * j - 1)

               let weight = (1.0 - List.sumBy term [ 1..8 ]) / (if k % 16 = 0 then 32.0 else 16.0)
               let endMargin = 1e-12
               Math.Clamp(0.5 - 0.5 * cos angle, endMargin, 1.0 - endMargin), weight |]

    let private onPanel (f: float -> float) (low: float) (high: float) : Integral =
        let terms (rule: (float * float)[]) =
            [| for node, weight in rule -> (high - low) * weight * f (low + (high - low) * node) |]

        let parts = terms fine

        { Value = Array.sum parts
          Size = Array.sumBy abs parts
          Error = abs (Array.sum parts - Array.sum (terms coarse)) }

    /// Cuts at each mark, and at growing distances from it until the other marks are passed.
    let private cutsAt (marks: Landmark list) : float list =
        let reach = List.max [ for m in marks -> abs (m.Center - marks.Head.Center) + 16.0 * m.Width ]

        [ for mark in marks do
              yield mark.Center
              let mutable distance = mark.Width

              while 0.0 < distance && distance <= 2.0 * reach do
                  yield! [ mark.Center - distance; mark.Center + distance ]
                  distance <- 4.0 * distance ]

    /// The integral from low to high, either of which may be infinite. It aims well within the allowed error.
    let over (low: float, high: float) (marks: Landmark list) (allowed: float) (f: float -> float) : Integral =
        let panels = PriorityQueue<float * float * Integral, float>()
        let aim, error = 0.01 * allowed, ref 0.0

        let add (a: float, b: float) =
            let part = onPanel f a b
            panels.Enqueue((a, b, part), -part.Error)
            error.Value <- error.Value + part.Error
            part

        // A tail's panels grow geometrically, so the integrals of a power law over them form a geometric series. The
        // rest of that series stands in for the far tail, where a function's values may be mere rounding. Its error is
        // taken to be how much the last two panels changed the predicted total.
        let rec follow (start: float) (step: float) (before: float) (predicted: float) (lastChange: float) =
            let part = add (min start (start + step), max start (start + step))
            let ratio = if part.Value = 0.0 then 0.0 else part.Value / before
            let isGeometric = abs ratio < slowestRatio
            let rest = if isGeometric then part.Value * ratio / (1.0 - ratio) else 0.0
            let change = if isGeometric then abs (part.Value + rest - predicted) + part.Error else part.Size

            if not (change + lastChange > 0.1 * allowed) then
                { Value = rest; Size = abs rest; Error = change + lastChange }
            elif abs step > Horizon then
                { part with Error = infinity }
            else
                follow (start + step) (4.0 * step) part.Value rest change

        let inside = cutsAt marks |> List.filter (fun cut -> low < cut && cut < high)
        let cuts = List.filter Double.IsFinite (low :: high :: inside) |> List.distinct |> List.sort
        List.pairwise cuts |> List.iter (add >> ignore)
        let first, last = cuts.Head, List.last cuts
        // With this first step, the distance from the middle of the cuts grows fourfold with each panel.
        let step = List.max (1.5 * (last - first) :: List.map _.Width marks)

        let tails =
            [ if low < first then
                  follow first -step 0.0 0.0 infinity
              if high > last then
                  follow last step 0.0 0.0 infinity ]

        let mutable splits = 0

        while error.Value > aim && splits < MostSplits do
            let a, b, worst = panels.Dequeue()
            error.Value <- error.Value - worst.Error
            [ a, 0.5 * (a + b); 0.5 * (a + b), b ] |> List.iter (add >> ignore)
            splits <- splits + 1

        let parts = tails @ [ for struct ((_, _, part), _) in panels.UnorderedItems -> part ]

        { Value = List.sumBy _.Value parts
          Size = List.sumBy _.Size parts
          Error = List.sumBy _.Error parts }

    /// The fault, unless the integral is known to lie within the allowed distance of the expected value. It is
    /// called wrong only where it misses by ten times its own error, which is but an estimate.
    let fault (subject: string) (expected: float) (allowed: float) (integral: Integral) : string option =
        let miss = abs (integral.Value - expected)

        if miss + integral.Error <= allowed && Double.IsFinite miss then
            None
        elif miss > allowed + 10.0 * integral.Error then
            Some $"{subject} is %.10g{integral.Value}, but should be %.10g{expected}"
        else
            Some(
                $"{subject} does not settle: it is %.10g{integral.Value} ± %.2g{integral.Error}, "
                + $"and should be %.10g{expected} ± %.2g{allowed}"
            )
