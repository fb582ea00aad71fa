namespace Spectral.Kernels.Proof

open System
open System.Collections.Generic
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// Some terms' enclosures on one piece, each made when it is first asked for. Threads that race make the same one.
[<Sealed>]
type internal Enclosures(piece: Piece, count: int, term: int -> Term) =
    let models = Array.zeroCreate<TaylorModel> count
    let growths = Array.zeroCreate<Growth> count
    let zeros = Dictionary<struct (int * float), Series option>()

    member _.Model(i: int) : TaylorModel =
        if isNull (box models[i]) then
            models[i] <- Enclosure.ofTerm piece (term i)

        models[i]

    member _.Growth(i: int) : Growth =
        if isNull (box growths[i]) then
            growths[i] <- Growth.ofTerm piece (term i)

        growths[i]

    /// The term's series about an end of the piece, if the term is exactly zero at that end.
    member _.AboutZero(i: int, near: Neighbourhood) : Series option =
        lock zeros (fun () ->
            let key = struct (i, near.Direction)

            if not (zeros.ContainsKey key) then
                let isZero = (Growth.at near.Center (term i)).Factor.IsZero
                zeros[key] <- if isZero then Some(Series.ofTerm near (term i)) else None

            zeros[key])

/// The enclosures of some kernels on the pieces seen so far. Keeping them saves work, and changes no result.
[<Sealed>]
type internal Tables(kernels: IReadOnlyList<Kernel>) =
    let known = Dictionary<Piece, Enclosures>()
    let edges = Array.zeroCreate<float list> kernels.Count
    let term (i: int) : Term = kernels[i].Term

    /// The pieces to keep: about a million enclosures in all, which bounds the memory.
    let capacity = Math.Clamp(1_000_000 / kernels.Count, 256, 20_000)

    member _.On(piece: Piece) : Enclosures =
        lock known (fun () ->
            match known.TryGetValue piece with
            | true, table -> table
            | _ ->
                if known.Count >= capacity then
                    known.Clear()

                let table = Enclosures(piece, kernels.Count, term)
                known[piece] <- table
                table)

    member _.Edges(i: int) : float list =
        if isNull (box edges[i]) then
            edges[i] <- Term.edges kernels[i].Term

        edges[i]
