namespace Spectral.Kernels

open System

/// A quantity on some data: each of its terms has found its measures. In a continuum limit the numerator is the plain
/// sum over the ensembles, until it is weighted.
[<NoEquality; NoComparison>]
type internal Target =
    {
        /// As it was asked for, with any x.
        Quantity: Quantity
        Numerator: Functional
        /// Empty unless the quantity is a ratio.
        Denominator: Functional
    }

    member target.Summands: Functional = target.Numerator @ target.Denominator

    member target.At(x: float) : Target =
        { target with
            Numerator = Functional.at x target.Numerator
            Denominator = Functional.at x target.Denominator }

    /// N − ratio·D, which is negative where N/D is below the ratio and D is positive.
    member target.Excess(ratio: float) : Functional =
        target.Numerator @ Functional.scaled -ratio target.Denominator

    /// In the symbols of its measures, such as ρ₊[gaussian(x,0.1)] + ρ₋[1].
    override target.ToString() =
        let isPlain (summand: Summand) =
            summand.Measure.Size = 1 && summand.Measure.Set = Measure.DefaultSet

        let terms (functional: Functional) =
            String.concat " + " [ for summand in functional -> $"{summand.Measure}[{summand.Kernel}]" ]

        match target.Denominator with
        | _ when target.Quantity.Ansatz.IsSome -> $"the continuum limit of {target.Quantity}"
        | [] when List.forall isPlain target.Numerator -> terms target.Numerator
        | _ -> string target.Quantity

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Target =
    /// Gives the checked slices of a sum without x, on data with this threshold. It may throw ArgumentException.
    type SlicesOf = float -> TimeSum -> Slices

    let private refuse (reason: string) : 'T =
        raise (Meaning.KernelArgumentException("quantity", reason))

    /// The form of a term, and what it adds to the factor where the measure has size 1.
    let private formOf (measure: Measure) (part: Component) : Form * float list =
        let size = measure.Size

        match part with
        | Component.Whole when size > 1 ->
            refuse $"{measure} is a {size} × {size} matrix. Say which element or projection of it to bound."
        | Component.Element(row, column) when max row column >= size ->
            refuse $"{measure} has no element ({row},{column}): its indices run from 0 to {size - 1}."
        | Component.Projection vector when vector.Length <> size ->
            refuse $"A projection of {measure} needs {size} numbers, one for each operator, and has {vector.Length}."
        | Component.Whole -> Form.one, []
        | Component.Element(row, column) -> Form.element size (row, column), []
        | Component.Projection [| only |] -> Form.one, [ only; only ]
        | Component.Projection vector -> { Left = vector; Right = vector }, []

    /// The sum on the set's own slices. It is one of that correlator only if each row is the correlator at a whole slice.
    let private onLattice (set: RowSet) (sum: TimeSum) : TimeSum * float[] =
        let unit = defaultArg set.InverseSpacing 1.0

        let isDecay (lattice: Lattice) =
            lattice.Propagation.IsVacuum || lattice.Propagation.IsPeriodic

        match set.Lattice with
        | Some lattice when isDecay lattice && Array.forall Double.IsInteger lattice.Times ->
            if sum.InverseSpacing <> 1.0 && sum.InverseSpacing <> unit then
                let own, theirs = Expression.printNumber sum.InverseSpacing, Expression.printNumber unit
                refuse $"The sum has 1/a = {own}, and the data have {theirs}. Make the data with the same."
            elif sum.Observable.IsSome && set.InverseSpacing.IsNone then
                refuse $"The observable {sum.Observable.Value} needs 1/a in GeV. State the inverse spacing of the data."
            else
                TimeSum.withInverseSpacing unit sum, lattice.Times
        | _ -> refuse "A sum over time needs a correlator at whole slices, made from its times, and not a thermal one."

    /// The sign S of a contribution that is S(−1)ⁿ on slice n. None for one that is always 1.
    let private signOf (slices: float[]) (own: Contribution) : int option =
        match
            Array.map2 (fun (slice: float) sign -> if Double.IsEvenInteger slice then sign else -sign) slices own.Signs
            |> Array.distinct
        with
        | _ when not own.Alternates -> None
        | [| sign |] -> Some sign
        | _ -> refuse "A sum over time needs an oscillating part whose sign alternates from slice to slice."

    let private integrands
        (slicesOf: SlicesOf)
        (set: RowSet, measures: Measure[])
        (term: QuantityTerm)
        : (Measure * Integrand) list =
        match term.Weighting with
        | Weighting.OfEnergy kernel ->
            match measures |> Array.tryFind (fun measure -> measure.Name = term.Set + term.Suffix) with
            | Some measure -> [ measure, Integrand.Given kernel ]
            | None -> refuse $"{measures[0]} has no oscillating part: its data are not staggered."
        | Weighting.OfTime _ when term.Suffix <> "" ->
            refuse "A sum over time is of the whole correlator, and not of its oscillating part alone."
        | Weighting.OfTime given ->
            let sum, slices = onLattice set given
            let threshold = measures |> Array.map _.Support.Hull.Low |> Array.min

            if not (threshold > 0.0) then
                refuse "A sum to infinite time needs a threshold: state a support that starts above 0."

            [ for measure, own in Array.zip measures set.Contributions ->
                  measure, Integrand.Summed(SumKernel(sum, signOf slices own, slicesOf threshold)) ]

    /// The data sets that a term is about: one, or in a continuum limit one on each ensemble.
    let private setsOf (data: Data) (isLimit: bool) (name: string) : RowSet[] =
        let own = data.Sets |> Array.filter (fun set -> set.Name = name)

        let lacking =
            data.Sets
            |> Array.tryFind (fun set -> not (own |> Array.exists (fun one -> one.Ensemble = set.Ensemble)))

        match own.Length, lacking with
        | 0, _ ->
            let names = data.Sets |> Array.map _.Name |> Array.distinct |> String.concat ", "
            refuse $"The quantity names {name}, and no data set has that name. The names are: {names}."
        | _, Some other when isLimit ->
            refuse $"A continuum limit needs {name} on every ensemble, and {other.Ensemble} has none."
        | count, _ when count > 1 && not isLimit ->
            refuse
                $"{count} ensembles have a data set named {name}. Give each a name of its own, or take a continuum limit."
        | _ -> own

    /// One kernel is another function of the energy on a correlator that is in another unit.
    let unitFault (data: Data) (quantity: Quantity) : string option =
        let names = quantity.Terms @ quantity.Denominator |> List.map _.Set
        let used = data.Sets |> Array.filter (fun set -> set.Lattice.IsSome && List.contains set.Name names)

        Seq.allPairs used used
        |> Seq.tryPick (fun (one, other) ->
            match one.InverseSpacing, other.InverseSpacing with
            | Some _, None ->
                Some
                    $"An inverse spacing is stated for {one.Name} on {one.Ensemble}, and none for {other.Name} on {other.Ensemble}, so their energies are in different units. State it for each."
            | Some own, Some theirs when own <> theirs && one.Ensemble = other.Ensemble ->
                Some
                    $"{one.Name} and {other.Name} share the ensemble {one.Ensemble}, so they need one inverse spacing."
            | _ -> None)

    /// Sums ask for their slices in the order of the summands, and those that hold x once it has a value.
    let resolve (slicesOf: SlicesOf) (data: Data) (quantity: Quantity) : Result<Target, string> =
        let summands (term: QuantityTerm) =
            match term.Weighting with
            | Weighting.OfTime sum when sum.From > 1 && quantity.Ansatz.IsSome ->
                refuse
                    $"Slice {sum.From} is another time on each ensemble. In a continuum limit, start a sum by a window in t."
            | _ -> ()

            [ for set in setsOf data quantity.Ansatz.IsSome term.Set do
                  let measures =
                      data.Measures |> Seq.filter (fun own -> own.Set = set.Name && own.Ensemble = set.Ensemble)

                  for measure, integrand in integrands slicesOf (set, Seq.toArray measures) term do
                      let form, factors = formOf measure term.Component

                      { Measure = measure
                        Form = form
                        Factor =
                          factors
                          |> List.fold
                              (fun product factor -> Functional.times product (Kernel.op_Implicit factor))
                              term.Factor
                        Integrand = integrand } ]

        try
            let numerator = List.collect summands quantity.Terms

            Ok
                { Quantity = quantity
                  Numerator = numerator
                  Denominator = List.collect summands quantity.Denominator }
        with :? ArgumentException as error ->
            Error error.Message

    /// A continuum limit with a weight for each of the data's independent ensembles.
    let weighted (data: Data) (weights: float[]) (target: Target) : Target =
        { target with
            Numerator =
                [ for part, weight in Array.zip data.Independent weights do
                      yield! Functional.among part.Measures target.Numerator |> Functional.scaled weight ] }

    /// Where a sum has weight before the first slice that limits the spectrum at high energy: that slice. There every
    /// measure enters with the sign 1, so that none can cancel another.
    let firstSummable (data: Data) (target: Target) : int option =
        target.Summands
        |> List.tryPick (fun summand ->
            match summand.Integrand with
            | Integrand.Summed kernel when not kernel.Sum.HasParameter ->
                let own =
                    data.Sets
                    |> Array.find (fun set ->
                        set.Name = summand.Measure.Set && set.Ensemble = summand.Measure.Ensemble)

                own.Lattice.Value.Times
                |> Seq.indexed
                |> Seq.filter (fun (i, _) -> own.Contributions |> Array.forall (fun part -> part.Signs[i] > 0))
                |> Seq.map (snd >> int)
                |> Seq.sort
                |> Seq.tryHead
                |> Option.filter (fun first ->
                    seq { kernel.Sum.From .. first - 1 }
                    |> Seq.exists (fun slice -> not (kernel.Sum.WeightOf slice).IsZero))
            | _ -> None)
