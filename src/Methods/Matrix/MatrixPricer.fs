namespace Spectral.Kernels.Methods

open System
open Spectral.Kernels.Numerics

/// Finds the atoms of a matrix channel that gain most: at each energy the gain is a quadratic form, so the best direction
/// is the eigenvector of its largest eigenvalue. It keeps buffers, so it serves one thread.
[<Sealed>]
type internal MatrixPricer(grid: MatrixGrid) =
    /// Atoms whose unit vectors overlap with a peak's by more than this may be gathered about it.
    let alike = 0.9

    /// The factor by which a gathering of atoms is drawn towards its mean in one round.
    let shrinking = 0.3

    let size, eigen = grid.Operators.Length, Eigen grid.Operators.Length
    let places = Array.map2 (fun a b -> a * size + b) grid.Firsts grid.Seconds
    let multipliers = Array.zeroCreate<float> grid.Operators[0].Columns.Count
    let weights, touches = Array.zeroCreate<float> grid.Rows.Length, ResizeArray<Touch>()

    /// Leaves the gain's matrix diagonalised. Each row's term is written above the diagonal, and then shared with its mirror.
    let largestGain (withVectors: bool) (sign: float) (frame: Frame, target: float[]) : float =
        let matrix, entries = eigen.Matrix, frame.Entries
        Array.Clear matrix

        for j in 0 .. places.Length - 1 do
            matrix[places[j]] <- matrix[places[j]] + weights[j] * entries[j]

        for a in 0 .. size - 1 do
            for b in a .. size - 1 do
                let gain = sign * target[a * size + b] - (if a = b then 1.0 else 0.5) * matrix[a * size + b]
                matrix[a * size + b] <- gain
                matrix[b * size + a] <- gain

        eigen.Largest withVectors

    let candidateOf (objective: MatrixObjective, sign: float) (frame: Frame) (unit: float[]) : Candidate =
        let atom = grid.Atom(frame, unit)
        let value, count = objective.Value(sign, atom.Direction.Value), multipliers.Length

        { Atom = atom
          Value = value
          Gain = value - Vectors.dot count multipliers atom.Column
          Terms = Vectors.dotOfSizes count multipliers atom.Column }

    /// The atoms about one touch surround it, as a pair does in a scalar channel, and letting in the peak alone shrinks
    /// them slowly. So the same gathering, drawn towards its mean, is offered too.
    let drawnIn (objective: MatrixObjective, sign: float) (peak: Direction) (gathered: (Direction * float)[]) : Candidate[] =
        let total = Array.sumBy snd gathered

        let points =
            [| for own, _ in gathered do
                   let side = Math.CopySign(1.0, Vectors.dot size own.Unit peak.Unit)
                   [| yield! Array.map ((*) side) own.Unit; own.Frame.At |] |]

        let mean = Array.zeroCreate<float> (size + 1)
        Vectors.combine (size + 1) points.Length (gathered |> Array.map (fun (_, weight) -> weight / total)) points mean

        [| for point in points do
               let moved = Array.map2 (fun own middle -> middle + shrinking * (own - middle)) point mean
               let length, span = sqrt (Vectors.dot size moved moved), grid.Reference.Support
               let frame = if peak.Frame.At < infinity then grid.At(Math.Clamp(moved[size], span.Low, span.High)) else peak.Frame
               { candidateOf (objective, sign) frame (Array.init size (fun a -> moved[a] / length)) with Gain = 0.0 } |]

    /// The peaks whose gain exceeds the tolerance and the rounding of their own terms.
    member _.Peaks
        (objective: MatrixObjective, sign: float, dual: Dual, atoms: ResizeArray<Atom>, tolerance: float, onlyWritable: bool)
        : ResizeArray<Candidate> =
        Array.Clear multipliers
        Array.iter2 (Array.set multipliers) dual.Rows dual.Multipliers
        grid.Rows |> Array.iteri (fun j row -> weights[j] <- multipliers[row])
        touches.Clear()
        let found, last = ResizeArray<Candidate>(), if onlyWritable then grid.LastWritable.At else Double.MaxValue
        let withTarget (frame: Frame) = frame, objective.MatrixAt frame

        let samples =
            [| yield! objective.Samples
               for atom in atoms do
                   if grid.Holds atom then
                       withTarget atom.Direction.Value.Frame |]
            |> Array.filter (fun (frame, _) -> frame.At <= last)
            |> Array.distinctBy (fun (frame, _) -> frame.At)
            |> Array.sortBy (fun (frame, _) -> frame.At)

        let gains = Array.map (largestGain false sign) samples

        let consider (sample: Frame * float[]) =
            largestGain true sign sample |> ignore

            for k in 0 .. size - 1 do
                if eigen.Value k > tolerance then
                    let candidate = candidateOf (objective, sign) (fst sample) (eigen.Vector k)

                    if candidate.Gain > tolerance + 8.0 * Round.Unit * candidate.Terms then
                        found.Add candidate

        let sampleAt (i: int) = { At = (fst samples[i]).At; Height = gains[i] }
        let mutable i = Vectors.nextPeak gains.Length gains 0

        while i < gains.Length do
            if i = 0 || i = gains.Length - 1 then
                consider samples[i]
            else
                let gain (energy: float) = largestGain false sign (withTarget (grid.At energy))
                let peak = Climb.toPeak gain tolerance touches (sampleAt (i - 1)) (sampleAt i) (sampleAt (i + 1))

                if peak.Height > tolerance then
                    consider (withTarget (grid.At peak.At))

            i <- Vectors.nextPeak gains.Length gains (i + 1)

        if not onlyWritable then
            Option.iter (withTarget >> consider) grid.AtInfinity

        found

    /// Further candidates about the peaks that were found last.
    member _.Narrower
        (objective: MatrixObjective, sign: float, atoms: ResizeArray<Atom>, sizes: ResizeArray<float>, peaks: seq<Candidate>)
        : Candidate[] =
        let own = [| for peak in peaks do if grid.Holds peak.Atom then peak.Atom.Direction.Value |]

        let nearest (direction: Direction) =
            let distance (peak: Direction) =
                if peak.Frame.At = direction.Frame.At then 0.0 else abs (peak.Frame.At - direction.Frame.At)

            Array.init own.Length id
            |> Array.filter (fun p -> distance own[p] < infinity && abs (Vectors.dot size own[p].Unit direction.Unit) > alike)
            |> Array.sortBy (fun p -> distance own[p])
            |> Array.tryHead

        [| for j in 0 .. atoms.Count - 1 do
               if grid.Holds atoms[j] && sizes[j] > 0.0 then
                   atoms[j].Direction.Value, sizes[j] |]
        |> Array.groupBy (fst >> nearest)
        |> Array.collect (fun (peak, gathered) ->
            match peak with
            | Some p when gathered.Length > 1 -> drawnIn (objective, sign) own[p] gathered
            | _ -> [||])
