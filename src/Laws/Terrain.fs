namespace Spectral.Kernels.Laws

open System
open FsCheck
open FsCheck.FSharp
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// The values of x and the energies over which laws are claimed. The energies leave out their ends.
[<NoComparison>]
type internal Domain = { Xs: float * float; Energies: float * float }

/// Where a kernel does something, so that cases and quadrature nodes fall there whatever its units.
module internal Terrain =
    let wholeLine: float * float = -infinity, infinity

    let anywhere: Domain = { Xs = 1.0, 3.0; Energies = wholeLine }

    let xIn (domain: Domain) : Variable =
        { Name = "x"; Low = fst domain.Xs; High = snd domain.Xs }

    let energyIn (name: string) (domain: Domain) : Variable =
        { Name = name
          Low = Math.BitIncrement(fst domain.Energies)
          High = Math.BitDecrement(snd domain.Energies) }

    /// At least one mark has a width. A plain function shows none, so it is taken to change over a unit distance.
    let marks (low: float, high: float) (kernel: Kernel) : Mark list =
        let edges = Term.edges kernel.Term |> List.distinct |> List.sort

        let spread =
            [ for feature in Methods.Features.ofKernel kernel do
                  { Center = feature.Center; Width = feature.Width }
              for a, b in List.pairwise edges do
                  { Center = 0.5 * (a + b); Width = 0.5 * (b - a) }
              if Double.IsFinite(high - low) then
                  { Center = 0.5 * (low + high); Width = 0.25 * (high - low) } ]

        [ yield! List.distinct spread
          if spread.IsEmpty then
              { Center = Math.Clamp(0.0, low, high); Width = 1.0 }
          for edge in edges do
              { Center = edge; Width = 0.0 } ]

    /// The energies within a few widths of the marks, as a finite range well inside the given one.
    let extent (low: float, high: float) (marks: Mark list) : float * float =
        let reach (sign: float) =
            [ for mark in marks -> Math.Clamp(mark.Center, low, high) + sign * 3.0 * mark.Width ]

        let first, last = max low (List.min (reach -1.0)), min high (List.max (reach 1.0))
        first + 0.02 * (last - first), last - 0.02 * (last - first)

    /// An energy among the marks, at one, or at most so many of its widths away.
    let energy (widths: float) (low: float, high: float) (marks: Mark list) : Gen<float> =
        gen {
            let! among = extent (low, high) marks ||> Draw.uniform
            let! mark = Gen.elements marks
            let! distance = Draw.logUniform 0.01 widths
            let! side = Gen.elements [ -1.0; -1.0; 0.0; 1.0; 1.0 ]
            let near = mark.Center + side * distance * mark.Width
            return! Gen.elements (if low < near && near < high then [ near; near; among ] else [ among ])
        }

    /// A typical size of the kernel. It is a median, so that a nearby pole does not set it.
    let size (low: float, high: float) (kernel: Kernel) : float =
        let sizes =
            [ for mark in marks (low, high) kernel do
                  for energy in [ mark.Center - mark.Width; mark.Center; mark.Center + mark.Width ] do
                      if low < energy && energy < high then
                          abs (kernel.Value energy) ]
            |> List.filter Double.IsNormal
            |> List.sort

        if sizes.IsEmpty then 0.0 else sizes[sizes.Length / 2]

    /// A value of x, and then what depends on it.
    let cases (domain: Domain) (rest: float -> Gen<float> list) : Gen<float list> =
        gen {
            let! x = Draw.anyValueOf (xIn domain)
            let! others = Gen.sequenceToList (rest x)
            return x :: others
        }

/// A spectrum of a few atoms, as the variables of a case: an energy and a weight for each.
module internal Atoms =
    [<Literal>]
    let private Count = 3

    /// Shrinking may remove any atom but the first.
    let variables (domain: Domain) : Variable list =
        [ for atom in 1..Count do
              Terrain.energyIn $"energy {atom}" domain
              { Name = $"weight {atom}"; Low = (if atom = 1 then 0.1 else 0.0); High = 3.0 } ]

    let draws (energy: Gen<float>) : Gen<float> list =
        List.replicate Count [ energy; Draw.uniform 0.1 3.0 ] |> List.concat

    let ofCase (numbers: float list) : (float * float) list =
        [ for atom in List.chunkBySize 2 numbers do
              if atom[1] > 0.0 then
                  atom[0], atom[1] ]

    let smear (atoms: (float * float) list) (kernel: float -> float) : float =
        atoms |> List.sumBy (fun (energy, weight) -> weight * kernel energy)
