namespace Spectral.Kernels

/// One of the non-negative measures that a spectrum consists of. A plain correlator has one, staggered data have two,
/// and several data sets each bring their own. A correlator matrix has one that is positive semidefinite.
[<Sealed>]
type Measure =
    internal new:
        set: string * suffix: string * symbol: string * ensemble: string * size: int * support: SupportUnion -> Measure

    /// As it is printed, such as ρ, ρ₋ or V.
    override ToString: unit -> string

    /// What a quantity calls it: the name of its data set, which is rho unless it was set. The oscillating part of
    /// staggered data adds _osc.
    member Name: string

    /// The label of its ensemble. It is empty unless it was set.
    member Ensemble: string

    /// The number of operators, which is 1 except for a correlator matrix.
    member Size: int

    /// Where it may be non-zero.
    member Support: SupportUnion

    member internal Set: string

    /// Whether it is the first of its data set, which a band and the assumptions are about.
    member internal IsFirst: bool

    /// Whether the two are one measure, though of data that were joined or taken apart since.
    member internal Is: other: Measure -> bool

    static member internal DefaultSet: string
    static member internal OscillatingSuffix: string
