/// The methods that minimise a quadratic form: each is a filter on singular values.
module internal Spectral.Kernels.Methods.Linear.LeastSquares

open Spectral.Kernels
open Spectral.Kernels.Numerics
open Spectral.Kernels.Transforms

/// With the penalty gᵀNg and N = LLᵀ, z = Lᵀg has the penalty ‖z‖², and multiplies the columns of AL⁻ᵀ.
[<NoEquality; NoComparison>]
type private Whitened = { Columns: float[][]; Weights: float[] -> float[] }

let private plain (data: Data) (mesh: Mesh) : Whitened =
    { Columns = mesh.Columns
      Weights = Tabulation.spreadOver data.Inputs.Count mesh.Rows }

/// N is the covariance over the square of the first value. A box counts as independent errors of its half-widths.
let private byNoise (data: Data) (first: int) (mesh: Mesh) : Whitened =
    let own = Blocks.subset mesh.Rows data.Blocks

    let variance (i: int) =
        pown (max (0.5 * (own.Upper[i] - own.Lower[i])) (1e-15 * abs own.Upper[i] + 1e-150)) 2

    let independent () =
        Array.init own.Count (fun i -> Array.init own.Count (fun j -> if i = j then variance i else 0.0))

    let size = 0.5 * abs (data.Blocks.Lower[first] + data.Blocks.Upper[first])

    let errors, factor =
        (if own.Correlated > 0 then own else Blocks.ellipsoid own.Lower (independent ()) 1.0).Whitening.Value

    let overErrors (v: float[]) =
        Array.map2 (fun x error -> x * (if size > 0.0 then size else errors[0]) / error) v errors

    { Columns = Array.transpose mesh.Columns |> Array.map (overErrors >> Cholesky.whiten factor) |> Array.transpose
      Weights = Cholesky.whitenTransposed factor >> overErrors >> Tabulation.spreadOver data.Inputs.Count mesh.Rows }

/// The regulator does nothing more above the largest squared singular value or below the least.
let private damping (system: SingularSystem) (weights: float -> float[]) : RegulatorPath =
    let squares =
        if system.Values.Length = 0 then
            [| 1.0 |]
        else
            system.Values |> Array.map (fun s -> s * s)

    { InputWidth = None
      Settings =
        [| for power in ceil (log10 squares[0]) + 2.0 .. -0.5 .. log10 (Array.last squares) - 1.0 -> 10.0 ** power |]
      IsContinuous = true
      Weights = weights
      Analysis = None }

let private ridge (mesh: Mesh) (whitened: Whitened) : Kernel -> RegulatorPath =
    let system = SingularSystem.ofColumns whitened.Columns

    fun target ->
        let shares = Matrix.times system.Left (Mesh.ofTarget mesh target)

        damping system (fun xi ->
            Array.map2 (fun s share -> share * s / (s * s + xi)) system.Values shares
            |> Matrix.transposeTimes mesh.Rows.Length system.Right
            |> whitened.Weights)

let tikhonov (data: Data) (mesh: Mesh) : Kernel -> RegulatorPath = ridge mesh (plain data mesh)

/// The first input is that of the earliest time.
let hlt (data: Data) (first: int) (mesh: Mesh) : Kernel -> RegulatorPath = ridge mesh (byNoise data first mesh)

let svd (data: Data) (mesh: Mesh) : Kernel -> RegulatorPath =
    let system = SingularSystem.ofColumns mesh.Columns

    fun target ->
        let solution = Array.map2 (/) (Matrix.times system.Left (Mesh.ofTarget mesh target)) system.Values

        RegulatorPath.counting solution.Length (fun n ->
            Matrix.transposeTimes mesh.Rows.Length system.Right (Array.take n solution)
            |> (plain data mesh).Weights)

/// With W the matrix of ∫(ω − x)²φφ and r the inputs' integrals, z is (W + ξ)⁻¹r, scaled to r·z = 1.
let backusGilbert (data: Data) (first: int) (mesh: Mesh) : float -> RegulatorPath =
    let whitened = byNoise data first mesh
    let areas = Matrix.times whitened.Columns mesh.Roots
    let count = areas.Length

    fun center ->
        let spread = Array.map2 (fun energy value -> (energy - center) * value) mesh.Energies
        let system = SingularSystem.ofColumns (Array.map spread whitened.Columns)
        let shares = Matrix.times system.Right areas

        damping system (fun xi ->
            let z =
                Array.map2 (fun s share -> share / (s * s + xi)) system.Values shares
                |> Matrix.transposeTimes count system.Right

            let area = Vectors.dot count areas z
            whitened.Weights(z |> Array.map (fun x -> x / area)))
