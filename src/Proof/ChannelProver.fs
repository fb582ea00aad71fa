namespace Spectral.Kernels.Proof

open System.Collections.Generic
open Spectral.Kernels

module internal Place =
    /// Where an energy lies, for a message.
    let inWords (digits: int) (energy: float) : string =
        if energy = infinity then
            "at high energy"
        elif energy = -infinity then
            "at large negative energy"
        else
            "near energy " + energy.ToString($"g{digits}", System.Globalization.CultureInfo.InvariantCulture)

/// Decides a claim on every channel of some data. A spectrum is a sum of non-negative measures, one on each channel, so
/// if Σλᵢ·factorᵢ·φᵢ ≥ κ on each, then λ·data ≥ ρ[κ]. It keeps the inputs' tables, and is safe to share between threads.
[<Sealed>]
type internal ChannelProver(data: Data) =
    let channels = data.Channels

    /// For each row, the first that has the same input. The elements of a matrix share the enclosures of each time.
    /// Inputs are compared by their text, which reads back exactly and tells 0 from −0.
    let firstAlike: int[] =
        let seen = Dictionary<string, int>()

        let isText (input: Kernel) =
            not (Expression.exists _.IsDefined input.Expression)

        let hasMatrix = data.Measures |> Seq.exists (fun measure -> measure.Size > 1)

        Array.init data.Inputs.Count (fun i ->
            if not (hasMatrix && isText data.Inputs[i]) || seen.TryAdd(string data.Inputs[i], i) then
                i
            else
                seen[string data.Inputs[i]])

    let direct = Tables(Seq.toArray data.Inputs)
    let inputs = channels |> Array.map (fun channel -> if channel.IsReflected then Tables channel.Inputs else direct)

    /// The factors are 1, −1 or 0, so the products are exact.
    let seenBy (channel: Channel) (combination: Combination) : Combination =
        let indices, weights = Array.copy combination.Indices, Array.copy combination.Weights
        let mutable kept = 0

        for j in 0 .. indices.Length - 1 do
            if channel.Factors[indices[j]] <> 0.0 then
                weights[kept] <- weights[j] * channel.Factors[indices[j]]
                indices[kept] <- indices[j]
                kept <- kept + 1

        if kept = indices.Length then
            { Indices = indices; Weights = weights }
        else
            { Indices = Array.take kept indices; Weights = Array.take kept weights }

    let decide
        (tree: PieceTree)
        (channel: Channel)
        (combination: Combination)
        (sign: float)
        (target: (Form * Kernel)[])
        : Verdict =
        let seen = seenBy channel combination

        if channel.Measure.Size = 1 then
            Prover.majorisesAgain tree channel.Span seen sign (snd (Array.exactlyOne target))
        else
            let shared = { seen with Indices = Array.map (Array.get firstAlike) seen.Indices }

            MatrixProver.majorises
                tree
                channel.Span
                (shared, Array.map (Array.get channel.Elements) seen.Indices)
                sign
                target

    /// A tree for each channel, for one thread's proofs.
    member _.NewTrees() : PieceTree[] = Array.map PieceTree inputs

    /// The target on each channel. Proofs that are given the same kernels share their enclosures.
    member _.OnChannels(target: Functional) : (Form * Kernel)[][] =
        channels |> Array.map (fun channel -> channel.Target target)

    /// The first channel on which Σ weight·φ − sign·κ ≥ 0 is not proved, with its verdict at the energy ω.
    member _.Failure
        (trees: PieceTree[], combination: Combination, sign: float, targets: (Form * Kernel)[][])
        : (Channel * Verdict) option =
        let rec from (c: int) =
            if c = channels.Length then
                None
            else
                let channel = channels[c]

                match decide trees[c] channel combination sign targets[c] with
                | Verdict.Holds -> from (c + 1)
                | Verdict.Crosses at -> Some(channel, Verdict.Crosses(channel.Turned at))
                | Verdict.Undecided near -> Some(channel, Verdict.Undecided(channel.Turned near))

        from 0

    member prover.Majorises
        (trees: PieceTree[], combination: Combination, sign: float, targets: (Form * Kernel)[][])
        : Verdict =
        match prover.Failure(trees, combination, sign, targets) with
        | Some(_, verdict) -> verdict
        | None -> Verdict.Holds

    member prover.IsNonNegative(combination: Combination) : Verdict =
        prover.Majorises(prover.NewTrees(), combination, 1.0, prover.OnChannels [])
