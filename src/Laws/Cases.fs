namespace Spectral.Kernels.Laws

open System
open FsCheck
open FsCheck.FSharp
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// The values of x and the energies over which laws are claimed. The energies leave out their ends.
[<NoComparison>]
type internal Domain = { Xs: float * float; Energies: float * float }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Domain =
    let wholeLine: float * float = -infinity, infinity

    let anywhere: Domain = { Xs = 1.0, 3.0; Energies = wholeLine }

    let xIn (domain: Domain) : Variable =
        { Name = "x"; Low = fst domain.Xs; High = snd domain.Xs }

    let energyIn (name: string) (domain: Domain) : Variable =
        { Name = name
          Low = Math.BitIncrement(fst domain.Energies)
          High = Math.BitDecrement(snd domain.Energies) }

    /// A value of x, and then what depends on it.
    let cases (domain: Domain) (rest: float -> Gen<float> list) : Gen<float list> =
        gen {
            let! x = Draw.anyValueOf (xIn domain)
            let! others = Gen.sequenceToList (rest x)
            return x :: others
        }

/// A kernel's peaks and edges, so that cases and quadrature nodes fall there whatever its units.
module internal Landmarks =
    /// At least one mark has a width. A plain function shows none, so it is taken to change over a unit distance.
    let ofKernel (low: float, high: float) (kernel: Kernel) : Landmark list =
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
    let extent (low: float, high: float) (marks: Landmark list) : float * float =
        let reach (sign: float) =
            [ for mark in marks -> Math.Clamp(mark.Center, low, high) + sign * 3.0 * mark.Width ]

        let first, last = max low (List.min (reach -1.0)), min high (List.max (reach 1.0))
        first + 0.02 * (last - first), last - 0.02 * (last - first)

    /// An energy among the marks, at one, or at most so many of its widths away.
    let energyNear (widths: float) (low: float, high: float) (marks: Landmark list) : Gen<float> =
        gen {
            let! among = extent (low, high) marks ||> Draw.uniform
            let! mark = Gen.elements marks
            let! distance = Draw.logUniform 0.01 widths
            let! side = Gen.elements [ -1.0; -1.0; 0.0; 1.0; 1.0 ]
            let near = mark.Center + side * distance * mark.Width
            return! Gen.elements (if low < near && near < high then [ near; near; among ] else [ among ])
        }

    /// A typical size of the kernel. It is a median, so that a nearby pole does not set it.
    let typicalSize (low: float, high: float) (kernel: Kernel) : float =
        let sizes =
            [ for mark in ofKernel (low, high) kernel do
                  for energy in [ mark.Center - mark.Width; mark.Center; mark.Center + mark.Width ] do
                      if low < energy && energy < high then
                          abs (kernel.Value energy) ]
            |> List.filter Double.IsNormal
            |> List.sort

        if sizes.IsEmpty then 0.0 else sizes[sizes.Length / 2]

/// A spectrum of a few atoms, as the variables of a case: an energy and a weight for each.
module internal Atoms =
    [<Literal>]
    let private Count = 3

    let private lightest: float = 0.1
    let private heaviest: float = 3.0

    /// Shrinking may remove any atom but the first.
    let variables (domain: Domain) : Variable list =
        [ for atom in 1..Count do
              Domain.energyIn $"energy {atom}" domain

              { Name = $"weight {atom}"
                Low = (if atom = 1 then lightest else 0.0)
                High = heaviest } ]

    let draws (energy: Gen<float>) : Gen<float> list =
        List.replicate Count [ energy; Draw.uniform lightest heaviest ] |> List.concat

    let ofCase (numbers: float list) : (float * float) list =
        [ for atom in List.chunkBySize 2 numbers do
              if atom[1] > 0.0 then
                  atom[0], atom[1] ]

    let smear (atoms: (float * float) list) (kernel: float -> float) : float =
        atoms |> List.sumBy (fun (energy, weight) -> weight * kernel energy)

/// The two laws that kernels and maps share. Each gives its own test of a case.
module internal SharedLaws =
    /// The test takes the tolerance and x.
    let normalisation (domain: Domain) (fault: float -> float -> string option) : Search =
        { Law = "normalisation"
          Variables = [ Domain.xIn domain ]
          Cases = Domain.cases domain (fun _ -> [])
          IsCostly = true
          Fault = fun tolerance case -> fault tolerance case.Head }

    /// The test takes the tolerance, x, and atoms at energies that are drawn for that x.
    let knownSpectrum
        (domain: Domain)
        (energy: float -> Gen<float>)
        (fault: float -> float -> (float * float) list -> string option)
        : Search =
        { Law = "bounds contain a known spectrum"
          Variables = Domain.xIn domain :: Atoms.variables domain
          Cases = Domain.cases domain (energy >> Atoms.draws)
          IsCostly = true
          Fault = fun tolerance case -> fault tolerance case.Head (Atoms.ofCase case.Tail) }
