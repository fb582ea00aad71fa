namespace Spectral.Kernels.Laws

open System
open System.Collections.Generic
open System.Numerics
open Spectral.Kernels

module private Argument =
    let notNull (name: string) (value: 'T) : 'T =
        ArgumentNullException.ThrowIfNull(box value, name)
        value

    let parsed (name: string) (parse: string -> Result<'T, 'Error>) (text: string) : 'T =
        parse (notNull name text)
        |> Result.defaultWith (fun error -> raise (ArgumentException($"{error}", name)))

    let range (low: float) (high: float) : float * float =
        if not (low < high) then
            invalidArg (if Double.IsNaN low then nameof low else nameof high) "The low end must be below the high end."

        low, high

    let xs (low: float) (high: float) : float * float =
        if not (low <= high && Double.IsFinite(high - low)) then
            invalidArg
                (if Double.IsFinite low then nameof high else nameof low)
                "x needs finite ends, the low one first."

        low, high

    let copy (options: LawOptions) : LawOptions =
        ArgumentNullException.ThrowIfNull(options, nameof options)
        LawOptions(Cases = options.Cases, Seed = options.Seed, Tolerance = options.Tolerance)

    let curried (name: string) (f: Func<'T, float, float>) : 'T -> float -> float = FuncConvert.FromFunc(notNull name f)

[<Sealed>]
type KernelLaws private (subject: KernelSubject, claims: (KernelSubject -> Search) list, options: LawOptions) =
    // A claim made again replaces the earlier one, since test frameworks need distinct names.
    let searches =
        [ for claim in claims do
              claim subject
          if subject.Kernel.IsProvable then
              KernelChecks.enclosure subject
          KernelChecks.knownSpectrum subject ]
        |> List.rev
        |> List.distinctBy _.Law
        |> List.rev

    let claiming (claim: KernelSubject -> Search) =
        KernelLaws(subject, claims @ [ claim ], options)

    let within (domain: Domain) =
        KernelLaws({ subject with Domain = domain }, claims, options)

    new(kernel: Kernel) =
        KernelLaws(
            { Kernel = Argument.notNull (nameof kernel) kernel
              Domain = Domain.anywhere
              Plain = None },
            [],
            LawOptions()
        )

    new(text: string) = KernelLaws(Argument.parsed (nameof text) Kernel.parse text)

    new(plain: Func<float, float>) =
        KernelLaws(Kernel.ofFunction (FuncConvert.FromFunc(Argument.notNull (nameof plain) plain)))

    member _.ForEnergies(low: float, high: float) =
        within { subject.Domain with Energies = Argument.range low high }

    member _.ForX(low: float, high: float) =
        within { subject.Domain with Xs = Argument.xs low high }

    member _.With(options: LawOptions) =
        KernelLaws(subject, claims, Argument.copy options)

    member _.SameAs(plain: Func<float, float, float>) =
        KernelLaws({ subject with Plain = Some(Argument.curried (nameof plain) plain) }, claims, options)

    member _.Positive() = claiming KernelChecks.positivity
    member _.Normalised() = claiming KernelChecks.normalisation

    member _.Fourier(transform: Func<float, Complex>) =
        claiming (KernelChecks.fourier (FuncConvert.FromFunc(Argument.notNull (nameof transform) transform)))

    member _.Semigroup(combine: Func<float, float, float>) =
        if not subject.Kernel.HasParameter then
            invalidArg (nameof combine) "A semigroup needs a kernel whose width is x, such as cauchy(0,x)."

        claiming (KernelChecks.semigroup (Argument.curried (nameof combine) combine))

    member _.Laws: IReadOnlyList<Law> =
        Array.AsReadOnly
            [| for search in searches -> Law($"{subject.Kernel}", subject.Kernel.HasParameter, search, options) |]

    member laws.Check() =
        LawReport($"{subject.Kernel}", [ for law in laws.Laws -> law.Check() ])

    override _.ToString() = $"the laws of {subject.Kernel}"

[<Sealed>]
type TransformLaws private (subject: TransformSubject, isNormalised: bool, options: LawOptions) =
    let name = $"{subject.Transform.Source} → {subject.Transform.Target}"

    let searches =
        [ if isNormalised then
              TransformChecks.normalisation subject
          TransformChecks.reproduction subject
          TransformChecks.knownSpectrum subject ]

    let within (domain: Domain) =
        TransformLaws({ subject with Domain = domain }, isNormalised, options)

    new(transform: Transform) =
        let isCorrelator = (Argument.notNull (nameof transform) transform).Source.Equals Family.euclideanTime
        let energies = if isCorrelator then 0.0, infinity else Domain.wholeLine

        TransformLaws(
            { Transform = transform
              Domain = { Domain.anywhere with Energies = energies }
              Claimed = None },
            false,
            LawOptions()
        )

    new(source: string, target: string) =
        let inputs = Argument.parsed (nameof source) Family.parse source
        TransformLaws(Transform.between inputs (Argument.parsed (nameof target) Family.parse target))

    new(source: string, target: string, transform: Func<float, Complex>, singularity: float) =
        let inputs = Argument.parsed (nameof source) Family.parse source
        let kernel = Argument.parsed (nameof target) Kernel.parse target
        let given = FuncConvert.FromFunc(Argument.notNull (nameof transform) transform)
        TransformLaws(Transform.between inputs (Family.ofFourier kernel given singularity))

    member _.ForEnergies(low: float, high: float) =
        within { subject.Domain with Energies = Argument.range low high }

    member _.ForX(low: float, high: float) =
        within { subject.Domain with Xs = Argument.xs low high }

    member _.With(options: LawOptions) =
        TransformLaws(subject, isNormalised, Argument.copy options)

    member _.Transition(weight: Func<float, float, float>, low: float, high: float) =
        let claimed = Argument.curried (nameof weight) weight, Argument.range low high
        TransformLaws({ subject with Claimed = Some claimed }, isNormalised, options)

    member laws.Transition(weight: Func<float, float, float>) =
        let low, high = TransformChecks.rangeOf subject.Transform.Source
        laws.Transition(weight, low, high)

    member _.Normalised() = TransformLaws(subject, true, options)

    member _.Laws: IReadOnlyList<Law> =
        Array.AsReadOnly [| for search in searches -> Law(name, true, search, options) |]

    member laws.Check() =
        LawReport(name, [ for law in laws.Laws -> law.Check() ])

    override _.ToString() = $"the laws of {name}"

[<Sealed>]
type ModelLaws private (subject: ModelSubject, options: LawOptions) =
    static let unlimited (count: int) (band: seq<float> -> seq<float> -> Data) : Data =
        band (Seq.replicate count -infinity) (Seq.replicate count infinity)

    let shape = subject.Shape
    let name = $"the model of {shape.MeasuredCount} inputs on {shape.Supports}"

    do
        if shape.MeasuredCount = 0 then
            invalidArg "data" "The data need a measured row."

        if shape.Sets.Length > 1 || shape.Measures[0].Size > 1 then
            invalidArg "data" "These laws are about one correlator, and not a matrix or several data sets."

        if not subject.Plain.IsEmpty && (subject.Plain.Length = 2) <> shape.Oscillation.IsSome then
            invalidArg
                "oscillating"
                "Give your code for each measure: two functions for staggered data, and otherwise one."

    let reshaped (change: Data -> Data) =
        ModelLaws({ subject with Shape = change shape }, options)

    new(data: Data) =
        ModelLaws(
            { Shape = Argument.notNull (nameof data) data
              Target = Smearing.gaussian 0.5
              Xs = 0.5, 2.0
              Plain = [] },
            LawOptions()
        )

    new(model: Model, points: seq<float>) =
        let given = Seq.toArray (Argument.notNull (nameof points) points)
        let count = (Model.inputs given (Argument.notNull (nameof model) model)).Count
        ModelLaws(unlimited count (fun lower upper -> Model.band given lower upper model))

    new(inputs: seq<string>, support: string) =
        let kernels =
            [ for text in Argument.notNull (nameof inputs) inputs -> Argument.parsed (nameof inputs) Kernel.parse text ]

        let parts = Argument.parsed (nameof support) SupportUnion.parse support
        ModelLaws(unlimited kernels.Length (Data.band kernels) |> Data.withSupports parts)

    member _.Oscillating(signs: seq<int>, support: string) =
        let parts = Argument.parsed (nameof support) SupportUnion.parse support
        reshaped (Data.withOscillation (Argument.notNull (nameof signs) signs) parts)

    member _.Assuming(assumption: string) =
        reshaped (Data.assuming [ Argument.parsed (nameof assumption) Assumption.parse assumption ])

    member _.ForTarget(target: string, low: float, high: float) =
        let kernel = Argument.parsed (nameof target) Kernel.parse target
        ModelLaws({ subject with Target = kernel; Xs = Argument.xs low high }, options)

    member _.With(options: LawOptions) =
        ModelLaws(subject, Argument.copy options)

    member _.SameAs(plain: Func<int, float, float>) =
        ModelLaws({ subject with Plain = [ Argument.curried (nameof plain) plain ] }, options)

    member _.SameAs(plain: Func<int, float, float>, oscillating: Func<int, float, float>) =
        let both = [ Argument.curried (nameof plain) plain; Argument.curried (nameof oscillating) oscillating ]
        ModelLaws({ subject with Plain = both }, options)

    member _.Laws: IReadOnlyList<Law> =
        let searches =
            [ if not subject.Plain.IsEmpty then
                  ModelChecks.sameInputs subject
              ModelChecks.knownSpectrum subject
              ModelChecks.assumption subject
              ModelChecks.smallerSupport subject ]

        Array.AsReadOnly [| for search in searches -> Law(name, subject.Target.HasParameter, search, options) |]

    member laws.Check() =
        LawReport(name, [ for law in laws.Laws -> law.Check() ])

    override _.ToString() = $"the laws of {name}"
