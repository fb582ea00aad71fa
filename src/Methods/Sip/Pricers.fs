namespace Spectral.Kernels.Methods

module private NarrowPair =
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
    let add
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

/// Prices the atoms of every channel, for one thread.
[<Sealed>]
type internal Pricers(grids: Grids) =
    let scalars = grids.Channels |> Array.filter (fun grid -> grid.Channel.Measure.Size = 1) |> Array.map Pricer
    let matrices = Array.map MatrixPricer grids.Matrices

    /// Those of the channels of size 1.
    member _.Scalars: Pricer[] = scalars

    /// The peaks of the gain that exceed the tolerance.
    member _.Peaks
        (objective: Objectives, sign: float, dual: Dual, atoms: ResizeArray<Atom>, tolerance: float, onlyWritable: bool)
        : ResizeArray<Candidate> =
        let peaks = ResizeArray<Candidate>()

        for pricer in scalars do
            let own = objective.Channels[pricer.Grid.Columns.Channel]
            peaks.AddRange(pricer.Peaks(own, sign, dual, atoms, tolerance, onlyWritable))

        for m in 0 .. matrices.Length - 1 do
            peaks.AddRange(matrices[m].Peaks(objective.Matrices[m], sign, dual, atoms, tolerance, onlyWritable))

        peaks

    /// Adds candidates that close in on those peaks faster than the peaks alone would. On a matrix, like candidates saved
    /// rounds and no time.
    member _.Narrow
        (objective: Objectives, sign: float, master: IMaster, tolerance: float, peaks: ResizeArray<Candidate>)
        : unit =
        for p in 0 .. peaks.Count - 1 do
            if peaks[p].Atom.Direction.IsNone then
                NarrowPair.add grids master (objective, sign) tolerance peaks[p] peaks
