namespace Spectral.Kernels

/// The stored columns whose mean is the value of one row: those of t and T − t, which are the same where nothing is
/// folded. Off the diagonal of a matrix, the transposed element stands so many columns after each.
[<Struct>]
type internal Fold(column: int, mirror: int, transposed: int) =
    new(column: int, mirror: int) = Fold(column, mirror, 0)
    member _.Column = column
    member _.Mirror = mirror
    member _.Transposed = transposed

    member _.Columns: int[] =
        if transposed = 0 then
            [| column; mirror |]
        else
            [| column; mirror; column + transposed; mirror + transposed |]

/// What should be noise and is not, at the value with this index.
[<NoEquality; NoComparison>]
type internal Signal = { Index: int; Size: float; Error: float }

/// Why measurements give no ellipsoid. An index counts the values used.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Fault =
    | PastHalf of index: int
    /// The data reach past T/2, and yet lack T − t.
    | NoMirror of index: int
    | UnequalHalves of difference: Signal
    /// An element of a matrix less its transpose is not noise.
    | Asymmetric of difference: Signal
    | TooManyRows of most: int
    /// Joint intervals, and single ones from bootstrap samples, need more samples than rows.
    | TooFewSamples of count: int
    /// A chain for single intervals is too short to cut in two, or for this τ_int.
    | ShortChain of count: int * tau: float option
    /// Replicas are counted through all ensembles, and −1 stands for a central value or a gradient.
    | NotFinite of index: int * replica: int * sample: int * column: int
    | NoVariance of index: int
    /// The variance overflows or underflows.
    | OutOfRange of index: int
    /// The covariance stops being positive definite here.
    | Dependent of index: int
    /// Samples with one configuration number are correlated, and so are not the independent samples that they seem.
    | SameConfigurations of correlation: Signal
    /// The model has no input kernel for some row.
    | NoInputs of reason: System.ArgumentException
    /// The model or the region rejects the numbers.
    | Unusable of reason: System.ArgumentException

/// C(t) and C(T − t) measure the same number, so they are averaged. An infinite period folds nothing.
module internal Folding =
    /// Times that differ by less than this share are one time, printed with different rounding.
    [<Literal>]
    let TimeRounding = 1e-9

    let sameTime (a: float) (b: float) : bool =
        abs (a - b) <= TimeRounding * min (abs a) (abs b)

    /// The index of a time, or −1.
    let find (times: float[]) (time: float) : int =
        let mutable index = times.Length - 1

        while index >= 0 && not (sameTime times[index] time) do
            index <- index - 1

        index

    let private inFirstHalf (period: float) (time: float) : bool =
        time <= period / 2.0 || sameTime time (period / 2.0)

    /// The times that pass a test, rising.
    let select (isUsed: System.Predicate<float>) (stored: float[]) : float[] =
        let times = System.Array.FindAll(stored, isUsed)
        let mutable rises = true

        for i in 1 .. times.Length - 1 do
            rises <- rises && times[i - 1] < times[i]

        // Most files are in order, and compiling the sort would slow their start.
        if not rises then
            System.Array.Sort times

        times

    /// The period about whose half a model's data are folded. A fermion's halves differ, so it has none.
    let period (model: Model) : float =
        match model.Propagation with
        | Propagation.Periodic period
        | Propagation.Boson period -> period
        | _ -> infinity

    /// The positive times up to half of the period. A fermion has no contact term, so its time 0 is used too.
    let defaultTimes (model: Model) (stored: float[]) : float[] =
        let isUsed (time: float) =
            if model.Propagation.IsFermion then
                time >= 0.0
            else
                time > 0.0 && inFirstHalf (period model) time

        select (System.Predicate isUsed) stored

    /// Each time with its mirror image where that is stored, and alone otherwise. Time 0 is its own mirror image.
    let pairs (period: float) (stored: float[]) (used: float[]) : Fold[] =
        let folds: Fold[] = Array.zeroCreate used.Length

        for i in 0 .. used.Length - 1 do
            let column = find stored used[i]
            let mirror = if used[i] = 0.0 then -1 else find stored (period - stored[column])
            folds[i] <- Fold(column, (if mirror < 0 then column else mirror))

        folds

    /// The pairs, if the data are either whole or folded already.
    let folds (period: float) (stored: float[]) (used: float[]) : Result<Fold[], Fault> =
        let paired = pairs period stored used
        let mutable isFoldedAlready = true
        let mutable outcome = Ok paired

        for time in stored do
            isFoldedAlready <- isFoldedAlready && inFirstHalf period time

        for i in used.Length - 1 .. -1 .. 0 do
            let isOwnMirror = used[i] = 0.0 || sameTime used[i] (period - used[i])

            if not (inFirstHalf period used[i]) then
                outcome <- Error(Fault.PastHalf i)
            elif paired[i].Mirror = paired[i].Column && not (isFoldedAlready || isOwnMirror) then
                outcome <- Error(Fault.NoMirror i)

        outcome

    /// From the folds of the times to those of the model's rows. A whole matrix is stored at each time, row after row.
    let ofElements (model: Model) (times: Fold[]) : Fold[] =
        let size, elements = model.Operators, Model.elements model

        [| for time in times do
               for row, column in elements do
                   let place (stored: int) = (stored * size + row) * size + column
                   Fold(place time.Column, place time.Mirror, (column - row) * (size - 1)) |]

    /// The folded values of the sample that starts at this offset.
    let sample (folds: Fold[]) (values: float[]) (offset: int) : float[] =
        let folded: float[] = Array.zeroCreate folds.Length

        for i in 0 .. folds.Length - 1 do
            let column, mirror, transposed = offset + folds[i].Column, offset + folds[i].Mirror, folds[i].Transposed
            folded[i] <- (values[column] + values[mirror]) / 2.0

            if transposed <> 0 then
                folded[i] <- (folded[i] + (values[column + transposed] + values[mirror + transposed]) / 2.0) / 2.0

        folded

    let covariance (folds: Fold[]) (entry: System.Func<int, int, float>) : float[,] =
        let result: float[,] = Array2D.zeroCreate folds.Length folds.Length
        let columns = folds |> Array.map _.Columns

        for i in 0 .. folds.Length - 1 do
            for j in 0..i do
                let mutable total = 0.0

                for a in columns[i] do
                    let mutable ofColumn = 0.0

                    for b in columns[j] do
                        ofColumn <- ofColumn + entry.Invoke(a, b)

                    total <- total + ofColumn

                result[i, j] <- total / float (columns[i].Length * columns[j].Length)
                result[j, i] <- result[i, j]

        result
