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
                (if exponent > 40.0 then 1.0 else 1.0 + exp -exponent),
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
