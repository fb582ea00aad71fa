namespace Spectral.Kernels.Methods

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics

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
    let private coverCost (grid: Grid) : float =
        Tolerance.LiftSafety * float (grid.Cover.Length + 1) / Grid.CoverShare

    /// Returns the proposal that promises the best bound. Only atoms that pass the filter are let in.
    let rec private exchange
        (grid: Grid)
        (pricer: Pricer)
        (master: IMaster)
        (objective: Objective, sign: float)
        (allowed: Atom -> bool)
        (tolerance: unit -> float)
        (offered: ResizeArray<Candidate>)
        : Proposal =
        let mutable candidates = offered
        let mutable best, bestCost, bestValue = None, infinity, -infinity
        let mutable left, idle = MostRounds + 10 * grid.Columns.Count, 0

        while left > 0 && idle < Patience + master.Atoms.Count do
            match master.Improve(candidates, 0.5 * tolerance ()) with
            | Progress.Ray energy ->
                let place = if energy < infinity then $"near energy %.6g{energy}" else "at high energy"
                best <- Some(Proposal.Unbounded $"no input with an upper limit holds the spectrum down {place}")
                left <- 0
            | progress ->
                let dual, least, value = master.Dual, tolerance (), master.Value
                let peaks = pricer.Peaks(objective, sign, dual, master.Atoms, least)
                peaks.RemoveAll(fun peak -> not (allowed peak.Atom)) |> ignore
                let mutable shortfall = least

                for peak in peaks do
                    shortfall <- max shortfall (peak.Gain - 0.5 * Tolerance.RoundingShare * peak.Terms)

                let rounding = Tolerance.RoundingShare * Vectors.sumOfSizes 0 dual.Multipliers
                let cost = value + shortfall * coverCost grid + rounding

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

                candidates <- peaks

        match master.Confirm() with
        | Some givenUp -> exchange grid pricer master (objective, sign) allowed tolerance givenUp
        | None -> best.Value

    /// Looks for a spectrum that fits. If the master then does not fit, the proposal is the certificate of that.
    /// A second look prices about the given energies too, and allows a band more rounding.
    let seekFit (data: Data) (grid: Grid) (allowed: Atom -> bool) (secondLook: float list option) : IMaster * Proposal =
        let master: IMaster =
            if data.Blocks.Correlated = 0 then
                let rounding = if secondLook.IsSome then Tolerance.WideBandRounding else Tolerance.BandRounding

                BandSimplex.Start(
                    Band.create rounding data.Blocks.Lower data.Blocks.Upper grid.Columns.Units,
                    grid.Cover
                )
            else
                EllipsoidActiveSet.Start(data.Blocks, grid.Columns.Units)

        let nothing = Objective(data, grid, Kernel.op_Implicit 0.0)
        Option.iter (List.iter (nothing.Explore >> ignore)) secondLook

        let tolerance () =
            max Tolerance.Tiny (Tolerance.Accuracy * abs master.Value / coverCost grid)

        master, exchange grid (Pricer grid) master (nothing, 1.0) allowed tolerance (ResizeArray())

    /// Why sign·target has no finite maximum, where that shows before solving.
    let obstacle (grid: Grid) (objective: Objective) (sign: float) : string option =
        let limit = if sign > 0.0 then objective.Limit else objective.Limit.Negated
        let advice = "state a finite support to get a bound"

        let overflowAt (energy: float) (norm: Scaled) =
            if norm.Mantissa = 0.0 then
                $"no input says anything of the spectrum at energy %.6g{energy}"
            else
                $"the inputs are so small at energy %.6g{energy} that the bound is past the range of doubles"

        if limit.Hi = infinity && limit.Lo > 0.0 then
            Some $"the target outlasts every input at high energy; {advice}"
        elif not (limit.Hi < infinity) then
            Some
                $"whether the target outlasts the inputs at high energy cannot be decided; write its decay as a factor, or {advice}"
        else
            match objective.OnGrid |> Array.tryFindIndex (fun value -> sign * value >= Objective.Overflow) with
            | Some g -> Some(overflowAt grid.Energies[g] grid.Norms[g])
            | None ->
                objective.Extras
                |> Seq.tryFind (fun (_, value) -> sign * value >= Objective.Overflow)
                |> Option.map (fun (atom, _) -> overflowAt atom.Energy atom.Norm)

    /// sign·target at a master's spectrum.
    let valueAt (objective: Objective) (sign: float) (master: IMaster) : float =
        let mutable sum = 0.0

        for j in 0 .. master.Atoms.Count - 1 do
            sum <- sum + master.Weights[j] * objective.Value(sign, master.Atoms[j].Energy, master.Atoms[j].Norm)

        sum

    /// Maximises sign·target from the master's present spectrum. Another spectrum that fits, with the given value,
    /// shows how wide the interval is at least.
    let maximise
        (grid: Grid)
        (pricer: Pricer)
        (master: IMaster)
        (objective: Objective, sign: float)
        (allowed: Atom -> bool)
        (other: float)
        : Proposal =
        match obstacle grid objective sign with
        | Some reason -> Proposal.Unbounded reason
        | None ->
            master.Aim(fun atom -> objective.Value(sign, atom.Energy, atom.Norm))

            let tolerance () =
                let value = master.Value
                let scale = min (abs (value - other)) (abs value)
                max (Tolerance.Accuracy * scale + 4.0 * Round.Unit * abs value) Tolerance.Tiny / coverCost grid

            exchange grid pricer master (objective, sign) allowed tolerance (ResizeArray())
