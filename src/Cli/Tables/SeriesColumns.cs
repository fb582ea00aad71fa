using System.Globalization;

namespace Kernels.Cli.Tables;

/// <summary>The columns that show the statistics behind a single interval.</summary>
internal static class SeriesColumns
{
    public const string Crossed =
        "The ends cross, so one of them misses. That happens by chance, as often as the confidence allows. "
        + "If it is frequent, the model does not fit.";

    private const int ErrorDigits = 2;
    private const int MostDigits = 15;
    private const int MostPlainDecades = 3;

    public static string[] Header => ["lower mean", "upper mean", "τ_int"];

    public static string[] Cells(Bound row)
    {
        var (lower, upper) = (SeriesOf(row.Lower), SeriesOf(row.Upper));
        var slowest = new[] { lower?.TauInt, upper?.TauInt }.Max();
        return [Cell(lower), Cell(upper), slowest?.ToString("0.0", CultureInfo.InvariantCulture) ?? "-"];
    }

    private static SeriesEstimate? SeriesOf(Limit limit) =>
        ((limit as Limit.Proved)?.Certificate ?? (limit as Limit.Sampled)?.Certificate)?.Series;

    // The mean is shown to the last digit of its error.
    private static string Cell(SeriesEstimate? series)
    {
        if (series is not { Error: > 0 })
        {
            return series is null ? "-" : Display.Short(series.Mean);
        }

        static int Decade(double number) => (int)Math.Floor(Math.Log10(Math.Abs(number)));
        var decade = Decade(Math.Max(Math.Abs(series.Mean), series.Error));
        var exponent = Math.Abs(decade) > MostPlainDecades ? decade : 0;
        var format = $"F{Math.Clamp(exponent - Decade(series.Error) + ErrorDigits - 1, 0, MostDigits)}";
        string Text(double number) => (number / Math.Pow(10, exponent)).ToString(format, CultureInfo.InvariantCulture);
        var both = $"{Text(series.Mean)} ± {Text(series.Error)}";
        return exponent == 0 ? both : $"({both})e{exponent}";
    }
}
