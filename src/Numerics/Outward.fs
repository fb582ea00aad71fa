/// Decimal text that is rounded in one direction, so that a printed interval holds the proved one.
module internal Spectral.Kernels.Numerics.Outward

open System
open System.Globalization

/// Seventeen digits tell all doubles apart, and fit a 64-bit integer.
[<Literal>]
let MostDigits = 17

/// No double has more than 767 significant digits, and .NET prints them exactly.
[<Literal>]
let private AllDigits = "E766"

/// The text of d.ddd × 10^exponent.
let private layout (digits: string) (exponent: int) : string =
    if exponent < 0 && exponent >= -3 then
        "0." + String('0', -exponent - 1) + digits
    elif exponent >= 0 && exponent < digits.Length then
        digits.Insert(exponent + 1, ".").TrimEnd '.'
    else
        digits.Insert(1, ".").TrimEnd '.' + "e" + exponent.ToString("+00;-00", CultureInfo.InvariantCulture)

/// The number to so many significant digits: not below it for a positive direction, and not above it for a negative.
/// Its exact digits are cut off, which rounds towards zero. Where that is the wrong way, the last one kept goes up.
let print (digits: int) (direction: float) (number: float) : string =
    if number = 0.0 then
        "0"
    elif Double.IsNaN number then
        "unknown"
    elif Double.IsInfinity number then
        if number > 0.0 then "inf" else "-inf"
    else
        let exact = (abs number).ToString(AllDigits, CultureInfo.InvariantCulture).Remove(1, 1).Split 'E'
        let kept = Int64.Parse(exact[0].Substring(0, digits), CultureInfo.InvariantCulture)
        let grows = (direction > 0.0) = (number > 0.0) && exact[0].TrimEnd('0').Length > digits
        let rounded = (if grows then kept + 1L else kept).ToString CultureInfo.InvariantCulture
        let exponent = Int32.Parse(exact[1], CultureInfo.InvariantCulture) + rounded.Length - digits
        (if number < 0.0 then "-" else "") + layout (rounded.Substring(0, digits)) exponent

/// The digits of a limit in the text of a result.
[<Literal>]
let private UsualDigits = 7

let limit (direction: float) (number: float) : string = print UsualDigits direction number
