namespace Spectral.Kernels

/// One measure on one interval, which adds its integral of Factors[i]·Inputs[i] to row i. The spectrum is the sum of its
/// channels, so a claim holds for it if it holds on each. A half-line to −∞ is a channel in −ω.
[<NoEquality; NoComparison>]
type internal Channel =
    {
        Measure: Measure
        /// In the channel's own variable, as its inputs are. It starts at a finite point.
        Span: Support
        IsReflected: bool
        Inputs: Kernel[]
        /// Each is 1, −1 or 0.
        Factors: float[]
        /// The element of the measure that each row sees, with the lesser index first.
        Elements: (int * int)[]
    }

    /// The energy ω at a point of the span, and the point at an energy.
    member channel.Turned(energy: float) : float =
        if channel.IsReflected then 0.0 - energy else energy

    /// What a functional integrates here, in the channel's own variable.
    member channel.Target(functional: Functional) : (Form * Kernel)[] =
        let terms = Functional.on channel.Measure functional

        if channel.IsReflected then
            terms |> Array.map (fun (form, kernel) -> form, kernel.Reflected)
        else
            terms

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Channel =
    /// The channels of one measure: one for each part of its support, and two for the whole line.
    let ofMeasure (inputs: Kernel[]) (elements: (int * int)[]) (measure: Measure, factors: float[]) : Channel[] =
        let channel (isReflected: bool) (low: float) (high: float) =
            { Measure = measure
              Span = Support.Between(low, high)
              IsReflected = isReflected
              Inputs = if isReflected then Array.map (fun (input: Kernel) -> input.Reflected) inputs else inputs
              Factors = factors
              Elements = elements }

        [| for part in measure.Support.Parts do
               if part.Low > -infinity then
                   channel false part.Low part.High
               elif part.IsOpen then
                   channel true 0.0 infinity
                   channel false 0.0 infinity
               else
                   channel true (0.0 - part.High) infinity |]
