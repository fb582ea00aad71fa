/// What the released functions take in place of a quantity: a kernel for ρ, and perhaps one for ρ₋. Data that were made
/// from bare kernels, as those of a result file are, have their times read back from those kernels.
module internal Spectral.Kernels.ReleasedTargets

open System

/// The slice at which an input is the correlator, and its period in slices, if there is such a slice.
let sliceOf (inverseSpacing: float) (input: Kernel) : (float * float option) option =
    match input.Expression with
    | Expression.Call(Name.Laplace, argument :: rest) ->
        let time = Meaning.argumentValue argument
        let slice = Math.Round(time * inverseSpacing)
        let period = List.tryHead rest |> Option.map (fun given -> Meaning.argumentValue given * inverseSpacing)
        if slice / inverseSpacing = time then Some(slice, period) else None
    | _ -> None

/// The only data set on the lattice of this inverse spacing, if each measured row is the correlator at a whole slice.
let onLattice (inverseSpacing: float) (data: Data) : Result<Data, string> =
    let slices = Array.init data.MeasuredCount (fun i -> sliceOf inverseSpacing data.Inputs[i])

    match Array.tryFindIndex Option.isNone slices with
    | Some i ->
        let unit = Expression.printNumber inverseSpacing
        Error $"A sum over time needs a correlator at whole slices. With 1/a = {unit}, {data.Inputs[i]} is none."
    | None ->
        let points, periods = Array.unzip (Array.choose id slices)
        let propagation = Array.tryPick id periods |> Option.fold (fun _ -> Propagation.Periodic) Propagation.Vacuum
        let lattice = { Times = points; Propagation = propagation }
        Ok(Data.changed (fun set -> { set with Lattice = Some lattice; InverseSpacing = Some inverseSpacing }) data)

/// The only data set with its inverse spacing as it was stated, and on that lattice if its rows lie on one.
let withSpacing (inverseSpacing: float option) (data: Data) : Data =
    onLattice (defaultArg inverseSpacing 1.0) data
    |> Result.defaultValue data
    |> Data.changed (fun set -> { set with InverseSpacing = inverseSpacing })

/// A bare kernel does not say which of several data sets it is about.
let ofOnlySet (data: Data) (quantity: Quantity) : Quantity =
    if data.Sets.Length > 1 then
        invalidArg
            (nameof data)
            "These data hold several sets. Solve for a quantity that names one, such as V[gaussian(x,0.3)]."

    Quantity.named data.Measures[0].Set quantity

/// ρ₊[target] + ρ₋[oscillating]. A bad argument throws, as it always has.
let ofKernels (data: Data) (target: Kernel) (oscillating: Kernel option) : Target =
    ArgumentNullException.ThrowIfNull(target, nameof target)
    Option.iter (fun (kernel: Kernel) -> ArgumentNullException.ThrowIfNull(kernel, nameof oscillating)) oscillating

    if oscillating.IsSome && data.Oscillation.IsNone then
        invalidArg (nameof oscillating) "An oscillating target needs staggered data."

    Option.fold (fun sum second -> sum + Quantity.oscillating second) (Quantity.rho target) oscillating
    |> ofOnlySet data
    |> Target.resolve (fun _ _ -> invalidOp "There is no sum.") data
    |> Result.defaultWith (invalidArg (nameof target))

/// The kernels of the first data set's two measures in a target.
let kernelsOf (target: Target) : Kernel * Kernel option =
    let first = List.tryHead target.Numerator |> Option.map _.Measure.Set

    let main, second =
        target.Numerator
        |> List.filter (fun summand -> Some summand.Measure.Set = first)
        |> List.partition _.Measure.IsFirst

    Functional.kernel main, (if second.IsEmpty then None else Some(Functional.kernel second))
