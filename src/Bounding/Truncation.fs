/// Proposes how many weights of a sum to store, and an envelope for the rest. SumProof decides whether it holds.
module internal Spectral.Kernels.Truncation

open System
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof

/// The remainder is made this small beside the sizes of the stored terms, at the threshold and so at every energy.
[<Literal>]
let private Negligible = 1e-12

/// The counts of weights that are tried. Each is an eighth above the last.
let private counts: int list =
    List.unfold (fun count -> if count < SumProof.MostSlices then Some(count, count + count / 8) else None) 16
    @ [ SumProof.MostSlices ]

/// The envelope's rate is tried at these shares of the threshold: ½, ¾, ⅞ and so on.
let private rateShares: float list = [ for k in 1..8 -> 1.0 - Round.powerOfTwo -k ]

/// The envelope is this much above the weight's range, so that the prover has room.
[<Literal>]
let private Room = 2.0

/// A smaller size is raised to this, since the prover's rounding would swamp it. A size of zero needs no proof.
[<Literal>]
let private LeastSize = 1e-280

/// The most pieces on which one range is sought.
[<Literal>]
let private MostPieces = 300

/// At least the largest size of a term from this time on. An error is a piece on which no finite range was found.
let private largest (start: float) (term: Term) : Result<float, Piece> =
    let rec over (left: int) (most: float) (pieces: Piece list) =
        match pieces with
        | [] -> Ok most
        | piece :: rest ->
            let range = Growth.rangeOf piece term

            match Piece.splitPoint piece with
            | _ when range.IsFinite -> over (left - 1) (max most range.Magnitude) rest
            | ValueSome at when left > 0 ->
                over (left - 1) most ({ piece with Hi = at } :: { piece with Lo = at } :: rest)
            | _ -> Error piece

    over MostPieces 0.0 (Piece.cover start infinity (Term.edges term))

/// The size and the rate of an envelope past so many weights.
let private envelope (threshold: float) (sum: TimeSum) (count: int) : (float * float) option =
    rateShares
    |> List.tryPick (fun share ->
        let rate = share * threshold

        match
            largest (sum.TimeOf(sum.From + count - 1)) (Term.product [ sum.Ceiling.Term; NamedKernels.laplace rate ])
        with
        | Ok 0.0 -> Some(0.0, rate)
        | Ok size when Double.IsFinite(Room * size) -> Some(max LeastSize (Room * size), rate)
        | _ -> None)

let private isNegligible (threshold: float) (sum: TimeSum) (slices: Slices) : bool =
    let term (i: int) (weight: float) =
        Scaled(1.0, log (abs weight) - threshold * sum.TimeOf(sum.From + i))

    let stored = slices.Weights |> Array.mapi term |> Array.filter (_.Log >> Double.IsFinite)
    let s = (slices.Rate - threshold) / sum.InverseSpacing
    let remainder = log slices.Size + float (sum.From + slices.Weights.Length) * s - log (1.0 - exp s)
    remainder <= log Negligible + (Array.fold Scaled.add (Scaled(0.0, 0.0)) stored).LogSize

let private refuse (reason: string) : 'T =
    raise (Meaning.KernelArgumentException("sum", reason))

let private unbounded (threshold: float) (sum: TimeSum) : string =
    let shown = Expression.printNumber threshold

    match Prover.findPole (Support(sum.TimeOf(sum.From + SumProof.MostSlices - 1), infinity)) sum.Ceiling.Term with
    | Some _ -> "The weight has a pole, or no value, at late times, so the sum has no limit there."
    | None -> $"The sum may diverge: its weight is not seen to grow more slowly than exp(threshold*t) = exp({shown}*t)."

/// Slices whose envelope is proved. Throws ArgumentException with the cause where there are none.
let slices (threshold: float) (sum: TimeSum) : Slices =
    let exact = ResizeArray<Interval>()

    let upTo (count: int) (size: float, rate: float) : Slices =
        while exact.Count < count do
            let slice = sum.From + exact.Count
            let weight = sum.WeightOf slice

            if not weight.IsFinite then
                refuse $"The weight has no value within the range of doubles at slice {slice}."

            exact.Add weight

        let middle (weight: Interval) =
            if weight.HoldsZero then 0.0 else weight.Middle

        { Weights = Array.init count (fun i -> middle exact[i])
          Size = size
          Rate = rate }

    if (envelope threshold sum SumProof.MostSlices).IsNone then
        refuse (unbounded threshold sum)

    let found =
        counts
        |> Seq.choose (fun count -> envelope threshold sum count |> Option.map (upTo count))
        |> Seq.tryFind (isNegligible threshold sum)
        |> Option.defaultWith (fun () ->
            refuse $"The sum has not converged after {SumProof.MostSlices} slices: the threshold is too low for it.")

    SumProof.remainderFault threshold sum found |> Option.iter refuse
    found
