namespace Spectral.Kernels.Methods

open System
open System.Runtime.CompilerServices
open System.Runtime.Intrinsics
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// A kernel ready for quick evaluation: the common ones in closed form, any other through its term.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Sampler =
    | Gaussian of center: float * inverseWidth: float
    | Cauchy of center: float * inverseWidth: float
    | Laplace of time: float
    | Periodic of time: float * lag: float
    | Fermion of time: float * period: float
    | General of Term

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Sampler =
    [<Literal>]
    let private InverseRootTwoPi = 0.3989422804014327

    [<Literal>]
    let private InversePi = 0.3183098861837907

    /// exp of minus this is lost in the rounding of 1.
    [<Literal>]
    let private Faded = 40.0

    let ofKernel (kernel: Kernel) : Sampler =
        match kernel.Expression with
        | Expression.Call(name, [ Expression.Number a; Expression.Number b ]) ->
            match name with
            | Name.Gaussian -> Sampler.Gaussian(a, 1.0 / b)
            | Name.Cauchy -> Sampler.Cauchy(a, 1.0 / b)
            | Name.Laplace -> Sampler.Periodic(min a (b - a), abs (b - 2.0 * a))
            | Name.Fermion -> Sampler.Fermion(a, b)
            | _ -> Sampler.General kernel.Term
        | Expression.Reflection(Expression.Call(Name.Fermion, [ Expression.Number time; Expression.Number period ])) ->
            Sampler.Fermion(period - time, period)
        | Expression.Call(Name.Laplace, [ Expression.Number time ]) -> Sampler.Laplace time
        | _ -> Sampler.General kernel.Term

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let at (energy: float) (sampler: Sampler) : Scaled =
        match sampler with
        | Sampler.Gaussian(center, inverseWidth) ->
            let z = (energy - center) * inverseWidth
            Scaled(InverseRootTwoPi * inverseWidth, Math.Max(-0.5 * z * z, -1e300))
        | Sampler.Cauchy(center, inverseWidth) ->
            let z = (energy - center) * inverseWidth
            Scaled(InversePi * inverseWidth / (1.0 + z * z), 0.0)
        | Sampler.Laplace time -> Scaled(1.0, -time * energy)
        | Sampler.Periodic(time, lag) ->
            let exponent = lag * abs energy

            Scaled(
                (if exponent > Faded then 1.0 else 1.0 + exp -exponent),
                -time * energy + Math.Max(-lag * energy, 0.0)
            )
        | Sampler.Fermion(time, period) ->
            Scaled(1.0 / (1.0 + exp (-period * abs energy)), (if energy < 0.0 then period - time else -time) * energy)
        | Sampler.General term -> Scaled.ofTerm energy term

    /// The values of four or more Cauchy kernels, as `at` gives them. The last four may repeat some of those before.
    [<MethodImpl(Vectors.AtOnce)>]
    let cauchyAt (energy: float) (centers: float[]) (inverseWidths: float[]) (values: float[]) : unit =
        let count = Math.Max(values.Length, Vectors.Width)
        Vectors.require count centers inverseWidths
        Vectors.require count values values

        for block in 0 .. (count - 1) / Vectors.Width do
            let i = Math.Min(block * Vectors.Width, count - Vectors.Width)
            let inverseWidth = Vectors.load inverseWidths i
            let z = (Vector256.Create energy - Vectors.load centers i) * inverseWidth
            Vectors.store values i (Vector256.Create InversePi * inverseWidth / (Vector256<float>.One + z * z))

    /// The values over exp(shift) of four or more Laplace kernels, at an energy that is not negative. Periodic ones have
    /// lags. False if an exponent is out of range, and the values are then of no use.
    [<MethodImpl(Vectors.AtOnce)>]
    let decaysAt (energy: float) (shift: float) (times: float[]) (lags: float[] option) (values: float[]) : bool =
        let count, rate = Math.Max(values.Length, Vectors.Width), Vector256.Create -energy
        Vectors.require count times values
        Vectors.require count (defaultArg lags times) values
        let mutable inRange = true

        for block in 0 .. (count - 1) / Vectors.Width do
            let i = Math.Min(block * Vectors.Width, count - Vectors.Width)
            let logs = Vectors.load times i * rate - Vector256.Create shift
            let forward = Exponentials.ofFour logs
            inRange <- inRange && Exponentials.inRange logs

            match lags with
            | None -> Vectors.store values i forward
            | Some lags ->
                let behind = Vectors.raised (Vector256.Create -Faded) (Vectors.load lags i * rate)
                Vectors.store values i (forward * (Vector256<float>.One + Exponentials.ofFour behind))

        inRange

    /// The kernel over a norm. Where it has no value it counts as zero.
    let over (norm: Scaled) (energy: float) (sampler: Sampler) : float =
        let value = at energy sampler

        if value.Mantissa = 0.0 || Double.IsNaN value.Mantissa then
            0.0
        else
            value.Over norm.Log / norm.Mantissa

    /// The same at many energies, each with the mantissa and the logarithm of its norm.
    [<MethodImpl(Vectors.AtOnce)>]
    let overAll (mantissas: float[], logs: float[]) (energies: float[]) (sampler: Sampler) (values: float[]) : unit =
        let count = energies.Length
        Vectors.require count values values
        Vectors.require count mantissas logs
        let mutable i = 0

        match sampler with
        | Sampler.Gaussian(center, inverseWidth)
        | Sampler.Cauchy(center, inverseWidth) when Double.IsFinite inverseWidth ->
            let isGaussian = sampler.IsGaussian
            let height = Vector256.Create((if isGaussian then InverseRootTwoPi else InversePi) * inverseWidth)

            while i + Vectors.Width <= count do
                let z = (Vectors.load energies i - Vector256.Create center) * Vector256.Create inverseWidth
                let mantissa = if isGaussian then height else height / (Vector256<float>.One + z * z)

                let log =
                    (if isGaussian then Vector256.Create -0.5 * z * z else Vector256<float>.Zero) - Vectors.load logs i

                if Vector256.EqualsAll(log, Vector256<float>.Zero) then
                    Vectors.store values i (mantissa / Vectors.load mantissas i)
                elif Exponentials.inRange log then
                    Vectors.store values i (mantissa * Exponentials.ofFour log / Vectors.load mantissas i)
                elif Vector256.LessThanAll(log, Vector256.Create Exponentials.Vanishing) then
                    Vectors.store values i (Vector256<float>.Zero / Vectors.load mantissas i)
                else
                    for g in i .. i + Vectors.Width - 1 do
                        values[g] <- over (Scaled(mantissas[g], logs[g])) energies[g] sampler

                i <- i + Vectors.Width
        | _ -> ()

        for g in i .. count - 1 do
            values[g] <- over (Scaled(mantissas[g], logs[g])) energies[g] sampler
