namespace Spectral.Kernels.Methods

open System.Runtime.CompilerServices
open System.Runtime.Intrinsics
open Spectral.Kernels.Numerics

/// A band in the inputs' units. Its limits are moved apart by a rounding error, so that a band that fits at all has an inside.
[<NoEquality; NoComparison>]
type internal Band =
    {
        Lower: float[]
        Upper: float[]
        /// The distance between a row's limits; for a row with one limit, a small share of that limit.
        Width: float[]
        /// How fast each row is widened while a fit is sought. They differ, so that no two rows close in together.
        WideningRate: float[]
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Band =
    /// The width of a row with one limit, which only sets its tolerances.
    [<Literal>]
    let private OneSidedWidth = 1e-5

    /// A witness may miss even a row of no width by a rounding error, so misses are compared as if it were this wide.
    [<Literal>]
    let private LeastWidth = 1e-7

    /// The most rows that are all watched from the start.
    [<Literal>]
    let private ShortBand = 300

    /// The box of the data. The other rows have no limits here. For an input of one sign a limit on the wrong side of
    /// zero counts as zero: the caller has a shorter way to show that nothing fits it.
    let create (rounding: float) (grids: Grids) : Band =
        let blocks, units, count = grids.Blocks, grids.Units, grids.Units.Length
        let lower, upper = grids.Limits

        let band =
            { Lower = Array.create count -infinity
              Upper = Array.create count infinity
              Width = Array.zeroCreate count
              WideningRate = Array.zeroCreate count }

        for i in 0 .. count - 1 do
            band.WideningRate[i] <- 1.0 + 0.25 * (float i * 0.6180339887 % 1.0)

            if units[i] < infinity && i >= blocks.Correlated then
                let least = if grids.Rows[i].Sign.IsMixed then -infinity else 0.0
                let low, high = max least lower[i], max least upper[i]
                band.Width[i] <- if low > least && high < infinity then min 1.0 (high - low) else OneSidedWidth
                let ease = Tolerance.Ease * band.Width[i]

                if grids.Rows[i].Sign.IsMixed then
                    band.Upper[i] <-
                        high + Tolerance.Ease * min band.Width[i] (abs high) + rounding * min (abs high) 1.0

                    band.Lower[i] <- low - Tolerance.Ease * min band.Width[i] (abs low) - rounding * min (abs low) 1.0
                else
                    band.Upper[i] <- high + ease + rounding * min high 1.0

                    if low > Tolerance.Noise then
                        band.Lower[i] <- low - min ease (Tolerance.Ease * low) - rounding * low

        band

    /// The rows to watch at first: all of a short band, and of a long one an even sample with those that are needed.
    /// Watching every row of a dense band would have the simplex walk along them one by one.
    let firstWatched (band: Band) (needed: int[]) : int[] =
        let count = band.Lower.Length

        Array.append needed [| 0 .. (if count <= ShortBand then 1 else count / (ShortBand / 2)) .. count - 1 |]
        |> Array.distinct
        |> Array.sort

    /// The first row from start on that this step at these rates may take past a limit. Near the end any row may be.
    [<MethodImpl(Vectors.AtOnce)>]
    let nextInReach (band: Band) (activity: float[]) (rates: float[]) (step: float) (start: int) : int =
        let count, steps = activity.Length, Vector256.Create step
        Vectors.require count band.Lower band.Upper
        Vectors.require count rates rates
        let mutable i, passing = start, 0u

        while passing = 0u && i + Vectors.Width <= count do
            let now = Vectors.load activity i
            let change = steps * Vectors.load rates i
            let above = Vector256.LessThan(Vectors.load band.Upper i - now, change)
            let below = Vector256.GreaterThan(Vectors.load band.Lower i - now, change)
            passing <- (above ||| below).ExtractMostSignificantBits()

            i <-
                i
                + (if passing = 0u then
                       Vectors.Width
                   else
                       System.Numerics.BitOperations.TrailingZeroCount passing)

        i

    /// The most by which any row is missed, in that row's widths.
    let worstMiss (band: Band) (activity: float[]) : float =
        let mutable worst = 0.0

        for i in 0 .. activity.Length - 1 do
            let miss = max (activity[i] - band.Upper[i]) (band.Lower[i] - activity[i])

            if not (miss <= 0.0) then
                worst <- System.Math.Max(worst, miss / (band.Width[i] + LeastWidth))

        worst

    /// Some of the rows that a spectrum misses: the worst, and ever fewer of the milder ones.
    let missed (band: Band) (watched: int[]) (activity: float[]) (widening: float) : int[] =
        let rows, misses = ResizeArray<int>(), ResizeArray<float>()

        for i in 0 .. activity.Length - 1 do
            let miss = max (activity[i] - band.Upper[i]) (band.Lower[i] - activity[i]) - widening * band.WideningRate[i]

            if miss > Tolerance.Negligible * band.Width[i] && System.Array.BinarySearch(watched, i) < 0 then
                rows.Add i
                misses.Add -miss

        let ranked = rows.ToArray()
        System.Array.Sort(misses.ToArray(), ranked)
        Array.unfold (fun rank -> if rank < ranked.Length then Some(ranked[rank], rank + 1 + rank / 4) else None) 0
