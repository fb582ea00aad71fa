namespace Spectral.Kernels

/// Signs that proved intervals are narrower than the data warrant. The words name no row, so that the parts of a long
/// scan give the same ones.
module internal Doubts =
    /// The share of each replica that chooses the coefficients of single intervals.
    [<Literal>]
    let DesignShare = 0.2

    /// In τ_int. The Γ-method cannot find the error of a shorter chain, which is worth under ten independent samples.
    [<Literal>]
    let ShortestChain = 20.0

    /// Every end of a scan is a trial, so a warning needs a larger Gamma.shortfall than the choice of a bin does.
    [<Literal>]
    let NotableShortfall = 2.0

    /// In standard deviations. One number alone needs 2 at 95%, and a whole spectrum has several to move in.
    [<Literal>]
    let private LeastRoom = 2.5

    /// A small ellipsoid leaves little room even to a perfect fit. So the room must also be below this share of that.
    [<Literal>]
    let private LeastShareOfRoom = 0.5

    /// Spectra may stray from the best fit by √(χ₀² − χ²min) standard deviations, and intervals shrink with that room.
    let ofFit (bestChi2: float option) (allowed: float) : string[] =
        [| for best in Option.toList bestChi2 do
               let room = sqrt (max 0.0 (allowed - best))

               if room < min LeastRoom (LeastShareOfRoom * sqrt allowed) then
                   $"the best χ², %.4g{best}, is close to the limit of %.4g{allowed}, so few spectra fit. That makes the "
                   + "intervals narrow, and is no sign of precise data. The errors may be too small, or the model wrong. "
                   + "If both are right, it is chance, and a higher confidence shows how much the intervals owe to it." |]

    /// For the coefficients of single intervals' ends.
    let ofEnds (holdout: Holdout) (ends: float[][]) : string[] =
        let isShort (coefficients: float[]) =
            let series, noisiest =
                holdout.Series coefficients
                |> Array.map (fun series -> series, Gamma.analyse series)
                |> Array.maxBy (fun (_, mean) -> mean.Variance)

            let whole = float (Array.sumBy Array.length series) / (1.0 - DesignShare)
            noisiest.Variance > 0.0 && whole < ShortestChain * noisiest.Tau

        [| if Array.exists isShort ends then
               $"for some rows the chain is shorter than {ShortestChain} τ_int, so their errors are poorly known and may be "
               + "too small. Only a longer chain cures that."

           if
               ends
               |> Array.exists (
                   holdout.Series >> Array.exists (fun series -> Gamma.shortfall series > NotableShortfall)
               )
           then
               "for some rows, binned samples show autocorrelation that the Γ-method misses, so their errors are too "
               + "small. Bin the samples until this warning ends." |]
