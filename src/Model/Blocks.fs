namespace Spectral.Kernels

open Spectral.Kernels.Numerics

/// The region of the values ρ[φᵢ]: an ellipsoid on the first rows, and a box on the rest. Either may have no rows.
[<NoEquality; NoComparison>]
type internal Blocks =
    {
        /// The limits of every row. On a row of the ellipsoid both are its centre.
        Lower: float[]
        Upper: float[]
        /// Of the ellipsoid's rows alone, and positive definite.
        Covariance: float[][]
        Chi2: float
        /// The errors, and the Cholesky factor of the correlation matrix.
        Whitening: Lazy<float[] * float[][]>
    }

    member blocks.Count: int = blocks.Lower.Length

    /// How many rows the ellipsoid has.
    member blocks.Correlated: int = blocks.Covariance.Length

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Blocks =
    let private create (lower: float[]) (upper: float[]) (covariance: float[][]) (chi2: float) : Blocks =
        let whitening () =
            let errors = covariance |> Array.mapi (fun i row -> sqrt row[i])
            errors, (Cholesky.tryFactor 0.0 errors covariance).Value

        { Lower = lower
          Upper = upper
          Covariance = covariance
          Chi2 = chi2
          Whitening = lazy (whitening ()) }

    let box (lower: float[]) (upper: float[]) : Blocks = create lower upper [||] 0.0

    let ellipsoid (values: float[]) (covariance: float[][]) (chi2: float) : Blocks =
        create values values covariance chi2

    /// The rows of a box after these.
    let append (blocks: Blocks) (box: Blocks) : Blocks =
        { blocks with
            Lower = Array.append blocks.Lower box.Lower
            Upper = Array.append blocks.Upper box.Upper }

    /// Independent regions of one kind, one after another. Ellipsoids become one, of this size.
    let independent (chi2: float) (all: Blocks[]) : Blocks =
        let count, starts =
            Array.sumBy (fun (own: Blocks) -> own.Correlated) all, Array.scan (+) 0 (all |> Array.map _.Count)

        let padded (start: int) (row: float[]) =
            let whole = Array.zeroCreate<float> count
            row.CopyTo(whole, start)
            whole

        let covariance = all |> Array.mapi (fun k own -> Array.map (padded starts[k]) own.Covariance) |> Array.concat

        create
            (all |> Array.collect _.Lower)
            (all |> Array.collect _.Upper)
            covariance
            (if count = 0 then 0.0 else chi2)

    /// These rows alone. Those of the ellipsoid must come first.
    let subset (rows: int[]) (blocks: Blocks) : Blocks =
        let correlated = rows |> Array.filter (fun i -> i < blocks.Correlated)

        let covariance = correlated |> Array.map (fun i -> Array.map (Array.get blocks.Covariance[i]) correlated)

        create
            (Array.map (Array.get blocks.Lower) rows)
            (Array.map (Array.get blocks.Upper) rows)
            covariance
            blocks.Chi2

    /// How far the ellipsoid reaches from its centre along one row, in plain doubles. Zero on the box.
    let radius (blocks: Blocks) (i: int) : float =
        if i < blocks.Correlated then sqrt (blocks.Chi2 * blocks.Covariance[i][i]) else 0.0
