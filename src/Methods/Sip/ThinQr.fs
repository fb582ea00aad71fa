namespace Spectral.Kernels.Methods

open System
open System.Runtime.CompilerServices
open System.Runtime.Intrinsics
open Spectral.Kernels.Numerics

/// The entries of a vector from Start up to Stop, outside which it is zero.
[<Struct; NoEquality; NoComparison>]
type internal Extent = { Start: int; Stop: int }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Extent =
    let ofVector (values: float[]) : Extent =
        match values.AsSpan().IndexOfAnyExcept 0.0 with
        | -1 -> { Start = 0; Stop = 0 }
        | first -> { Start = first; Stop = values.AsSpan().LastIndexOfAnyExcept 0.0 + 1 }

    let hull (a: Extent) (b: Extent) : Extent =
        { Start = min a.Start b.Start; Stop = max a.Stop b.Stop }

    let overlap (a: Extent) (b: Extent) : bool = a.Start < b.Stop && b.Start < a.Stop

    [<MethodImpl(Vectors.AtOnce)>]
    let dot (extent: Extent) (a: float[]) (b: float[]) : float =
        Vectors.require extent.Stop a b
        let mutable first, second = Vector256<float>.Zero, Vector256<float>.Zero
        let mutable i, rest = extent.Start, 0.0

        while i + 2 * Vectors.Width <= extent.Stop do
            first <- first + Vectors.load a i * Vectors.load b i
            second <- second + Vectors.load a (i + Vectors.Width) * Vectors.load b (i + Vectors.Width)
            i <- i + 2 * Vectors.Width

        for j in i .. extent.Stop - 1 do
            rest <- rest + a[j] * b[j]

        Vectors.total (first + second) + rest

    /// sum ← sum + weight·values.
    [<MethodImpl(Vectors.AtOnce)>]
    let addScaled (extent: Extent) (weight: float) (values: float[]) (sum: float[]) : unit =
        Vectors.require extent.Stop values sum
        let mutable i = extent.Start

        while i + Vectors.Width <= extent.Stop do
            Vectors.store sum i (Vectors.load sum i + Vector256.Create weight * Vectors.load values i)
            i <- i + Vectors.Width

        for j in i .. extent.Stop - 1 do
            sum[j] <- sum[j] + weight * values[j]

/// A = QR with only as many columns of Q as A has, for a tall A. They come from Gram and Schmidt's method, applied twice.
/// Columns that share no row never mix, so independent ensembles cost little more together than apart.
[<Sealed>]
type internal ThinQr() =
    let q, extents, r = ResizeArray<float[]>(), ResizeArray<Extent>(), ResizeArray<float[]>()

    /// The direction of the part that the columns did not span, of the vector that was rotated last.
    let mutable outside: float[] = [||]

    /// Gives Qᵀv and then the length of the rest of v, with that rest as a unit vector.
    let split (v: float[]) : float[] * float[] * Extent =
        let parts, rest = Array.zeroCreate<float> (q.Count + 1), Array.copy v
        let mutable extent = Extent.ofVector v

        for _ in 1..2 do
            for j in 0 .. q.Count - 1 do
                if Extent.overlap extent extents[j] then
                    let part = Extent.dot extents[j] q[j] rest
                    Extent.addScaled extents[j] -part q[j] rest
                    parts[j] <- parts[j] + part
                    extent <- Extent.hull extent extents[j]

        let length = sqrt (Extent.dot extent rest rest)
        parts[q.Count] <- length

        for i in extent.Start .. (if length > 0.0 then extent.Stop - 1 else -1) do
            rest[i] <- rest[i] / length

        parts, rest, extent

    /// Clears the entry of R below the diagonal in this column. Where the one above it is zero, that is a swap.
    let eliminate (j: int) (columns: int) : unit =
        let a, b = r[j][j], r[j + 1][j]

        let swap (list: ResizeArray<'T>) =
            let upper = list[j]
            list[j] <- list[j + 1]
            list[j + 1] <- upper

        if a = 0.0 then
            swap q
            swap r
            swap extents
        elif b <> 0.0 then
            let length = Double.Hypot(a, b)
            Vectors.rotate q[j].Length (a / length) (b / length) q[j] q[j + 1]
            Vectors.rotate columns (a / length) (b / length) r[j] r[j + 1]
            r[j + 1][j] <- 0.0
            extents[j] <- Extent.hull extents[j] extents[j + 1]
            extents[j + 1] <- extents[j]

    interface IFactors with
        member _.Reset(_) =
            q.Clear()
            extents.Clear()
            r.Clear()

        member _.AddColumn(column) =
            let parts, rest, extent = split column
            q.Add rest
            extents.Add extent
            r.Add(Array.zeroCreate (2 * q.Count))

            for i in 0 .. q.Count - 1 do
                if r[i].Length < q.Count then
                    r[i] <- Array.append r[i] (Array.zeroCreate q.Count)

                r[i][q.Count - 1] <- parts[i]

        member _.RemoveColumn(index) =
            let last = q.Count - 1

            for row in r do
                Array.Copy(row, index + 1, row, index, last - index)

            for j in index .. last - 1 do
                eliminate j last

            q.RemoveAt last
            extents.RemoveAt last
            r.RemoveAt last

        member _.R(row, column) = r[row][column]

        member _.Rotated(v) =
            let parts, rest, _ = split v
            outside <- rest
            parts

        member _.Unrotated(v) =
            let sum = Array.zeroCreate<float> outside.Length
            Vectors.addScaled sum.Length v[q.Count] outside sum

            for j in 0 .. q.Count - 1 do
                Extent.addScaled extents[j] v[j] q[j] sum

            sum

        member _.Solve(size, v) =
            for i in size - 1 .. -1 .. 0 do
                v[i] <- (v[i] - Extent.dot { Start = i + 1; Stop = size } r[i] v) / r[i][i]

            v

        member _.SolveTransposed(size, v) =
            for i in 0 .. size - 1 do
                v[i] <- v[i] / r[i][i]
                Extent.addScaled { Start = i + 1; Stop = size } -v[i] r[i] v

            v
