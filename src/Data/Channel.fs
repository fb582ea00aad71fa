namespace Spectral.Kernels

/// What is bounded: ρ₊[Main] + ρ₋[Oscillating]. Data that are not staggered have ρ₊ alone.
[<NoEquality; NoComparison>]
type internal Targets =
    { Main: Kernel
      Oscillating: Kernel option }

    member targets.All: Kernel list = targets.Main :: Option.toList targets.Oscillating
    member targets.HasParameter: bool = targets.All |> List.exists _.HasParameter
    member targets.IsProvable: bool = targets.All |> List.forall _.IsProvable

    member targets.At(x: float) : Targets =
        { Main = targets.Main.At x
          Oscillating = targets.Oscillating |> Option.map (fun kernel -> kernel.At x) }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Targets =
    let zero: Targets = { Main = Kernel.op_Implicit 0.0; Oscillating = None }

/// One non-negative measure on one interval, which adds its integral of Factors[i]·Inputs[i] to row i. The spectrum is
/// the sum of its channels, so a claim holds for it if it holds on each. A half-line to −∞ is a channel in −ω.
[<NoEquality; NoComparison>]
type internal Channel =
    {
        /// In the channel's own variable, as its inputs are. It starts at a finite point.
        Span: Support
        IsReflected: bool
        IsOscillating: bool
        Inputs: Kernel[]
        /// Each is 1, −1 or 0.
        Factors: float[]
    }

    /// The energy ω at a point of the span, and the point at an energy.
    member channel.Turned(energy: float) : float =
        if channel.IsReflected then 0.0 - energy else energy

    member channel.Target(targets: Targets) : Kernel =
        let kernel =
            if channel.IsOscillating then
                defaultArg targets.Oscillating Targets.zero.Main
            else
                targets.Main

        if channel.IsReflected then kernel.Reflected else kernel

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Channel =
    /// The channels of one measure: one for each part of its support, and two for the whole line.
    let ofSupport (isOscillating: bool) (inputs: Kernel[]) (factors: float[]) (support: SupportUnion) : Channel[] =
        let channel (isReflected: bool) (low: float) (high: float) =
            { Span = Support.Between(low, high)
              IsReflected = isReflected
              IsOscillating = isOscillating
              Inputs = if isReflected then Array.map (fun (input: Kernel) -> input.Reflected) inputs else inputs
              Factors = factors }

        [| for part in support.Parts do
               if part.Low > -infinity then
                   channel false part.Low part.High
               elif part.IsOpen then
                   channel true 0.0 infinity
                   channel false 0.0 infinity
               else
                   channel true (0.0 - part.High) infinity |]
