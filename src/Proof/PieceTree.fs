namespace Spectral.Kernels.Proof

open System.Collections.Generic
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// A piece, with what one thread's earlier proofs found on it.
[<Sealed; AllowNullLiteral>]
type internal Node(piece: Piece, tables: Tables) =
    /// A piece is skipped after this many failures in a row.
    [<Literal>]
    let FailuresToSkip = 3

    /// It is still tested once in this many proofs, in case it now passes.
    [<Literal>]
    let RetestPeriod = 32

    let mutable inputs: Enclosures = null
    let mutable latest: Enclosures = null

    /// For the lower limits and for the upper.
    let failures = Array.zeroCreate<int> 2

    member _.Piece: Piece = piece
    member val SplitPoint: float voption = Piece.splitPoint piece
    member val Overhang: float = if piece.IsTail then 0.0 else Piece.overhang piece

    /// The two halves, once the tree has kept them.
    member val Left: Node = null with get, set
    member val Right: Node = null with get, set

    member _.Inputs: Enclosures =
        if isNull inputs then
            inputs <- tables.On piece

        inputs

    /// The enclosures of a target's kernels. Those of the latest are kept for its other limit.
    member _.EnclosuresOf(target: Kernel[]) : Enclosures =
        let mutable isSame = not (isNull latest) && latest.Kernels.Length = target.Length

        for k in 0 .. target.Length - 1 do
            isSame <- isSame && obj.ReferenceEquals(latest.Kernels[k], target[k])

        if not isSame then
            latest <- Enclosures(piece, target)

        latest

    /// Like proofs follow one another in a scan, so a piece that the last ones all had to split is seldom worth testing.
    /// Splitting a piece untested proves nothing by itself, and so is always sound.
    member _.Skips(side: int) : bool =
        let skips = failures[side] >= FailuresToSkip && failures[side] % RetestPeriod <> 0

        if skips then
            failures[side] <- failures[side] + 1

        skips

    member _.Note(side: int, hasFailed: bool) : unit =
        failures[side] <- if hasFailed then failures[side] + 1 else 0

/// The pieces of one thread's proofs about some inputs, each linked to its halves.
[<Sealed>]
type internal PieceTree(tables: Tables) =
    /// The large pieces come first and save the most, so later ones need not be kept.
    let capacity = min 2000 tables.Capacity

    let nodes = Dictionary<Piece, Node>()

    let find (piece: Piece) : Node =
        match nodes.TryGetValue piece with
        | true, node -> node
        | _ ->
            let node = Node(piece, tables)

            if nodes.Count < capacity then
                nodes[piece] <- node

            node

    member _.Tables: Tables = tables
    member val Buffers: Bernstein.Buffers = Bernstein.Buffers()

    /// How many pieces its proofs have split untested.
    member val Skipped: int64 = 0L with get, set

    /// A full tree that lacks this piece was grown for other edges, and starts again.
    member _.Root(piece: Piece) : Node =
        if nodes.Count >= capacity && not (nodes.ContainsKey piece) then
            nodes.Clear()

        find piece

    /// The two pieces on either side of a node's split point, which it must have.
    member _.Halves(node: Node) : struct (Node * Node) =
        if isNull node.Left then
            let left = find { node.Piece with Hi = node.SplitPoint.Value }
            let right = find { node.Piece with Lo = node.SplitPoint.Value }

            if nodes.Count < capacity then
                node.Left <- left
                node.Right <- right

            struct (left, right)
        else
            struct (node.Left, node.Right)
