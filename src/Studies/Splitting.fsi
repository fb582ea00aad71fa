namespace Spectral.Kernels

/// RK sign splitting of a band that is given as two functions of α. It is found by quadrature, and is not proved.
[<Sealed>]
type Splitting =
    override ToString: unit -> string
    member Lower: float
    member Upper: float

    /// Always false. For a proof, tabulate the band and use Method.rk.
    member IsProved: bool

    /// Hölder's estimate of Upper − Lower: ∫|K| times the band's greatest width, as sampled.
    member HolderWidth: float

    member Transition: Transition

    /// K(α) times whichever limit pushes this end outward. Its integral over α is that end.
    member Integrand: side: Side * alpha: float -> float

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Splitting =
    /// Carries limits on the source's values at every α to the target at x, or says why it cannot: there is no map, or
    /// an integral does not settle or is lost in rounding.
    /// Throws ArgumentException where the lower limit is above the upper, or is NaN.
    val ofBand:
        lower: (float -> float) ->
        upper: (float -> float) ->
        x: float ->
        transform: Transform ->
            Result<Splitting, string>
