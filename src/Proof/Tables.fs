namespace Spectral.Kernels.Proof

open System
open System.Collections.Concurrent
open System.Collections.Generic
open System.Runtime.CompilerServices
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// Some terms' enclosures on one piece, each made when it is first asked for. Threads that race make the same one.
[<Sealed; AllowNullLiteral>]
type internal Enclosures(piece: Piece, kernels: Kernel[]) =
    let models = Array.zeroCreate<TaylorModel> kernels.Length
    let mutable growths: Growth[] = null
    let mutable tails: PowerTail[] = null
    let mutable relative: Interval ref[][] = null
    let mutable zeros: Dictionary<struct (int * float), Series option> = null

    let makeModel (i: int) : TaylorModel =
        let model = Enclosure.ofTerm piece kernels[i].Term
        models[i] <- model
        model

    member _.Kernels: Kernel[] = kernels

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Model(i: int) : TaylorModel =
        let known = models[i]
        if isNull (box known) then makeModel i else known

    /// A model that has been asked for before. A loop that makes no calls keeps its sums in registers.
    member _.Known(i: int) : TaylorModel = models[i]

    member _.Growth(i: int) : Growth =
        if isNull growths then
            growths <- Array.zeroCreate kernels.Length

        let known = growths

        if isNull (box known[i]) then
            known[i] <- Growth.ofTerm piece kernels[i].Term

        known[i]

    /// For a piece that is a tail.
    member _.PowerTail(i: int) : PowerTail =
        if isNull tails then
            tails <- Array.zeroCreate kernels.Length

        let known = tails

        if isNull (box known[i]) then
            known[i] <- PowerTail.ofTerm piece kernels[i].Term

        known[i]

    /// The range of one term over the shape of another.
    member table.Over(reference: int, i: int) : Interval =
        if isNull relative then
            relative <- Array.zeroCreate kernels.Length

        let all = relative

        if isNull all[reference] then
            all[reference] <- Array.zeroCreate kernels.Length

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
                let isZero = (Growth.at center kernels[i].Term).Factor.IsZero

                zeros[key] <-
                    if isZero then
                        Some(Series.ofTerm (Series.about center direction piece) kernels[i].Term)
                    else
                        None

            zeros[key])

/// The enclosures of some kernels on the pieces seen so far. Keeping them saves work, and changes no result.
[<Sealed>]
type internal Tables(kernels: Kernel[]) =
    let known = ConcurrentDictionary<Piece, Enclosures>(1, 31)
    let edges = Array.zeroCreate<float list> kernels.Length

    /// The pieces to keep: about a million enclosures in all, which bounds the memory.
    let capacity = Math.Clamp(1_000_000 / max 1 kernels.Length, 256, 20_000)

    member _.Capacity: int = capacity

    member _.On(piece: Piece) : Enclosures =
        match known.TryGetValue piece with
        | true, table -> table
        | _ ->
            if known.Count >= capacity then
                known.Clear()

            known.GetOrAdd(piece, Enclosures(piece, kernels))

    member _.Edges(i: int) : float list =
        if isNull (box edges[i]) then
            edges[i] <- Term.edges kernels[i].Term

        edges[i]
