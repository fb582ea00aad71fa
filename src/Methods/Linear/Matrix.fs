/// Products with a matrix that is stored as its rows.
module internal Spectral.Kernels.Methods.Linear.Matrix

open Spectral.Kernels.Numerics

/// Av.
let times (rows: float[][]) (v: float[]) : float[] =
    rows |> Array.map (Vectors.dot v.Length v)

/// Aᵀv, over as many rows as v has entries. Each row has the given length.
let transposeTimes (length: int) (rows: float[][]) (v: float[]) : float[] =
    let sum = Array.zeroCreate<float> length
    v |> Array.iteri (fun k weight -> Vectors.addScaled length weight rows[k] sum)
    sum
