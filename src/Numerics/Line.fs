namespace Spectral.Kernels.Numerics

open System

/// For every s from −1 to 1, the function lies within Radius of Value + Slope·s. It is a Taylor model of degree one that
/// needs no memory, for the argument of a peak or a decay, which a scan encloses anew for each target on each piece.
[<Struct; NoEquality; NoComparison>]
type internal Line =
    { Value: float
      Slope: float
      Radius: float }

    member line.Size: float = abs line.Value + abs line.Slope + line.Radius

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Line =
    /// A line has no exponent, so it serves only for sizes between this and its inverse. Products of three stay in range.
    [<Literal>]
    let private Moderate = 1e50

    let inline private isModerate (size: float) : bool =
        size > 1.0 / Moderate && size < Moderate

    /// Stands for any term that is not a line of moderate size.
    let inline private other () : Line =
        { Value = nan; Slope = nan; Radius = nan }

    let toModel (line: Line) : TaylorModel =
        TaylorModel.create 0L line.Radius [| line.Value; line.Slope |]

    /// offset + weight·line, with the errors of `TaylorModel.affine`.
    let private affine (offset: Interval) (weight: Interval) (line: Line) : Line =
        let factor, spread, constant = weight.Middle, weight.Radius, offset.Middle
        let product = factor * line.Value
        let value, slope = constant + product, factor * line.Slope

        let roundings =
            abs (Math.FusedMultiplyAdd(factor, line.Value, -product))
            + abs (Round.errorOfSum constant product value)
            + abs (Math.FusedMultiplyAdd(factor, line.Slope, -slope))

        { Value = value
          Slope = slope
          Radius = Round.padded (roundings + offset.Radius + spread * line.Size + abs factor * line.Radius) }

    /// The term as a line of moderate size, given that of the energy. If it is none, the result fails `serves`.
    let rec ofTerm (energy: Line) (term: Term) : Line =
        match term with
        | Term.Energy -> energy
        | Term.Linear(offset, [| weight, inner |]) ->
            let line = ofTerm energy inner
            if isModerate line.Size then affine offset.Range weight.Range line else other ()
        | _ -> other ()

    let serves (line: Line) : bool = isModerate line.Size

    /// Whether `square` takes this weight.
    let suits (weight: Interval) : bool = isModerate weight.Magnitude

    /// weight·line², for a line that serves. With the line p + e, |(p + e)² − p²| ≤ 2·Radius·Size. Each coefficient is a
    /// product that is rounded twice, and their sizes add up to at most |weight|·Size².
    let square (weight: Interval) (line: Line) : TaylorModel =
        let factor, size = weight.Middle, line.Size
        let value, slope = factor * line.Value, factor * line.Slope
        let radius = (weight.Radius * size + abs factor * (2.0 * line.Radius + 2.0 * Round.Unit * size)) * size
        TaylorModel.create 0L radius [| value * line.Value; 2.0 * value * line.Slope; slope * line.Slope |]
