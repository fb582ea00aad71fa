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
        /// The usual size of a free row's terms. Weight far out can bring a free row within its limits at no cost in
        /// the other rows. So it says nothing, and its coefficient must be exactly zero, or a proof fails out there.
        FreeSize: float option
    }

module internal Scales =
    /// A row that the others let reach this many times its usual size, away from each of its limits, is free.
    [<Literal>]
    let private FreeReach = 1e9

    /// The most reach that counts on a channel where the target dominates, in the same measure.
    [<Literal>]
    let private ModerateReach = 1e3

    /// The share of a rough guess at a row's size below which its scale is not set.
    [<Literal>]
    let private GuessShare = 1e-3

    /// These kernels exist, and are positive, at every energy.
    let rec isNamed (expression: Expression) : bool =
        match expression with
        | Expression.Call((Name.Gaussian | Name.Cauchy | Name.Laplace | Name.Fermion | Name.Boson), _) -> true
        | Expression.Reflection inner -> isNamed inner
        | _ -> false

    /// The rows of a channel whose element passes a test, as a channel.
    let private restricted (keeps: int * int -> bool) (channel: Channel) : Channel =
        { channel with
            Factors =
                Array.map2
                    (fun factor element -> if keeps element then factor else 0.0)
                    channel.Factors
                    channel.Elements }

    /// The channels that the solvers sample: those of size 1, and the diagonal element of each operator of the others.
    let scalarChannels (data: Data) : Channel[] =
        data.Channels
        |> Array.collect (fun channel ->
            match channel.Measure.Size with
            | 1 -> [| channel |]
            | size -> Array.init size (fun a -> restricted ((=) (a, a)) channel))

    let isOffDiagonal (channel: Channel) (i: int) : bool =
        fst channel.Elements[i] <> snd channel.Elements[i]

    let private signOf (channels: Channel[]) (i: int) : InputSign =
        let takes (sign: float) (channel: Channel) =
            let input, own = channel.Inputs[i], sign * channel.Factors[i]

            if own = 0.0 || isNamed input.Expression then
                own > 0.0
            else
                (Prover.majorises channel.Span (Tables [||]) Combination.empty own input).IsCrosses

        if isOffDiagonal channels[0] i then InputSign.Mixed
        elif not (Array.exists (takes -1.0) channels) then InputSign.Positive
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
    let private ofOneSign (blocks: Blocks) (channels: Channel[]) (columns: Columns[]) (signs: InputSign[]) : float[] =
        let lower, upper =
            signs
            |> Array.mapi (fun i sign ->
                match sign with
                | InputSign.Positive -> blocks.Lower[i], blocks.Upper[i]
                | InputSign.Negative -> -blocks.Upper[i], -blocks.Lower[i]
                | InputSign.Mixed -> -infinity, infinity)
            |> Array.unzip

        let rough = lazy (roughAtoms channels columns lower)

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

    let hasTwoLimits (blocks: Blocks) (i: int) : bool =
        isLimited blocks 1.0 i && isLimited blocks -1.0 i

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
            [| for energy, norm in (if held.Sees i then samples else ResizeArray()) do
                   held.Input(i, energy).Over norm.Log / norm.Mantissa

               for reference in Option.toList lasting do
                   let ratio = overTail channel reference i
                   yield! Array.filter Double.IsInfinity [| ratio.Lo; ratio.Hi |] |]
            |> Array.filter (fun value -> abs value > 0.0)

    /// Measures a row by what it can reach on each channel. Where the target dominates far out, weight there is not free,
    /// so only a moderate reach counts. A row of both signs is at most its limit plus what its other part can reach.
    let private byReach
        (blocks: Blocks)
        (dominated: int -> bool)
        (i: int)
        (row: RowScale)
        (reach: float[][])
        : RowScale =
        let sizes = Array.concat reach |> Array.map abs |> Array.filter Double.IsFinite |> Array.sort
        let guess = if sizes.Length = 0 then Tolerance.Tiny else sizes[sizes.Length / 4]
        let limits = [ blocks.Lower[i]; blocks.Upper[i] ] |> List.filter Double.IsFinite |> List.map abs
        let limit = Blocks.radius blocks i + List.fold max 0.0 limits
        let usual = max limit guess

        let farthest (sign: float) =
            reach
            |> Array.mapi (fun c values ->
                let most = values |> Array.fold (fun most value -> max most (sign * value)) 0.0
                if dominated c then min most (ModerateReach * usual) else most)
            |> Array.max

        let isHuge (sign: float) = farthest sign > FreeReach * usual
        let sign = if farthest 1.0 >= farthest -1.0 then 1.0 else -1.0

        if [ 1.0; -1.0 ] |> List.forall (fun side -> isHuge -side || not (isLimited blocks side i)) then
            { row with Scale = infinity; FreeSize = Some usual }
        elif not row.Sign.IsMixed then
            row
        elif isLimited blocks sign i || isHuge sign then
            { row with
                Scale = sign * max (min limit (farthest sign) + farthest -sign) (GuessShare * guess) }
        else
            { row with Scale = sign * max (farthest sign) (GuessShare * guess) }

    /// An element off the diagonal is at most the geometric mean of what its input can reach on its two operators.
    let private offDiagonal (data: Data) (columnsOf: Channel -> Columns) (limiting: Lazy<float[]>) : int -> RowScale =
        let reaches =
            [| for channel in data.Channels ->
                   Array.init channel.Measure.Size (fun a ->
                       let own = restricted (fun (row, column) -> row = a || column = a) channel
                       lazy (reachOn limiting.Value (own, columnsOf own))) |]

        fun i ->
            let row, column = data.Elements[i]
            let limits = [ data.Blocks.Lower[i]; data.Blocks.Upper[i] ] |> List.filter Double.IsFinite |> List.map abs
            let limit = Blocks.radius data.Blocks i + List.fold max Tolerance.Tiny limits

            let reach =
                [ for channel, own in Array.zip data.Channels reaches do
                      if channel.Factors[i] <> 0.0 then
                          let root (a: int) =
                              sqrt (own[a].Value i |> Array.fold (fun most value -> max most (abs value)) 0.0)

                          root row * root column ]
                |> List.max

            if reach < infinity then
                { Sign = InputSign.Mixed; Scale = max reach Tolerance.Tiny; FreeSize = None }
            else
                { Sign = InputSign.Mixed; Scale = infinity; FreeSize = Some limit }

    /// Free rows that decay alike could cancel on the tails only exactly, which no rounded coefficients do.
    let private unheld (data: Data) (channels: Channel[]) (rows: RowScale[]) : string option =
        let free =
            [| 0 .. rows.Length - 1 |]
            |> Array.filter (fun i -> rows[i].FreeSize.IsSome && hasTwoLimits data.Blocks i)

        let decayAlike (channel: Channel) =
            channel.Span.IsOpen
            && Array.pairwise (free |> Array.filter (fun i -> channel.Factors[i] <> 0.0))
               |> Array.exists (fun (i, j) -> (overTail channel i j).IsFinite && (overTail channel j i).IsFinite)

        if free.Length = rows.Length || Array.exists decayAlike channels then
            Some(
                $"Inputs such as {data.Inputs[free[0]]} take both signs where no input of one sign limits the spectrum. "
                + if
                      channels
                      |> Array.exists (fun channel ->
                          Array.max channel.Factors <= 0.0 && Array.min channel.Factors < 0.0)
                  then
                      "Two parts of the spectrum cancel at each of these times. Use the times between them too."
                  else
                      "Assume a limit whose kernel decays no faster than they do, such as rho[1] = 1 if that holds, or add such an input, or state a narrower support."
            )
        else
            None

    /// The columns of each scalar channel, in units of 1, and how each row is measured. Those channels are given on which
    /// the target dominates far out.
    let ofData (dominated: int -> bool) (data: Data) (channels: Channel[]) : Result<Columns[] * RowScale[], string> =
        let blocks, ones = data.Blocks, Array.create data.Inputs.Count 1.0

        let columnsOf (c: int) (channel: Channel) =
            Columns(c, channel.Factors, Array.map Sampler.ofKernel channel.Inputs, ones, ones)

        let columns, signs = Array.mapi columnsOf channels, Array.init blocks.Count (signOf channels)

        let direction (i: int) =
            if signs[i].IsNegative then -1.0 else 1.0

        let scales = ofOneSign blocks channels columns signs

        let limiting =
            lazy (scales |> Array.mapi (fun i scale -> if isLimited blocks (direction i) i then scale else infinity))

        let reaches = lazy (Array.zip channels columns |> Array.map (reachOn limiting.Value))
        let ofElement = offDiagonal data (columnsOf 0) limiting

        let measure (i: int) (sign: InputSign) =
            let row =
                { Sign = sign
                  Scale = (if scales[i] < infinity then direction i * scales[i] else infinity)
                  FreeSize = None }

            if isOffDiagonal channels[0] i then
                ofElement i
            elif
                sign.IsMixed
                || i >= data.MeasuredCount && scales[i] < infinity && not (isLimited blocks (direction i) i)
            then
                byReach blocks dominated i row (reaches.Value |> Array.map (fun reach -> reach i))
            else
                row

        let rows = Array.mapi measure signs

        match unheld data channels rows with
        | Some reason -> Error reason
        | None -> Ok(columns, rows)
