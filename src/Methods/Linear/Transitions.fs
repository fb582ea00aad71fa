/// The methods whose weights are a transition kernel on the inputs' own centres, widths or times.
module internal Spectral.Kernels.Methods.Linear.Transitions

open System
open Spectral.Kernels
open Spectral.Kernels.Transforms
open Spectral.Kernels.Transforms.Tabulation

let private widthOf (nodes: Nodes) : float option =
    match nodes.Basis with
    | Basis.Centers symbol -> Some(Symbol.width symbol)
    | _ -> None

let private onInputs (count: int) (nodes: Nodes) (density: Density) : float[] =
    weights nodes density |> spreadOver count nodes.Rows

/// One input is no quadrature rule, though it may be the target itself.
let private pathOf (count: int) (nodes: Nodes) (density: Density) : RegulatorPath option =
    match density with
    | Density.Spread _ when nodes.Rows.Length = 1 -> None
    | _ -> Some(RegulatorPath.unregulated (widthOf nodes) (onInputs count nodes density))

let private describe (nodes: Nodes) : string =
    match nodes.Basis with
    | Basis.Centers symbol -> Symbol.print symbol
    | Basis.GaussianWidths -> $"Gaussians of several widths at {Expression.printNumber nodes.Center}"
    | Basis.CauchyWidths -> $"Cauchy kernels of several widths at {Expression.printNumber nodes.Center}"
    | Basis.Times -> "a correlator"

let private otherMethods (nodeSets: Nodes list) : string =
    let basis =
        nodeSets
        |> List.filter (fun nodes -> nodes.Rows.Length > 1)
        |> List.sortBy _.Basis.IsCenters
        |> List.tryLast

    "Use the method sip, or one of "
    + String.concat ", " (Criteria.alternatives (Option.map _.Basis basis))
    + "."

/// Of the families that fail, the one with the most inputs, and then the narrowest, speaks for all.
let private whyNoMap (nodeSets: Nodes list) (target: Kernel) (shape: Shape) : string =
    let reason =
        match nodeSets |> List.sortBy (fun nodes -> -nodes.Rows.Length, widthOf nodes) with
        | nodes :: _ when nodes.Rows.Length > 1 ->
            match Criteria.decide nodes.Basis shape with
            | Error why -> $"There is no exact map from {describe nodes} to {target}: {why}."
            | Ok _ ->
                $"There is no exact map from {describe nodes} to {target}: a mixture over widths keeps its centre."
        | _ -> "The method rk needs a correlator, or Cauchy or Gaussian inputs that share a width or a centre."

    reason + " " + otherMethods nodeSets

let rk (count: int) (nodeSets: Nodes list) (target: Kernel) : Result<RegulatorPath list, string> =
    let shape = Shape.ofKernel target

    let exact (nodes: Nodes) =
        if isCenteredOn shape nodes && (Criteria.decide nodes.Basis shape).IsOk then
            match Density.exact nodes.Basis shape with
            | Density.Point(at, _) when nodes.Rows.Length = 1 && at <> nodes.Places[0] -> None
            | density -> pathOf count nodes density
        else
            None

    match List.choose exact nodeSets with
    | [] -> Error(whyNoMap nodeSets target shape)
    | paths -> Ok paths

let private whyNoInputs (source: Family) (x: float) : string =
    match source.Basis with
    | Some(Basis.Centers symbol) when symbol.Cauchy > 0.0 && symbol.Gaussian > 0.0 ->
        $"The map starts from {source}, which cannot be an input. A Voigt profile can only be a step of a fused map."
    | Some(Basis.GaussianWidths | Basis.CauchyWidths) ->
        $"The map starts from {source}, and needs two or more such inputs centred on {Expression.printNumber x}."
    | _ -> $"The map starts from {source}, and needs two or more such inputs."

/// The map's own target gives the weights. The prover compares them with the target that was asked for.
let along (count: int) (nodeSets: Nodes list) (transform: Transform) (x: float) : Result<RegulatorPath list, string> =
    let shape = transform.Target.ShapeAt x

    let own =
        nodeSets
        |> List.filter (fun nodes -> Some nodes.Basis = transform.Source.Basis && isCenteredOn shape nodes)

    match transform.Transition x with
    | None -> Error(string transform)
    | Some transition ->
        match own |> List.choose (fun nodes -> pathOf count nodes transition.Density) with
        | [] -> Error(whyNoInputs transform.Source x)
        | paths -> Ok paths

/// A target without a known transform is taken as it is on the support, as far as the centres reach.
let private spectrumOn (data: Data) (nodes: Nodes) (target: Kernel) : Cutoffs.Spectrum =
    let shape = Shape.ofKernel target

    if Cutoffs.applyTo shape then
        Cutoffs.spectrumOf shape
    else
        let low = max data.Support.Low nodes.Places[0]
        let high = max low (min data.Support.High (Array.last nodes.Places))
        Cutoffs.ofFunction (Mesh.panelsOf target low high) target.Value

/// The cutoff runs from a wave as long as the range of centres to where the inputs' symbol is lost in rounding, or the
/// centres are too far apart to carry the wave.
let fourier (data: Data) (cutoff: Cutoff) (nodeSets: Nodes list) (target: Kernel) : RegulatorPath list =
    [ for nodes in nodeSets do
          match nodes.Basis with
          | Basis.Centers symbol ->
              let spectrum = spectrumOn data nodes target
              let range = Array.last nodes.Places - nodes.Places[0]
              let lost = if symbol.Gaussian > 0.0 then 8.5 / symbol.Gaussian else 36.0 / symbol.Cauchy
              let last = min lost (2.0 * Math.PI * float nodes.Rows.Length / range)

              { InputWidth = widthOf nodes
                Settings = RegulatorPath.geometric 1.2 (min (2.0 / range) (0.1 * last)) last
                IsContinuous = true
                Analysis = None
                Weights = fun at -> onInputs data.Inputs.Count nodes (Cutoffs.density symbol [ cutoff, at ] spectrum) }
          | _ -> () ]
