namespace Spectral.Kernels.Proof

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
    let direct = Tables(Seq.toArray data.Inputs)
    let inputs = channels |> Array.map (fun channel -> if channel.IsReflected then Tables channel.Inputs else direct)

    /// The factors are 1, −1 or 0, so the products are exact.
    let seenBy (channel: Channel) (combination: Combination) : Combination =
        if channel.IsOscillating then
            let indices, weights =
                ResizeArray<int> combination.Indices.Length, ResizeArray<float> combination.Indices.Length

            for j in 0 .. combination.Indices.Length - 1 do
                let i = combination.Indices[j]

                if channel.Factors[i] <> 0.0 then
                    indices.Add i
                    weights.Add(combination.Weights[j] * channel.Factors[i])

            { Indices = indices.ToArray(); Weights = weights.ToArray() }
        else
            combination

    /// A tree for each channel, for one thread's proofs.
    member _.NewTrees() : PieceTree[] = Array.map PieceTree inputs

    /// The target on each channel. Proofs that are given the same kernels share their enclosures.
    member _.OnChannels(targets: Targets) : Kernel[] =
        channels |> Array.map (fun channel -> channel.Target targets)

    /// The first channel on which Σ weight·φ − sign·κ ≥ 0 is not proved, with its verdict at the energy ω.
    member _.Failure
        (trees: PieceTree[], combination: Combination, sign: float, targets: Kernel[])
        : (Channel * Verdict) option =
        let rec from (c: int) =
            if c = channels.Length then
                None
            else
                let channel = channels[c]

                match Prover.majorisesAgain trees[c] channel.Span (seenBy channel combination) sign targets[c] with
                | Verdict.Holds -> from (c + 1)
                | Verdict.Crosses at -> Some(channel, Verdict.Crosses(channel.Turned at))
                | Verdict.Undecided near -> Some(channel, Verdict.Undecided(channel.Turned near))

        from 0

    member prover.Majorises(trees: PieceTree[], combination: Combination, sign: float, targets: Kernel[]) : Verdict =
        match prover.Failure(trees, combination, sign, targets) with
        | Some(_, verdict) -> verdict
        | None -> Verdict.Holds

    member prover.IsNonNegative(combination: Combination) : Verdict =
        prover.Majorises(prover.NewTrees(), combination, 1.0, prover.OnChannels Targets.zero)
