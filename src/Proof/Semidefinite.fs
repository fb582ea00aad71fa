/// Decides whether a symmetric matrix of Taylor models is positive definite. In Bernstein's basis a matrix of
/// polynomials is everywhere a mean of its coefficient matrices, so it is positive definite if each of those is.
module internal Spectral.Kernels.Proof.Semidefinite

open System
open Spectral.Kernels.Numerics

/// The place of the entry in this row and column, for column ≤ row, when the lower triangle is stored row by row.
let inline place (row: int) (column: int) : int = row * (row + 1) / 2 + column

/// Whether Cholesky's factorisation of coefficient k, less these numbers on its diagonal, meets only positive pivots.
let private factorises (factor: float[]) (entries: float[][]) (k: int) (less: float[]) : bool =
    let mutable row, isPositive = 0, true

    while isPositive && row < less.Length do
        let start = place row 0

        for column in 0..row do
            let other = place column 0
            let mutable rest = entries[start + column][k] - (if column = row then less[row] else 0.0)

            for j in 0 .. column - 1 do
                rest <- rest - factor[start + j] * factor[other + j]

            factor[start + column] <- if column = row then sqrt rest else rest / factor[other + column]

        isPositive <- factor[start + row] > 0.0
        row <- row + 1

    isPositive

/// The same matrix between two diagonal matrices of powers of two, which bring the Size of each diagonal entry to
/// between 1 and 4. That is exact, and keeps the signs of the eigenvalues.
let private balanced (size: int) (models: TaylorModel[]) : TaylorModel[] =
    let halves =
        Array.init size (fun a ->
            let own = models[place a a]
            (own.Exponent + int64 (Math.ILogB own.Size)) >>> 1)

    [| for a in 0 .. size - 1 do
           for b in 0..a do
               let own = models[place a b]
               TaylorModel.unscaled { own with Exponent = own.Exponent - halves[a] - halves[b] } |]

/// The true matrix differs from the one that was factorised by at most e_ab in each entry. That difference plus the
/// row sums of e on its diagonal is diagonally dominant, and so positive semidefinite. So those sums are taken off first.
///
/// Besides the error of Bernstein's coefficients, e holds that of the factorisation. One that completes in doubles is
/// exact for a matrix that differs by about (n + 1)u√(m_aa·m_bb) (Higham, Accuracy and Stability of Numerical Algorithms,
/// theorem 10.5), and the subtraction adds u·m_aa. No m_aa is much above 4, so 5(n + 2)u covers both, and any underflow.
let private rowErrors (size: int) (models: TaylorModel[]) : float[] =
    let ofEntry (model: TaylorModel) =
        Bernstein.error model.Radius model.Size + 5.0 * float (size + 2) * Round.Unit

    Array.init size (fun a ->
        Round.padded (Seq.sum (Seq.init size (fun b -> ofEntry models[place (max a b) (min a b)]))))

/// The sign of the least eigenvalue for s from −1 to 1, from the models of the lower triangle. Each halving of that range
/// draws on the budget. Only NonNegative is proved: NegativeAt says where to look.
let sign (budget: int ref) (size: int) (given: TaylorModel[]) : Bernstein.Sign =
    let models =
        if Array.forall (fun (model: TaylorModel) -> model.IsKnown) given then
            balanced size given
        else
            given

    let errors, factor = rowErrors size models, Array.zeroCreate<float> models.Length
    let last, generous = TaylorModel.Length - 1, Array.map (~-) errors

    let rec search (halvings: int) (lo: float) (hi: float) (b: float[][]) : Bernstein.Sign =
        let holds (k: int) = factorises factor b k errors
        let mutable inner = 1

        if not (holds 0 && holds last) then
            if not (factorises factor b 0 generous) then Bernstein.Sign.NegativeAt lo
            elif not (factorises factor b last generous) then Bernstein.Sign.NegativeAt hi
            else Bernstein.Sign.Unknown
        else
            while inner < last && holds inner do
                inner <- inner + 1

            if inner = last then
                Bernstein.Sign.NonNegative
            elif halvings = Bernstein.MostHalvings || budget.Value <= 0 then
                Bernstein.Sign.Unknown
            else
                let middle, left = 0.5 * (lo + hi), Array.map Bernstein.halve b
                budget.Value <- budget.Value - 1

                match search (halvings + 1) lo middle left with
                | Bernstein.Sign.NonNegative -> search (halvings + 1) middle hi b
                | found -> found

    if Array.forall Double.IsFinite errors then
        search 0 -1.0 1.0 (models |> Array.map (fun model -> Bernstein.coefficients model.Coefficients))
    else
        Bernstein.Sign.Unknown
