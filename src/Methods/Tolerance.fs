/// The thresholds of the solvers. None is trusted: a bad one costs time or tightness, and never validity.
/// Weights and rows are in their own units, in which the most that the data allow is about 1.
module internal Spectral.Kernels.Methods.Tolerance

/// How far a bound may lie from the optimum, as a share of the interval's width or of the bound, if that is less.
[<Literal>]
let Accuracy = 1e-6

/// The same for a correlator matrix. Its atoms have a direction too, and each further digit costs many more rounds.
[<Literal>]
let MatrixAccuracy = 1e-4

/// The same where a matrix's coefficients are chosen for single intervals. The design's noise costs far more width.
[<Literal>]
let MatrixDesignAccuracy = 3e-3

/// A dual is lifted by this multiple of its shortfall, since pricing may stop a little below a peak.
[<Literal>]
let LiftSafety = 1.5

/// The share of each of a dual's terms by which it is lifted, to stay clear of the prover's rounding errors.
[<Literal>]
let RoundingShare = 4e-14

/// Stands in for zero as a scale, a tolerance or a cost, and can still be divided by.
[<Literal>]
let Tiny = 1e-300

/// The least coefficient of a lift. It is a normal double, so it keeps the margin open where the lift would underflow.
[<Literal>]
let LeastLift = 1e-305

/// The rounding error of a short sum, as a share of the sizes of its terms.
[<Literal>]
let Noise = 1e-15

/// The most by which speeds that were taken for noise may move a row in one step.
[<Literal>]
let Drift = 1e-12

/// How far a step may take a weight below zero, so that the simplex can choose a better pivot.
[<Literal>]
let WeightOvershoot = 1e-16

/// The same for a row, as a share of its width. It is below Ease, so the row still keeps its true limit.
[<Literal>]
let RowOvershoot = 1e-11

/// The share of its width by which each limit of a row is moved out, so that a band that fits at all has an inside.
[<Literal>]
let Ease = 1e-10

/// The share of its size by which each limit is moved out too, for the rounding of the inputs.
[<Literal>]
let BandRounding = 1e-14

/// The same where no fit was found at first, and no conflict could be proved.
[<Literal>]
let WideBandRounding = 3e-13

/// A weight, or a miss as a share of a row's width, that counts for nothing.
[<Literal>]
let Negligible = 1e-9

/// A limit is as good as none if the other rows keep its row below this share of it.
[<Literal>]
let OutOfReach = 1e-6

/// An entry this many times the rest of its column leaves them too few digits in a factorisation.
[<Literal>]
let Dominance = 1e3

/// Updates of a factorisation, beyond its size, after which it is made afresh to shed their rounding errors.
[<Literal>]
let MostUpdates = 50

/// The largest size of a norm's logarithm at which its inverse, a weight, is safely within the range of doubles.
[<Literal>]
let MostLogNorm = 690.0

/// How many times its usual size an atom of a witness may add to a free row. Another atom must cancel that, in doubles.
[<Literal>]
let MostCancellation = 3e8

/// The most by which one step raises a weight of the cover. More is needed only where the target dominates anyway.
[<Literal>]
let MostCoverWeight = 16.0

/// What the atom that sets a free row may add to the other rows, over their scales: less than a witness may miss them.
[<Literal>]
let Unnoticed = 1e-13

/// Two atoms hold the dual's kernel to the target on either side of the energy where the two should touch. Between them
/// it falls short by an amount that grows as the square of their distance. They are placed at this share of the distance
/// at which that shortfall would equal the tolerance.
[<Literal>]
let PairSpread = 0.8
