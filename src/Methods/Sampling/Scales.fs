namespace Spectral.Kernels.Methods

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof

/// The sign of a row's input over all channels.
[<RequireQualifiedAccess>]
type internal InputSign =
    | Positive
    | Negative
    | Mixed

/// How the solvers measure one row.
[<NoEquality; NoComparison>]
type internal RowScale =
    {
        Sign: InputSign
        /// About the largest size that the row's value can have, with the sign that it then has. Infinite where the
        /// row says nothing.
        Scale: float
        /// The usual size of a free row's terms. A free row is one that a spectrum can move either way at no cost in
        /// the other rows, by weight far out. Its coefficient must be exactly zero, or one of those places fails.
        FreeSize: float option
    }

module internal Scales =
    /// A row that the others let reach this many times its usual size, with both signs, is free.
    [<Literal>]
    let private FreeReach = 1e9

    /// The share of a rough guess at a row's size below which its scale is not set.
    [<Literal>]
    let private GuessShare = 1e-3

    /// These kernels exist, and are positive, at every energy.
    let rec isNamed (expression: Expression) : bool =
        match expression with
        | Expression.Call((Name.Gaussian | Name.Cauchy | Name.Laplace | Name.Fermion), _) -> true
        | Expression.Reflection inner -> isNamed inner
        | _ -> false

    let private signOf (channels: Channel[]) (i: int) : InputSign =
        let takes (sign: float) (channel: Channel) =
            let input, own = channel.Inputs[i], sign * channel.Factors[i]

            if own = 0.0 || isNamed input.Expression then
                own > 0.0
            else
                let tables = Tables [| input |]
                (Prover.majorises channel.Span tables Combination.empty own tables).IsCrosses

        if not (Array.exists (takes -1.0) channels) then InputSign.Positive
        elif Array.exists (takes 1.0) channels then InputSign.Mixed
        else InputSign.Negative

    /// A rough spectrum: for some of the rows, the least weight at the row's peak that meets its lower limit.
    let private roughAtoms (channels: Channel[]) (columns: Columns[]) (lower: float[]) : (Columns * float * float)[] =
        let places (i: int) (channel: Channel, own: Columns) =
            let kernel, span = channel.Inputs[i], channel.Span

            span.Low :: Term.edges kernel.Term @ (Features.ofKernel kernel |> List.map _.Center)
            |> List.map (fun energy -> own, Math.Clamp(energy, span.Low, span.High))

        [| for i in 0 .. 1 + lower.Length / 256 .. lower.Length - 1 do
               if lower[i] > 0.0 then
                   let own, peak =
                       Seq.zip channels columns
                       |> Seq.collect (places i)
                       |> Seq.maxBy (fun (own, energy) -> own.Input(i, energy).LogSize)

                   let weight = lower[i] / abs (own.Input(i, peak).Value)

                   if weight > 0.0 && weight < infinity then
                       own, peak, weight |]

    /// The scales of the rows of one sign. A row without a limit away from zero takes its size from the rough spectrum.
    let private ofOneSign (data: Data) (columns: Columns[]) (signs: InputSign[]) : float[] =
        let blocks = data.Blocks

        let lower, upper =
            signs
            |> Array.mapi (fun i sign ->
                match sign with
                | InputSign.Positive -> blocks.Lower[i], blocks.Upper[i]
                | InputSign.Negative -> -blocks.Upper[i], -blocks.Lower[i]
                | InputSign.Mixed -> -infinity, infinity)
            |> Array.unzip

        let rough = lazy (roughAtoms data.Channels columns lower)

        let roughValue (i: int) =
            rough.Value |> Array.sumBy (fun (own, at, weight) -> weight * abs (own.Input(i, at).Value))

        let typical =
            lazy
                (Array.append lower upper
                 |> Array.fold (fun most x -> if x < infinity then max most x else most) 1e-200)

        Array.init lower.Length (fun i ->
            if upper[i] = infinity then
                (if lower[i] > 0.0 then max lower[i] (GuessShare * roughValue i) else infinity)
            elif i < blocks.Correlated then
                abs upper[i] + sqrt blocks.Chi2 * sqrt (blocks.Covariance[i][i])
            elif upper[i] = 0.0 then
                Tolerance.Negligible * typical.Value
            else
                max (abs upper[i]) Tolerance.Tiny)

    /// Whether a row has a limit on the side of this sign.
    let isLimited (blocks: Blocks) (sign: float) (i: int) : bool =
        if sign > 0.0 then blocks.Upper[i] < infinity else blocks.Lower[i] > -infinity

    /// The range of one input over the shape of another, on the far tail.
    let private overTail (channel: Channel) (reference: int) (i: int) : Interval =
        Growth.range
            (Sweep.farTail channel.Span)
            (Growth.over (Sweep.growth channel reference) (Sweep.growth channel i))

    /// For each row, the values that it takes for the most weight that the given scales allow at each energy.
    let private reachOn (scales: float[]) (channel: Channel, columns: Columns) : int -> float[] =
        let held = columns.With(scales, scales)
        let lasting = Sweep.slowest channel (fun i -> scales[i] < infinity)
        let samples = ResizeArray<float * Scaled>()
        Sweep.along channel held lasting (fun atom -> samples.Add((atom.Energy, atom.Norm)))

        fun i ->
            [| for energy, norm in samples do
                   held.Input(i, energy).Over norm.Log / norm.Mantissa

               for reference in Option.toList lasting do
                   let ratio = overTail channel reference i
                   yield! Array.filter Double.IsInfinity [| ratio.Lo; ratio.Hi |] |]
            |> Array.filter (fun value -> abs value > 0.0)

    /// A row of both signs is at most its limit plus what its part of the other sign can reach.
    let private ofBothSigns (blocks: Blocks) (i: int) (reach: float[]) : RowScale =
        let above, below = Array.fold max 0.0 reach, -(Array.fold min 0.0 reach)
        let sign, larger, smaller = if above >= below then 1.0, above, below else -1.0, below, above
        let sizes = reach |> Array.map abs |> Array.filter Double.IsFinite |> Array.sort
        let guess = if sizes.Length = 0 then Tolerance.Tiny else sizes[sizes.Length / 4]

        let limit =
            Blocks.radius blocks i
            + ([ blocks.Lower[i]; blocks.Upper[i] ]
               |> List.filter Double.IsFinite
               |> List.map abs
               |> List.fold max 0.0)

        let usual = max limit guess

        if smaller > FreeReach * usual then
            { Sign = InputSign.Mixed; Scale = infinity; FreeSize = Some usual }
        else
            let most =
                if isLimited blocks sign i || larger > FreeReach * usual then
                    min limit larger + smaller
                else
                    larger

            { Sign = InputSign.Mixed
              Scale = sign * max most (GuessShare * guess)
              FreeSize = None }

    /// Free rows that decay alike could cancel on the tails only exactly, which no rounded coefficients do.
    let private unheld (data: Data) (rows: RowScale[]) : string option =
        let free = [| 0 .. rows.Length - 1 |] |> Array.filter (fun i -> rows[i].FreeSize.IsSome)

        let decayAlike (i: int, j: int) (channel: Channel) =
            channel.Span.IsOpen && (overTail channel i j).IsFinite && (overTail channel j i).IsFinite

        if
            free.Length = rows.Length
            || Array.pairwise free |> Array.exists (fun pair -> Array.exists (decayAlike pair) data.Channels)
        then
            Some(
                $"Inputs such as {data.Inputs[free[0]]} take both signs where no input of one sign limits the spectrum. "
                + "Assume a limit whose kernel outlasts them, such as rho[1] = 1 if that holds, or add such an input, or state a narrower support."
            )
        else
            None

    /// The columns of each channel, in units of 1, and how each row is measured.
    let ofData (data: Data) : Result<Columns[] * RowScale[], string> =
        let blocks, ones = data.Blocks, Array.create data.Inputs.Count 1.0

        let columns =
            data.Channels
            |> Array.mapi (fun c channel ->
                Columns(c, channel.Factors, Array.map Sampler.ofKernel channel.Inputs, ones, ones))

        let signs = Array.init blocks.Count (signOf data.Channels)

        let direction (i: int) =
            if signs[i].IsNegative then -1.0 else 1.0

        let scales = ofOneSign data columns signs

        let reaches =
            lazy
                (let limiting =
                    scales |> Array.mapi (fun i scale -> if isLimited blocks (direction i) i then scale else infinity)

                 Array.zip data.Channels columns |> Array.map (reachOn limiting))

        let rows =
            signs
            |> Array.mapi (fun i sign ->
                if sign.IsMixed then
                    ofBothSigns blocks i (reaches.Value |> Array.collect (fun reach -> reach i))
                else
                    { Sign = sign
                      Scale = (if scales[i] < infinity then direction i * scales[i] else infinity)
                      FreeSize = None })

        match unheld data rows with
        | Some reason -> Error reason
        | None -> Ok(columns, rows)
