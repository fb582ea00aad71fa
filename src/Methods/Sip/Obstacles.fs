/// Why a target has no finite bound.
module internal Spectral.Kernels.Methods.Obstacles

open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof

let private advice (grid: Grid) : string =
    if grid.Channel.Measure.IsFirst then
        "state a finite support to get a bound, or assume a limit rho[KERNEL] <= V whose kernel decays no faster than the target"
    else
        $"state a finite support for {grid.Channel.Measure} to get a bound"

let private slowerThanInputs (grid: Grid) : string =
    $"the target decays more slowly than every input {Place.inWords 6 (grid.Channel.Turned infinity)}, so the data leave it unlimited there; {advice grid}"

/// Why no bound was found, where on some tail sign·target decays more slowly than every input that could be put above it.
/// An input cannot be if its value has no limit on that side. Nor can it if it decays most slowly on another tail and has
/// the other sign there, since its term would make the dual's kernel negative on that tail.
let unheldTail (grids: Grids) (objective: Objectives) (sign: float) : string option =
    let signOn (grid: Grid) (i: int) =
        let factor = (Sweep.growth grid.Channel i).Factor

        if factor.Lo > 0.0 then 1.0
        elif factor.Hi < 0.0 then -1.0
        else 0.0

    let leaders =
        [ for grid in grids.Channels do
              for i in Option.toList (Sweep.slowest grid.Channel (fun _ -> true)) -> i, signOn grid i ]

    let isSlower (grid: Grid) =
        let couldHold (i: int) =
            let side = signOn grid i
            side = 0.0 || Scales.isLimited grids.Blocks side i && not (List.contains (i, -side) leaders)

        let tail = Sweep.farTail grid.Support
        let target = Growth.ofTerm tail objective.Channels[grid.Columns.Channel].Target.Term

        (point sign *. target.Factor).Lo > 0.0
        && Sweep.slowest grid.Channel couldHold
           |> Option.forall (fun i ->
               (Growth.range tail (Growth.over (Sweep.growth grid.Channel i) target)).Magnitude = infinity)

    grids.Channels
    |> Array.tryFind (fun grid -> grid.Support.IsOpen && isSlower grid)
    |> Option.map (fun grid ->
        $"the target decays more slowly {Place.inWords 6 (grid.Channel.Turned infinity)} than every input whose value can limit the spectrum there; {advice grid}")

/// Why sign·target has no finite maximum, where that shows before solving.
let onChannel (grid: Grid) (objective: Objective) (sign: float) : string option =
    let limit = if sign > 0.0 then objective.Limit else objective.Limit.Negated

    let overflows (value: float) = sign * value >= Objective.Overflow

    let overflowAt (point: float) (norm: Scaled) =
        let energy = grid.Channel.Turned point

        if norm.Mantissa = 0.0 then
            $"no input says anything of the spectrum at energy %.6g{energy}"
        else
            $"the inputs are so small at energy %.6g{energy} that the bound is past the range of doubles"

    if limit.Hi = infinity && limit.Lo > 0.0 then
        Some(slowerThanInputs grid)
    elif not (limit.Hi < infinity) then
        Some
            $"whether the target decays as fast as the inputs {Place.inWords 6 (grid.Channel.Turned infinity)} cannot be decided; write its decay as a factor, or {advice grid}"
    else
        match
            (if objective.Largest < Objective.Overflow then
                 None
             else
                 Array.tryFindIndex overflows objective.OnGrid)
        with
        | Some g -> Some(overflowAt grid.Energies[g] grid.Norms[g])
        | None ->
            objective.Extras
            |> Seq.tryFind (snd >> overflows)
            |> Option.map (fun (atom, _) -> overflowAt atom.Energy atom.Norm)

/// The same on any channel.
let find (grids: Grids) (objective: Objectives) (sign: float) : string option =
    grids.Channels
    |> Array.tryPick (fun grid -> onChannel grid objective.Channels[grid.Columns.Channel] sign)
    |> Option.orElseWith (fun () ->
        objective.Matrices
        |> Array.tryFindIndex _.IsUnheld
        |> Option.map (fun m -> slowerThanInputs grids.Matrices[m].Reference))
