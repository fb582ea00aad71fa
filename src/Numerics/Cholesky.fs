/// The Cholesky factor of a correlation matrix, and the proof that a covariance is positive definite.
module internal Spectral.Kernels.Numerics.Cholesky

/// The rows of L with LLᵀ = R − shift·1, where R is the covariance scaled by the errors; None if a pivot is not positive.
let tryFactor (shift: float) (errors: float[]) (covariance: float[][]) : float[][] option =
    let n = errors.Length
    let rows = Array.init n (fun i -> Array.zeroCreate<float> (i + 1))
    let mutable i = 0
    let mutable positive = true

    while positive && i < n do
        let row = rows[i]

        for j in 0 .. i - 1 do
            row[j] <- (covariance[i][j] / errors[i] / errors[j] - Vectors.dot j row rows[j]) / rows[j][j]

        let pivot = covariance[i][i] / errors[i] / errors[i] - shift - Vectors.dot i row row
        row[i] <- sqrt pivot
        positive <- pivot > 0.0
        i <- i + 1

    if positive then Some rows else None

/// A factorisation that completes in doubles is exact for a matrix whose entries differ by at most (n + 1)u
/// (Higham, Accuracy and Stability of Numerical Algorithms, theorem 10.5), and forming R − shift·1 adds 3u.
/// An n by n difference of that size moves no eigenvalue by as much as the shift, so R has none at or below zero.
let provesPositive (errors: float[]) (covariance: float[][]) : bool =
    let n = float errors.Length
    (tryFactor (2.0 * n * (n + 4.0) * Round.Unit) errors covariance).IsSome

/// L⁻¹v, in place.
let whiten (factor: float[][]) (v: float[]) : float[] =
    for i in 0 .. v.Length - 1 do
        v[i] <- (v[i] - Vectors.dot i factor[i] v) / factor[i][i]

    v

/// L⁻ᵀv, in place.
let whitenTransposed (factor: float[][]) (v: float[]) : float[] =
    for i in v.Length - 1 .. -1 .. 0 do
        v[i] <- v[i] / factor[i][i]
        Vectors.addScaled i -v[i] factor[i] v

    v
