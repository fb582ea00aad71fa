namespace Spectral.Kernels

open System.Collections.Generic

/// Chooses and proves coefficients for one target after another, on one thread: a limit for each sign, which is 1 for
/// the upper end. For single intervals the values are those of the design, and say nothing of the data.
type internal Choose = Functional -> float list -> Limit list

/// Data that a spectrum fits, with the problems on which their coefficients are chosen.
[<NoEquality; NoComparison>]
type internal Prepared = { Data: Data; Fit: Fit; Basis: Basis }

and [<RequireQualifiedAccess; NoEquality; NoComparison>] internal Basis =
    | Whole of Problem
    /// Single intervals let each independent ensemble choose for itself, so that the time grows linearly with them.
    | Ensembles of Prepared[]

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Prepared =
    /// The coefficients of some ensembles, in their places among all rows.
    let private placed (data: Data) (parts: seq<Data * IReadOnlyList<float>>) : IReadOnlyList<float> =
        let all = Array.zeroCreate<float> data.Inputs.Count

        for part, coefficients in parts do
            Seq.iter2 (fun row value -> all[row] <- value) (data.RowsOf part) coefficients

        System.Array.AsReadOnly all

    /// One ensemble's conflict, as one of all the data.
    let private widened (data: Data) (part: Data) (error: BoundsError) : BoundsError =
        match error with
        | BoundsError.NoFit own ->
            let proof = Option.map2 (fun value found -> value, placed data [ part, found ]) own.Value own.Coefficients

            let boxed () =
                Data.independent 0.0 [ for one in data.Independent -> Data.within one.Measured one ]

            let inputs = lazy (own.Inputs |> Seq.map (Array.get (data.RowsOf part)) |> Seq.toArray)
            BoundsError.NoFit(Conflict(None, proof, inputs, (if own.Data.Holdout.IsSome then data else boxed ())))
        | other -> other

    let private joined (data: Data) (parts: Spectrum option list) : Spectrum option =
        if List.forall Option.isSome parts then
            Some(Spectrum.OfParts(data, List.choose id parts))
        else
            None

    let rec ofData (data: Data) : Result<Prepared, BoundsError> =
        let whole (fit: Fit) (problem: Problem) =
            { Data = data; Fit = fit; Basis = Basis.Whole problem }

        let add (earlier: Result<Prepared list, BoundsError>) (part: Data) =
            earlier
            |> Result.bind (fun all ->
                ofData part |> Result.mapError (widened data part) |> Result.map (fun own -> all @ [ own ]))

        match data.Holdout, data.Independent with
        | None, _ -> Problem.ofData data |> Result.map (fun problem -> whole problem.Fit problem)
        | Some holdout, [||] ->
            Single.prepare data holdout
            |> Result.bind (fun (design, fit) ->
                Problem.ofDesign design |> Result.mapError Single.blameDesign |> Result.map (whole fit))
        | Some _, parts ->
            Array.fold add (Ok []) parts
            |> Result.map (fun all ->
                { Data = data
                  Fit = Fit(None, 0.0, joined data (all |> List.map _.Fit.Spectrum))
                  Basis = Basis.Ensembles(Array.ofList all) })

    /// The same, with rows measured as suits targets like this one.
    let rec forTarget (target: Functional) (prepared: Prepared) : Prepared =
        match prepared.Basis with
        | Basis.Whole problem -> { prepared with Basis = Basis.Whole(Problem.forTarget target problem) }
        | Basis.Ensembles parts -> { prepared with Basis = Basis.Ensembles(Array.map (forTarget target) parts) }

    /// A spectrum that fits the data on which the coefficients are chosen.
    let rec chosenFit (prepared: Prepared) : Spectrum option =
        match prepared.Basis with
        | Basis.Whole problem -> problem.Fit.Spectrum
        | Basis.Ensembles parts -> joined prepared.Data [ for part in parts -> chosenFit part ]

    /// Each channel belongs to one ensemble, so the claims that the ensembles have proved make up that of the whole.
    let private sumOf (data: Data) (parts: Prepared[]) (limits: Limit list) : Limit =
        let valueOf (limit: Limit) =
            match limit with
            | Limit.Proved(value, _)
            | Limit.Sampled(value, _, _) -> value
            | Limit.Unbounded _ -> nan

        match limits |> List.tryFind _.IsUnbounded with
        | Some infinite -> infinite
        | None ->
            let value, own = List.sumBy valueOf limits, limits |> List.map _.Evidence.Value

            let coefficients =
                placed
                    data
                    (Seq.map2 (fun (part: Prepared) (found: Certificate) -> part.Data, found.Coefficients) parts own)

            let spectrum = joined data [ for found in own -> found.Witness |> Option.map _.Spectrum ]

            let certificate =
                Certificate(coefficients, spectrum |> Option.map (fun found -> Witness(found, value, 0.0)))

            match limits |> List.tryFind _.IsSampled with
            | Some(Limit.Sampled(_, _, why)) -> Limit.Sampled(value, certificate, why)
            | _ -> Limit.Proved(value, certificate)

    let rec start (prepared: Prepared) : Choose =
        match prepared.Basis with
        | Basis.Whole problem ->
            let run = Run problem
            fun target signs -> run.Limits(target, signs)
        | Basis.Ensembles parts ->
            let runs = Array.map start parts

            fun target signs ->
                [ for part, choose in Array.zip parts runs -> choose (Functional.among part.Data.Measures target) signs ]
                |> List.transpose
                |> List.map (sumOf prepared.Data parts)

    /// Both ends of a target that is no ratio, as they were chosen.
    let chosen (choose: Choose) (at: float option) (target: Target) : Bound =
        let limits = choose target.Numerator [ 1.0; -1.0 ]
        Bound(at, target, limits[1], limits[0])

    /// What the data make of a row that was chosen. The ends of a single interval may cross by chance. Proved ends that
    /// cross show that no spectrum fits after all.
    let judged (prepared: Prepared) (bound: Bound) : Result<Bound, BoundsError> =
        match prepared.Data.Holdout, prepared.Basis with
        | Some holdout, _ -> Ok(Single.evaluated prepared.Data holdout bound)
        | None, Basis.Whole problem ->
            Problem.crossing problem bound |> Option.fold (fun _ -> BoundsError.NoFit >> Error) (Ok bound)
        | None, Basis.Ensembles _ -> Ok bound
