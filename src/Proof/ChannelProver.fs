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
    let direct = Tables data.Inputs
    let inputs = channels |> Array.map (fun channel -> if channel.IsReflected then Tables channel.Inputs else direct)

    /// The factors are 1, −1 or 0, so the products are exact.
    let seenBy (channel: Channel) (combination: Combination) : Combination =
        if channel.IsOscillating then
            let dense = Array.zeroCreate<float> channel.Factors.Length

            combination.Indices
            |> Array.iteri (fun j i -> dense[i] <- combination.Weights[j] * channel.Factors[i])

            Combination.ofDense dense
        else
            combination

    /// A target's tables on each channel.
    member _.Tabulate(targets: Targets) : Tables[] =
        channels |> Array.map (fun channel -> Tables [| channel.Target targets |])

    /// A memory for each channel, for one thread's proofs of one side.
    member _.NewMemory() : SplitMemory[] =
        channels |> Array.map (fun _ -> SplitMemory())

    /// The first channel on which Σ weight·φ − sign·κ ≥ 0 is not proved, with its verdict at the energy ω.
    member _.Failure
        (memory: SplitMemory[] option, combination: Combination, sign: float, targets: Tables[])
        : (Channel * Verdict) option =
        let rec from (c: int) =
            if c = channels.Length then
                None
            else
                let channel = channels[c]
                let own = seenBy channel combination

                let verdict =
                    match memory with
                    | Some known -> Prover.majorisesAgain known[c] channel.Span inputs[c] own sign targets[c]
                    | None -> Prover.majorises channel.Span inputs[c] own sign targets[c]

                match verdict with
                | Verdict.Holds -> from (c + 1)
                | Verdict.Crosses at -> Some(channel, Verdict.Crosses(channel.Turned at))
                | Verdict.Undecided near -> Some(channel, Verdict.Undecided(channel.Turned near))

        from 0

    member prover.Majorises
        (memory: SplitMemory[] option, combination: Combination, sign: float, targets: Tables[])
        : Verdict =
        match prover.Failure(memory, combination, sign, targets) with
        | Some(_, verdict) -> verdict
        | None -> Verdict.Holds

    member prover.IsNonNegative(combination: Combination) : Verdict =
        prover.Majorises(None, combination, 1.0, prover.Tabulate Targets.zero)
