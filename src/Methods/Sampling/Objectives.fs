namespace Spectral.Kernels.Methods

open Spectral.Kernels

/// A target on every channel. The terms are those of each of the data's channels. It takes over the memory of any earlier
/// objectives that it is given, which must not be used again.
[<Sealed>]
type internal Objectives(grids: Grids, terms: (Form * Kernel)[][], spent: Objectives option) =
    /// What one operator's diagonal element sees of a matrix's terms.
    let diagonal (own: (Form * Kernel)[]) (a: int) : Kernel =
        [ for form, kernel in own do
              if form.Left[a] * form.Right[a] <> 0.0 then
                  Functional.times (Kernel.op_Implicit (form.Left[a] * form.Right[a])) kernel ]
        |> function
            | [] -> Kernel.op_Implicit 0.0
            | kernels -> List.reduce (+) kernels

    let channels =
        let all = ResizeArray<Objective> grids.Channels.Length

        for own in terms do
            let size = grids.Channels[all.Count].Channel.Measure.Size

            for a in 0 .. size - 1 do
                let grid, kernel = grids.Channels[all.Count], if size = 1 then snd own[0] else diagonal own a

                match spent with
                | Some earlier -> all.Add(Objective(grid, kernel, (earlier.Channels[all.Count]: Objective).OnGrid))
                | None -> all.Add(Objective(grid, kernel))

        all.ToArray()

    let matrices = grids.Matrices |> Array.map (fun grid -> MatrixObjective(grid, terms[grid.Origin]))

    /// The target that is zero.
    static member Zero(grids: Grids) : Objectives =
        let rec from (c: int) =
            match Array.tryItem c grids.Channels with
            | Some grid -> grid.Channel.Target [] :: from (c + grid.Channel.Measure.Size)
            | None -> []

        Objectives(grids, Array.ofList (from 0), None)

    /// One for each of the grids' channels.
    member _.Channels: Objective[] = channels

    /// One for each of the grids' matrices.
    member _.Matrices: MatrixObjective[] = matrices

    member _.Value(sign: float, atom: Atom) : float =
        match atom.Direction with
        | None -> channels[atom.Channel].Value(sign, atom.Energy, atom.Norm)
        | Some direction -> matrices[grids.MatrixOf atom].Value(sign, direction)

    /// Samples about an energy, for a feature that the prover found there. False if that is nothing new.
    member _.Explore(energy: float) : bool =
        let isNew = channels |> Array.map (fun objective -> objective.Explore energy) |> Array.contains true

        for grid, matrix in Array.zip grids.Matrices matrices do
            matrix.Explore channels[grid.Reference.Columns.Channel]

        isNew
