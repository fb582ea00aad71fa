/// From a master's atoms to a spectrum that can be written down, and that the verifier accepts.
module internal Spectral.Kernels.Witnesses

open System
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof
open Spectral.Kernels.Methods

/// An atom as it is written down: its channel, its energy there, and its weight.
[<NoEquality; NoComparison>]
type private Written = { Grid: Grid; Energy: float; Weight: float }

/// The search for a stand-in: each step's factor on the distance from the span's start, and the most steps.
let private doublings: float * int = 2.0, 60

/// The same for the atom that sets a free row, whose weight may soon leave the range of doubles, or fall only slowly.
let private shortSteps: float * int = 1.25, 1000

/// The atoms past this energy.
let private beyond (grid: Grid) (factor: float, most: int) (energy: float) : seq<Atom> =
    let next (last: float) =
        last + (factor - 1.0) * (last - grid.Support.Low)

    Seq.unfold (fun last -> Some(grid.Columns.At(next last), next last)) energy
    |> Seq.truncate (if grid.Support.IsOpen then most else 0)

/// The atom that stands in for one at infinity: the first past the grid that is far enough, or the last writable.
let private standIn (grid: Grid) (isFarEnough: Atom -> bool) : Atom =
    let writable =
        Seq.append [ grid.LastWritable ] (beyond grid doublings grid.LastWritable.Energy |> Seq.takeWhile grid.IsWritable)
        |> Seq.cache

    Seq.tryFind isFarEnough writable |> Option.defaultWith (fun () -> Seq.last writable)

/// The rows of the box that the master's spectrum misses, each with how far it falls short of its lower limit, in its unit.
let private missedRows (grids: Grids) (master: IMaster) : (int * float) list =
    let lower, upper, units = grids.Blocks.Lower, grids.Blocks.Upper, grids.Units
    let least, most = grids.Limits
    let activity = GC.AllocateUninitializedArray<float> lower.Length
    Master.activity master.Atoms (master.Weights.ToArray()) activity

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

/// The value that a free row should have, given the others: within its limits, or where it adds nothing to χ².
let private wanted (grids: Grids) (valueOf: int -> float) (row: int) : float =
    let blocks = grids.Blocks

    if row < blocks.Correlated then
        let rows, factor = grids.Correlations

        let whitened (entry: int -> float) =
            Cholesky.whiten factor (rows |> Array.map (fun i -> entry i / sqrt (blocks.Covariance[i][i])))

        let pulls = whitened (fun i -> valueOf i - blocks.Lower[i])
        blocks.Lower[row] + Vectors.dot pulls.Length pulls (whitened (Array.get blocks.Covariance[row]))
    else
        Math.Clamp(valueOf row, blocks.Lower[row], blocks.Upper[row])

/// Adds the atom that brings a free row to its value, so far out that the other rows do not notice it.
let private withFreeRow (grids: Grids) (atoms: Written list) (row: int) : Written list =
    let valueOf (i: int) =
        atoms |> List.sumBy (fun atom -> atom.Grid.Columns.Input(i, atom.Energy).Over(-log atom.Weight))

    let missing = wanted grids valueOf row - valueOf row

    // Each atom that would do, with the logarithm of what it adds to the other rows over their scales.
    let candidates =
        seq {
            for grid in grids.Channels do
                let far = beyond grid shortSteps (Array.last grid.Energies) |> Seq.map (fun atom -> atom.Energy, atom.Norm)

                yield!
                    Seq.append (Seq.zip grid.Energies grid.Norms) far
                    |> Seq.map (fun (energy, norm) -> energy, norm, grid.Columns.Input(row, energy))
                    |> Seq.takeWhile (fun (energy, _, input) ->
                        energy <= Array.last grid.Energies || input.Mantissa * missing > 0.0)
                    |> Seq.filter (fun (_, _, input) -> input.Mantissa * missing > 0.0)
                    |> Seq.map (fun (energy, norm, input) -> energy, norm, Scaled(missing / input.Mantissa, -input.Log))
                    |> Seq.filter (fun (_, _, weight) -> abs weight.LogSize < -Tolerance.LeastLogNorm)
                    |> Seq.map (fun (energy, norm, weight) ->
                        { Grid = grid; Energy = energy; Weight = weight.Value }, weight.LogSize + norm.LogSize)
        }
        |> Seq.cache

    candidates
    |> Seq.tryFind (fun (_, harm) -> harm < log Tolerance.Unnoticed)
    |> Option.orElseWith (fun () -> candidates |> Seq.sortBy snd |> Seq.tryHead)
    |> Option.fold (fun atoms (atom, _) -> atom :: atoms) atoms

let private spectrumOfAtoms (data: Data) (atoms: Written list) : Spectrum =
    let measure (isOscillating: bool) =
        let own = atoms |> List.filter (fun atom -> atom.Grid.Channel.IsOscillating = isOscillating) |> Array.ofList

        let energies, weights =
            own |> Array.map (fun atom -> atom.Grid.Channel.Turned atom.Energy), own |> Array.map _.Weight

        Array.Sort(energies, weights)
        energies, weights

    let energies, weights = measure false

    if data.Oscillation.IsSome then
        let places, sizes = measure true
        Spectrum(energies, weights, Spectrum(places, sizes))
    else
        Spectrum(energies, weights)

/// A master's atoms as a spectrum. Those that cannot be written get a stand-in. Where anything had to be changed, the
/// spectrum is checked against the data, and there is none if it misses them.
let spectrumOf (data: Data) (grids: Grids) (isFarEnough: Atom -> bool) (master: IMaster) : Spectrum option =
    let misses = grids.Blocks.Correlated < grids.Blocks.Count && not (missedRows grids master).IsEmpty

    if misses then
        master.Refine()

    let found = [ for j in 0 .. master.Atoms.Count - 1 -> master.Atoms[j], master.Weights[j] ]

    let write (own: Atom, weight: float) : Written * bool =
        let grid = grids.Channels[own.Channel]
        let atom = if grid.IsWritable own then own else standIn grid isFarEnough

        { Grid = grid
          Energy = atom.Energy
          Weight = Scaled(weight / atom.Norm.Mantissa, -atom.Norm.Log).Value },
        obj.ReferenceEquals(atom, own) || own.Energy = infinity && atom.Energy >= Array.last grid.Energies

    let written, areAsGood =
        (if misses then mended grids (missedRows grids master) found else found)
        |> List.filter (fun (_, weight) -> weight > 0.0)
        |> List.map write
        |> List.unzip

    let atoms = Array.fold (withFreeRow grids) written grids.Free

    if atoms |> List.forall (fun atom -> Double.IsFinite atom.Weight) then
        let spectrum = spectrumOfAtoms data atoms
        let changed = misses || List.contains false areAsGood || grids.Free.Length > 0
        if changed && (Agreement.fault data spectrum).IsSome then None else Some spectrum
    else
        None
