/// The energies at which the figure of a proof is drawn.
module internal Spectral.Kernels.Plots.EnergyAxis

open System
open Spectral.Kernels
open Spectral.Kernels.Plots.Claims

/// The picture reaches a little past the energy where the target has fallen to this share of its peak.
[<Literal>]
let private FadedShare = 0.03

[<Literal>]
let EvenPoints = 700

/// Where a picture that starts at low ends: past the target's peak, and past the atoms near it.
let private lastEnergy (low: float, high: float) (size: float -> float) (landmarks: float list) : float =
    let probes =
        [| yield! evenly 1000 -12.0 12.0 |> Array.map (fun power -> low + 10.0 ** power)
           yield! landmarks |]
        |> Array.filter (fun energy -> low <= energy && energy <= high)
        |> Array.sort
        |> graph size
        |> Array.filter (snd >> Double.IsFinite)

    let peak = probes |> Array.fold (fun most (_, size) -> max most size) 0.0

    let distances =
        [ for energy in landmarks do
              if energy > low then
                  energy - low ]
        |> List.sort

    let reach =
        match probes |> Array.tryFindIndexBack (fun (_, size) -> size >= FadedShare * peak) with
        | Some last when last < probes.Length - 1 -> fst probes[last + 1] - low
        | _ when Double.IsFinite high -> high - low
        // A target that never fades sets no scale, so the atoms do.
        | _ -> distances |> List.tryItem (distances.Length / 2) |> Option.defaultValue 1.0

    let farthest = distances |> List.filter (fun distance -> distance < 2.0 * reach) |> List.fold max reach
    min high (low + 1.15 * farthest)

/// The ends of the picture. It shows the start of every part of the supports.
let private range (claims: Claim list) (parts: Support list) (landmarks: float list) : float * float =
    let low, high = parts |> List.map _.Low |> List.min, parts |> List.map _.High |> List.max

    let size (energy: float) =
        claims |> List.sumBy (fun claim -> abs (claim.Target.Value energy))

    // A support from −∞ is searched both ways from zero, or from its upper end.
    let origin = if Double.IsFinite low then low else min 0.0 high
    let first = -lastEnergy (-origin, -low) ((~-) >> size) (List.map (~-) landmarks)
    let last = lastEnergy (origin, high) size landmarks
    let lastStart = parts |> List.map _.Low |> List.max
    let stop = if lastStart < last then last else min high (lastStart + 0.25 * (lastStart - first))
    if first < stop then first, stop else first - 1.0, stop + 1.0

/// By rising energy: even steps, ever finer ones toward each landmark, where a peak may be narrow and the margin
/// vanishes, and both sides of each end of a part.
let energies (claims: Claim list) (landmarks: float list) : float[] =
    let parts = claims |> List.collect (_.Support.Parts >> List.ofSeq)
    let low, high = range claims parts landmarks

    [| yield! evenly EvenPoints low high
       for part in parts do
           yield! [ Math.BitDecrement part.Low; part.Low; part.High; Math.BitIncrement part.High ]

       for landmark in landmarks do
           landmark

           for halving in 9..24 do
               let step = (high - low) * 0.5 ** float halving
               yield! [ landmark - step; landmark + step ] |]
    |> Array.filter (fun energy -> low <= energy && energy <= high)
    |> Array.distinct
    |> Array.sort
