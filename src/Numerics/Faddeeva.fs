/// w(z) = exp(−z²) erfc(−iz), in plain doubles. It serves the methods that propose, and is never part of a proof.
module internal Spectral.Kernels.Numerics.Faddeeva

open System
open System.Numerics
open MathNet.Numerics

/// The trapezoid rule below is off by exp(−π²/Step²) = 7e-18.
[<Literal>]
let private Step = 0.5

/// Beyond this size w(z) = i/(√π z) to rounding.
[<Literal>]
let private Asymptotic = 1e8

/// Beyond this real part the residue's factor exp(−z²) underflows.
[<Literal>]
let private ResidueLimit = 30.0

let private rule (offset: float) : (float * float)[] =
    Array.init 14 (fun n ->
        let t = (float n + offset) * Step
        t * t, (if t = 0.0 then 1.0 else 2.0) * exp (-t * t))

let private wholeSteps: (float * float)[] = rule 0.0
let private halfSteps: (float * float)[] = rule 0.5

/// exp(−z²). A part that overflows is infinite, and a part that vanishes stays zero beside it.
let private bell (z: Complex) : Complex =
    let size = exp ((z.Imaginary - z.Real) * (z.Imaginary + z.Real))
    let phase = -2.0 * z.Real * z.Imaginary

    let part (share: float) =
        if share = 0.0 || size = 0.0 || Double.IsNaN share then 0.0 else size * share

    Complex(part (cos phase), part (sin phase))

/// The trapezoid rule for w(z) = (i/π)∫exp(−t²)/(z − t) dt, plus the residue at t = z where that pole is near enough to
/// matter. Of two interleaved rules it takes the one whose nodes stay clear of the pole.
let private above (z: Complex) : Complex =
    if z.Magnitude > Asymptotic then
        Complex.ImaginaryOne / z / Constants.SqrtPi
    else
        let steps = z.Real / Step
        let nearWhole = abs (steps - Math.Round steps) < 0.25
        let square = z * z
        let mutable sum = Complex.Zero

        for nodeSquared, weight in (if nearWhole then halfSteps else wholeSteps) do
            sum <- sum + weight / (square - nodeSquared)

        let trapezoid = Complex(0.0, Step / Math.PI) * z * sum

        if z.Imaginary < Math.PI / Step && abs z.Real < ResidueLimit then
            let wave = Complex.Exp(Complex(0.0, -2.0 * Math.PI / Step) * z)
            trapezoid + 2.0 * bell z / (if nearWhole then 1.0 + wave else 1.0 - wave)
        else
            trapezoid

/// Below the real axis w(z) = 2 exp(−z²) − w(−z).
let w (z: Complex) : Complex =
    if z.Imaginary >= 0.0 then
        above z
    else
        let b = bell z
        b + b - above -z

/// erfc z = exp(−z²) w(iz), reflected so that w is taken above the real axis.
let erfc (z: Complex) : Complex =
    let right (z: Complex) =
        bell z * above (Complex(-z.Imaginary, z.Real))

    if z.Real >= 0.0 then right z else 2.0 - right -z
