namespace Spectral.Kernels.Laws

open System
open System.Numerics
open FsCheck
open FsCheck.FSharp
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// A kernel under test. Plain is the user's own code for it, from x and the energy.
[<NoEquality; NoComparison>]
type internal KernelSubject = { Kernel: Kernel; Domain: Domain; Plain: (float -> float -> float) option }

module internal KernelChecks =
    /// Plain code may lose this share of the kernel's typical size to cancellation, as 1 + erf does in its tail.
    [<Literal>]
    let private Cancellation = 1e-14

    /// The half-width of the band around a known spectrum's values, as a share of them.
    [<Literal>]
    let private BandShare = 1e-4

    /// So many widths from its centre, a Gaussian is below rounding.
    let private gaussianReach: float = 9.0

    let private marksAt (subject: KernelSubject) (x: float) : Landmark list =
        Landmarks.ofKernel subject.Domain.Energies (subject.Kernel.At x)

    let private energyAt (subject: KernelSubject) (x: float) : Gen<float> =
        Landmarks.energyNear 30.0 subject.Domain.Energies (marksAt subject x)

    let private truth (subject: KernelSubject) (x: float) : float -> float =
        match subject.Plain with
        | Some plain -> plain x
        | None -> (subject.Kernel.At x).Value

    let private slack (subject: KernelSubject) (tolerance: float) (kernel: Kernel) (value: float) : float =
        tolerance * abs value + Cancellation * Landmarks.typicalSize subject.Domain.Energies kernel

    /// What the prover's Taylor model of a piece says of one energy in it.
    let private modelled (kernel: Kernel) (piece: Piece) (energy: float) : Interval =
        let model = Enclosure.ofTerm piece kernel.Term

        let s =
            if piece.Lo = piece.Hi then
                point 0.0
            else
                (point energy -. point piece.Range.Middle) /. point piece.Range.Radius

        if model.IsKnown then
            Array.foldBack (fun c sum -> point c +. s *. sum) model.Coefficients (point 0.0)
            +. Interval.plusMinus model.Radius
            |> Interval.shift model.Exponent
        else
            Interval.Undefined

    let positivity (subject: KernelSubject) : Search =
        { Law = "positivity"
          Variables = [ Domain.xIn subject.Domain; Domain.energyIn "energy" subject.Domain ]
          Cases = Domain.cases subject.Domain (fun x -> [ energyAt subject x ])
          IsCostly = false
          Fault =
            fun _ case ->
                let kernel, energy = subject.Kernel.At case[0], case[1]
                let value = kernel.Value energy

                // Rounding alone may take a formula just below zero, and then its enclosure reaches zero.
                if value >= 0.0 || value < 0.0 && (modelled kernel { Lo = energy; Hi = energy } energy).Hi >= 0.0 then
                    None
                else
                    Some $"the kernel is %.10g{value}" }

    let normalisation (subject: KernelSubject) : Search =
        SharedLaws.normalisation subject.Domain (fun tolerance x ->
            (subject.Kernel.At x).Value
            |> Integral.over subject.Domain.Energies (marksAt subject x) tolerance
            |> Integral.fault "the integral" 1.0 tolerance)

    /// Each enclosure that the prover would use for this energy. A piece never crosses a window's edge.
    let private enclosures (kernel: Kernel) (energy: float) (before: float) (after: float) : (string * Interval) list =
        let edges, here = Term.edges kernel.Term, { Lo = energy; Hi = energy }

        let piece =
            { Lo = List.max (energy - before :: List.filter (fun edge -> edge <= energy) edges)
              Hi = List.min (energy + after :: List.filter (fun edge -> edge >= energy) edges) }

        [ "its enclosure there", modelled kernel here energy
          "its range there", Growth.range here (Growth.ofTerm here kernel.Term)
          $"its Taylor model from {piece.Lo} to {piece.Hi}", modelled kernel piece energy
          $"its range from {piece.Lo} to {piece.Hi}", Growth.range piece (Growth.ofTerm piece kernel.Term)
          if piece.Lo >= 1.0 && List.forall (fun edge -> edge < energy) edges then
              $"its tail from {piece.Lo}", Growth.range here (Growth.ofTerm { piece with Hi = infinity } kernel.Term) ]
        |> List.filter (fun (_, range) -> range.IsDefined)

    let enclosure (subject: KernelSubject) : Search =
        let distance (x: float) =
            Gen.map2
                (fun (mark: Landmark) share -> mark.Width * share)
                (Gen.elements (marksAt subject x))
                (Draw.logUniform 1e-3 3.0)

        { Law = "enclosure contains value"
          Variables =
            [ Domain.xIn subject.Domain
              Domain.energyIn "energy" subject.Domain
              for name in [ "piece before"; "piece after" ] do
                  { Name = name; Low = 0.0; High = infinity } ]
          Cases = Domain.cases subject.Domain (fun x -> [ energyAt subject x; distance x; distance x ])
          IsCostly = false
          Fault =
            fun tolerance case ->
                let kernel, value = subject.Kernel.At case[0], truth subject case[0] case[1]
                let slack = slack subject tolerance kernel value

                match enclosures kernel case[1] case[2] case[3] with
                | _ when not (Double.IsFinite value) -> Some $"the value is {value}"
                | [] -> Some $"the value is %.10g{value}, but the formula has no enclosure"
                | known ->
                    known
                    |> List.tryFind (fun (_, range) -> value + slack < range.Lo || value - slack > range.Hi)
                    |> Option.map (fun (name, range) ->
                        $"the value is %.10g{value}, but {name} is [%.10g{range.Lo}, %.10g{range.Hi}]") }

    /// A slow tail makes the Fourier integral useless to quadrature. So the kernel is damped by a wide Gaussian, which
    /// by the convolution theorem averages its transform over a narrow one, and the claim is averaged alike.
    let fourier (transform: float -> Complex) (subject: KernelSubject) : Search =
        let center (x: float) =
            if subject.Kernel.HasParameter then x else 0.0

        let reach (x: float) =
            List.max [ for mark in marksAt subject x -> abs (mark.Center - center x) + 10.0 * mark.Width ]

        let claim (tau: float) =
            if tau >= 0.0 then transform tau else Complex.Conjugate(transform -tau)

        let fault (tolerance: float) (x: float) (tau: float) (name: string, part: Complex -> float) =
            let kernel, c, length, (low, high) = subject.Kernel.At x, center x, reach x, subject.Domain.Energies
            let bell (z: float) = exp (-0.5 * z * z)
            let energies = max low (c - gaussianReach * length), min high (c + gaussianReach * length)

            let damped (wave: float -> float) (allowed: float) =
                Integral.over energies (marksAt subject x) allowed (fun w ->
                    kernel.Value w * bell ((w - c) / length) * wave (w - c))

            let allowed = tolerance * (damped (fun _ -> 1.0) infinity).Size
            let actual = damped (fun d -> part (Complex.FromPolarCoordinates(1.0, -tau * d))) allowed

            let claimed =
                Integral.over
                    (tau - gaussianReach / length, tau + gaussianReach / length)
                    [ { Center = tau; Width = 1.0 / length }; { Center = 0.0; Width = 0.0 } ]
                    allowed
                    (fun t -> part (claim t) * bell ((t - tau) * length) * length / sqrt (2.0 * Math.PI))

            { actual with Error = actual.Error + claimed.Error }
            |> Integral.fault $"the transform's {name} part, averaged over ±%.2g{1.0 / length}," claimed.Value allowed

        { Law = "Fourier transform"
          Variables = [ Domain.xIn subject.Domain; { Name = "tau"; Low = 0.0; High = infinity } ]
          Cases = Domain.cases subject.Domain (fun x -> [ Draw.logUniform (0.3 / reach x) (100.0 / reach x) ])
          IsCostly = true
          Fault =
            fun tolerance case ->
                [ "real", (fun (z: Complex) -> z.Real); "imaginary", (fun z -> z.Imaginary) ]
                |> List.tryPick (fault tolerance case[0] case[1]) }

    let semigroup (combine: float -> float -> float) (subject: KernelSubject) : Search =
        let x, (low, high) = Domain.xIn subject.Domain, subject.Domain.Energies

        { Law = "semigroup"
          Variables = [ x; { x with Name = "second x" }; Domain.energyIn "energy" subject.Domain ]
          Cases =
            Domain.cases subject.Domain (fun first ->
                [ Draw.anyValueOf x; Landmarks.energyNear 5.0 (low, high) (marksAt subject first) ])
          IsCostly = true
          Fault =
            fun tolerance case ->
                let first, second, energy = subject.Kernel.At case[0], subject.Kernel.At case[1], case[2]
                let both = subject.Kernel.At(combine case[0] case[1])
                let allowed = tolerance * max (abs (both.Value energy)) (Landmarks.typicalSize (low, high) both)
                let mirrored = [ for mark in marksAt subject case[1] -> { mark with Center = energy - mark.Center } ]

                Integral.over
                    (max low (energy - high), min high (energy - low))
                    (marksAt subject case[0] @ mirrored)
                    allowed
                    (fun y -> first.Value y * second.Value(energy - y))
                |> Integral.fault "the convolution" (both.Value energy) allowed }

    /// A narrow band of Cauchy smearings of the atoms, from their closed form, on a support that holds them.
    let private bandAround (atoms: (float * float) list) (low: float, high: float) : Data =
        let ends = low :: high :: List.map fst atoms
        let first, width = List.min ends, 0.1 * (List.max ends - List.min ends)
        let centers = [ for k in 0..20 -> first + 0.5 * width * float k ]

        let values =
            [ for c in centers -> Atoms.smear atoms (fun w -> width / Math.PI / ((w - c) ** 2.0 + width ** 2.0)) ]

        Data.band
            [ for c in centers -> Kernel.cauchy c width ]
            [ for value in values -> value * (1.0 - BandShare) ]
            [ for value in values -> value * (1.0 + BandShare) ]
        |> Data.withSupport first (List.max ends)

    let knownSpectrum (subject: KernelSubject) : Search =
        let extent (x: float) =
            Landmarks.extent subject.Domain.Energies (marksAt subject x)

        let energy (x: float) =
            Landmarks.energyNear 3.0 (extent x) (marksAt subject x)

        SharedLaws.knownSpectrum subject.Domain energy (fun tolerance x atoms ->
            let kernel, value = subject.Kernel.At x, Atoms.smear atoms (truth subject x)
            let slack = Atoms.smear atoms (truth subject x >> slack subject tolerance kernel)

            match Bounds.bound (bandAround atoms (extent x)) kernel with
            | Error reason -> Some $"there is no bound: {reason}"
            | Ok bound when Double.IsInfinity(bound.UpperValue - bound.LowerValue) ->
                Some $"the support is finite, but {bound}"
            | Ok bound when bound.LowerValue <= value + slack && value - slack <= bound.UpperValue -> None
            | Ok bound -> Some $"the spectrum gives %.10g{value}, but {bound}")
