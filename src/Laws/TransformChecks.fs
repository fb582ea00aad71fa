namespace Spectral.Kernels.Laws

open System
open Spectral.Kernels
open Spectral.Kernels.Transforms

/// A map under test. Claimed is the user's own transition, from x and α, with the range of α.
[<NoEquality; NoComparison>]
type internal TransformSubject =
    { Transform: Transform
      Domain: Domain
      Claimed: ((float -> float -> float) * (float * float)) option }

module internal TransformChecks =
    /// The half-width of the band around a known spectrum's values, as a share of them.
    [<Literal>]
    let private BandShare = 1e-3

    /// An input at energy w decays over a time 1/w. This keeps that time finite at w = 0.
    [<Literal>]
    let private LeastEnergy = 1e-6

    /// A mixture over widths is resolved down to this share of the target's width.
    [<Literal>]
    let private NarrowestShare = 1e-3

    let private overWidths (source: Family) : bool =
        source.Basis = Some Basis.GaussianWidths || source.Basis = Some Basis.CauchyWidths

    /// Widths and times are positive.
    let rangeOf (source: Family) : float * float =
        if overWidths source || source.Basis = Some Basis.Times then
            0.0, infinity
        else
            Domain.wholeLine

    let private marksAt (subject: TransformSubject) (x: float) : Landmark list =
        Landmarks.ofKernel subject.Domain.Energies (subject.Transform.Target.At x)

    /// φ_α(energy). Inputs of every width stand at the target's centre.
    let private input (subject: TransformSubject) (x: float) : float -> float -> float =
        let source = subject.Transform.Source

        match source.Basis, subject.Transform.Target.ShapeAt x with
        | Some(Basis.Centers _), _ ->
            let atZero = source.At 0.0
            fun alpha energy -> atZero.Value(energy - alpha)
        | _, Shape.Smearing(_, center, _) when overWidths source ->
            fun alpha energy -> (source.At alpha).Value(energy - center)
        | _ when overWidths source -> fun alpha energy -> (source.At alpha).Value(energy - x)
        | _ -> fun alpha energy -> (source.At alpha).Value energy

    /// Where φ_α at these energies, or the transition, changes with α.
    let private alphaMarks (subject: TransformSubject) (x: float) (energies: float list) : Landmark list =
        let target = marksAt subject x
        let widest = target |> List.map _.Width |> List.max

        match subject.Transform.Source.Basis with
        | Some(Basis.Centers symbol) -> target @ [ for w in energies -> { Center = w; Width = Symbol.width symbol } ]
        | Some Basis.Times ->
            [ for w in 1.0 / widest :: energies -> { Center = 0.0; Width = 0.1 / (abs w + LeastEnergy) } ]
        | Some _ -> [ { Center = 0.0; Width = NarrowestShare * widest } ]
        | None -> target @ [ for w in 0.0 :: energies -> { Center = w; Width = 0.1 * widest } ]

    /// ∫integrand(K(α), α)dα, or why there is no transition.
    let private integrate
        (subject: TransformSubject)
        (x: float)
        (energies: float list)
        (allowed: float)
        (integrand: float -> float -> float)
        : Result<Integral, string> =
        let spread (weight: float -> float) (range: float * float) (marks: Landmark list) =
            Integral.over range (marks @ alphaMarks subject x energies) allowed (fun alpha ->
                integrand (weight alpha) alpha)

        match subject.Claimed with
        | Some(weight, range) -> Ok(spread (weight x) range [])
        | None ->
            match subject.Transform.Transition x |> Option.map (fun transition -> transition, transition.Density) with
            | None -> Error $"there is no transition: {subject.Transform}"
            | Some(_, Density.Point(alpha, weight)) ->
                let value = integrand weight alpha
                Ok { Value = value; Size = abs value; Error = 0.0 }
            | Some(transition, Density.Spread(_, marks)) ->
                [ for center, width in marks -> { Center = center; Width = width } ]
                |> spread transition.Value (transition.Low, infinity)
                |> Ok

    /// The size of which the tolerance is a share. A correlator's targets fall by many orders of magnitude, so there it
    /// is the value itself.
    let private measure (subject: TransformSubject) (target: Kernel) (energy: float) : float =
        if subject.Transform.Source.Basis = Some Basis.Times then
            abs (target.Value energy)
        else
            max (abs (target.Value energy)) (Landmarks.typicalSize subject.Domain.Energies target)

    let private judged (judge: 'T -> string option) (outcome: Result<'T, string>) : string option =
        match outcome with
        | Ok value -> judge value
        | Error reason -> Some reason

    let reproduction (subject: TransformSubject) : Search =
        { Law = "transition reproduces target"
          Variables = [ Domain.xIn subject.Domain; Domain.energyIn "energy" subject.Domain ]
          Cases =
            Domain.cases subject.Domain (fun x ->
                [ Landmarks.energyNear 10.0 subject.Domain.Energies (marksAt subject x) ])
          IsCostly = true
          Fault =
            fun tolerance case ->
                let x, energy = case[0], case[1]
                let target, input = subject.Transform.Target.At x, input subject x
                let allowed = tolerance * measure subject target energy

                integrate subject x [ energy ] allowed (fun weight alpha -> weight * input alpha energy)
                |> judged (Integral.fault "the transition against the inputs" (target.Value energy) allowed) }

    let normalisation (subject: TransformSubject) : Search =
        SharedLaws.normalisation subject.Domain (fun tolerance x ->
            integrate subject x [] tolerance (fun weight _ -> weight)
            |> judged (Integral.fault "the transition's integral" 1.0 tolerance))

    /// RK sign splitting of a narrow band around the atoms' values.
    let knownSpectrum (subject: TransformSubject) : Search =
        let energy = marksAt subject >> Landmarks.energyNear 3.0 subject.Domain.Energies

        SharedLaws.knownSpectrum subject.Domain energy (fun tolerance x atoms ->
            let target, input = subject.Transform.Target.At x, input subject x
            let value = Atoms.smear atoms target.Value
            let slack = tolerance * Atoms.smear atoms (measure subject target)

            let fault (name: string, sign: float) =
                integrate subject x (List.map fst atoms) slack (fun weight alpha ->
                    let share = weight * Atoms.smear atoms (input alpha)
                    share + sign * BandShare * abs share)
                |> judged (fun limit ->
                    if sign * (limit.Value - value) + slack >= limit.Error then
                        None
                    else
                        let found = $"%.10g{limit.Value} ± %.2g{limit.Error}"
                        Some $"the spectrum gives %.10g{value}, but the {name} limit is {found}")

            List.tryPick fault [ "lower", -1.0; "upper", 1.0 ])
