/// From a master's atoms to a spectrum that can be written down, and that the verifier accepts.
module internal Spectral.Kernels.Witnesses

open System
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof
open Spectral.Kernels.Methods

/// How often the search for a stand-in doubles the distance from the span's start.
[<Literal>]
let private MostDoublings = 60

/// The atom that stands in for one at infinity: the first past the grid that is far enough, or the last writable.
let private standIn (grid: Grid) (isFarEnough: Atom -> bool) : Atom =
    if isFarEnough grid.LastWritable then
        grid.LastWritable
    else
        let further = grid.Beyond(grid.LastWritable.Energy, 2.0, MostDoublings) |> Seq.takeWhile grid.IsWritable
        let writable = Seq.cache (Seq.append [ grid.LastWritable ] further)
        Seq.tryFind isFarEnough writable |> Option.defaultWith (fun () -> Seq.last writable)

/// The rows of the box that the master's spectrum misses, each with how far it falls short of its lower limit, in its unit.
let private missedRows (grids: Grids) (master: IMaster) : (int * float) list =
    let lower, upper, units = grids.Blocks.Lower, grids.Blocks.Upper, grids.Units
    let least, most = grids.Limits
    let activity = master.Activity

    let size (i: int) =
        if grids.Rows[i].Sign.IsMixed then
            Seq.map2 (fun weight (atom: Atom) -> weight * abs atom.Column[i]) master.Weights master.Atoms
            |> Seq.sum
        else
            activity[i]

    let mutable missed, i = [], Vectors.nextOutside least most activity grids.Blocks.Correlated

    while i < lower.Length do
        if
            units[i] < infinity
            && Agreement.missesRow lower[i] upper[i] (size i * abs units[i]) (point (activity[i] * units[i]))
        then
            missed <- (i, least[i] - activity[i]) :: missed

        i <- Vectors.nextOutside least most activity (i + 1)

    List.rev missed

/// The simplex is exact only to a share of the most that a row can reach, so it may overlook a limit far below that.
/// A lower limit is then met by a negligible weight at the row's peak. An upper limit of zero is met by leaving out the
/// negligible weights that the row sees.
let private mended (grids: Grids) (missed: (int * float) list) (atoms: (Atom * float) list) : (Atom * float) list =
    [ for atom, weight in atoms do
          if
              weight > Tolerance.Negligible
              || missed |> List.forall (fun (i, short) -> short > 0.0 || atom.Column[i] <= 0.0)
          then
              atom, weight

      for i, short in missed do
          if short > 0.0 && short < Tolerance.Negligible then
              let grid = grids.Channels |> Array.maxBy (fun grid -> Array.max (grid.Row i))
              let row = grid.Row i
              let peak = grid.Columns.At grid.Energies[Array.IndexOf(row, Array.max row)]
              peak, short / peak.Column[i] ]

/// The vector v of an atom whose weight is vvᵀ over its norm.
let private vectorOf (atom: Atom) (direction: Direction) : float[] =
    (direction.Unit, direction.Frame.Norms)
    ||> Array.map2 (fun entry norm ->
        if norm.Mantissa > 0.0 then
            entry * sqrt (atom.Norm.Over norm.Log / norm.Mantissa)
        else
            0.0)

let private partOf (grids: Grids) (atoms: ResizeArray<Written>) (measure: Measure) : Spectrum =
    let own = ResizeArray<Written> atoms.Count
    let energyOf (atom: Written) = atom.Grid.Channel.Turned atom.Energy

    for atom in atoms do
        if obj.ReferenceEquals(atom.Grid.Channel.Measure, measure) then
            let mutable place = own.Count

            while place > 0 && energyOf own[place - 1] > energyOf atom do
                place <- place - 1

            own.Insert(place, atom)

    // An atom without a vector is of one operator alone.
    let vector (atom: Written) =
        atom.Vector
        |> Option.defaultWith (fun () ->
            let matrix = grids.Matrices |> Array.find (fun matrix -> Array.contains atom.Grid matrix.Operators)
            matrix.Operators |> Array.map (fun grid -> if grid = atom.Grid then 1.0 else 0.0))

    if measure.Size = 1 then
        Spectrum(own.ConvertAll energyOf, own.ConvertAll(fun atom -> atom.Weight))
    else
        Spectrum.OfMatrix(own.ConvertAll energyOf, own.ConvertAll(fun atom -> atom.Weight), own.ConvertAll vector)

/// A master's atoms as a spectrum. Those that cannot be written get a stand-in. Where a change may matter, the spectrum
/// is checked against the data, and there is none if it misses them.
let spectrumOf
    (data: Data)
    (grids: Grids, free: FreeRow[])
    (isFarEnough: Atom -> bool)
    (master: IMaster)
    : Spectrum option =
    let misses = grids.Blocks.Correlated < grids.Blocks.Count && not (missedRows grids master).IsEmpty
    let written = ResizeArray<Written>(master.Atoms.Count + free.Length)
    let isChanged = ref (misses || free.Length > 1)

    let write (own: Atom) (weight: float) : unit =
        if weight > 0.0 then
            let grid = grids.Channels[own.Channel]

            let atom =
                match own.Direction with
                | _ when grid.IsWritable own -> own
                | None -> standIn grid isFarEnough
                | Some direction ->
                    let matrix = grids.Matrices[grids.MatrixOf own]
                    matrix.Atom(matrix.LastWritable, direction.Unit)

            let size = Scaled(weight / atom.Norm.Mantissa, -atom.Norm.Log).Value

            written.Add
                { Grid = grid
                  Energy = atom.Energy
                  Weight = size
                  Vector = Option.map (vectorOf atom) atom.Direction }

            let isSame =
                obj.ReferenceEquals(atom, own) || own.Energy = infinity && atom.Energy >= Array.last grid.Energies

            // A weight below the normal doubles has lost digits.
            if not (isSame && Double.IsNormal size) then
                isChanged.Value <- true

    if misses then
        master.Refine()

        for atom, weight in mended grids (missedRows grids master) (List.ofSeq (Seq.zip master.Atoms master.Weights)) do
            write atom weight
    else
        for j in 0 .. master.Atoms.Count - 1 do
            write master.Atoms[j] master.Weights[j]

    for row in free do
        if not (row.Set written) then
            isChanged.Value <- true

    if
        written.TrueForAll(fun atom ->
            Double.IsFinite atom.Weight && Option.forall (Array.forall Double.IsFinite) atom.Vector)
    then
        let spectrum =
            match data.Measures.Count with
            | 1 -> partOf grids written data.Measures[0]
            | _ -> Spectrum.OfParts(data, Seq.map (partOf grids written) data.Measures)

        if isChanged.Value && (Agreement.fault data spectrum).IsSome then None else Some spectrum
    else
        None
