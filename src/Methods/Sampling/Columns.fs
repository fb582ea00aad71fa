namespace Spectral.Kernels.Methods

open System
open System.Buffers
open Spectral.Kernels.Numerics

/// A matrix channel at one energy: the norm of each operator, and each row's input over its unit and over the geometric
/// mean of the norms of its two operators.
[<NoEquality; NoComparison>]
type internal Frame = { At: float; Norms: Scaled[]; Entries: float[] }

/// An atom of a matrix has the weight vvᵀ, where each entry of v is that of a unit vector over the root of its norm.
[<NoEquality; NoComparison>]
type internal Direction = { Frame: Frame; Unit: float[] }

/// One energy of a spectrum. Its weight is counted in units of 1/Norm, about the most that the data allow there, so
/// that weights and entries are at most of order one however small the kernels are.
[<NoEquality; NoComparison>]
type internal Atom =
    {
        Channel: int
        /// In the channel's own variable.
        Energy: float
        Norm: Scaled
        /// Each input's value over its unit and over Norm.
        Column: float[]
        /// None for an atom of a scalar channel, or of one operator alone.
        Direction: Direction option
    }

/// Inputs of one kind, which can be sampled four at a time.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type private Family =
    | Cauchy of centers: float[] * inverseWidths: float[]
    | Decays of times: float[] * lags: float[] option
    | Mixed

/// The inputs of one channel as columns. An input's scale is about the largest size that its value can have, and
/// infinite if it says nothing. Its unit is negative if the input mostly is, so that entries are mostly positive.
[<Sealed>]
type internal Columns(channel: int, factors: float[], inputs: Sampler[], scales: float[], units: float[]) =
    let inverseUnits = Array.map2 (/) factors units

    /// The rows that see this channel. Only they are sampled, and the next arrays are theirs alone.
    let seeing = Array.init factors.Length id |> Array.filter (fun i -> factors[i] <> 0.0)

    let samplers, ownInverseUnits = Array.map (Array.get inputs) seeing, Array.map (Array.get inverseUnits) seeing
    let inverseScales = seeing |> Array.map (fun i -> 1.0 / scales[i])
    let logInverseScales = Array.map log inverseScales

    let family: Family =
        let allOf (parameters: Sampler -> (float * float) option) =
            let found = Array.choose parameters samplers
            if found.Length = samplers.Length then Some(Array.unzip found) else None

        match Array.tryHead samplers with
        | _ when samplers.Length < Vectors.Width || inverseScales |> Array.exists (fun x -> not (x > 0.0)) -> None
        | Some(Sampler.Cauchy _) ->
            allOf (function
                | Sampler.Cauchy(center, inverseWidth) -> Some(center, inverseWidth)
                | _ -> None)
            |> Option.map Family.Cauchy
        | Some(Sampler.Laplace _) ->
            allOf (function
                | Sampler.Laplace time -> Some(time, 0.0)
                | _ -> None)
            |> Option.map (fun (times, _) -> Family.Decays(times, None))
        | _ ->
            allOf (function
                | Sampler.Periodic(time, lag) -> Some(time, lag)
                | _ -> None)
            |> Option.map (fun (times, lags) -> Family.Decays(times, Some lags))
        |> Option.defaultValue Family.Mixed

    /// The logarithm of the decay that is largest over its scale.
    let leadingDecay (energy: float) (times: float[]) : float =
        let mutable top, lead = -infinity, 0

        for i in 0 .. times.Length - 1 do
            let size = logInverseScales[i] - times[i] * energy

            if size > top then
                top <- size
                lead <- i

        -times[lead] * energy

    /// Fills in the inputs' values over exp(shift), and returns the shift: the logarithm that goes with the largest.
    let sampleEach (energy: float) (column: float[]) : float =
        let count = samplers.Length
        let logs = ArrayPool<float>.Shared.Rent count
        let mutable top, shift = -infinity, 0.0

        for i in 0 .. count - 1 do
            let value = Sampler.at energy samplers[i]
            let relative = abs value.Mantissa * inverseScales[i]
            // The binary exponent is logarithm enough to choose a shift.
            let size = value.Log + 0.7 * float (int (BitConverter.DoubleToInt64Bits relative >>> 52) - 1023)
            column[i] <- if abs value.Mantissa > 0.0 && inverseScales[i] > 0.0 then value.Mantissa else 0.0
            logs[i] <- value.Log

            if size > top && relative > 0.0 then
                top <- size
                shift <- value.Log

        Exponentials.scale count logs shift column
        ArrayPool<float>.Shared.Return logs
        shift

    let sample (energy: float) (column: float[]) : float =
        match family with
        | Family.Cauchy(centers, inverseWidths) ->
            Sampler.cauchyAt energy centers inverseWidths column
            0.0
        | Family.Decays(times, lags) when energy >= 0.0 ->
            let shift = leadingDecay energy times

            if Sampler.decaysAt energy shift times lags column then
                shift
            else
                sampleEach energy column
        | _ -> sampleEach energy column

    member _.Channel: int = channel
    member _.Count: int = inputs.Length
    member _.Seen: int = seeing.Length
    member _.Sees(i: int) : bool = factors[i] <> 0.0
    member _.Scales: float[] = scales
    member _.Units: float[] = units

    member _.With(scales: float[], units: float[]) : Columns =
        Columns(channel, factors, inputs, scales, units)

    /// What a unit weight at this energy adds to a row.
    member _.Input(i: int, energy: float) : Scaled =
        let value = Sampler.at energy inputs[i]
        Scaled((if factors[i] = 0.0 then 0.0 else factors[i] * value.Mantissa), value.Log)

    member _.Entry(i: int, energy: float, norm: Scaled) : float =
        if norm.Mantissa = 0.0 || inverseUnits[i] = 0.0 then
            0.0
        else
            (Sampler.at energy inputs[i]).Over norm.Log * inverseUnits[i] / norm.Mantissa

    member columns.At(energy: float) : Atom =
        columns.Into(GC.AllocateUninitializedArray<float> inputs.Length, energy)

    /// The atom takes over the array. Its norm is the largest input over its scale.
    member _.Into(column: float[], energy: float) : Atom =
        let count = samplers.Length
        let values = if count = column.Length then column else Array.zeroCreate count
        let shift = sample energy values
        let largest = Vectors.largestProduct count values inverseScales
        Vectors.multiply count (if largest > 0.0 then 1.0 / largest else 0.0) ownInverseUnits values

        if count < column.Length then
            Array.Clear column
            Array.iter2 (fun row value -> column[row] <- value) seeing values

        { Channel = channel
          Energy = energy
          Norm = Scaled(largest, shift)
          Column = column
          Direction = None }

/// Makes one thread's atoms. A scan uses each for a target or two, so their columns are written over, and stay in the cache.
[<Sealed>]
type internal AtomSource(columns: Columns) =
    /// Atoms beyond this many are left to the garbage collector.
    let mostTracked = 64

    let made = ResizeArray<Atom>()
    let spare = ResizeArray<float[]>()

    let takeSpare () : float[] =
        let column = spare[spare.Count - 1]
        spare.RemoveAt(spare.Count - 1)
        column

    member _.At(energy: float) : Atom =
        let atom = if spare.Count > 0 then columns.Into(takeSpare (), energy) else columns.At energy

        if made.Count < mostTracked then
            made.Add atom

        atom

    /// Takes back every atom that is in neither list. No other may be used again.
    member _.KeepOnly(first: ResizeArray<Atom>, second: ResizeArray<Atom>) : unit =
        let holds (atoms: ResizeArray<Atom>) (atom: Atom) =
            let mutable j = 0

            while j < atoms.Count && not (obj.ReferenceEquals(atoms[j], atom)) do
                j <- j + 1

            j < atoms.Count

        for k = made.Count - 1 downto 0 do
            if not (holds first made[k] || holds second made[k]) then
                spare.Add made[k].Column
                made[k] <- made[made.Count - 1]
                made.RemoveAt(made.Count - 1)
