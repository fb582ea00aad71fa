namespace Spectral.Kernels.Proof

open System
open System.Collections.Concurrent
open System.Collections.Generic
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// Some terms' enclosures on one piece, each made when it is first asked for. Threads that race make the same one.
[<Sealed>]
type internal Enclosures(piece: Piece, count: int, term: int -> Term) =
    let models = Array.zeroCreate<TaylorModel> count
    let mutable growths: Growth[] = null
    let mutable relative: Interval ref[][] = null
    let mutable zeros: Dictionary<struct (int * float), Series option> = null

    member _.Model(i: int) : TaylorModel =
        if isNull (box models[i]) then
            models[i] <- Enclosure.ofTerm piece (term i)

        models[i]

    member _.Growth(i: int) : Growth =
        if isNull growths then
            growths <- Array.zeroCreate count

        let known = growths

        if isNull (box known[i]) then
            known[i] <- Growth.ofTerm piece (term i)

        known[i]

    /// The range of one term over the shape of another.
    member table.Over(reference: int, i: int) : Interval =
        if isNull relative then
            relative <- Array.zeroCreate count

        let all = relative

        if isNull all[reference] then
            all[reference] <- Array.zeroCreate count

        let known = all[reference]

        if isNull (box known[i]) then
            known[i] <- ref (Growth.range piece (Growth.over (table.Growth reference) (table.Growth i)))

        known[i].Value

    /// The term's series about an end of the piece, if the term is exactly zero at that end.
    member _.AboutZero(i: int, center: float, direction: float) : Series option =
        lock models (fun () ->
            let key = struct (i, direction)

            if isNull zeros then
                zeros <- Dictionary()

            if not (zeros.ContainsKey key) then
                let isZero = (Growth.at center (term i)).Factor.IsZero
                zeros[key] <- if isZero then Some(Series.ofTerm (Series.about center direction piece) (term i)) else None

            zeros[key])

/// The enclosures of some kernels on the pieces seen so far. Keeping them saves work, and changes no result.
[<Sealed>]
type internal Tables(kernels: IReadOnlyList<Kernel>) =
    let known = ConcurrentDictionary<Piece, Enclosures>(1, 31)
    let edges = Array.zeroCreate<float list> kernels.Count
    let term = fun (i: int) -> kernels[i].Term

    /// The pieces to keep: about a million enclosures in all, which bounds the memory.
    let capacity = Math.Clamp(1_000_000 / kernels.Count, 256, 20_000)

    member _.On(piece: Piece) : Enclosures =
        match known.TryGetValue piece with
        | true, table -> table
        | _ ->
            if known.Count >= capacity then
                known.Clear()

            known.GetOrAdd(piece, Enclosures(piece, kernels.Count, term))

    member _.Edges(i: int) : float list =
        if isNull (box edges[i]) then
            edges[i] <- Term.edges kernels[i].Term

        edges[i]
