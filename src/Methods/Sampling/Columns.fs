namespace Spectral.Kernels.Methods

open System
open System.Buffers
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// One energy of a spectrum. Its weight is counted in units of 1/Norm, about the most that the data allow there, so
/// that weights and entries are at most of order one however small the kernels are.
[<NoEquality; NoComparison>]
type internal Atom =
    {
        Energy: float
        Norm: Scaled
        /// Each input's value over its unit and over Norm.
        Column: float[]
    }

/// The inputs as columns. An input's scale is about the largest value that it can have, and infinite if it says nothing.
[<Sealed>]
type internal Columns(samplers: Sampler[], scales: float[], units: float[], hasUpperLimit: int -> bool) =
    let inverseScales = Array.map (fun scale -> 1.0 / scale) scales
    let inverseUnits = Array.map (fun unit -> 1.0 / unit) units

    member _.Count: int = samplers.Length
    member _.Scales: float[] = scales
    member _.Units: float[] = units
    member _.HasUpperLimit(i: int) : bool = hasUpperLimit i

    member _.With(units: float[], hasUpperLimit: int -> bool) : Columns =
        Columns(samplers, scales, units, hasUpperLimit)

    member _.Entry(i: int, energy: float, norm: Scaled) : float =
        if norm.Mantissa = 0.0 || inverseUnits[i] = 0.0 then
            0.0
        else
            (Sampler.at energy samplers[i]).Over norm.Log * inverseUnits[i] / norm.Mantissa

    /// The norm is the largest input over its scale.
    member _.At(energy: float) : Atom =
        let count = samplers.Length
        let column = GC.AllocateUninitializedArray<float> count
        let logs = ArrayPool<float>.Shared.Rent count
        let mutable top, shift, largest = -infinity, 0.0, 0.0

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

        for i in 0 .. count - 1 do
            if logs[i] <> shift then
                column[i] <- Scaled(column[i], logs[i]).Over shift

            let relative = abs column[i] * inverseScales[i]

            if relative > largest then
                largest <- relative

        ArrayPool<float>.Shared.Return logs
        Vectors.multiply count (if largest > 0.0 then 1.0 / largest else 0.0) inverseUnits column
        { Energy = energy; Norm = Scaled(largest, shift); Column = column }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Columns =
    /// A rough spectrum for a band: for some of its rows, the least weight at the row's peak that meets its lower limit.
    let private roughAtoms (data: Data) (samplers: Sampler[]) (lower: float[]) : (float * float)[] =
        [| for i in 0 .. 1 + lower.Length / 256 .. lower.Length - 1 do
               if lower[i] > 0.0 then
                   let kernel = data.Inputs[i]

                   let peak =
                       data.Support.Low :: Term.edges kernel.Term @ (Features.ofKernel kernel |> List.map _.Center)
                       |> List.map (fun energy -> Math.Clamp(energy, data.Support.Low, data.Support.High))
                       |> List.maxBy (fun energy -> (Sampler.at energy samplers[i]).LogSize)

                   let weight = lower[i] / (Sampler.at peak samplers[i]).Value

                   if weight > 0.0 && weight < infinity then
                       peak, weight |]

    /// A row without a positive upper limit takes its size from the rough spectrum.
    let private bandScales (data: Data) (samplers: Sampler[]) (lower: float[]) (upper: float[]) : float[] =
        let rough = lazy (roughAtoms data samplers lower)

        let roughValue (i: int) =
            rough.Value |> Array.sumBy (fun (at, weight) -> weight * (Sampler.at at samplers[i]).Value)

        let typical =
            lazy
                (Array.append lower upper
                 |> Array.fold (fun most x -> if x < infinity then max most x else most) 1e-200)

        Array.init lower.Length (fun i ->
            if upper[i] = infinity then
                (if lower[i] > 0.0 then max lower[i] (1e-3 * roughValue i) else infinity)
            elif upper[i] = 0.0 then
                Tolerance.Negligible * typical.Value
            else
                max (abs upper[i]) Tolerance.Tiny)

    let ofData (data: Data) : Columns =
        let samplers = Array.init data.Inputs.Count (fun i -> Sampler.ofKernel data.Inputs[i])

        let blocks = data.Blocks

        let scales =
            if blocks.Correlated = 0 then
                bandScales data samplers blocks.Lower blocks.Upper
            else
                blocks.Lower
                |> Array.mapi (fun i value -> abs value + sqrt blocks.Chi2 * sqrt (blocks.Covariance[i][i]))

        Columns(samplers, scales, scales, fun i -> blocks.Upper[i] < infinity)
