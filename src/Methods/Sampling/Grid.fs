namespace Spectral.Kernels.Methods

open Spectral.Kernels
open Spectral.Kernels.Numerics

/// The energies of one channel at which every target is priced. On an unbounded span they go on until the columns stop
/// changing, and the last column is then also that of the atom at infinity. Free rows with two limits come with their sizes.
[<Sealed>]
type internal Grid(channel: Channel, columns: Columns, energies: float[], norms: Scaled[], free: (int * float)[]) =
    let rows = Array.zeroCreate<float[]> columns.Count
    let splitNorms = norms |> Array.map _.Mantissa, norms |> Array.map _.Log

    let atInfinity: Atom option =
        if channel.Span.IsOpen then
            Some { columns.At(Array.last energies) with Energy = infinity }
        else
            None

    let isWritable (energy: float) (norm: Scaled) : bool =
        energy < infinity
        && abs norm.LogSize < Tolerance.MostLogNorm
        && (free.Length = 0
            || free
               |> Array.forall (fun (i, size) ->
                   columns.Input(i, energy).LogSize - norm.LogSize < log (Tolerance.MostCancellation * size)))

    let lastWritable: int option =
        seq { energies.Length - 1 .. -1 .. 0 } |> Seq.tryFind (fun g -> isWritable energies[g] norms[g])

    let rec bisect (halvings: int) (inside: Atom) (outside: float) : Atom =
        let middle = columns.At(0.5 * inside.Energy + 0.5 * outside)

        if halvings = 0 then inside
        elif isWritable middle.Energy middle.Norm then bisect (halvings - 1) middle outside
        else bisect (halvings - 1) inside middle.Energy

    member _.Channel: Channel = channel
    member _.Support: Support = channel.Span
    member _.Columns: Columns = columns
    member _.Energies: float[] = energies
    member _.Norms: Scaled[] = norms

    /// Their mantissas and their logarithms.
    member _.SplitNorms: float[] * float[] = splitNorms

    /// How many of the grid's energies lie below this one.
    member _.CountBelow(energy: float) : int =
        let mutable start, length = 0, energies.Length

        while length > 1 do
            let half = length >>> 1
            start <- start + (half &&& -(if energies[start + half - 1] < energy then 1 else 0))
            length <- length - half

        if energies[start] < energy then start + 1 else start

    member _.AtInfinity: Atom option = atInfinity

    /// The input that sets the norm at infinity, with how it behaves on the far tail and its size there over the norm.
    member val Lasting: (Growth * float) option =
        atInfinity
        |> Option.bind (fun atom ->
            let top = seq { 0 .. columns.Count - 1 } |> Seq.maxBy (fun i -> abs atom.Column[i])

            if atom.Column[top] = 0.0 then
                None
            else
                Some(Sweep.growth channel top, abs (atom.Column[top] * columns.Units[top])))

    /// Whether a double can hold the weight of a unit of the atom, and can cancel what it adds to the free rows.
    member _.IsWritable(atom: Atom) : bool = isWritable atom.Energy atom.Norm

    /// The last atom of the grid that is writable, or with free rows the last of the whole channel.
    member val LastWritable: Atom =
        match lastWritable with
        | Some g when free.Length > 0 && g + 1 < energies.Length -> bisect 8 (columns.At energies[g]) energies[g + 1]
        | found -> columns.At energies[defaultArg found 0]

    /// At most so many atoms past an energy, each this many times as far from the start, if the span is unbounded.
    member _.Beyond(energy: float, factor: float, most: int) : seq<Atom> =
        let next (last: float) =
            last + (factor - 1.0) * (last - channel.Span.Low)

        Seq.unfold (fun last -> Some(columns.At(next last), next last)) energy
        |> Seq.truncate (if channel.Span.IsOpen then most else 0)

    /// One input's entries along the grid. Threads that race make the same row.
    member _.Row(i: int) : float[] =
        if isNull rows[i] then
            rows[i] <- Array.init energies.Length (fun g -> columns.Entry(i, energies[g], norms[g]))

        rows[i]
