namespace Spectral.Kernels.Methods

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// The energies at which every target is priced. On an unbounded support they go on until the columns stop changing,
/// and the last column is then also that of the atom at infinity.
[<Sealed>]
type internal Grid(support: Support, columns: Columns, energies: float[], norms: Scaled[], cover: int[], last: Atom) =
    let rows = Array.zeroCreate<float[]> columns.Count

    member _.Support: Support = support
    member _.Columns: Columns = columns
    member _.Energies: float[] = energies
    member _.Norms: Scaled[] = norms

    /// A few inputs with upper limits, whose sum over their scales is nowhere far below the norm.
    member _.Cover: int[] = cover

    member val AtInfinity: Atom option = if support.IsOpen then Some { last with Energy = infinity } else None

    /// One input's entries along the grid. Threads that race make the same row.
    member _.Row(i: int) : float[] =
        if isNull rows[i] then
            rows[i] <- Array.init energies.Length (fun g -> columns.Entry(i, energies[g], norms[g]))

        rows[i]

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Grid =
    /// The tail on which rates of decay are compared.
    let farTail (support: Support) : Piece =
        { Lo = max 1e30 (4.0 * support.Low); Hi = infinity }

    /// The cover's sum is at least this share of the largest input with an upper limit.
    [<Literal>]
    let CoverShare = 0.25

    /// The most that an entry may change from one energy to the next.
    [<Literal>]
    let private Smooth = 0.04

    /// A tail is sampled until doubling the energy changes no entry by more than this, which is rounding.
    [<Literal>]
    let private Settled = 1e-14

    /// Entries that fall as slowly as a power may never settle, so no tail goes on past this many spans of the features.
    [<Literal>]
    let private MostSpans = 1e20

    [<Literal>]
    let private MostSteps = 10_000

    let private change (a: Atom) (b: Atom) : float =
        let mutable most = 0.0

        for i in 0 .. a.Column.Length - 1 do
            most <- Math.Max(most, abs (a.Column[i] - b.Column[i]))

        most

    /// Steps as the features ask, and more coarsely if that would be too many.
    let rec private walk (share: float) (features: Feature[]) (start: float) (stop: float) : ResizeArray<float> =
        let energies = ResizeArray [| start |]

        while energies[energies.Count - 1] < stop && energies.Count < MostSteps do
            let energy = energies[energies.Count - 1]
            energies.Add(min stop (energy + min (Features.spacing share features energy) (share * (stop - start))))

        if energies.Count < MostSteps then energies else walk (4.0 * share) features start stop

    let private slowest (data: Data) (eligible: int -> bool) : int option =
        let mutable found: (int * Growth) option = None

        for i in 0 .. data.Inputs.Count - 1 do
            if eligible i then
                let growth = Growth.ofTerm (farTail data.Support) data.Inputs[i].Term

                if growth.Factor.Hi > 0.0 && Option.forall (snd >> Growth.outgrows growth) found then
                    found <- Some(i, growth)

        Option.map fst found

    /// Calls back with each atom of the grid, by rising energy.
    let private sweep (data: Data) (columns: Columns) (lasting: int option) (visit: Atom -> unit) : unit =
        let support = data.Support
        let edges = data.Inputs |> Seq.collect (fun input -> Term.edges input.Term) |> Seq.toList
        let features = data.Inputs |> Seq.collect Features.ofKernel |> Seq.distinct |> Seq.toArray
        let reach = List.fold max (Features.reach 8.0 features) edges

        let span =
            if reach > support.Low then
                reach - support.Low
            else
                max (abs support.Low) (if features.Length = 0 then 1.0 else -reach)

        let span = if span > 0.0 && span < infinity then span else 1.0
        let stop = min support.High (support.Low + span)
        let energies = walk 0.125 features support.Low stop
        // A peak next to an end has no sample beyond it to give it away, unless the samples crowd there.
        let first = energies[1] - support.Low
        energies.AddRange [ for level in 1..5 -> support.Low + Math.ScaleB(first, -2 * level) ]
        energies.AddRange(Features.besideEdges support edges)
        energies.Sort()
        let previous = ref (columns.At support.Low)
        visit previous.Value

        let rec advance (halvings: int) (next: Atom) =
            let middle = 0.5 * previous.Value.Energy + 0.5 * next.Energy

            if
                halvings < 8
                && change previous.Value next > Smooth
                && previous.Value.Energy < middle
                && middle < next.Energy
            then
                advance (halvings + 1) (columns.At middle)
                advance (halvings + 1) next
            else
                visit next
                previous.Value <- next

        for energy in energies do
            if energy > previous.Value.Energy then
                advance 0 (columns.At energy)

        // Beyond the features the steps grow, the faster the less the columns change.
        let mutable ratio, settled = 1.0 / 16.0, false

        while previous.Value.Energy < support.High && not settled do
            let before = previous.Value
            let distance = max span (before.Energy - support.Low)
            let next = columns.At(min support.High (before.Energy + ratio * distance))
            let changed = change before next

            let lasts (i: int) =
                next.Column[i] > 0.0
                && abs (next.Column[i] - before.Column[i]) <= Tolerance.Negligible * next.Column[i]

            advance 0 next

            ratio <-
                if changed < 1e-8 then 1.0
                elif changed < 1e-3 then 0.25
                else 1.0 / 16.0

            settled <-
                support.IsOpen && (changed < Settled && Option.forall lasts lasting || distance > MostSpans * span)

    /// Picks the largest input wherever the inputs picked so far are too small, from high energies down.
    let private coverOf
        (columns: Columns)
        (start: int option)
        (points: ResizeArray<Atom>)
        (tops: ResizeArray<int>)
        : int[] =
        let cover = ResizeArray(Option.toArray start)

        for g in points.Count - 1 .. -1 .. 0 do
            let entry (i: int) =
                columns.Entry(i, points[g].Energy, points[g].Norm)

            if tops[g] >= 0 && Seq.sumBy entry cover < CoverShare * entry tops[g] then
                cover.Add tops[g]

        cover.ToArray()

    let ofData (data: Data) : Grid =
        let columns = Columns.ofData data

        let slowestOf (eligible: int -> bool) =
            if data.Support.IsOpen then slowest data eligible else None

        let lasting = slowestOf (fun i -> columns.Scales[i] < infinity)
        let points, tops = ResizeArray<Atom>(), ResizeArray<int>()
        let peaks = Array.zeroCreate<float> columns.Count

        sweep data columns lasting (fun atom ->
            let mutable top = -1

            for i in 0 .. columns.Count - 1 do
                peaks[i] <- Math.Max(peaks[i], atom.Column[i])

                if atom.Column[i] > (if top < 0 then 0.0 else atom.Column[top]) && columns.HasUpperLimit i then
                    top <- i

            points.Add { atom with Column = [||] }
            tops.Add top)

        // A limit that the other rows keep far out of reach, such as 1e30 for none, is as good as no limit.
        let isLimited (i: int) =
            columns.HasUpperLimit i && (peaks[i] > Tolerance.OutOfReach || i < data.Blocks.Correlated)

        let start = if Option.forall isLimited lasting then lasting else slowestOf isLimited
        let cover = coverOf columns start points tops

        // A row whose limit the others never let it reach is measured by what it can reach.
        let unit (scale: float) (peak: float) =
            if max peak (scale * peak) > 1e-200 then scale * peak else scale

        let scaled = columns.With(Array.map2 unit columns.Scales peaks, isLimited)
        let energies = Array.init points.Count (fun g -> points[g].Energy)
        let norms = Array.init points.Count (fun g -> points[g].Norm)
        Grid(data.Support, scaled, energies, norms, cover, scaled.At(Array.last energies))
