/// The definition of each named kernel and function, in the prover's operations.
module internal Spectral.Kernels.NamedKernels

open System
open Spectral.Kernels.Numerics

let private exactly (x: float) : Number = Number.exactly x

let private over (x: float) (term: Term) : Term =
    Term.scale (Number.inverse (exactly x)) term

let private from (center: float) : Term =
    Term.subtract Term.Energy (Term.number center)

let private square (term: Term) : Term = Term.power 2 term
let private inverse (term: Term) : Term = Term.power -1 term
let private plus (x: float) (term: Term) : Term = Term.add (Term.number x) term

let private decay (time: Number) : Term =
    Term.exp (Term.scale (Number.negate time) Term.Energy)

let pi: Term = Term.Constant(Number.within Elementary.pi)

let private inverseRootTwoPi: Term = inverse (Term.sqrt (Term.product [ Term.number 2.0; pi ]))

/// The fine-structure constant, 1/137.035999074.
let private alpha: Term = over 137035999074.0 (Term.number 1e9)

let private logistic (z: Term) : Term =
    inverse (plus 1.0 (Term.exp (Term.negate z)))

let erf (z: Term) : Term = plus 1.0 (Term.negate (Term.erfc z))

let tanh (z: Term) : Term =
    plus 1.0 (Term.scale (exactly -2.0) (logistic (Term.scale (exactly -2.0) z)))

let sinh (z: Term) : Term =
    over 2.0 (Term.subtract (Term.exp z) (Term.exp (Term.negate z)))

let cosh (z: Term) : Term =
    over 2.0 (Term.add (Term.exp z) (Term.exp (Term.negate z)))

/// The outer maximum keeps the enclosure from reaching below zero at the kink, so that a root of it exists.
let absolute (z: Term) : Term =
    Term.larger (Term.number 0.0) (Term.larger z (Term.negate z))

let smaller (y: Term) (z: Term) : Term =
    Term.negate (Term.larger (Term.negate y) (Term.negate z))

let gaussian (center: float) (width: float) : Term =
    let bell = Term.exp (Term.scale (exactly -0.5) (square (over width (from center))))
    Term.product [ over width inverseRootTwoPi; bell ]

/// 1/(distance² + width²).
let private pole (distance: Term) (width: Term) : Term =
    inverse (Term.add (square distance) (square width))

let cauchy (center: float) (width: float) : Term =
    Term.product [ Term.number width; inverse pi; pole (from center) (Term.number width) ]

let principalValue (center: float) (width: float) : Term =
    Term.product [ from center; pole (from center) (Term.number width) ]

let laplace (time: float) : Term = decay (exactly time)

let periodicLaplace (time: float) (period: float) : Term =
    Term.add (laplace time) (decay (Number.subtract (exactly period) (exactly time)))

/// exp(−τω)/(1 + exp(−βω)) = 1/(exp(τω) + exp(−(β − τ)ω)). In this form nothing cancels at either end of the axis.
let fermion (time: float) (period: float) : Term =
    inverse (Term.add (decay (exactly -time)) (decay (Number.subtract (exactly period) (exactly time))))

/// ω cosh(ω(τ − β/2))/sinh(βω/2), with both sides of the fraction times 2 exp(−βω/2). Its value at 0 is its limit.
let boson (time: float) (period: float) : Term =
    Term.product [ Term.Energy; inverse (plus 1.0 (Term.negate (laplace period))); periodicLaplace time period ]

let cauchyLike (center: float) (width: float) (time: float) : Term =
    let atCenter = Term.exp (Term.scale (exactly -time) (Term.number center))
    let scaledWidth = Term.scale (exactly time) (Term.number width)
    let peak = pole (Term.subtract (laplace time) atCenter) scaledWidth
    Term.product [ Term.number time; scaledWidth; inverse pi; laplace time; peak ]

let private smoothWindow (step: Term -> Term) (low: float) (high: float) (width: float) : Term =
    Term.product
        [ if Double.IsFinite low then
              step (over width (from low))
          if Double.IsFinite high then
              step (over -width (from high)) ]

let logisticWindow (low: float) (high: float) (width: float) : Term = smoothWindow logistic low high width

let erfWindow (low: float) (high: float) (width: float) : Term =
    smoothWindow (Term.negate >> Term.erfc >> over 2.0) low high width

/// Outside these energies a window makes the term zero.
let rec private extent (term: Term) : Piece =
    let join (lo: float -> float -> float) (hi: float -> float -> float) (parts: Term[]) =
        parts |> Array.map extent |> Array.reduce (fun a b -> { Lo = lo a.Lo b.Lo; Hi = hi a.Hi b.Hi })

    match term with
    | Term.Constant c when Number.isZero c -> { Lo = infinity; Hi = -infinity }
    | Term.Window(low, high) -> { Lo = low; Hi = high }
    | Term.Product factors -> join max min factors
    | Term.Linear(offset, terms) when Number.isZero offset -> join min max (Array.map snd terms)
    | _ -> { Lo = -infinity; Hi = infinity }

let smeared (profile: float -> float -> Term) (windowed: Term) (width: float) : Term =
    let span = extent windowed

    if span.Lo >= span.Hi then
        Term.number 0.0
    elif span.Range.IsFinite then
        Term.Convolved(Convolution.create (profile 0.0 width) (fun _ -> 0.25 * width) span windowed, Term.Energy)
    else
        raise (ArgumentException "What is smeared must be a weight times a finite window, as in w^2*window(0.3,1).")

/// K(r) = ∫₀¹ y²(1 − y)/(y² + (1 − y)r) dy = ∫₀^∞ R(τ)/(r + τ) dτ, with τ = y²/(1 − y), so y = 2/(1 + √(1 + 4/τ)),
/// and R dτ = y² dy, so R = y⁵/(τ²(2 − y)). This is the part with τ from 2^-36 to 2^50, as a convolution over −τ.
let private hvpCore: Lazy<Convolution> =
    lazy
        (let tau = Term.negate Term.Energy

         let y =
             Term.scale
                 (exactly 2.0)
                 (inverse (plus 1.0 (Term.sqrt (plus 1.0 (Term.scale (exactly 4.0) (inverse tau))))))

         let weight = Term.product [ Term.power 5 y; Term.power -2 tau; inverse (plus 2.0 (Term.negate y)) ]
         let span = { Lo = -Round.powerOfTwo 50; Hi = -Round.powerOfTwo -36 }
         Convolution.create (inverse Term.Energy) (fun cell -> -0.25 * cell.Hi) span weight)

/// 8α²K(ω²/mass²)/ω³. The two ends left out of hvpCore hold ∫y² dy ≤ 2^-54/3 + 2^-50 < 1e-15, at r + τ ≥ r.
let hvp (mass: float) : Term =
    let r = square (over mass Term.Energy)
    let ends = Term.scale (Number.within (Interval(0.0, 1e-15))) (inverse r)
    let k = Term.add (Term.Convolved(hvpCore.Value, r)) ends
    Term.product [ Term.number 8.0; square alpha; Term.power -3 Term.Energy; k ]

let deltaAlpha (momentum: float) : Term =
    let q = Term.number momentum
    Term.product [ Term.number 8.0; pi; alpha; square q; Term.power -3 Term.Energy; pole Term.Energy q ]
