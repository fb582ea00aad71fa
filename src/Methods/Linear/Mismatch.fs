namespace Spectral.Kernels.Methods.Linear

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics
open Spectral.Kernels.Methods

/// Positive multipliers of some inputs, each in its input's unit, and what they can add to a bound.
[<NoEquality; NoComparison>]
type internal Correction = { Amounts: (int * float) list; Cost: float }

/// The inputs on the pricing grid, with what a unit of each costs: its upper limit.
[<Sealed>]
type internal Prices(grids: Grids) =
    let ceilings = grids.Blocks.Upper |> Array.mapi (fun i upper -> upper + Blocks.radius grids.Blocks i)

    /// The linear methods take data of one channel, with positive inputs, so every weight of the cover is 1.
    member _.Grid: Grid = grids.Channels[0]

    member _.Cover: int[] = grids.Cover

    member val Costs: float[] =
        (ceilings, grids.Units)
        ||> Array.map2 (fun limit unit -> if limit < infinity then max Tolerance.Tiny (limit / unit) else infinity)

/// κ − κ_g at sample energies, over the grid's norm, and the cheapest ways to cover it with inputs. The samples are the
/// grid, the target's own features, infinity, and whatever is added. None of this is trusted.
[<Sealed>]
type internal Mismatch(prices: Prices, objective: Objective, weights: float[], roundingShare: float) =
    let grid, costs = prices.Grid, prices.Costs
    let size = grid.Energies.Length

    let multipliers =
        (weights, grid.Columns.Units)
        ||> Array.map2 (fun g unit -> if unit < infinity then g * unit else 0.0)

    let atoms = ResizeArray<Atom>()

    /// How far κ_g falls short of κ, and how far it exceeds it, each with room for the prover's rounding.
    let short, excess = ResizeArray<float>(size + 16), ResizeArray<float>(size + 16)

    let record (sum: float) (terms: float) (highest: float) (lowest: float) : unit =
        short.Add(highest - sum + roundingShare * (terms + min (abs highest) 1e300))
        excess.Add(sum - lowest + roundingShare * (terms + min (abs lowest) 1e300))

    let add (atom: Atom) : unit =
        let mutable terms = 0.0

        if roundingShare > 0.0 then
            for i in 0 .. multipliers.Length - 1 do
                terms <- terms + abs multipliers[i] * atom.Column[i]

        atoms.Add atom

        record
            (Vectors.dot multipliers.Length multipliers atom.Column)
            terms
            (objective.Value(1.0, atom.Energy, atom.Norm))
            -(objective.Value(-1.0, atom.Energy, atom.Norm))

    let entry (i: int) (point: int) : float =
        if point < size then (grid.Row i)[point] else atoms[point - size].Column[i]

    let largestAt (values: float[]) : int =
        let mutable best = 0

        for point in 1 .. values.Length - 1 do
            if values[point] > values[best] then
                best <- point

        best

    /// The least multiple of one input that covers the need, and the point that decides it.
    let ratio (need: float[]) (i: int) : struct (float * int) =
        let row = grid.Row i
        let mutable most, where = 0.0, 0

        for point in 0 .. need.Length - 1 do
            let value = if point < size then row[point] else atoms[point - size].Column[i]

            if need[point] > most * value then
                most <- need[point] / value
                where <- point

        struct (most, where)

    do
        let sums, terms = Array.zeroCreate<float> size, Array.zeroCreate<float> size

        for i in 0 .. multipliers.Length - 1 do
            if multipliers[i] <> 0.0 then
                Vectors.addScaled size multipliers[i] (grid.Row i) sums

                if roundingShare > 0.0 then
                    Vectors.addScaled size (abs multipliers[i]) (grid.Row i) terms

        for point in 0 .. size - 1 do
            record sums[point] terms[point] objective.OnGrid[point] objective.OnGrid[point]

        for atom, _ in objective.Extras do
            add atom

        Option.iter add grid.AtInfinity

    member _.Add(atom: Atom) : unit = add atom

    /// sign·g plus a multiple of the correction.
    member _.Corrected(sign: float, correction: Correction, multiple: float) : float[] =
        let lifted = weights |> Array.map (fun g -> sign * g)

        for i, amount in correction.Amounts do
            lifted[i] <- lifted[i] + multiple * amount / grid.Columns.Units[i]

        lifted

    /// What must be added to sign·κ_g to reach sign·κ, for the worse of these signs.
    member _.Need(signs: float list) : float[] =
        match signs with
        | [ sign ] -> (if sign > 0.0 then short else excess).ToArray()
        | _ -> Array.init short.Count (fun point -> Math.Max(short[point], excess[point]))

    /// The paper's correction at the best α. Each point that decides one input's ratio gives every other input a floor
    /// for its own cost, so only a few inputs are ever tried in full.
    member _.OneInput(need: float[]) : Correction =
        let floors = costs |> Array.map (fun cost -> if cost < infinity then 0.0 else infinity)
        let mutable best = { Amounts = []; Cost = infinity }
        let mutable point, next = largestAt need, 0

        while next >= 0 do
            next <- -1

            for i in 0 .. floors.Length - 1 do
                if floors[i] < best.Cost then
                    if need[point] > 0.0 then
                        floors[i] <- Math.Max(floors[i], need[point] / entry i point * costs[i])

                    if floors[i] < (if next < 0 then best.Cost else floors[next]) then
                        next <- i

            if next >= 0 then
                let struct (amount, where) = ratio need next
                floors[next] <- infinity
                point <- where

                if amount * costs[next] < best.Cost then
                    best <- { Amounts = [ next, amount ]; Cost = amount * costs[next] }

        best

    /// One input cannot follow a mismatch that is much wider than itself. This corrects the worst point with the input
    /// that is cheapest there, again and again, and leaves the rest to the grid's cover. It gives up at the given cost.
    member _.SeveralInputs(need: float[], toBeat: float) : Correction =
        let left = Array.copy need
        let coverCost = float prices.Cover.Length / Grids.CoverShare
        let mutable amounts, cost, steps = [], 0.0, 0
        let mutable point = largestAt left

        while left[point] * coverCost > 0.02 * cost && cost < toBeat && steps < 8 * prices.Cover.Length + 24 do
            let mutable cheapest, gain = 0, 0.0

            for i in 0 .. costs.Length - 1 do
                let value = entry i point

                if value > gain * costs[i] then
                    cheapest <- i
                    gain <- value / costs[i]

            let amount = if gain > 0.0 then left[point] / entry cheapest point else infinity
            Vectors.addScaled size -amount (grid.Row cheapest) left

            for other in size .. left.Length - 1 do
                left[other] <- left[other] - amount * entry cheapest other

            amounts <- (cheapest, amount) :: amounts
            cost <- cost + amount * costs[cheapest]
            steps <- steps + 1
            point <- largestAt left

        let rest = max 0.0 left[point]

        { Amounts = amounts @ [ for i in prices.Cover -> i, rest / (Grids.CoverShare * costs[i]) ]
          Cost = if cost < toBeat then cost + rest * coverCost else infinity }

    /// The cheaper of the two, for one end of the interval.
    member mismatch.Cheapest(sign: float) : Correction =
        let need = mismatch.Need [ sign ]
        let one = mismatch.OneInput need
        let several = mismatch.SeveralInputs(need, one.Cost)
        if several.Cost < one.Cost then several else one
