namespace Spectral.Kernels.Methods

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// A target as the solvers see it on a matrix channel: at each frame, the symmetric matrix whose quadratic form is what a
/// unit of each atom adds to it.
[<Sealed>]
type internal MatrixObjective(grid: MatrixGrid, terms: (Form * Kernel)[]) =
    let size = grid.Operators.Length
    let samplers = terms |> Array.map (snd >> Sampler.ofKernel)

    /// Each term's kernel against each operator. These know its features, and its limit at infinity.
    let scalars =
        terms
        |> Array.map (fun (_, kernel) -> grid.Operators |> Array.map (fun own -> Objective(own, kernel)))

    let reference = Array.IndexOf(grid.Operators, grid.Reference)

    /// Keeps the squares of the matrix's entries finite.
    let largestRoot = 1e70

    let limitOf (objective: Objective) : float =
        if objective.Limit.IsFinite then objective.Limit.Middle
        elif objective.Limit.Hi > 0.0 then infinity
        else -infinity

    /// A kernel κ adds κ/√(Nₐ·N_b) times its form's entry, where the N are the operators' norms.
    let matrixAt (frame: Frame) : float[] =
        let matrix = Array.zeroCreate<float> (size * size)

        for k in 0 .. terms.Length - 1 do
            let form = fst terms[k]

            let values =
                Array.init size (fun a ->
                    if form.Left[a] = 0.0 && form.Right[a] = 0.0 then 0.0
                    elif frame.At < infinity then Sampler.over frame.Norms[a] frame.At samplers[k]
                    else limitOf (scalars[k][a]))

            let roots = values |> Array.map (fun value -> Math.Min(sqrt (abs value), largestRoot))
            let half = if Array.min values < 0.0 then -0.5 else 0.5

            for a in 0 .. size - 1 do
                for b in 0 .. size - 1 do
                    let weight = form.Left[a] * form.Right[b] + form.Left[b] * form.Right[a]
                    matrix[a * size + b] <- matrix[a * size + b] + half * weight * roots[a] * roots[b]

        matrix

    let samples = ResizeArray(grid.Frames |> Array.map (fun frame -> frame, matrixAt frame))
    let mutable known = Set.empty<float>

    let addFeatures (objective: Objective) : unit =
        for atom, _ in objective.Extras do
            if not (known.Contains atom.Energy) then
                known <- known.Add atom.Energy
                let frame = grid.At atom.Energy
                let after = samples.FindLastIndex(fun (other, _) -> other.At < frame.At)
                samples.Insert(after + 1, (frame, matrixAt frame))

    do scalars |> Array.iter (fun own -> addFeatures own[reference])

    /// The frames of the grid and of the target's own features, by rising energy, each with its matrix.
    member _.Samples: ResizeArray<Frame * float[]> = samples

    member _.MatrixAt(frame: Frame) : float[] = matrixAt frame

    /// Whether an element off the diagonal has a kernel that decays more slowly than the inputs of its operators.
    member _.IsUnheld: bool =
        (terms, scalars)
        ||> Array.exists2 (fun (form, _) own ->
            let limits (vector: float[]) =
                Seq.zip vector own |> Seq.filter (fst >> (<>) 0.0) |> Seq.map (snd >> limitOf >> abs)

            form.Left <> form.Right && Seq.sum (limits form.Left) * Seq.sum (limits form.Right) = infinity)

    member _.Value(sign: float, direction: Direction) : float =
        let matrix, unit = matrixAt direction.Frame, direction.Unit
        let mutable sum = 0.0

        for a in 0 .. size - 1 do
            for b in 0 .. size - 1 do
                sum <- sum + matrix[a * size + b] * unit[a] * unit[b]

        sign * sum

    /// Takes in the energies that this objective of the reference operator has been told to explore.
    member _.Explore(explored: Objective) : unit = addFeatures explored
