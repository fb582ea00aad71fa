namespace Spectral.Kernels.Methods

open System

/// Where a dual's kernel comes nearest to the target. Its reach is the distance from there at which the gap between them
/// has grown by the solver's tolerance.
[<Struct; NoEquality; NoComparison>]
type internal Touch = { Energy: float; Reach: float }

/// An energy, and the gain there.
[<Struct; NoEquality; NoComparison>]
type internal Sample = { At: float; Height: float }

module internal Climb =
    [<Literal>]
    let MostSteps = 30

    /// Climbs by parabolas from three samples, of which the middle one is highest, until what is left to gain is small
    /// beside the gain or the tolerance. A climb that ends so adds its touch.
    let inline toPeak
        ([<InlineIfLambda>] gain: float -> float)
        (tolerance: float)
        (touches: ResizeArray<Touch>)
        (low: Sample)
        (center: Sample)
        (high: Sample)
        : Sample =
        let mutable a = low
        let mutable b = center
        let mutable c = high
        let mutable steps = 0

        while steps < MostSteps do
            let below, above = (b.Height - a.Height) / (b.At - a.At), (c.Height - b.Height) / (c.At - b.At)
            let curvature = (below - above) / (c.At - a.At)
            let offset = 0.5 * (a.At - b.At + below / curvature)
            let skew = 0.3 * (b.At - a.At) * (c.At - b.At) / (high.At - low.At)
            let left = curvature * (offset * offset + skew * skew)

            if left > max (0.1 * tolerance) (0.05 * abs b.Height) && b.At + offset > a.At && b.At + offset < c.At then
                // A step too short to tell anything is made longer, into the wider side.
                let least = 0.02 * min (b.At - a.At) (c.At - b.At)

                let step =
                    if abs offset >= least then offset
                    elif c.At - b.At > b.At - a.At then least
                    else -least

                let next = { At = b.At + step; Height = gain (b.At + step) }
                steps <- if next.At = b.At || Double.IsNaN next.Height then MostSteps else steps + 1

                if steps < MostSteps && next.Height > b.Height then
                    if next.At < b.At then c <- b else a <- b
                    b <- next
                elif next.At < b.At then
                    a <- next
                else
                    c <- next
            else
                touches.Add { Energy = b.At + offset; Reach = sqrt (tolerance / curvature) }
                steps <- MostSteps

        b
