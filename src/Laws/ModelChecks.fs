namespace Spectral.Kernels.Laws

open System
open FsCheck
open FsCheck.FSharp
open Spectral.Kernels

/// A model under test. Shape holds its inputs, supports, signs and hard limits; the numbers in it play no part.
/// Plain is the user's own code for what an atom of ρ₊, and of ρ₋, adds to a measured row.
[<NoEquality; NoComparison>]
type internal ModelSubject =
    { Shape: Data
      Target: Kernel
      Xs: float * float
      Plain: (int -> float -> float) list }

module internal ModelChecks =
    /// The half-width of the limits around a known spectrum's values, as a share of the sum of the atoms' sizes.
    [<Literal>]
    let private BandShare = 1e-3

    /// A bound is the tightest to within this share of its width.
    [<Literal>]
    let private Looseness = 1e-3

    /// A spectrum: the atoms of ρ₊, and then those of ρ₋ if the model has it.
    type private Known = (float * float) list list

    let private supports (shape: Data) : SupportUnion list =
        shape.Supports :: [ for second in Option.toList shape.Oscillation -> second.Support ]

    /// What an atom of unit weight adds to a measured row, for each measure.
    let private responses (shape: Data) : (int -> float -> float) list =
        [ fun row -> shape.Inputs[row].Value
          for second in Option.toList shape.Oscillation do
              fun row energy -> float second.Signs[row] * shape.Inputs[row].Value energy ]

    /// Shrinking can move an energy into a gap, and this moves it back.
    let private nearestIn (support: SupportUnion) (energy: float) : float =
        [ for part in support.Parts -> Math.Clamp(energy, part.Low, part.High) ]
        |> List.minBy (fun near -> abs (near - energy))

    /// An energy in any part. A part without an end is drawn from near the target.
    let private energyIn (target: Kernel) (support: SupportUnion) : Gen<float> =
        Gen.oneof
            [ for part in support.Parts do
                  let ends = part.Low, part.High

                  if Double.IsFinite(part.High - part.Low) then
                      ends ||> Draw.uniform
                  else
                      Landmarks.extent ends (Landmarks.ofKernel ends target) ||> Draw.uniform ]

    let private domain (subject: ModelSubject) : Domain =
        { Domain.anywhere with Xs = subject.Xs }

    /// The model with every measured value and every hard limit moved to just around what the spectrum gives.
    let private dataOf (subject: ModelSubject) (known: Known) : Data =
        let shape = subject.Shape
        let truths = if subject.Plain.IsEmpty then responses shape else subject.Plain

        let around (terms: float list) =
            let room = BandShare * List.sumBy abs terms
            List.sum terms - room, List.sum terms + room

        let terms (response: float -> float) (atoms: (float * float) list) =
            [ for energy, weight in atoms -> weight * response energy ]

        let bandOn (inputs: seq<Kernel>) (limits: (float * float) list) = List.unzip limits ||> Data.band inputs

        let moved (assumption: Assumption) =
            let own = terms assumption.Kernel.Value known.Head

            if assumption.Lower = assumption.Upper then
                Assumption.exactly (List.sum own) assumption.Kernel
            elif assumption.Upper < infinity then
                Assumption.atMost (snd (around own)) assumption.Kernel
            else
                Assumption.atLeast (fst (around own)) assumption.Kernel

        let withBand (data: Data) (band: Data) =
            Data.withBand
                (bandOn band.Inputs [ for input in band.Inputs -> around (terms input.Value known.Head) ])
                data

        let withOscillation (data: Data) (second: Oscillation) =
            Data.withOscillation second.Signs second.Support data

        let measured =
            [ for row in 0 .. shape.MeasuredCount - 1 ->
                  around (List.concat (List.map2 (fun truth -> terms (truth row)) truths known)) ]
            |> bandOn (Seq.take shape.MeasuredCount shape.Inputs)
            |> Data.withSupports shape.Supports
            |> Data.assuming (Seq.map moved shape.Assumptions)

        Option.fold withBand (Option.fold withOscillation measured shape.Oscillation) shape.Band

    /// The target is smeared with every measure.
    let private boundOn (data: Data) (target: Kernel) : Result<Bound, BoundsError> =
        if data.Oscillation.IsSome then
            Bounds.scanBoth data [] target target |> Result.map (fun scan -> scan.Rows[0])
        else
            Bounds.bound data target

    /// A law whose test takes the tolerance, the target, the spectrum, its data and their bound.
    let private overSpectra
        (law: string)
        (subject: ModelSubject)
        (fault: float -> Kernel -> Known -> Data -> Bound -> string option)
        : Search =
        let supports = supports subject.Shape
        let atoms = Atoms.variables (domain subject)

        { Law = law
          Variables =
            Domain.xIn (domain subject)
            :: [ for prefix in List.take supports.Length [ ""; "oscillating " ] do
                     for variable in atoms -> { variable with Name = prefix + variable.Name } ]
          Cases =
            Domain.cases (domain subject) (fun x ->
                supports |> List.collect (energyIn (subject.Target.At x) >> Atoms.draws))
          IsCostly = true
          Fault =
            fun tolerance case ->
                let known =
                    [ for support, numbers in List.zip supports (List.chunkBySize atoms.Length case.Tail) ->
                          [ for energy, weight in Atoms.ofCase numbers -> nearestIn support energy, weight ] ]

                let target, data = subject.Target.At case.Head, dataOf subject known

                match boundOn data target with
                | Ok bound -> fault tolerance target known data bound
                | Error reason -> Some $"there is no bound: {reason}" }

    let knownSpectrum (subject: ModelSubject) : Search =
        overSpectra "bounds contain a known spectrum" subject (fun tolerance target known _ bound ->
            let value = Atoms.smear (List.concat known) target.Value
            let slack = tolerance * Atoms.smear (List.concat known) (target.Value >> abs)

            if bound.LowerValue <= value + slack && value - slack <= bound.UpperValue then
                None
            else
                Some $"the spectrum gives %.10g{value}, but {bound}")

    /// Adding a premise that the spectrum meets can only narrow the bound.
    let private neverWidens
        (law: string)
        (strengthen: (float * float) list -> Data -> Data)
        (subject: ModelSubject)
        : Search =
        overSpectra law subject (fun tolerance target known data before ->
            let finite = [ -before.LowerValue; before.UpperValue ] |> List.filter Double.IsFinite
            let slack = Looseness * abs (List.sum finite) + tolerance * List.sumBy abs finite

            match boundOn (strengthen known.Head data) target with
            | Ok after when
                after.LowerValue >= before.LowerValue - slack && after.UpperValue <= before.UpperValue + slack
                ->
                None
            | Ok after -> Some $"{before} becomes {after}"
            | Error reason -> Some $"there is no bound any more: {reason}")

    let assumption: ModelSubject -> Search =
        neverWidens "an assumption never widens a bound" (fun atoms ->
            Data.assuming [ Assumption.atMost ((1.0 + BandShare) * List.sumBy snd atoms) (Kernel.op_Implicit 1.0) ])

    let smallerSupport: ModelSubject -> Search =
        neverWidens "a smaller support never widens a bound" (fun atoms data ->
            let highest = atoms |> List.map fst |> List.max

            [ for part in data.Supports.Parts do
                  if part.Low <= highest then
                      part.Low, min part.High highest ]
            |> SupportUnion.ofParts
            |> fun support -> Data.withSupports support data)

    let sameInputs (subject: ModelSubject) : Search =
        let shape, supports = subject.Shape, supports subject.Shape

        { Law = "inputs match your code"
          Variables = [ Domain.xIn (domain subject); Domain.energyIn "energy" (domain subject) ]
          Cases =
            Domain.cases (domain subject) (fun x -> [ Gen.oneof (List.map (energyIn (subject.Target.At x)) supports) ])
          IsCostly = false
          Fault =
            fun tolerance case ->
                let energy = case[1]

                Seq.tryHead
                    [ for measure, (own, plain) in List.indexed (List.zip (responses shape) subject.Plain) do
                          for row in 0 .. shape.MeasuredCount - 1 do
                              let ours, theirs = own row energy, plain row energy

                              if
                                  supports[measure].Holds energy && not (abs (ours - theirs) <= tolerance * abs ours)
                              then
                                  let name = if measure = 0 then "an atom" else "an oscillating atom"
                                  $"{name} adds %.10g{ours} to row {row}, but your code gives %.10g{theirs}" ] }
