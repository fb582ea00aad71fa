namespace Spectral.Kernels

open System
open System.Collections.Generic

[<RequireQualifiedAccess>]
type StaggeredSign =
    | Plus
    | Minus

[<NoEquality; NoComparison>]
type internal ModelChoices =
    { Sign: StaggeredSign option
      Support: SupportUnion
      OscillatingSupport: SupportUnion option
      Bands: Data list
      Assumptions: Assumption list
      InverseSpacing: float option
      Operators: int }

[<Sealed>]
type Model(propagation: Propagation, choices: ModelChoices) =
    member _.Choices = choices
    member _.With(changed: ModelChoices) = Model(propagation, changed)
    member _.Propagation = propagation
    member _.Sign = choices.Sign
    member _.Operators = choices.Operators
    member _.Support = choices.Support
    member _.Assumptions: IReadOnlyList<Assumption> = Array.AsReadOnly(Array.ofList choices.Assumptions)

    override _.ToString() =
        String.concat
            ", "
            [ match propagation with
              | Propagation.Vacuum -> "a correlator"
              | Propagation.Periodic period -> $"a correlator of period {Expression.printNumber period}"
              | Propagation.Fermion period -> $"a fermion at β = {Expression.printNumber period}"
              | Propagation.Boson period -> $"a boson at β = {Expression.printNumber period}"
              | Propagation.Matsubara -> "a fermion at Matsubara frequencies"
              | Propagation.BosonMatsubara -> "a boson at Matsubara frequencies"
              if choices.Operators > 1 then
                  $"a matrix of {choices.Operators} operators"
              for sign in Option.toList choices.Sign do
                  $"staggered with the sign {if sign.IsPlus then 1 else -1}"
              $"support {choices.Support}"
              for support in Option.toList choices.OscillatingSupport do
                  $"oscillating support {support}"
              for band in choices.Bands do
                  $"beside a band of {band.Inputs.Count} rows"
              for assumption in choices.Assumptions do
                  $"assuming {assumption}" ]

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Model =
    let private periodOf (propagation: Propagation) : float option =
        match propagation with
        | Propagation.Periodic period
        | Propagation.Fermion period
        | Propagation.Boson period -> Some period
        | Propagation.Vacuum
        | Propagation.Matsubara
        | Propagation.BosonMatsubara -> None

    let private isFermionic (propagation: Propagation) : bool =
        propagation.IsFermion || propagation.IsMatsubara

    let ofPropagation (propagation: Propagation) =
        if periodOf propagation |> Option.exists (fun period -> not (period > 0.0 && period < infinity)) then
            invalidArg "period" "The period must be positive and finite."

        Model(
            propagation,
            { Sign = None
              Support = SupportUnion.interval (if isFermionic propagation then -infinity else 0.0) infinity
              OscillatingSupport = None
              Bands = []
              Assumptions = []
              InverseSpacing = None
              Operators = 1 }
        )

    let vacuum = ofPropagation Propagation.Vacuum

    let periodic period =
        ofPropagation (Propagation.Periodic period)

    let fermion period =
        ofPropagation (Propagation.Fermion period)

    let boson period =
        ofPropagation (Propagation.Boson period)

    let matsubara = ofPropagation Propagation.Matsubara
    let bosonMatsubara = ofPropagation Propagation.BosonMatsubara

    let staggered (sign: StaggeredSign) (model: Model) =
        ArgumentNullException.ThrowIfNull(sign, nameof sign)

        match periodOf model.Propagation with
        | _ when isFermionic model.Propagation -> invalidArg (nameof model) "A thermal fermion has no oscillating part."
        | _ when model.Propagation.IsBosonMatsubara ->
            invalidArg (nameof model) "Only data with times can be staggered."
        | Some period when period % 2.0 <> 0.0 ->
            invalidArg (nameof model) $"Staggered data need an even period, and {Expression.printNumber period} is not."
        | _ -> model.With { model.Choices with Sign = Some sign }

    let withSupport (support: SupportUnion) (model: Model) =
        ArgumentNullException.ThrowIfNull(support, nameof support)
        model.With { model.Choices with Support = support }

    let withOscillatingSupport (support: SupportUnion) (model: Model) =
        ArgumentNullException.ThrowIfNull(support, nameof support)
        model.With { model.Choices with OscillatingSupport = Some support }

    let assuming (assumption: Assumption) (model: Model) =
        ArgumentNullException.ThrowIfNull(assumption, nameof assumption)
        model.With { model.Choices with Assumptions = model.Choices.Assumptions @ [ assumption ] }

    let withBand (band: Data) (model: Model) =
        ArgumentNullException.ThrowIfNull(band, nameof band)
        model.With { model.Choices with Bands = model.Choices.Bands @ [ band ] }

    let withInverseSpacing (inverseSpacing: float) (model: Model) =
        if not (inverseSpacing > 0.0 && inverseSpacing < infinity) then
            invalidArg (nameof inverseSpacing) "The inverse spacing must be positive and finite."

        model.With { model.Choices with InverseSpacing = Some inverseSpacing }

    let matrix (operators: int) (model: Model) =
        ArgumentOutOfRangeException.ThrowIfLessThan(operators, 1, nameof operators)

        if operators > 1 && (model.Propagation.IsMatsubara || model.Propagation.IsBosonMatsubara) then
            invalidArg (nameof model) "Only data with times can be a matrix."

        model.With { model.Choices with Operators = operators }

    let elements (model: Model) =
        [| for row in 0 .. model.Operators - 1 do
               for column in row .. model.Operators - 1 -> row, column |]

    let private inputsAt (model: Model) (point: float) : Kernel list =
        let unit, w = defaultArg model.Choices.InverseSpacing 1.0, Formula.w

        let inUnit (kernel: Kernel) =
            if unit = 1.0 then kernel else kernel * unit

        let denominator () =
            w ** 2.0 + Kernel.op_Implicit (abs point * unit) ** 2.0

        match model.Propagation with
        | Propagation.Vacuum -> [ Kernel.laplace (point / unit) ]
        | Propagation.Periodic period -> [ Kernel.periodicLaplace (period / unit) (point / unit) ]
        | Propagation.Fermion period -> [ Kernel.fermion (period / unit) (point / unit) ]
        | Propagation.Boson period -> [ Kernel.boson (period / unit) (point / unit) ]
        | Propagation.Matsubara ->
            if not (Double.IsNormal point) then
                invalidArg "points" "A fermion's Matsubara frequency is finite, and never zero."

            let frequency = Kernel.op_Implicit (point * unit)
            [ for part in [ -w; -frequency ] -> inUnit (part / denominator ()) ]
        // A weight at ω = 0 adds the constant 2/β at every time, so it adds 2 here, and nothing at other frequencies.
        | Propagation.BosonMatsubara when point = 0.0 -> [ inUnit (Kernel.op_Implicit 2.0) ]
        | Propagation.BosonMatsubara ->
            if not (Double.IsNormal point) then
                invalidArg "points" "A boson's Matsubara frequency is zero, or finite and not vanishingly small."

            [ inUnit (2.0 * w ** 2.0 / denominator ()) ]

    /// The point, the input and the element of each row.
    let private rowsAt (points: seq<float>) (model: Model) : (float * Kernel * (int * int))[] =
        ArgumentNullException.ThrowIfNull(points, nameof points)
        let own = elements model

        [| for point in points do
               for input in inputsAt model point do
                   for element in own -> point, input, element |]

    let inputs (points: seq<float>) (model: Model) : IReadOnlyList<Kernel> =
        Array.AsReadOnly [| for _, input, _ in rowsAt points model -> input |]

    let private withPremises (times: float[] option) (model: Model) (data: Data) : Data =
        let choices = model.Choices

        let signAt (sign: StaggeredSign) (time: float) =
            if not (Double.IsInteger time) then
                invalidArg "points" $"Staggered data need whole times, and {Expression.printNumber time} is not."

            if sign.IsPlus = Double.IsEvenInteger time then 1 else -1

        let oscillating =
            match choices.Sign, times with
            | Some sign, Some times ->
                Data.withOscillation
                    (Array.map (signAt sign) times)
                    (defaultArg choices.OscillatingSupport choices.Support)
                    data
            | Some _, None -> invalidArg (nameof model) "Only data with times can be staggered."
            | None, _ when choices.OscillatingSupport.IsSome ->
                invalidArg (nameof model) "An oscillating support needs staggered data, with their sign."
            | None, _ -> data

        List.fold (fun data band -> Data.withBand band data) oscillating choices.Bands
        |> Data.withSupports choices.Support
        |> Data.assuming choices.Assumptions

    let dependence (points: float[]) (model: Model) =
        match model.Propagation with
        | Propagation.Fermion period when Array.contains 0.0 points && Array.contains period points ->
            Some(
                "A fermion's C(0) + C(β) is its total weight, which may be the same in every sample. "
                + "If it is, leave out the time β, and assume that weight, as in rho[1] = 1."
            )
        | _ -> None

    let private atPoints (points: seq<float>) (model: Model) (measure: Kernel[] -> Data) : Data =
        let times, kernels, own = Array.unzip3 (rowsAt points model)
        let lattice = { Times = times; Propagation = model.Propagation }

        measure kernels
        |> Data.withElements model.Operators own
        |> Data.changed (fun set ->
            { set with
                Lattice = Some lattice
                InverseSpacing = model.Choices.InverseSpacing })
        |> withPremises (Some times) model

    let ellipsoid (points: seq<float>) values covariance chi2 (model: Model) =
        let given = Seq.toArray points

        atPoints given model (fun kernels ->
            Data.ellipsoidOf (model.Operators > 1) (dependence given model) kernels values covariance chi2)

    let band (points: seq<float>) lower upper (model: Model) =
        atPoints points model (fun kernels -> Data.band kernels lower upper)

    let constrain (data: Data) (model: Model) =
        if model.Operators > 1 then
            invalidArg (nameof model) "Only data with times can be a matrix."

        withPremises None model data
