namespace Spectral.Kernels.Methods

open System
open System.Buffers
open Spectral.Kernels.Numerics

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
    }

/// The inputs of one channel as columns. An input's scale is about the largest size that its value can have, and
/// infinite if it says nothing. Its unit is negative if the input mostly is, so that entries are mostly positive.
[<Sealed>]
type internal Columns(channel: int, factors: float[], samplers: Sampler[], scales: float[], units: float[]) =
    let inverseScales = Array.map2 (fun factor scale -> abs factor / scale) factors scales
    let inverseUnits = Array.map2 (/) factors units

    /// The centres and the inverse widths, where every input is a Cauchy kernel that counts. Such bands can be very long.
    let peaks: (float[] * float[]) option =
        let found =
            samplers
            |> Array.choose (function
                | Sampler.Cauchy(center, inverseWidth) -> Some(center, inverseWidth)
                | _ -> None)

        if found.Length = samplers.Length && found.Length >= Vectors.Width && inverseScales |> Array.forall (fun x -> x > 0.0) then
            Some(Array.unzip found)
        else
            None

    /// Fills in the inputs' values over exp(shift), and returns the shift: the logarithm that goes with the largest.
    let sample (energy: float) (column: float[]) : float =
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

        for i in 0 .. count - 1 do
            if logs[i] <> shift then
                column[i] <- Scaled(column[i], logs[i]).Over shift

        ArrayPool<float>.Shared.Return logs
        shift

    member _.Channel: int = channel
    member _.Count: int = samplers.Length
    member _.Scales: float[] = scales
    member _.Units: float[] = units

    member _.With(scales: float[], units: float[]) : Columns =
        Columns(channel, factors, samplers, scales, units)

    /// What a unit weight at this energy adds to a row.
    member _.Input(i: int, energy: float) : Scaled =
        let value = Sampler.at energy samplers[i]
        Scaled((if factors[i] = 0.0 then 0.0 else factors[i] * value.Mantissa), value.Log)

    member _.Entry(i: int, energy: float, norm: Scaled) : float =
        if norm.Mantissa = 0.0 || inverseUnits[i] = 0.0 then
            0.0
        else
            (Sampler.at energy samplers[i]).Over norm.Log * inverseUnits[i] / norm.Mantissa

    /// The norm is the largest input over its scale.
    member _.At(energy: float) : Atom =
        let count = samplers.Length
        let column = GC.AllocateUninitializedArray<float> count

        let shift =
            match peaks with
            | Some(centers, inverseWidths) ->
                Sampler.cauchyAt energy centers inverseWidths column
                0.0
            | None -> sample energy column

        let largest = Vectors.largestProduct count column inverseScales
        Vectors.multiply count (if largest > 0.0 then 1.0 / largest else 0.0) inverseUnits column

        { Channel = channel
          Energy = energy
          Norm = Scaled(largest, shift)
          Column = column }
