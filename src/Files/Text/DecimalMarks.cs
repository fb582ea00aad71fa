namespace Spectral.Kernels.Files;

/// <summary>
/// A comma in a number is read as a decimal mark. This refuses a file where it may mark thousands instead.
/// </summary>
internal sealed class DecimalMarks(string name)
{
    private Example? point;
    private Example? comma;
    private bool commaIsDecimal;

    public void Note(ReadOnlySpan<char> number, int line)
    {
        var at = number.IndexOfAny('.', ',');
        if (at >= 0 && number[at] == '.')
        {
            point ??= new(Wording.Quote(number), line);
        }
        else if (at >= 0 && !commaIsDecimal)
        {
            comma ??= new(Wording.Quote(number), line);
            commaIsDecimal =
                number[..at].TrimStart("+-") is not ([not '0'] or [not '0', _] or [not '0', _, _])
                || number.Length != at + 4;
        }
    }

    public void Check()
    {
        if (comma is not null && point is not null)
        {
            throw new InputException(
                $"{name}, line {comma.Line}: {comma.Text} has a comma, "
                    + $"but {point.Text} on line {point.Line} has a point. "
                    + "Use one decimal mark throughout, and none for thousands."
            );
        }

        if (comma is not null && !commaIsDecimal)
        {
            throw new InputException(
                $"{name}, line {comma.Line}: the comma in {comma.Text} may mark decimals or thousands. "
                    + "Use a decimal point, and no mark for thousands."
            );
        }
    }

    private sealed record Example(string Text, int Line);
}
