namespace Spectral.Kernels

open System
open System.Collections.Generic
open Spectral.Kernels.Numerics

/// The atoms of one measure.
[<NoEquality; NoComparison>]
type private Atoms = { Places: float[]; Sizes: float[]; Directions: float[][] }

[<Sealed>]
type Spectrum private (parts: Atoms[], isStaggered: bool) =
    static let atomsOf (energies: seq<float>) (weights: seq<float>) : Atoms =
        let places, sizes = Seq.toArray energies, Seq.toArray weights

        if not (Array.forall Double.IsFinite places) then
            invalidArg (nameof energies) "The energies of a spectrum must be finite."

        if sizes.Length <> places.Length || not (Array.forall (fun x -> x >= 0.0 && x < infinity) sizes) then
            invalidArg (nameof weights) "A spectrum needs one finite weight for each energy, and none negative."

        { Places = places; Sizes = sizes; Directions = [||] }

    static let vectorOf (atoms: Atoms) (j: int) : float[] =
        if atoms.Directions.Length = 0 then Form.one.Left else atoms.Directions[j]

    /// weight·κ(energy). A far atom has a huge weight where the kernel underflows.
    static let weighed (kernel: Kernel) (energy: float) (weight: float) : float =
        if weight > 0.0 then
            let value = Scaled.ofTerm energy kernel.Term
            if Double.IsNormal value.Value then weight * value.Value else value.Over(-log weight)
        else
            0.0

    static let inWords (atoms: Atoms) : string =
        let vector (j: int) =
            if atoms.Directions.Length = 0 then
                ""
            else
                " (" + String.concat ", " [ for entry in atoms.Directions[j] -> $"%.4g{entry}" ] + ")²"

        match atoms.Places |> Array.mapi (fun j energy -> $"%.6g{atoms.Sizes[j]}{vector j} δ(ω − %.6g{energy})") with
        | [||] -> "0"
        | all -> String.concat " + " all

    let first = parts[0]

    new(energies: seq<float>, weights: seq<float>) = Spectrum([| atomsOf energies weights |], false)

    new(energies: seq<float>, weights: seq<float>, oscillating: Spectrum) =
        if isNull (box oscillating) || oscillating.Own.Length > 1 then
            invalidArg (nameof oscillating) "The oscillating part must be a spectrum without one of its own."

        Spectrum([| atomsOf energies weights; oscillating.Own[0] |], true)

    static member OfMatrix(energies: seq<float>, weights: seq<float>, vectors: seq<#seq<float>>) =
        let atoms, directions = atomsOf energies weights, [| for vector in vectors -> Seq.toArray vector |]

        let isWhole (vector: float[]) =
            vector.Length > 0 && vector.Length = directions[0].Length && Array.forall Double.IsFinite vector

        if directions.Length <> atoms.Places.Length || not (Array.forall isWhole directions) then
            invalidArg (nameof vectors) "Each atom needs a vector of finite numbers, and all of one length."

        Spectrum([| { atoms with Directions = directions } |], false)

    static member OfParts(data: Data, parts: seq<Spectrum>) =
        ArgumentNullException.ThrowIfNull(data, nameof data)
        let all = parts |> Seq.collect (fun (part: Spectrum) -> part.Own) |> Seq.toArray

        if all.Length = 0 || all.Length > data.Measures.Count then
            invalidArg (nameof parts) $"The data have {data.Measures.Count} measures, and there are {all.Length} parts."

        Spectrum(all, all.Length > 1 && not data.Measures[1].IsFirst)

    member private _.Own: Atoms[] = parts
    member _.Energies: IReadOnlyList<float> = Array.AsReadOnly first.Places
    member _.Weights: IReadOnlyList<float> = Array.AsReadOnly first.Sizes

    member _.Vectors: IReadOnlyList<IReadOnlyList<float>> =
        Array.AsReadOnly [| for vector in first.Directions -> Array.AsReadOnly vector :> IReadOnlyList<float> |]

    member _.Parts: IReadOnlyList<Spectrum> = Array.AsReadOnly [| for own in parts -> Spectrum([| own |], false) |]
    member spectrum.Oscillating = if isStaggered then Some spectrum.Parts[1] else None
    member _.VectorOf(atom: int) = vectorOf first atom

    member _.Smear(kernel: Kernel) =
        Seq.init first.Places.Length (fun j ->
            Array.sumBy (fun entry -> entry * entry) (vectorOf first j)
            * weighed kernel first.Places[j] first.Sizes[j])
        |> Seq.sum

    member _.Terms(data: Data, functional: Functional) =
        [ for m in 0 .. min parts.Length data.Measures.Count - 1 do
              for summand in functional do
                  if data.Measures[m].Is summand.Measure then
                      let own, kernel = parts[m], summand.Kernel

                      for j in 0 .. own.Places.Length - 1 do
                          summand.Form.At(vectorOf own j) * weighed kernel own.Places[j] own.Sizes[j] ]

    member spectrum.Value(data: Data, target: Target) =
        let sum (functional: Functional) =
            List.sum (spectrum.Terms(data, functional))

        if target.Denominator.IsEmpty then
            sum target.Numerator
        else
            sum target.Numerator / sum target.Denominator

    override _.ToString() =
        String.concat (if isStaggered then ", with ρ₋ = " else "; ") (Array.map inWords parts)
