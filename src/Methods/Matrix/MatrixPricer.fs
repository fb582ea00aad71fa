namespace Spectral.Kernels.Methods

open System
open System.Runtime.Intrinsics
open Spectral.Kernels.Numerics

/// Finds the atoms of a matrix channel that gain most: at each energy the gain is a quadratic form, so the best direction
/// is the eigenvector of its largest eigenvalue. It keeps buffers, so it serves one thread.
[<Sealed>]
type internal MatrixPricer(grid: MatrixGrid) =
    let size, eigen = grid.Operators.Length, Eigen grid.Operators.Length
    let places = Array.map2 (fun a b -> Vectors.Width * (a * size + b)) grid.Firsts grid.Seconds
    let multipliers = Array.zeroCreate<float> grid.Operators[0].Columns.Count
    let weights, touches = Array.zeroCreate<float> grid.Rows.Length, ResizeArray<Touch>()

    /// Adds the gain's matrix at a frame to one of the four that are diagonalised together.
    let load (lane: int) (sign: float) (frame: Frame, target: float[]) : unit =
        let matrices, entries, weights, places = eigen.Matrices, frame.Entries, weights, places

        for k in 0 .. target.Length - 1 do
            matrices[Vectors.Width * k + lane] <- sign * target[k]

        for j in 0 .. places.Length - 1 do
            matrices[places[j] + lane] <- matrices[places[j] + lane] - weights[j] * entries[j]

    let largestGain (withVectors: bool) (sign: float) (sample: Frame * float[]) : float =
        Array.Clear eigen.Matrices
        load 0 sign sample
        Vector256.ToScalar(eigen.Largest withVectors)

    let largestGains (sign: float) (samples: (Frame * float[])[]) : float[] =
        let gains = Array.zeroCreate<float> (samples.Length + Vectors.Width)

        for start in 0 .. Vectors.Width .. samples.Length - 1 do
            for lane in 0 .. Vectors.Width - 1 do
                load lane sign samples[min (start + lane) (samples.Length - 1)]

            Vectors.store gains start (eigen.Largest false)

        Array.take samples.Length gains

    /// The objective's samples, and one at each atom in use, by rising energy and up to the last.
    let samplesOf (objective: MatrixObjective) (atoms: ResizeArray<Atom>) (last: float) : (Frame * float[])[] =
        let own = atoms.FindAll(Predicate grid.Holds).ConvertAll(fun atom -> atom.Direction.Value.Frame)
        own.Sort(fun a b -> compare a.At b.At)
        let all, given = ResizeArray<Frame * float[]>(objective.Samples.Count + own.Count), objective.Samples
        let mutable next = 0

        let isNew (frame: Frame) =
            frame.At <= last && (all.Count = 0 || (fst all[all.Count - 1]).At < frame.At)

        for sample in given do
            while next < own.Count && own[next].At < (fst sample).At do
                if isNew own[next] then
                    all.Add((own[next], objective.MatrixAt own[next]))

                next <- next + 1

            if isNew (fst sample) then
                all.Add sample

        all.ToArray()

    let candidateOf (objective: MatrixObjective, sign: float) (frame: Frame) (unit: float[]) : Candidate =
        let atom = grid.Atom(frame, unit)
        let value, count = objective.Value(sign, atom.Direction.Value), multipliers.Length

        { Atom = atom
          Value = value
          Gain = value - Vectors.dot count multipliers atom.Column
          Terms = Vectors.dotOfSizes count multipliers atom.Column }

    /// The peaks whose gain exceeds the tolerance and the rounding of their own terms.
    member _.Peaks
        (
            objective: MatrixObjective,
            sign: float,
            dual: Dual,
            atoms: ResizeArray<Atom>,
            tolerance: float,
            onlyWritable: bool
        ) : ResizeArray<Candidate> =
        Array.Clear multipliers
        Array.iter2 (fun row value -> multipliers[row] <- value) dual.Rows dual.Multipliers

        // An element off the diagonal is shared with its mirror image.
        for j in 0 .. weights.Length - 1 do
            weights[j] <- (if grid.Firsts[j] = grid.Seconds[j] then 1.0 else 0.5) * multipliers[grid.Rows[j]]

        touches.Clear()
        let found, last = ResizeArray<Candidate>(), if onlyWritable then grid.LastWritable.At else Double.MaxValue
        let withTarget (frame: Frame) = frame, objective.MatrixAt frame

        let samples = samplesOf objective atoms last
        let gains = largestGains sign samples

        let consider (sample: Frame * float[]) =
            largestGain true sign sample |> ignore

            for k in 0 .. size - 1 do
                if eigen.Value k > tolerance then
                    let candidate = candidateOf (objective, sign) (fst sample) (eigen.Vector k)

                    if candidate.Gain > tolerance + 8.0 * Round.Unit * candidate.Terms then
                        found.Add candidate

        let sampleAt (i: int) =
            { At = (fst samples[i]).At; Height = gains[i] }

        let mutable i = Vectors.nextPeak gains.Length gains 0

        while i < gains.Length do
            if i = 0 || i = gains.Length - 1 then
                consider samples[i]
            else
                let gain (energy: float) =
                    largestGain false sign (withTarget (grid.At energy))

                let peak = Climb.toPeak gain tolerance touches (sampleAt (i - 1)) (sampleAt i) (sampleAt (i + 1))

                if peak.Height > tolerance then
                    consider (withTarget (grid.At peak.At))

            i <- Vectors.nextPeak gains.Length gains (i + 1)

        if not onlyWritable then
            Option.iter (withTarget >> consider) grid.AtInfinity

        found
