namespace Spectral.Kernels

open System

/// What the shape of a correlator says about its premises, whether or not anything fits it. It looks at every stored
/// time. Each test compares with the errors, so a missing value, which is NaN, passes none. Of a matrix it looks at
/// the first element.
[<Sealed>]
type internal Symptoms(stored: float[], operators: int, measured: Measured, bin: int) =
    /// In standard deviations: a difference above this is real, and a smaller one may be noise.
    static let clear = 5.0

    /// In standard deviations, for a sign that must show at several times.
    static let visible = 3.0

    /// The chance of Gaussian noise beyond that. It is shared among the times.
    static let beyondVisible = 0.0027

    /// A sum rule says something only where the errors are below this, and is stored to at least six digits.
    static let sumRuleError, sumRuleRounding = 0.02, 1e-6

    let times = Folding.select (Predicate(fun _ -> true)) stored
    let count, last = times.Length, times.Length - 1
    let columns: int[] = Array.zeroCreate count

    do
        for i in 0..last do
            columns[i] <- operators * operators * (if stored[i] = times[i] then i else Array.IndexOf(stored, times[i]))

    let measure (first: int) (weights: float[]) : NoisyValue =
        let contrast = { Columns = Array.sub columns first weights.Length; Weights = weights }
        (Diagnostics.measure measured bin [| contrast |])[0]

    let points =
        Array.init count (fun i -> { Columns = [| columns[i] |]; Weights = [| 1.0 |] })
        |> Diagnostics.measure measured bin

    let noise (i: int) (j: int) : float =
        Double.Hypot(points[i].Sigma, points[j].Sigma)

    let exceeds (i: int) (j: int) : bool =
        abs points[i].Value - abs points[j].Value > clear * noise i j

    let differ (i: int) (j: int) : bool =
        abs (points[i].Value - points[j].Value) > clear * noise i j

    let areEven (first: int) (final: int) : bool =
        let step = times[first + 1] - times[first]
        seq { first + 1 .. final } |> Seq.forall (fun i -> Folding.sameTime (times[i] - times[i - 1]) step)

    /// A central difference of C(t)·exp(mt) about time i, with m such that the outer values are alike, and with the
    /// sign of the data taken out. For even order it multiplies each state by a power of 2 cosh(ω − m) − 2 ≥ 0, so no
    /// ρ ≥ 0 makes it negative.
    let difference (stencil: float[]) (i: int) : Contrast option =
        let reach = stencil.Length / 2

        if i < reach || i + reach > last || times[i - reach] <= 0.0 || not (areEven (i - reach) (i + reach)) then
            None
        else
            let ratio = abs (points[i - reach].Value / points[i + reach].Value) ** (0.5 / float reach)
            let sign = Double.CopySign(1.0, points[i - reach].Value + points[i - reach + 1].Value)

            Some
                { Columns = Array.sub columns (i - reach) stencil.Length
                  Weights = stencil |> Array.mapi (fun k weight -> sign * weight * pown ratio k) }

    /// The contrast at each time in standard deviations, or NaN where there is none.
    let pulls (contrastAt: int -> Contrast option) : float[] =
        let given =
            [| for i in 0..last do
                   for contrast in Option.toList (contrastAt i) -> i, contrast |]

        let result = Array.create count nan

        Diagnostics.measureWarily (beyondVisible / float count) measured bin (Array.map snd given)
        |> Array.iteri (fun k point -> result[fst given[k]] <- point.Value / point.Sigma)

        result

    let unique (candidates: seq<float>) : float =
        match Seq.truncate 2 candidates |> Seq.toArray with
        | [| only |] -> only
        | _ -> nan

    /// Whether the first value, at time 0, and value i add up to 1 in size; None where the errors leave that open.
    let addToOne (scale: float) (i: int) : bool option =
        let error = abs scale * if i = 0 then 2.0 * points[0].Sigma else noise 0 i
        let miss = abs (abs (scale * (points[0].Value + points[i].Value)) - 1.0)

        if times[0] = 0.0 && error < sumRuleError then
            Some(miss <= clear * error + sumRuleRounding)
        else
            None

    member _.Times = times

    /// The sign S of a part S(−1)^t ρ₋ that shows between these times, relative to a positive ρ₊; or 0. Such a part
    /// makes the fourth difference alternate, where a contact term spoils only its first values.
    member _.Oscillation(first: float, final: float) : int =
        let inside (i: int) =
            i >= 2
            && i + 2 <= last
            && times[i - 2] >= first
            && times[i + 2] <= final
            && times[i + 1] = times[i] + 1.0

        let fourth = pulls (fun i -> if inside i then difference [| 1.0; -4.0; 6.0; -4.0; 1.0 |] i else None)
        let own = pulls (fun i -> if inside i then Some { Columns = [| columns[i] |]; Weights = [| 1.0 |] } else None)

        // An oscillating part that dominates decides the sign that `difference` takes out, so its own sign is used.
        let isNegative (i: int) =
            own[i] < -visible && points[i + 1].Value > 0.0

        let dips (test: int -> bool) (between: int -> bool) =
            seq { 0 .. last - 2 } |> Seq.tryFind (fun i -> test i && test (i + 2) && between (i + 1))

        // Noise whose errors are too small also dips, but at times of both parities.
        let isCrestFromHere (i: int) =
            fourth[i] > visible && seq { i..2..last } |> Seq.forall (fun j -> not (fourth[j] < -clear))

        dips isNegative (fun _ -> true)
        |> Option.orElseWith (fun () -> dips (fun i -> fourth[i] < -visible) isCrestFromHere)
        |> Option.filter (fun i -> Double.IsInteger times[i])
        |> Option.map (fun i -> if Double.IsEvenInteger times[i] then -1 else 1)
        |> Option.defaultValue 0

    /// Whether the data fall faster and faster somewhere after this time, as they do near an open boundary.
    member _.PlungesAfter(time: float) : bool =
        pulls (fun i -> if times[i] >= time then difference [| 1.0; -2.0; 1.0 |] i else None)
        |> Array.exists (fun pull -> pull < -clear)

    /// Whether a value of the last quarter is above one before it. Steps of two pass over an oscillation.
    member _.RisesAgain: bool =
        seq { 3 * count / 4 .. last }
        |> Seq.exists (fun j -> seq { j - 2 .. -2 .. count / 4 } |> Seq.exists (exceeds j))

    member _.FallsAtTheEnd: bool =
        count > 1
        && (let step = measure (last - 1) [| 1.0; -1.0 |]
            Double.CopySign(1.0, points[last].Value) * step.Value > visible * step.Sigma)

    /// The time of a peak that the data rise to and fall from; or NaN. A contact term can lower time 0 at will, so a
    /// peak one step after it counts only if its two neighbours are alike.
    member _.Peak: float =
        let size (i: int) =
            abs points[i].Value - visible * points[i].Sigma

        let mutable top = 0

        for i in 1..last do
            if size i > size top || Double.IsNaN(size top) then
                top <- i

        let isLate () =
            times[top] > 1.5 * (times[top] - times[top - 1])
            || (times[top] > 0.0 && exceeds top (top - 1) && not (differ (top - 1) (top + 1)))

        if
            top > 0
            && top < last
            && isLate ()
            && exceeds top (if Double.IsNaN points[0].Value then 1 else 0)
            && exceeds top (min last (top + 2))
        then
            times[top]
        else
            nan

    /// The one time about which the data peak symmetrically when their ends are joined in a ring; or NaN.
    member _.Source: float =
        let at (i: int) = (i + count) % count

        let isSource (i: int) =
            exceeds (at (i + 1)) (at (i + count / 2))
            && exceeds (at (i - 1)) (at (i + count / 2))
            && seq { 1 .. count / 2 } |> Seq.forall (fun k -> not (differ (at (i + k)) (at (i - k))))

        if count > 3 && areEven 0 last then
            seq { 0..last } |> Seq.filter isSource |> Seq.map (Array.get times) |> unique
        else
            nan

    /// The one T for which the data form a valley with C(t) = C(T − t), over two pairs of times or more; or NaN.
    member _.Mirror: float =
        let isValley (left: int, right: int) =
            let reach = min left (last - right)

            let agree (k: int) =
                Folding.sameTime (times[left - k] + times[right + k]) (times[left] + times[right])
                && not (differ (left - k) (right + k))

            reach >= 2
            && exceeds (left - reach) left
            && exceeds (right + reach) right
            && seq { 0..reach } |> Seq.forall agree

        seq {
            for i in 0 .. last - 1 do
                yield! [ i, i; i, i + 1 ]
        }
        |> Seq.filter isValley
        |> Seq.map (fun (left, right) -> times[left] + times[right])
        |> unique

    /// A fermion's ends, times the scale, add up to 1 if they are at 0 and β, since φ₀ + φ_β = 1 and ∫ρ = 1.
    member _.EndsAddToOne(scale: float) : bool option = addToOne scale last

    /// At half filling a fermion's data are symmetric, so that their first value shows that sum rule alone.
    member _.StartsAtOneHalf(scale: float) : bool = addToOne scale 0 = Some true

    member this.IsFermion(scale: float) : bool =
        this.EndsAddToOne scale = Some true && this.RisesAgain
