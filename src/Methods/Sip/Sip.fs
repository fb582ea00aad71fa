namespace Spectral.Kernels.Methods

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

    /// Returns the proposal that promises the best bound.
    let rec private exchange
        (grids: Grids)
        (pricers: Pricers)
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
                let peaks = pricers.Peaks(objective, sign, dual, master.Atoms, least, onlyWritable)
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
                    pricers.Narrow(objective, sign, master, least, peaks)

                candidates <- peaks

        match master.Confirm() with
        | Some givenUp -> exchange grids pricers master (objective, sign) onlyWritable tolerance givenUp
        | None -> best.Value

    /// Looks for a spectrum that fits. If the master then does not fit, the proposal is the certificate of that.
    /// A second look prices about the given energies too, and allows a band more rounding.
    /// A box is met first, and an ellipsoid beside it is then approached from inside the box.
    let seekFit (grids: Grids) (onlyWritable: bool) (secondLook: float list option) : IMaster * Proposal =
        let nothing, pricers = Objectives.Zero grids, Pricers grids
        Option.iter (List.iter (nothing.Explore >> ignore)) secondLook

        let seek (master: IMaster) =
            // A matrix takes hundreds of rounds to near a perfect fit. So its χ² is sought to a share of the limit, and a
            // design's only until it is well inside.
            let tolerance () =
                let least = if grids.Matrices.Length > 0 && master.Fits then grids.Blocks.Chi2 else 0.0

                if grids.IsRough && -master.Value < 0.5 * least then
                    infinity
                else
                    max Tolerance.Tiny (grids.Accuracy * max least (abs master.Value) / coverCost grids)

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
        (pricers: Pricers)
        (master: IMaster)
        (objective: Objectives, sign: float)
        (onlyWritable: bool)
        (other: float)
        (expected: ResizeArray<Atom>)
        : Proposal =
        match Obstacles.find grids objective sign with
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
                max (grids.Accuracy * scale + 4.0 * Round.Unit * abs value) Tolerance.Tiny / coverCost grids

            exchange grids pricers master (objective, sign) onlyWritable tolerance offered
