namespace Spectral.Kernels

/// The number Leftᵀ·ρ·Right that is taken from a matrix ρ.
[<NoComparison>]
type internal Form =
    { Left: float[]
      Right: float[] }

    /// Its value at ρ = vvᵀ, in plain doubles.
    member form.At(vector: float[]) : float =
        Numerics.Vectors.dot vector.Length form.Left vector
        * Numerics.Vectors.dot vector.Length form.Right vector

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Form =
    /// The only form of a measure of size 1.
    let one: Form = { Left = [| 1.0 |]; Right = [| 1.0 |] }

    let element (size: int) (row: int, column: int) : Form =
        let unit (index: int) =
            Array.init size (fun k -> if k = index then 1.0 else 0.0)

        { Left = unit (min row column); Right = unit (max row column) }

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Integrand =
    | Given of Kernel
    | Summed of SumKernel

/// Factor·∫ Integrand(ω) Form(dρ(ω)), for one measure ρ. The factor does not depend on the energy.
[<NoEquality; NoComparison>]
type internal Summand =
    { Measure: Measure
      Form: Form
      Factor: Kernel
      Integrand: Integrand }

    member summand.Kernel: Kernel =
        let kernel =
            match summand.Integrand with
            | Integrand.Given given -> given
            | Integrand.Summed sum -> Kernel.OfExpression(Expression.Defined sum)

        match summand.Factor.Expression with
        | Expression.Number 1.0 -> kernel
        | _ -> summand.Factor * kernel

/// A linear function of the spectrum: the sum of its summands. The empty list is zero.
type internal Functional = Summand list

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Functional =
    let private one: Kernel = Kernel.op_Implicit 1.0

    /// The product of two factors, without a needless 1.
    let times (first: Kernel) (second: Kernel) : Kernel =
        if first.Equals one then second
        elif second.Equals one then first
        else first * second

    /// ρ[kernel], for a measure of size 1.
    let ofKernel (measure: Measure) (kernel: Kernel) : Functional =
        [ { Measure = measure
            Form = Form.one
            Factor = one
            Integrand = Integrand.Given kernel } ]

    let scaled (factor: float) (functional: Functional) : Functional =
        [ for summand in functional do
              if factor <> 0.0 then
                  { summand with Factor = times (Kernel.op_Implicit factor) summand.Factor } ]

    let hasParameter (functional: Functional) : bool =
        functional |> List.exists _.Kernel.HasParameter

    let isProvable (functional: Functional) : bool =
        functional |> List.forall _.Kernel.IsProvable

    /// Throws ArgumentException where this value of x makes an argument invalid.
    let at (x: float) (functional: Functional) : Functional =
        functional
        |> List.map (fun summand ->
            { summand with
                Factor = if summand.Factor.HasParameter then summand.Factor.At x else summand.Factor
                Integrand =
                    match summand.Integrand with
                    | Integrand.Given kernel -> Integrand.Given(kernel.At x)
                    | Integrand.Summed sum -> Integrand.Summed(sum.At x) })

    /// The summands on some measures.
    let among (measures: seq<Measure>) (functional: Functional) : Functional =
        functional |> List.filter (fun summand -> Seq.exists summand.Measure.Is measures)

    /// The sum of the kernels of summands that have one measure and one form.
    let kernel (functional: Functional) : Kernel =
        match functional with
        | [] -> Kernel.op_Implicit 0.0
        | first :: rest -> rest |> List.fold (fun (sum: Kernel) summand -> sum + summand.Kernel) first.Kernel

    /// What is integrated against one measure: a kernel for each form, and for a measure of size 1 always one.
    let on (measure: Measure) (functional: Functional) : (Form * Kernel)[] =
        let own = functional |> List.filter (fun summand -> measure.Is summand.Measure)

        if measure.Size = 1 then
            [| Form.one, kernel own |]
        else
            [| for form, summands in List.groupBy _.Form own -> form, kernel summands |]
