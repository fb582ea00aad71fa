namespace Spectral.Kernels.Methods

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof

/// What a solver has to offer. Nothing in it is trusted.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Proposal =
    /// The dual's kernel seems to fall short of sign·target by no more than this many times the norm.
    | Near of Dual * shortfall: float
    | Unbounded of reason: string

/// The semi-infinite program, solved by exchanging atoms: price, let the peaks in, and price again.
module internal Sip =
    [<Literal>]
    let private MostRounds = 400

    /// Rounds without a better proposal or a better spectrum, after which only rounding errors are being chased.
    [<Literal>]
    let private Patience = 8

    /// What a shortfall of one norm everywhere would cost.
    let private coverCost (grids: Grids) : float =
        Tolerance.LiftSafety * (Vectors.sumOfSizes 0 grids.CoverWeights + 1.0) / Grids.CoverShare

    /// By how much a pair of atoms about a peak is narrowed in one round.
    [<Literal>]
    let private Narrowing = 16.0

    /// A peak counts as midway between two atoms within this share of half their distance.
    [<Literal>]
    let private OffMiddle = 0.1

    /// A peak's gain falls by this factor when it is let in alone, since that halves the pair's distance.
    [<Literal>]
    let private GainOfHalving = 4.0

    /// A peak between two atoms lies near their middle, so letting it in only halves their distance. The true touch lies
    /// near their mean energy, so a narrower pair about that is offered too.
    let private narrow
        (grids: Grids)
        (master: IMaster)
        (objective: Objectives, sign: float)
        (tolerance: float)
        (peak: Candidate)
        (candidates: ResizeArray<Candidate>)
        : unit =
        let atoms, weights, center = master.Atoms, master.Weights, peak.Atom.Energy
        let mutable below, above, low, high = -1, -1, -infinity, infinity

        for j in 0 .. atoms.Count - 1 do
            let energy = atoms[j].Energy

            if atoms[j].Channel = peak.Atom.Channel && low < energy && energy < high then
                if energy < center then
                    below <- j
                    low <- energy
                else
                    above <- j
                    high <- energy

        let half = 0.5 * (high - low)

        let isMidway = half < infinity && abs (low + half - center) < OffMiddle * half

        if isMidway && peak.Gain > GainOfHalving * tolerance then
            let mean = low + (high - low) * weights[above] / (weights[below] + weights[above])
            let distance = half * max (1.0 / Narrowing) (Tolerance.PairSpread * sqrt (tolerance / peak.Gain))

            for side in -1..2..1 do
                let energy = mean + float side * distance

                if low < energy && energy < high then
                    let atom = grids.Channels[peak.Atom.Channel].Columns.At energy
                    candidates.Add { Atom = atom; Value = objective.Value(sign, atom); Gain = 0.0; Terms = 0.0 }

    /// Returns the proposal that promises the best bound.
    let rec private exchange
        (grids: Grids)
        (pricers: Pricer[])
        (master: IMaster)
        (objective: Objectives, sign: float)
        (onlyWritable: bool)
        (tolerance: unit -> float)
        (offered: ResizeArray<Candidate>)
        : Proposal =
        let mutable candidates = offered
        let mutable best, bestCost, bestValue = None, infinity, -infinity
        let mutable left, idle = MostRounds + 10 * grids.Units.Length, 0

        while left > 0 && idle < Patience + master.Atoms.Count do
            match master.Improve(candidates, 0.5 * tolerance ()) with
            | Progress.Ray atom ->
                let place = Place.inWords 6 (grids.Channels[atom.Channel].Channel.Turned atom.Energy)
                best <- Some(Proposal.Unbounded $"no input with an upper limit holds the spectrum down {place}")
                left <- 0
            | progress ->
                let dual, least, value = master.Dual, tolerance (), master.Value
                let peaks = pricers[0].Peaks(objective.Channels[0], sign, dual, master.Atoms, least, onlyWritable)

                for c in 1 .. pricers.Length - 1 do
                    peaks.AddRange(
                        pricers[c].Peaks(objective.Channels[c], sign, dual, master.Atoms, least, onlyWritable)
                    )

                let mutable shortfall = least

                for peak in peaks do
                    shortfall <- max shortfall (peak.Gain - 0.5 * Tolerance.RoundingShare * peak.Terms)

                let rounding = Tolerance.RoundingShare * Vectors.sumOfSizes 0 dual.Multipliers
                let cost = value + shortfall * coverCost grids + rounding

                idle <-
                    if cost < bestCost - 0.01 * rounding || value > bestValue + least + 0.01 * rounding then
                        0
                    else
                        idle + 1

                bestValue <- max bestValue value

                if best.IsNone || cost <= bestCost || peaks.Count = 0 && rounding < least then
                    best <- Some(Proposal.Near(dual, shortfall))
                    bestCost <- cost

                left <-
                    if peaks.Count = 0 || progress.IsStuck && not (obj.ReferenceEquals(candidates, offered)) then
                        0
                    else
                        left - 1

                if left > 0 && not onlyWritable then
                    for p in 0 .. peaks.Count - 1 do
                        narrow grids master (objective, sign) least peaks[p] peaks

                candidates <- peaks

        match master.Confirm() with
        | Some givenUp -> exchange grids pricers master (objective, sign) onlyWritable tolerance givenUp
        | None -> best.Value

    /// Looks for a spectrum that fits. If the master then does not fit, the proposal is the certificate of that.
    /// A second look prices about the given energies too, and allows a band more rounding.
    /// A box is met first, and an ellipsoid beside it is then approached from inside the box.
    let seekFit (grids: Grids) (onlyWritable: bool) (secondLook: float list option) : IMaster * Proposal =
        let nothing, pricers = Objectives(grids, Targets.zero), Array.map Pricer grids.Channels
        Option.iter (List.iter (nothing.Explore >> ignore)) secondLook

        let seek (master: IMaster) =
            let tolerance () =
                max Tolerance.Tiny (Tolerance.Accuracy * abs master.Value / coverCost grids)

            master, exchange grids pricers master (nothing, 1.0) onlyWritable tolerance (ResizeArray())

        let ball = Ball.ofGrids grids

        if grids.Blocks.Correlated = grids.Blocks.Count then
            seek (EllipsoidActiveSet.Start ball)
        else
            let band =
                Band.create (if secondLook.IsSome then Tolerance.WideBandRounding else Tolerance.BandRounding) grids

            let simplex = BandSimplex.Start(band, grids.Cover)

            match seek simplex with
            | inside, _ when inside.Fits && ball.Rows.Length > 0 -> seek (MixedActiveSet(ball, band, simplex.Vertex))
            | found -> found

    let private advice (grid: Grid) : string =
        if grid.Channel.IsOscillating then
            "state a finite support for the oscillating part to get a bound"
        else
            "state a finite support to get a bound, or assume a limit rho[KERNEL] <= V whose kernel lasts as long"

    /// Why no bound was found, where sign·target outlasts every input that could hold it on some tail. An input cannot if it
    /// has no limit on its side, or if it is the slowest on another tail with the other sign, where its term would be negative.
    let unheldTail (grids: Grids) (objective: Objectives) (sign: float) : string option =
        let signOn (grid: Grid) (i: int) =
            let factor = (Sweep.growth grid.Channel i).Factor

            if factor.Lo > 0.0 then 1.0
            elif factor.Hi < 0.0 then -1.0
            else 0.0

        let leaders =
            [ for grid in grids.Channels do
                  for i in Option.toList (Sweep.slowest grid.Channel (fun _ -> true)) -> i, signOn grid i ]

        let outlasts (grid: Grid) =
            let couldHold (i: int) =
                let side = signOn grid i
                side = 0.0 || Scales.isLimited grids.Blocks side i && not (List.contains (i, -side) leaders)

            let tail = Sweep.farTail grid.Support
            let target = Growth.ofTerm tail objective.Channels[grid.Columns.Channel].Target.Term

            (point sign *. target.Factor).Lo > 0.0
            && Sweep.slowest grid.Channel couldHold
               |> Option.forall (fun i ->
                   (Growth.range tail (Growth.over (Sweep.growth grid.Channel i) target)).Magnitude = infinity)

        grids.Channels
        |> Array.tryFind (fun grid -> grid.Support.IsOpen && outlasts grid)
        |> Option.map (fun grid ->
            $"the target outlasts every input that limits the spectrum {Place.inWords 6 (grid.Channel.Turned infinity)}; {advice grid}")

    /// Why sign·target has no finite maximum, where that shows before solving.
    let obstacle (grid: Grid) (objective: Objective) (sign: float) : string option =
        let limit = if sign > 0.0 then objective.Limit else objective.Limit.Negated

        let tail () =
            Place.inWords 6 (grid.Channel.Turned infinity)

        let overflows (value: float) = sign * value >= Objective.Overflow

        let overflowAt (point: float) (norm: Scaled) =
            let energy = grid.Channel.Turned point

            if norm.Mantissa = 0.0 then
                $"no input says anything of the spectrum at energy %.6g{energy}"
            else
                $"the inputs are so small at energy %.6g{energy} that the bound is past the range of doubles"

        if limit.Hi = infinity && limit.Lo > 0.0 then
            Some $"the target outlasts every input {tail ()}; {advice grid}"
        elif not (limit.Hi < infinity) then
            Some
                $"whether the target outlasts the inputs {tail ()} cannot be decided; write its decay as a factor, or {advice grid}"
        else
            match
                (if objective.Largest < Objective.Overflow then
                     None
                 else
                     Array.tryFindIndex overflows objective.OnGrid)
            with
            | Some g -> Some(overflowAt grid.Energies[g] grid.Norms[g])
            | None ->
                objective.Extras
                |> Seq.tryFind (snd >> overflows)
                |> Option.map (fun (atom, _) -> overflowAt atom.Energy atom.Norm)

    /// sign·target at a master's spectrum.
    let valueAt (objective: Objectives) (sign: float) (master: IMaster) : float =
        let mutable sum = 0.0

        for j in 0 .. master.Atoms.Count - 1 do
            sum <- sum + master.Weights[j] * objective.Value(sign, master.Atoms[j])

        sum

    /// Maximises sign·target from the master's present spectrum. Another spectrum that fits, with the given value,
    /// shows how wide the interval is at least. The expected atoms are tried before anything is priced.
    let maximise
        (grids: Grids)
        (pricers: Pricer[])
        (master: IMaster)
        (objective: Objectives, sign: float)
        (onlyWritable: bool)
        (other: float)
        (expected: ResizeArray<Atom>)
        : Proposal =
        match
            grids.Channels
            |> Array.tryPick (fun grid -> obstacle grid objective.Channels[grid.Columns.Channel] sign)
        with
        | Some reason -> Proposal.Unbounded reason
        | None ->
            let offered = ResizeArray<Candidate>()

            if not (master.Aim((fun atom -> objective.Value(sign, atom)), expected)) then
                for atom in expected do
                    if not (master.Atoms.Contains atom) then
                        offered.Add { Atom = atom; Value = objective.Value(sign, atom); Gain = 0.0; Terms = 0.0 }

            let tolerance () =
                let value = master.Value
                let scale = min (abs (value - other)) (abs value)
                max (Tolerance.Accuracy * scale + 4.0 * Round.Unit * abs value) Tolerance.Tiny / coverCost grids

            exchange grids pricers master (objective, sign) onlyWritable tolerance offered
