namespace Spectral.Kernels.Methods

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// The energies at which a matrix channel is priced. Each operator's diagonal element is a scalar channel of its own, and
/// those come first: they set the rows' units, and the cover that lifts every eigenvalue at once.
[<Sealed>]
type internal MatrixGrid(origin: int, channel: Channel, operators: Grid[]) =
    /// Norms whose logarithms differ by less than this are written with one exponent.
    let nearLogs = 200.0

    let size, columns = operators.Length, operators[0].Columns

    let rows =
        Array.init columns.Count id
        |> Array.filter (fun i -> channel.Factors[i] <> 0.0 && columns.Units[i] < infinity)

    let kernels = rows |> Array.map (Array.get channel.Inputs) |> Array.distinct
    let samplers = Array.map Sampler.ofKernel kernels
    let kernelOf = rows |> Array.map (fun i -> Array.IndexOf(kernels, channel.Inputs[i]))
    let firsts, seconds = rows |> Array.map (Array.get channel.Elements) |> Array.unzip
    let inverseUnits = rows |> Array.map (fun i -> channel.Factors[i] / columns.Units[i])

    let diagonal =
        Array.init size (fun a -> Array.init rows.Length id |> Array.filter (fun j -> firsts[j] = a && seconds[j] = a))

    let logScales = rows |> Array.map (fun i -> log columns.Scales[i])

    let frameAt (energy: float) : Frame =
        let values = Array.map (Sampler.at energy) samplers
        let logs = values |> Array.map _.LogSize

        let normOf (own: int[]) =
            let mutable norm, largest = Scaled(0.0, 0.0), -infinity

            for j in own do
                if logs[kernelOf[j]] - logScales[j] > largest then
                    largest <- logs[kernelOf[j]] - logScales[j]
                    norm <- Scaled(abs values[kernelOf[j]].Mantissa / columns.Scales[rows[j]], values[kernelOf[j]].Log)

            norm

        let own = Array.map normOf diagonal
        let shift = own[0].Log

        let norms =
            own
            |> Array.map (fun norm ->
                if abs (norm.Log - shift) < nearLogs then Scaled(norm.Over shift, shift) else norm)

        let shifted = values |> Array.map (fun value -> value.Over shift)

        let inverseRoots =
            norms |> Array.map (fun norm -> if norm.Mantissa > 0.0 then 1.0 / sqrt norm.Mantissa else 0.0)

        let entries = Array.zeroCreate<float> rows.Length

        for j in 0 .. rows.Length - 1 do
            let a, b = firsts[j], seconds[j]
            let log = 0.5 * (norms[a].Log + norms[b].Log)
            let value = if log = shift then shifted[kernelOf[j]] else values[kernelOf[j]].Over log
            entries[j] <- value * inverseRoots[a] * inverseRoots[b] * inverseUnits[j]

        { At = energy; Norms = norms; Entries = entries }

    let longest = operators |> Array.maxBy (fun grid -> Array.last grid.Energies, grid.Energies.Length)
    let frames = Array.map frameAt longest.Energies

    /// Its index among the data's channels.
    member _.Origin: int = origin

    member _.Operators: Grid[] = operators

    /// The operator whose energies the frames have.
    member _.Reference: Grid = longest

    /// The rows that a frame has entries for, and the two indices of the element of each.
    member _.Rows: int[] = rows

    member _.Firsts: int[] = firsts
    member _.Seconds: int[] = seconds
    member _.Frames: Frame[] = frames

    member val AtInfinity: Frame option =
        if channel.Span.IsOpen then Some { Array.last frames with At = infinity } else None

    member _.At(energy: float) : Frame = frameAt energy

    /// The last frame at which doubles can hold a unit weight in every direction.
    member val LastWritable: Frame = frameAt (operators |> Array.map _.LastWritable.Energy |> Array.min)

    member _.Holds(atom: Atom) : bool =
        atom.Direction.IsSome && atom.Channel = columns.Channel

    /// The atom along a unit vector. Its norm is the least of its operators'.
    member _.Atom(frame: Frame, unit: float[]) : Atom =
        let column = Array.zeroCreate<float> columns.Count

        for j in 0 .. rows.Length - 1 do
            column[rows[j]] <- frame.Entries[j] * unit[firsts[j]] * unit[seconds[j]]

        { Channel = columns.Channel
          Energy = frame.At
          Norm = frame.Norms |> Array.minBy (fun norm -> if norm.Mantissa > 0.0 then norm.LogSize else infinity)
          Column = column
          Direction = Some { Frame = frame; Unit = unit } }
