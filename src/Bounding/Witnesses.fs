/// From a master's atoms to a spectrum that can be written down, and that the verifier accepts.
module internal Spectral.Kernels.Witnesses

open System
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof
open Spectral.Kernels.Methods

/// Whether a unit of the atom has a weight that a double can hold.
let isWritable (atom: Atom) : bool =
    atom.Energy < infinity && atom.Norm.LogSize > Tolerance.LeastLogNorm

/// The atom that stands in for one at infinity: the first past the grid that is far enough, or the last writable.
let private standIn (grid: Grid) (isFarEnough: Atom -> bool) : Atom =
    let rec outward (doublings: int) (atom: Atom) =
        let next = lazy (grid.Columns.At(atom.Energy + (atom.Energy - grid.Support.Low)))

        if doublings = 60 || isFarEnough atom || not (isWritable next.Value) then
            atom
        else
            outward (doublings + 1) next.Value

    let last = grid.Norms |> Array.tryFindIndexBack (fun norm -> norm.LogSize > Tolerance.LeastLogNorm)
    outward (if grid.AtInfinity.IsSome then 0 else 60) (grid.Columns.At grid.Energies[defaultArg last 0])

/// The rows of a band that the master's spectrum misses, each with how far it falls short of its lower limit, in its unit.
let private missedRows (data: Data) (grid: Grid) (master: IMaster) : (int * float) list =
    let lower, upper = data.Blocks.Lower, data.Blocks.Upper
    let units, activity = grid.Columns.Units, Array.zeroCreate<float> lower.Length

    for j in 0 .. master.Atoms.Count - 1 do
        Vectors.addScaled lower.Length master.Weights[j] master.Atoms[j].Column activity

    [ for i in data.Blocks.Correlated .. lower.Length - 1 do
          if units[i] < infinity && Agreement.missesRow lower[i] upper[i] (point (activity[i] * units[i])) then
              i, lower[i] / units[i] - activity[i] ]

/// The simplex is exact only to a share of the most that a row can reach, so it may overlook a limit far below that.
/// A lower limit is then met by a negligible weight at the row's peak. An upper limit of zero is met by leaving out the
/// negligible weights that the row sees.
let private mended (grid: Grid) (missed: (int * float) list) (atoms: (Atom * float) list) : (Atom * float) list =
    [ for atom, weight in atoms do
          if
              weight > Tolerance.Negligible
              || missed |> List.forall (fun (i, short) -> short > 0.0 || atom.Column[i] = 0.0)
          then
              atom, weight

      for i, short in missed do
          if short > 0.0 && short < Tolerance.Negligible then
              let row = grid.Row i
              let peak = grid.Columns.At grid.Energies[Array.IndexOf(row, Array.max row)]
              peak, short / peak.Column[i] ]

/// A master's atoms as a spectrum. Those that cannot be written get a stand-in. Where anything had to be changed, the
/// spectrum is checked against the data, and there is none if it misses them.
let spectrumOf (data: Data) (grid: Grid) (isFarEnough: Atom -> bool) (master: IMaster) : Spectrum option =
    let energies, weights = ResizeArray<float>(), ResizeArray<float>()
    let mutable changed = not (missedRows data grid master).IsEmpty

    if changed then
        master.Refine()

    let atoms = [ for j in 0 .. master.Atoms.Count - 1 -> master.Atoms[j], master.Weights[j] ]

    for own, weight in (if changed then mended grid (missedRows data grid master) atoms else atoms) do
        if weight > 0.0 then
            let atom = if isWritable own then own else standIn grid isFarEnough
            let isAsGood = isWritable own || own.Energy = infinity && atom.Energy >= Array.last grid.Energies
            changed <- changed || not isAsGood
            energies.Add atom.Energy
            weights.Add(Scaled(weight / atom.Norm.Mantissa, -atom.Norm.Log).Value)

    let places, sizes = energies.ToArray(), weights.ToArray()
    Array.Sort(places, sizes)

    if Array.forall Double.IsFinite sizes then
        let spectrum = Spectrum(places, sizes)
        if changed && (Agreement.fault data spectrum).IsSome then None else Some spectrum
    else
        None
