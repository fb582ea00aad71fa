/// Matches a linear method to the data, and does the work that all targets share.
module internal Spectral.Kernels.Methods.Linear.Proposers

open System
open Spectral.Kernels
open Spectral.Kernels.Transforms

/// The most inputs of a singular value decomposition, whose time grows with their cube.
[<Literal>]
let private MostColumns = 2000

/// A weight on an input with an infinite limit would make an end infinite.
let private limitedRows (data: Data) : int[] =
    [| 0 .. data.Blocks.Count - 1 |]
    |> Array.filter (fun i -> Double.IsFinite(data.Blocks.Upper[i] - data.Blocks.Lower[i]))

let private onMesh (method: Method) (data: Data) (rows: int[]) (build: Mesh -> 'T) : Result<'T, string> =
    if rows.Length > MostColumns then
        Error
            $"The method {method} takes at most {MostColumns} inputs, and there are {rows.Length}. Use one input width, or the method sip."
    else
        match Mesh.ofInputs 0.0 data rows with
        | { Rows = [||] } ->
            Error $"The method {method} needs inputs whose squares have an integral. State a finite support."
        | mesh -> Ok(build mesh)

let private ofTarget (path: Kernel -> RegulatorPath) : Proposer =
    fun request -> Ok [ path request.Target ]

let private fromCorrelator (method: Method) (data: Data) (times: Tabulation.Nodes) : Result<Proposer, string> =
    let first = times.Rows[0]

    match method.Kind, Chebyshev.spacing times with
    | MethodKind.Hlt alpha, _ ->
        onMesh method data times.Rows id |> Result.bind (Hlt.proposer method.Tuning alpha data first)
    | MethodKind.BackusGilbert, _ ->
        onMesh method data times.Rows (fun mesh ->
            let about = LeastSquares.backusGilbert data first mesh

            fun request ->
                match Shape.ofKernel request.Target, request.At with
                | Shape.Smearing(_, center, _), _
                | _, Some center -> Ok [ about center ]
                | _, None -> Error "The method backus-gilbert makes a peak at x, so it needs a value for x.")
    | _, Some step -> Ok(ofTarget (Chebyshev.path data times step))
    | _, None -> Error "The method chebyshev needs two or more evenly spaced times. Use the method hlt or sip."

let private given (data: Data) (count: int) (rows: float[][]) : Result<Proposer, string> =
    match rows |> Array.tryFindIndex (fun row -> row.Length <> data.Inputs.Count) with
    | Some row ->
        Error $"Row {row + 1} has {rows[row].Length} coefficients, but the data have {data.Inputs.Count} inputs."
    | None when rows.Length <> count -> Error $"There are {rows.Length} rows of coefficients for {count} targets."
    | None -> Ok(fun request -> Ok [ RegulatorPath.unregulated None rows[request.Row] ])

/// The proposer for a scan of so many rows, or why the method does not suit the data.
let prepare (method: Method) (data: Data) (count: int) : Result<Proposer, string> =
    let rows = limitedRows data
    let nodeSets = Tabulation.nodeSets (rows |> Seq.map (fun row -> row, data.Inputs[row]))

    match method.Kind with
    | MethodKind.Given coefficients -> given data count coefficients
    | MethodKind.Sip -> Error "The method sip has nothing to tune. Compare routes to see its scan over input widths."
    | _ when rows.Length = 0 -> Error $"The method {method} needs inputs with two finite limits. Use the method sip."
    | MethodKind.Rk -> Ok(fun request -> Transitions.rk data.Inputs.Count nodeSets request.Target)
    | MethodKind.Along transform ->
        Ok(fun request -> Transitions.along data.Inputs.Count nodeSets transform (defaultArg request.At 0.0))
    | MethodKind.Tikhonov -> onMesh method data rows (LeastSquares.tikhonov data >> ofTarget)
    | MethodKind.Svd -> onMesh method data rows (LeastSquares.svd data >> ofTarget)
    | MethodKind.Fourier cutoff ->
        match nodeSets |> List.filter (fun nodes -> nodes.Basis.IsCenters && nodes.Rows.Length > 1) with
        | [] ->
            Error
                "The method fourier needs Cauchy or Gaussian inputs of one width at several centres. Use the method sip, tikhonov or svd, or for a correlator hlt."
        | bands -> Ok(fun request -> Ok(Transitions.fourier data cutoff bands request.Target))
    | MethodKind.Hlt _
    | MethodKind.BackusGilbert
    | MethodKind.Chebyshev ->
        match nodeSets |> List.tryFind _.Basis.IsTimes with
        | Some times -> fromCorrelator method data times
        | None ->
            Error
                $"The method {method} needs a correlator, and these data are a band. Use the method sip, rk, tikhonov, svd or fourier."

/// Why a linear method cannot take these data, where their shape alone shows it.
let unsuited (method: Method) (data: Data) : string option =
    let isCount = method.Kind.IsSvd || method.Kind.IsChebyshev

    match Seq.tryLast method.Regulators with
    | _ when not data.IsOneInterval ->
        Some
            $"The method {method} works on one interval that starts at a finite energy, with no matrix, oscillating part, second data set, assumption or band beside the data. Use the method sip."
    | _ when method.Tuning.IsStability && not method.Kind.IsHlt ->
        Some $"The stability analysis belongs to the method hlt, not to {method}."
    | _ when method.Tuning.IsStability && (data.Blocks.Correlated = 0 || data.Holdout.IsSome) ->
        Some "The stability analysis needs a covariance and joint intervals, not hard limits or single intervals."
    | Some most when isCount && most > float data.Inputs.Count ->
        Some
            $"The regulator of {method} is at most the number of inputs, {data.Inputs.Count}, but is {Expression.printNumber most}."
    | _ -> None
