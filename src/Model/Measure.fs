namespace Spectral.Kernels

[<Sealed>]
type Measure(set: string, suffix: string, symbol: string, ensemble: string, size: int, support: SupportUnion) =
    static member DefaultSet = "rho"
    static member OscillatingSuffix = "_osc"
    member val Name = set + suffix
    member _.Set = set
    member _.IsFirst = suffix = ""
    member _.Ensemble = ensemble
    member _.Size = size
    member _.Support = support

    member measure.Is(other: Measure) =
        measure.Name = other.Name && ensemble = other.Ensemble

    override _.ToString() = symbol
