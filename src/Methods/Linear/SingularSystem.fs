namespace Spectral.Kernels.Methods.Linear

open System
open Spectral.Kernels.Numerics

/// A = Σ Values[k]·Left[k]·Right[k]ᵀ, by falling singular value, without the directions that are lost in rounding.
[<NoEquality; NoComparison>]
type internal SingularSystem = { Values: float[]; Left: float[][]; Right: float[][] }

/// A pivoted QR factorisation, then Jacobi rotations of R's rows. Unlike a bidiagonalisation this keeps the small
/// singular values of columns that differ in size by many orders, as a whitened correlator's do, and it stops at the
/// numerical rank.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal SingularSystem =
    /// A column, or an overlap of two, of which no more than this share is left is lost in rounding.
    [<Literal>]
    let private Rounding = 1e-14

    let private norm (v: float[]) : float = sqrt (Vectors.dot v.Length v v)

    let private normalised (v: float[]) : float[] =
        let size = norm v
        v |> Array.map (fun x -> x / size)

    /// The columns of Q and the rows of R, by Gram and Schmidt's method with each pivot orthogonalised twice.
    let private pivoted (columns: float[][]) : float[][] * float[][] =
        let left = Array.map Array.copy columns
        let sizes = Array.map norm left
        let floors = sizes |> Array.map (fun size -> max 1e-140 (Rounding * size))
        let q, r = ResizeArray<float[]>(), ResizeArray<float[]>()
        let mutable live = List.filter (fun i -> sizes[i] > floors[i]) [ 0 .. columns.Length - 1 ]

        let remove (direction: float[]) (row: float[]) (i: int) =
            let share = Vectors.dot direction.Length direction left[i]
            Vectors.addScaled direction.Length -share direction left[i]
            row[i] <- row[i] + share

        while not live.IsEmpty do
            let pivot = List.maxBy (Array.get sizes) live

            for k in 0 .. q.Count - 1 do
                remove q[k] r[k] pivot

            if norm left[pivot] > floors[pivot] then
                q.Add(normalised left[pivot])
                r.Add(Array.zeroCreate columns.Length)

                for i in live do
                    remove q[q.Count - 1] r[r.Count - 1] i
                    sizes[i] <- norm left[i]

            live <- live |> List.filter (fun i -> i <> pivot && sizes[i] > floors[i])

        q.ToArray(), r.ToArray()

    /// Makes the rows orthogonal in place, and returns the rows of the rotation that did it.
    let private orthogonalise (rows: float[][]) : float[][] =
        let count = rows.Length
        let turns = Array.init count (fun k -> Array.init count (fun j -> if j = k then 1.0 else 0.0))
        let mutable sweeps, turned = 0, true

        while turned && sweeps < 40 do
            let squares = rows |> Array.map (fun row -> Vectors.dot row.Length row row)
            turned <- false
            sweeps <- sweeps + 1

            for j in 0 .. count - 2 do
                for k in j + 1 .. count - 1 do
                    let overlap = Vectors.dot rows[j].Length rows[j] rows[k]

                    if abs overlap > Rounding * sqrt squares[j] * sqrt squares[k] then
                        let cotangent = 0.5 * (squares[j] - squares[k]) / overlap
                        let tangent = Math.CopySign(1.0, cotangent) / (abs cotangent + Double.Hypot(1.0, cotangent))
                        let cosine = 1.0 / sqrt (1.0 + tangent * tangent)
                        Vectors.rotate rows[j].Length cosine (cosine * tangent) rows[j] rows[k]
                        Vectors.rotate count cosine (cosine * tangent) turns[j] turns[k]
                        squares[j] <- abs (squares[j] + tangent * overlap)
                        squares[k] <- abs (squares[k] - tangent * overlap)
                        turned <- true

        turns

    let ofColumns (columns: float[][]) : SingularSystem =
        let q, r = pivoted columns
        let turns = orthogonalise r
        let order = [| 0 .. r.Length - 1 |] |> Array.sortBy (fun k -> -norm r[k])

        { Values = order |> Array.map (fun k -> norm r[k])
          Left = order |> Array.map (fun k -> Matrix.transposeTimes columns[0].Length q turns[k])
          Right = order |> Array.map (fun k -> normalised r[k]) }
