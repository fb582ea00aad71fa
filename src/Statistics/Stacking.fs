namespace Spectral.Kernels

open System
open System.Collections.Generic

/// One data set of a study, ready to be reduced. Sets with one label of an ensemble share their configurations.
[<NoEquality; NoComparison>]
type internal MeasuredSet =
    { Name: string
      Ensemble: string
      Rows: RowModel
      Treatment: Treatment
      Measured: Measured }

/// Why the samples of two sets cannot be paired. The numbers are those of the first set and of the second.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Unpaired =
    /// One is a mean, whose correlation with the other is unknown.
    | Mean
    /// Both have errors from outside their samples, which may or may not be the same.
    | ExternalErrors
    | Sampling of Sampling * Sampling
    | Replicas of int * int
    | Counts of int * int
    /// The first has this configuration, and the second lacks it.
    | Number of int64
    /// The numbers stand in another order, and repeats or a set without numbers leave the pairs open.
    | Order
    | Bins of int * int
    | SvdCuts of float * float

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal StudyFault =
    /// The set may be the stack of all those on an ensemble.
    | OfSet of set: MeasuredSet * fault: Fault
    | Mismatch of first: MeasuredSet * second: MeasuredSet * cause: Unpaired
    /// The names, the labels or the size of the whole are refused.
    | Unusable of reason: ArgumentException

/// Puts the data sets of one ensemble side by side, sample by sample, so that they keep their correlation.
module internal Stacking =
    [<Literal>]
    let private MostRows = 4096

    let private samplesOf (set: MeasuredSet) : SampleSet =
        match set.Measured with
        | Measured.Samples samples -> samples
        | Measured.Mean _ -> invalidOp "A mean has no samples."

    let private replicasOf (set: MeasuredSet) : Replica[] = Array.concat (samplesOf set).Ensembles

    let private unpairedReplicas (mayReorder: bool) (first: Replica) (second: Replica) : Unpaired option =
        match Array.except second.Numbers first.Numbers with
        | lacking when lacking.Length > 0 && second.Numbers.Length > 0 -> Some(Unpaired.Number lacking[0])
        | _ when first.Count <> second.Count -> Some(Unpaired.Counts(first.Count, second.Count))
        | _ when first.Numbers.Length = 0 || second.Numbers.Length = 0 || first.Numbers = second.Numbers -> None
        | _ when mayReorder && (Array.distinct first.Numbers).Length = first.Count -> None
        | _ -> Some Unpaired.Order

    let private unpaired (mayReorder: bool) (first: MeasuredSet) (second: MeasuredSet) : Unpaired option =
        let own, other = first.Treatment, second.Treatment

        match first.Measured, second.Measured with
        | Measured.Samples a, Measured.Samples b ->
            if a.Sampling <> b.Sampling then
                Some(Unpaired.Sampling(a.Sampling, b.Sampling))
            elif a.ExternalErrors.Length > 0 && b.ExternalErrors.Length > 0 then
                Some Unpaired.ExternalErrors
            elif Array.map Array.length a.Ensembles <> Array.map Array.length b.Ensembles then
                Some(Unpaired.Replicas((replicasOf first).Length, (replicasOf second).Length))
            elif own.Bin <> other.Bin then
                Some(Unpaired.Bins(own.Bin, other.Bin))
            elif own.SvdCut <> other.SvdCut then
                Some(Unpaired.SvdCuts(own.SvdCut, other.SvdCut))
            else
                Array.map2 (unpairedReplicas mayReorder) (replicasOf first) (replicasOf second) |> Array.tryPick id
        | _ -> Some Unpaired.Mean

    let private mismatch (sets: MeasuredSet[]) : StudyFault option =
        let isNumbered (set: MeasuredSet) =
            set.Measured.IsSamples && replicasOf set |> Array.forall (fun replica -> replica.Numbers.Length > 0)

        let mayReorder = Array.forall isNumbered sets

        // Each pair is seen both ways round, and a missing configuration says more than the counts do.
        [ for i, first in Array.indexed sets do
              for second in Array.removeAt i sets do
                  for cause in Option.toList (unpaired mayReorder first second) -> first, second, cause ]
        |> List.sortBy (fun (_, _, cause) -> not cause.IsNumber)
        |> List.tryHead
        |> Option.map StudyFault.Mismatch

    /// The rows of a set from the stored columns at this offset.
    let private measuredRows (set: MeasuredSet) (stored: float[]) (offset: int) : float[] =
        Folding.sample set.Treatment.Folds stored offset |> Array.map ((*) set.Treatment.Scale)

    /// One replica of every set, in the order of the first that has numbers.
    let private stackedReplica (sets: MeasuredSet[]) (replicas: Replica[]) : Replica =
        let leader = replicas |> Array.maxBy _.Numbers.Length

        let inOrder (set: MeasuredSet) (replica: Replica) =
            let order =
                if replica.Numbers.Length = 0 || replica.Numbers = leader.Numbers then
                    Array.init replica.Count id
                else
                    let places = replica.Numbers |> Array.mapi (fun k number -> number, k) |> dict
                    leader.Numbers |> Array.map (fun number -> places[number])

            order |> Array.map (fun k -> measuredRows set replica.Rows (k * (samplesOf set).Width))

        { leader with
            Rows = Array.map2 inOrder sets replicas |> Array.transpose |> Array.concat |> Array.concat }

    let private centerOf (set: MeasuredSet) : float[] =
        match samplesOf set with
        | samples when isNull samples.Center ->
            Statistics.mean
                [| for replica in replicasOf set do
                       for k in 0 .. replica.Count - 1 -> measuredRows set replica.Rows (k * samples.Width) |]
        | samples -> measuredRows set samples.Center 0

    let private stackedSamples (sets: MeasuredSet[]) : SampleSet =
        let all = Array.map samplesOf sets

        let padded (owner: int) (gradient: float[]) =
            sets
            |> Array.mapi (fun k set ->
                if k = owner then
                    measuredRows set gradient 0
                else
                    Array.zeroCreate set.Treatment.Folds.Length)
            |> Array.concat

        SampleSet(
            all[0].Sampling,
            sets |> Array.sumBy _.Treatment.Folds.Length,
            all
            |> Array.map _.Ensembles
            |> Array.transpose
            |> Array.map (Array.transpose >> Array.map (stackedReplica sets)),
            (if all |> Array.forall (fun own -> isNull own.Center) then
                 null
             else
                 Array.collect centerOf sets),
            [| for k, own in Array.indexed all do
                   for source in own.ExternalErrors -> { source with Gradients = Array.map (padded k) source.Gradients } |]
        )

    let private namedRows (set: MeasuredSet) : RowModel =
        RowModel.map (Data.named set.Name set.Ensemble) set.Rows

    let private stackedRows (sets: MeasuredSet[]) : RowModel =
        let starts = sets |> Array.scan (fun start set -> start + set.Rows.Labels.Length) 0

        let firstSeries =
            sets |> Array.scan (fun first set -> first + 1 + (set.Rows.Places |> Array.maxBy _.Series).Series) 0

        let inputs =
            lazy
                ([| for set in sets do
                        yield! set.Rows.Inputs.Value |]
                :> IReadOnlyList<Kernel>)

        // Only what is stated of each set is kept, so any limits will do.
        let stated (values: float[]) =
            sets
            |> Array.mapi (fun k set ->
                let own = values[starts[k] .. starts[k + 1] - 1]
                (namedRows set).Band own own)

        { Labels =
            sets
            |> Array.collect (fun set -> set.Rows.Labels |> Array.map (fun label -> $"{label} of {set.Name}"))
          Places =
            [| for k, set in Array.indexed sets do
                   for place in set.Rows.Places -> { place with Series = firstSeries[k] + place.Series } |]
          MostRows = MostRows
          Inputs = inputs
          Band = fun lower upper -> Data.stacked (stated lower) (Data.band inputs.Value lower upper)
          Ellipsoid =
            fun values covariance chi2 ->
                Data.stacked (stated values) (Data.ellipsoidOf true None inputs.Value values covariance chi2)
          Dependence = None }

    let private ownFault (set: MeasuredSet) : StudyFault option =
        match Reduction.withinLimit set.Rows with
        | Error fault -> Some fault
        | Ok() -> Estimate.fault set.Treatment set.Measured
        |> Option.map (fun fault -> StudyFault.OfSet(set, fault))

    /// One set with the rows of all, folded and scaled, whose data carry the names and the label.
    let stack (sets: MeasuredSet[]) : Result<MeasuredSet, StudyFault> =
        match sets with
        | [| only |] -> Ok { only with Rows = namedRows only }
        | _ ->
            match mismatch sets |> Option.orElseWith (fun () -> Array.tryPick ownFault sets) with
            | Some fault -> Error fault
            | None ->
                let samples = stackedSamples sets

                Ok
                    { Name = String.concat " and " (sets |> Array.map _.Name)
                      Ensemble = sets[0].Ensemble
                      Rows = stackedRows sets
                      Treatment =
                        { sets[0].Treatment with
                            Folds = Array.init samples.Width (fun i -> Fold(i, i))
                            Scale = 1.0 }
                      Measured = Measured.Samples samples }
