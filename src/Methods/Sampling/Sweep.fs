/// Chooses the energies at which a channel is sampled.
module internal Spectral.Kernels.Methods.Sweep

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// The tail on which rates of decay are compared.
let farTail (support: Support) : Piece =
    { Lo = max 1e30 (4.0 * support.Low); Hi = infinity }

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

/// How an input behaves on the channel's far tail, with the sign that it has there.
let growth (channel: Channel) (i: int) : Growth =
    Growth.scale (point channel.Factors[i]) (Growth.ofTerm (farTail channel.Span) channel.Inputs[i].Term)

/// The eligible input that decays most slowly, if the channel reaches to infinity.
let slowest (channel: Channel) (eligible: int -> bool) : int option =
    let mutable found: (int * Growth) option = None

    for i in 0 .. channel.Inputs.Length - 1 do
        if channel.Span.IsOpen && channel.Factors[i] <> 0.0 && eligible i then
            let own = growth channel i

            if own.Factor.Magnitude > 0.0 && Option.forall (snd >> Growth.outgrows own) found then
                found <- Some(i, own)

    Option.map fst found

/// Calls back with each atom of the grid, by rising energy. On a tail they go on until the lasting input has settled.
let along (channel: Channel) (columns: Columns) (lasting: int option) (visit: Atom -> unit) : unit =
    let support = channel.Span
    let inputs = channel.Inputs |> Seq.indexed |> Seq.filter (fun (i, _) -> channel.Factors[i] <> 0.0) |> Seq.map snd
    let edges = inputs |> Seq.collect (fun input -> Term.edges input.Term) |> Seq.toList
    let features = inputs |> Seq.collect Features.ofKernel |> Seq.distinct |> Seq.toArray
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
    let first = energies[min 1 (energies.Count - 1)] - support.Low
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
            next.Column[i] <> 0.0
            && abs (next.Column[i] - before.Column[i]) <= Tolerance.Negligible * abs next.Column[i]

        advance 0 next

        ratio <-
            if changed < 1e-8 then 1.0
            elif changed < 1e-3 then 0.25
            else 1.0 / 16.0

        settled <- support.IsOpen && (changed < Settled && Option.forall lasts lasting || distance > MostSpans * span)
