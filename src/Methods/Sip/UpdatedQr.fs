namespace Spectral.Kernels.Methods

open System
open Spectral.Kernels.Numerics

/// A = QR, as columns come and go.
type internal IFactors =
    /// Starts again with so many rows and no column.
    abstract Reset: rows: int -> unit

    abstract AddColumn: column: float[] -> unit
    abstract RemoveColumn: index: int -> unit
    abstract R: row: int * column: int -> float

    /// Qᵀv. Its entries past the number of columns are of the part of v that they do not span.
    abstract Rotated: v: float[] -> float[]

    /// Qv, for a v whose entries past the number of columns are a multiple of those that Rotated gave last.
    abstract Unrotated: v: float[] -> float[]

    /// R⁻¹v on the leading block of this size, in place.
    abstract Solve: size: int * v: float[] -> float[]

    /// R⁻ᵀv on the leading block of this size, in place.
    abstract SolveTransposed: size: int * v: float[] -> float[]

/// A = QR, kept up to date by rotations and reflections as rows and columns come and go. Each change costs the square of the
/// size, where MathNet.Numerics would factor afresh at its cube.
[<Sealed>]
type internal UpdatedQr() =
    let mutable capacity = 0
    let mutable rows = 0
    let mutable columns = 0
    /// The rows of Qᵀ.
    let mutable q: float[][] = [||]
    let mutable r: float[][] = [||]
    let mutable mirror: float[] = [||]
    let mutable image: float[] = [||]

    let reserve (size: int) : unit =
        if size > capacity then
            capacity <- max 8 (size + size / 2)

            let grown (old: float[][]) =
                Array.init capacity (fun i ->
                    let row = Array.zeroCreate<float> capacity

                    if i < old.Length then
                        old[i].CopyTo(row, 0)

                    row)

            q <- grown q
            r <- grown r
            mirror <- Array.zeroCreate capacity
            image <- Array.zeroCreate capacity

    /// Rotates rows i and j of both factors, so that the pair (a, b) would become (its length, 0).
    let rotate (i: int) (j: int) (a: float) (b: float) : unit =
        if b <> 0.0 then
            let squares = a * a + b * b
            let length = if squares > 1e-280 && squares < 1e280 then sqrt squares else Double.Hypot(a, b)
            Vectors.rotate rows (a / length) (b / length) q[i] q[j]
            Vectors.rotate columns (a / length) (b / length) r[i] r[j]

    let eliminate (pivot: int) (row: int) (column: int) : unit =
        rotate pivot row (r[pivot][column]) (r[row][column])
        r[row][column] <- 0.0

    /// Clears the last column below its diagonal by one Householder reflection, 1 − vvᵀ/(l·v₀) with v = x + l·e₀ and l = ±‖x‖. The
    /// earlier columns are zero in those rows, so only Qᵀ changes with it.
    let reflect (last: int) : unit =
        let rows, q, r, mirror = rows, q, r, mirror
        let mutable top, squares = 0.0, 0.0

        for i in 0 .. rows - 1 do
            mirror[i] <- if i < last then 0.0 else r[i][last]

            if abs mirror[i] > top then
                top <- abs mirror[i]

        if top > 0.0 then
            for i in last .. rows - 1 do
                mirror[i] <- mirror[i] / top
                squares <- squares + mirror[i] * mirror[i]
                r[i][last] <- 0.0

            let length = Math.CopySign(sqrt squares, mirror[last])
            r[last][last] <- -length * top
            mirror[last] <- mirror[last] + length
            let factor = -1.0 / (length * mirror[last])
            Vectors.combine rows rows mirror q image

            for i in last .. rows - 1 do
                Vectors.addScaled rows (factor * mirror[i]) image q[i]

    member _.Reset(count: int) : unit =
        reserve (count + 1)
        rows <- count
        columns <- 0

        for i in 0 .. count - 1 do
            Array.Clear q[i]
            q[i][i] <- 1.0

    member _.AddColumn(column: float[]) : unit =
        reserve (columns + 1)
        Vectors.dots rows rows q column image

        for i in 0 .. rows - 1 do
            r[i][columns] <- image[i]

        columns <- columns + 1

        if columns < rows then
            reflect (columns - 1)

    member _.RemoveColumn(index: int) : unit =
        columns <- columns - 1

        // The rows below the old last column's diagonal hold only zeros.
        for i in 0 .. min (rows - 1) columns do
            let row = r[i]

            for j in index .. columns - 1 do
                row[j] <- row[j + 1]

        for j in index .. min columns (rows - 1) - 1 do
            eliminate j (j + 1) j

    member _.AddRow(row: float[]) : unit =
        reserve (rows + 1)
        Array.Copy(row, r[rows], columns)
        Array.Clear q[rows]

        for i in 0 .. rows - 1 do
            q[i][rows] <- 0.0

        q[rows][rows] <- 1.0
        rows <- rows + 1

        for j in 0 .. min columns (rows - 1) - 1 do
            eliminate j (rows - 1) j

    /// Rotates until the first row of Qᵀ alone sees that row of A; what is left below it is triangular again.
    member _.RemoveRow(index: int) : unit =
        for i in rows - 1 .. -1 .. 1 do
            rotate (i - 1) i (q[i - 1][index]) (q[i][index])

        let spareQ, spareR = q[0], r[0]
        rows <- rows - 1

        for i in 0 .. rows - 1 do
            q[i] <- q[i + 1]
            r[i] <- r[i + 1]
            Array.Copy(q[i], index + 1, q[i], index, rows - index)

        q[rows] <- spareQ
        r[rows] <- spareR

    member _.R(row: int, column: int) : float = r[row][column]

    /// Qᵀv.
    member _.Rotated(v: float[]) : float[] =
        let result = Array.zeroCreate<float> rows
        Vectors.dots rows rows q v result
        result

    /// Qv.
    member _.Unrotated(v: float[]) : float[] =
        let result = Array.zeroCreate<float> rows
        Vectors.combine rows rows v q result
        result

    member _.Solve(size: int, v: float[]) : float[] =
        for i in size - 1 .. -1 .. 0 do
            let row = r[i]
            let mutable rest = v[i]

            for j in i + 1 .. size - 1 do
                rest <- rest - row[j] * v[j]

            v[i] <- rest / row[i]

        v

    member _.SolveTransposed(size: int, v: float[]) : float[] =
        for i in 0 .. size - 1 do
            let row = r[i]
            let solved = v[i] / row[i]
            v[i] <- solved

            for j in i + 1 .. size - 1 do
                v[j] <- v[j] - row[j] * solved

        v

    interface IFactors with
        member qr.Reset(count) = qr.Reset count
        member qr.AddColumn(column) = qr.AddColumn column
        member qr.RemoveColumn(index) = qr.RemoveColumn index
        member qr.R(row, column) = qr.R(row, column)
        member qr.Rotated(v) = qr.Rotated v
        member qr.Unrotated(v) = qr.Unrotated v
        member qr.Solve(size, v) = qr.Solve(size, v)
        member qr.SolveTransposed(size, v) = qr.SolveTransposed(size, v)
