namespace Spectral.Kernels

/// How one measure enters the measured rows of a data set.
[<NoEquality; NoComparison>]
type internal Contribution =
    {
        Support: SupportUnion
        /// 1 or −1 for each measured row.
        Signs: int[]
        /// Whether the sign flips from each time slice to the next, as that of the second part of staggered data does.
        Alternates: bool
    }

/// Where the measured rows lie on their lattice: each one's time or frequency, in the units of the data.
[<NoEquality; NoComparison>]
type internal Lattice = { Times: float[]; Propagation: Propagation }

/// Everything that is stated of one data set, but for its measured values.
[<NoEquality; NoComparison>]
type internal RowSet =
    {
        Name: string
        Ensemble: string
        Inputs: Kernel[]
        /// The number of operators.
        Size: int
        /// The element of each measured row, with the lesser index first.
        Elements: (int * int)[]
        /// The band and the assumptions are about the first, whose signs are all 1.
        Contributions: Contribution[]
        BandInputs: Kernel[]
        Band: Blocks
        Assumptions: Assumption[]
        /// None for rows that were given as bare kernels.
        Lattice: Lattice option
        /// None unless it was stated.
        InverseSpacing: float option
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal RowSet =
    let ofInputs (inputs: Kernel[]) : RowSet =
        { Name = Measure.DefaultSet
          Ensemble = ""
          Inputs = inputs
          Size = 1
          Elements = Array.create inputs.Length (0, 0)
          Contributions =
            [| { Support = SupportUnion.interval 0.0 infinity
                 Signs = Array.create inputs.Length 1
                 Alternates = false } |]
          BandInputs = [||]
          Band = Blocks.box [||] [||]
          Assumptions = [||]
          Lattice = None
          InverseSpacing = None }

    /// The set's name as it is printed, with its ensemble where another set has the same name.
    let label (all: RowSet[]) (mark: string) (set: RowSet) : string =
        let name = if set.Name = Measure.DefaultSet then "ρ" else set.Name
        let isRepeated = all |> Array.exists (fun other -> other.Name = set.Name && other.Ensemble <> set.Ensemble)
        if isRepeated then $"{name}{mark} on {set.Ensemble}" else name + mark

    /// A measure for each contribution of a set.
    let measures (all: RowSet[]) (set: RowSet) : Measure[] =
        [| for own in set.Contributions do
               let suffix, mark =
                   if own.Alternates then Measure.OscillatingSuffix, "₋"
                   elif set.Contributions.Length > 1 then "", "₊"
                   else "", ""

               Measure(set.Name, suffix, label all mark set, set.Ensemble, set.Size, own.Support) |]

    /// These measured rows, rows of the band and assumptions alone.
    let subset (measured: int[], band: int[], assumed: int[]) (set: RowSet) : RowSet =
        let pick (indices: int[]) (items: 'T[]) = Array.map (Array.get items) indices

        { set with
            Inputs = pick measured set.Inputs
            Elements = pick measured set.Elements
            Contributions = [| for own in set.Contributions -> { own with Signs = pick measured own.Signs } |]
            BandInputs = pick band set.BandInputs
            Band = Blocks.subset band set.Band
            Assumptions = pick assumed set.Assumptions
            Lattice = set.Lattice |> Option.map (fun own -> { own with Times = pick measured own.Times }) }

    /// The indices that each set's measured rows, band and assumptions have among all rows. The measured rows of all
    /// sets come first, then their bands, and then their assumptions.
    let rows (all: RowSet[]) : (int[] * int[] * int[])[] =
        let next = ref 0

        let take (count: RowSet -> int) =
            [| for set in all do
                   next.Value <- next.Value + count set
                   [| next.Value - count set .. next.Value - 1 |] |]

        let measured = take _.Inputs.Length
        let bands = take _.BandInputs.Length
        Array.zip3 measured bands (take _.Assumptions.Length)
