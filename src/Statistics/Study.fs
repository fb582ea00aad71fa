namespace Spectral.Kernels

open System

[<RequireQualifiedAccess>]
module Study =
    let private measuredSets (isSingle: bool) (sets: seq<string * string * Correlator>) : MeasuredSet[] =
        ArgumentNullException.ThrowIfNull(sets, nameof sets)

        [| for name, ensemble, correlator in sets do
               ArgumentNullException.ThrowIfNull(correlator, nameof sets)

               try
                   Correlator.measuredSet isSingle (name, ensemble, correlator)
               with :? ArgumentException as reason ->
                   invalidArg (nameof sets) $"{name} on the ensemble '{ensemble}': {Reduction.withoutName reason}" |]

    let private orRaise (outcome: Result<Data * 'Details, StudyFault>) : Data =
        match outcome with
        | Ok(data, _) -> data
        | Error(StudyFault.OfSet(_, own) as fault) -> invalidArg "sets" (Joining.describe fault + Correlator.remedy own)
        | Error fault -> invalidArg "sets" (Joining.describe fault)

    let toData (confidence: float) (sets: seq<string * string * Correlator>) : Data =
        Confidence.require (nameof confidence) confidence
        measuredSets false sets |> Joining.joint (Radius.Confidence confidence) |> orRaise

    let toDataWithin (chi2: float) (sets: seq<string * string * Correlator>) : Data =
        if not (chi2 > 0.0 && Double.IsFinite chi2) then
            invalidArg (nameof chi2) "chi2 must be positive and finite."

        measuredSets false sets |> Joining.joint (Radius.Chi2 chi2) |> orRaise

    let toSingle (confidence: float) (sets: seq<string * string * Correlator>) : Data =
        Confidence.require (nameof confidence) confidence
        measuredSets true sets |> Joining.single confidence |> orRaise
