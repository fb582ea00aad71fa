/// What the proof of a bound shows on each measure, as curves in plain doubles.
module internal Spectral.Kernels.Plots.Claims

open Spectral.Kernels
open Spectral.Kernels.Numerics

[<NoEquality; NoComparison>]
type Claim =
    {
        /// The measure's place among those of the data.
        Index: int
        /// What follows a panel's label. It is empty where there is one measure.
        Suffix: string
        Support: SupportUnion
        /// Of a matrix, the kernel of the first element or projection that is bounded.
        Target: Kernel
        /// The kernel that the coefficients of an end put beside the target. The sign is 1 for the upper end.
        KernelOf: float -> float[] -> float -> float
        /// What an atom with this vector weighs in the picture.
        WeightOf: float[] -> float
    }

/// Σ weights[i]·φᵢ(ω).
let combination (data: Data) (weights: seq<float>) : float -> float =
    let terms = Seq.zip weights data.Inputs |> Seq.filter (fun (weight, _) -> weight <> 0.0) |> Array.ofSeq
    fun energy -> terms |> Array.sumBy (fun (weight, input) -> weight * input.Value energy)

/// The most by which the first term's kernel could move towards the sum of inputs, before the margin M stops being
/// positive semidefinite. For the form lᵀρr that is 2/(lᵀM⁻¹r + √(lᵀM⁻¹l·rᵀM⁻¹r)).
let private room (data: Data) (terms: (Form * Kernel)[]) (sign: float) (weights: float[]) : float -> float =
    let shown = fst terms[0]
    let size = shown.Left.Length

    let entries =
        Array2D.init size size (fun a b ->
            let share (i: int) =
                if data.Elements[i] <> (min a b, max a b) then 0.0
                elif a = b then 1.0
                else 0.5

            combination data (weights |> Array.mapi (fun i weight -> share i * weight)))

    fun energy ->
        let values = terms |> Array.map (fun (form, kernel) -> form, kernel.Value energy)

        let margin (a: int) (b: int) =
            let target (form: Form, value: float) =
                0.5 * value * (form.Left[a] * form.Right[b] + form.Left[b] * form.Right[a])

            sign * (entries[a, b]energy - Array.sumBy target values)

        let lower = Array.init size (fun a -> Array.init (a + 1) (margin a))
        let scales = lower |> Array.map (Array.last >> sqrt)

        match Cholesky.tryFactor 0.0 scales lower with
        | None -> 0.0
        | Some factor ->
            let left = Cholesky.whiten factor (Array.map2 (/) shown.Left scales)
            let right = Cholesky.whiten factor (Array.map2 (/) shown.Right scales)

            2.0
            / (Vectors.dot size left right + sqrt (Vectors.dot size left left * Vectors.dot size right right))

/// A claim for each measure. A matrix that the target does not name is shown by its first operator.
let ofTarget (data: Data) (target: Functional) : Claim list =
    [ for index, measure in Seq.indexed data.Measures do
          let terms =
              match Functional.on measure target with
              | [||] -> [| Form.element measure.Size (0, 0), Functional.kernel [] |]
              | found -> found

          let form, kernel = terms[0]

          let kernelOf (sign: float) (coefficients: float[]) =
              match Array.map2 (*) coefficients data.Factors[index] with
              | weights when measure.Size = 1 || Array.forall ((=) 0.0) weights -> combination data weights
              | weights ->
                  let distance = room data terms sign weights
                  fun energy -> kernel.Value energy + sign * distance energy

          { Index = index
            Suffix = if data.Measures.Count > 1 then $", {measure}" else ""
            Support = measure.Support
            Target = kernel
            KernelOf = kernelOf
            WeightOf = form.At >> abs } ]
