namespace Spectral.Kernels.Methods.Linear

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics
open Spectral.Kernels.Methods

/// A quadrature rule on the support for products of inputs. A kernel becomes the vector of its values times the roots
/// of the weights, so that an integral of a product is a dot product.
[<NoEquality; NoComparison>]
type internal Mesh =
    {
        /// Every integral has the weight exp(αω).
        Alpha: float
        Cuts: float[]
        Energies: float[]
        Roots: float[]
        /// The inputs whose squares have an integral, by index.
        Rows: int[]
        Columns: float[][]
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Mesh =
    /// The most times that a panel of the tail is doubled.
    [<Literal>]
    let private MostDoublings = 80

    /// How often the range of a target's integral is doubled past the mesh.
    [<Literal>]
    let private TargetDoublings = 40

    /// An integral diverges if its last doubling adds more than this share.
    [<Literal>]
    let private DivergentShare = 1e-6

    /// The kernel times the root of the weight, which may overflow where the kernel underflows.
    let private valueOf (alpha: float) (kernel: Kernel) : float -> float =
        let sampler = Sampler.ofKernel kernel

        fun energy ->
            let sample = Sampler.at energy sampler
            let value = if alpha = 0.0 then sample.Value else sample.Over(-0.5 * alpha * energy)
            if Double.IsNaN value then 0.0 else value

    let private vector (roots: float[]) (values: float[]) : float[] = Array.map2 (*) roots values

    /// Panels follow the inputs' features, and then double for as long as some input's square still adds to its integral.
    let ofInputs (alpha: float) (data: Data) (rows: int[]) : Mesh =
        let low, high = data.Support.Low, data.Support.High
        let inputs = rows |> Array.map (fun row -> data.Inputs[row])
        let values = Array.map (valueOf alpha) inputs
        let own = inputs |> Seq.collect Features.ofKernel |> Seq.distinct |> Seq.toArray
        let edges = inputs |> Seq.collect (fun input -> Term.edges input.Term) |> Seq.distinct |> Seq.toList
        let widths = if own.Length = 0 then [| 1.0 |] else own |> Array.map _.Width
        let features = Array.append own [| { Center = low; Width = Array.min widths } |]
        let stop = min high (List.fold max (max (Features.reach 4.0 own) (low + 16.0 * Array.max widths)) edges)
        let cuts = ResizeArray(Quadrature.panels (Features.spacing 0.8 features) edges low stop)

        let squares (cuts: float[]) =
            values |> Array.map (fun value -> Quadrature.integral cuts (fun energy -> pown (value energy) 2))

        let totals = squares (cuts.ToArray())
        let mutable latest, doublings = Array.create rows.Length infinity, 0

        let adds (share: float) (latest: float[]) (j: int) = latest[j] > share * totals[j]

        while cuts[cuts.Count - 1] < high
              && doublings < MostDoublings
              && Seq.exists (adds 1e-20 latest) (seq { 0 .. rows.Length - 1 }) do
            let start = cuts[cuts.Count - 1]
            cuts.Add(min high (start + (start - low) * (if doublings < 4 then 0.25 else 1.0)))
            latest <- squares [| start; cuts[cuts.Count - 1] |]
            Vectors.addScaled rows.Length 1.0 latest totals
            doublings <- doublings + 1

        let diverges = if doublings = MostDoublings then adds DivergentShare latest else fun _ -> false
        let kept = [| 0 .. rows.Length - 1 |] |> Array.filter (fun j -> totals[j] < infinity && not (diverges j))
        let energies, weights = Quadrature.nodes (cuts.ToArray())
        let roots = Array.map sqrt weights

        { Alpha = alpha
          Cuts = cuts.ToArray()
          Energies = energies
          Roots = roots
          Rows = kept |> Array.map (Array.get rows)
          Columns = kept |> Array.map (fun j -> vector roots (Array.map values[j] energies)) }

    /// The ends of panels on which a kernel is smooth, between two energies.
    let panelsOf (kernel: Kernel) : float -> float -> float[] =
        let features, edges = Array.ofList (Features.ofKernel kernel), Term.edges kernel.Term

        fun low high ->
            // Nothing is known of a plain function's features.
            let longest = if kernel.IsProvable then infinity else (high - low) / 8.0
            Quadrature.panels (Features.spacing 0.8 features >> min longest) edges low high

    /// A target may be far narrower than the inputs, so it is projected onto each panel's polynomials.
    let ofTarget (mesh: Mesh) (target: Kernel) : float[] =
        let value, panels = valueOf mesh.Alpha target, panelsOf target

        let onPanel (panel: int) =
            match panels mesh.Cuts[panel] mesh.Cuts[panel + 1] with
            | [| _; _ |] -> Array.init Quadrature.Order (fun q -> value mesh.Energies[Quadrature.Order * panel + q])
            | finer -> Quadrature.projected finer value

        vector mesh.Roots (Array.collect onPanel [| 0 .. mesh.Cuts.Length - 2 |])

    /// ∫exp(αω)κ² up to the support's end, which may lie past the mesh. None unless it is positive and finite.
    let squareOf (mesh: Mesh) (high: float) (target: Kernel) : float option =
        let value, panels, low = valueOf mesh.Alpha target, panelsOf target, mesh.Cuts[0]

        let doubled =
            Array.init TargetDoublings (fun k -> min high (low + Math.ScaleB(Array.last mesh.Cuts - low, k + 1)))

        let parts =
            [| for start, stop in Array.pairwise (Array.append mesh.Cuts doubled) ->
                   if start < stop then
                       Quadrature.integral (panels start stop) (fun energy -> pown (value energy) 2)
                   else
                       0.0 |]

        Some(Array.sum parts)
        |> Option.filter (fun total -> total < infinity && Array.last parts < DivergentShare * total)

    /// A[g]/A[0] as a function of the weights, where A[g] is ∫exp(αω)(κ_g − κ)². None where A[0] is zero or infinite.
    let misfit (mesh: Mesh) (high: float) (target: Kernel) : (float[] -> float) option =
        let square (v: float[]) = Vectors.dot v.Length v v

        squareOf mesh high target
        |> Option.map (fun whole ->
            let projection = ofTarget mesh target

            // What the projection leaves of the target is orthogonal to every input.
            let unreached = max 0.0 (whole - square projection)

            fun weights ->
                let left = Array.copy projection

                Array.iter2
                    (fun row column -> Vectors.addScaled left.Length -weights[row] column left)
                    mesh.Rows
                    mesh.Columns

                (unreached + square left) / whole)
