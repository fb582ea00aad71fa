namespace Spectral.Kernels.Methods

/// A touch, and how far it moves from one target to the next.
[<Struct; NoEquality; NoComparison>]
type private Track = { Touch: Touch; Step: float }

/// Follows the energies at which the optimal kernel touches the target on one channel, through a scan. Exchanging atoms
/// only halves the distance to a touch in each round, so a pair of atoms about the place where it is expected saves most
/// rounds. A wrong guess costs time alone.
[<Sealed>]
type internal Tracker(grid: Grid, source: AtomSource) =
    /// The atoms within this many reaches of a touch belong to it.
    let cluster = 4.0

    /// A touch that moves by less than this many reaches is left to the atoms that it has.
    let still = 0.05

    let mutable tracks, earlier = ResizeArray<Track>(), ResizeArray<Track>()

    let belongs (touch: Touch) (atom: Atom) : bool =
        atom.Channel = grid.Columns.Channel && abs (atom.Energy - touch.Energy) <= cluster * touch.Reach

    /// The true place lies between the dual's peak and the mean energy of its atoms. NaN if it has none.
    let placeOf (master: IMaster) (touch: Touch) : float =
        let atoms, weights = master.Atoms, master.Weights
        let mutable weight, moment = 0.0, 0.0

        for j in 0 .. atoms.Count - 1 do
            if belongs touch atoms[j] then
                weight <- weight + weights[j]
                moment <- moment + weights[j] * (atoms[j].Energy - touch.Energy)

        touch.Energy + 0.5 * moment / weight

    /// Continues the track that was expected nearest.
    let stepTo (touch: Touch) : float =
        let mutable miss, step = infinity, 0.0

        for track in earlier do
            let own = touch.Energy - track.Touch.Energy - track.Step

            if abs own < abs miss then
                miss <- own
                step <- track.Step + own

        step

    /// Takes note of the optimum for one more target.
    member _.Follow(master: IMaster, touches: ResizeArray<Touch>) : unit =
        let spare = earlier
        earlier <- tracks
        tracks <- spare
        tracks.Clear()

        for peak in touches do
            let touch = { peak with Energy = placeOf master peak }

            if System.Double.IsFinite touch.Energy then
                tracks.Add { Touch = touch; Step = stepTo touch }

    /// Moves the atoms of each touch to where the next target is likely to need them. False if none moves.
    member _.Advance(atoms: ResizeArray<Atom>) : bool =
        let mutable old = atoms.Count

        let add (energy: float) =
            if grid.Support.Holds energy && energy <= Array.last grid.Energies then
                atoms.Add(source.At energy)

        for track in tracks do
            if abs track.Step > still * track.Touch.Reach then
                let before, center = old, track.Touch.Energy + track.Step

                for j = before - 1 downto 0 do
                    if belongs track.Touch atoms[j] then
                        atoms.RemoveAt j
                        old <- old - 1

                if before - old = 1 then
                    add center
                else
                    add (center - Tolerance.PairSpread * track.Touch.Reach)
                    add (center + Tolerance.PairSpread * track.Touch.Reach)

        atoms.Count > old

/// Maximises sign·target for one target after another, each from the optimum for the last. It serves one thread.
[<Sealed>]
type internal Follower(grids: Grids, pricers: Pricers, start: IMaster, sign: float) =
    let master, expected = start.Copy(), ResizeArray<Atom>()
    let trackers = pricers.Scalars |> Array.map (fun pricer -> Tracker(pricer.Grid, pricer.Source))

    member _.Master: IMaster = master

    /// The other value is that of any spectrum that fits, as for Sip.maximise.
    member _.Next(objective: Objectives, other: float) : Proposal =
        let mutable moves = false
        Master.refill expected master.Atoms

        for tracker in trackers do
            moves <- tracker.Advance expected || moves

        if not moves then
            expected.Clear()

        let proposal = Sip.maximise grids pricers master (objective, sign) false other expected

        for c in 0 .. trackers.Length - 1 do
            trackers[c].Follow(master, pricers.Scalars[c].Touches)

        proposal
