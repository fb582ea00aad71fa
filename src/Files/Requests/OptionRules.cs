namespace Spectral.Kernels.Files;

/// <summary>Refuses options that are out of range, or that would have no effect on the data at hand.</summary>
internal static class OptionRules
{
    public static void CheckValues(ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        RequirePositive(options.Period, Option.Period, ", such as 64");
        RequirePositive(options.Chi2, Option.Chi2);
        RequirePositive(options.InverseSpacing, Option.InverseSpacing);
        RequirePositive(options.Error, Option.Error, ", such as 1e-4");
        Require(options.Every is null or >= 1, $"{Option.Every} must be 1 or more.");
        Require(options.Frequencies is null or >= 1, $"{Option.Frequencies} must be 1 or more.");
        Require(
            new object?[] { options.Covariance, options.ErrorFile, options.Error }.Count(given => given is not null) <= 1,
            $"{Option.Covariance}, {Option.ErrorFile} and {Option.Error} each give the errors. Give one of them."
        );
        RequirePositive(options.InputWidth, Option.InputWidth);
        Require(
            options.Confidence is null or (> 0 and < 1),
            $"{Option.Confidence} must lie between 0 and 1: write 0.95 for 95%."
        );
        Require(
            options.Confidence is null || options.Chi2 is null,
            $"{Option.Confidence} and {Option.Chi2} both set the ellipsoid. Give one of them."
        );
        Require(options.Interval is null or IntervalKind.Joint or IntervalKind.Single, $"{Option.Interval} must be joint or single.");
        Require(
            options.Interval != IntervalKind.Single || options is { Chi2: null, SvdCut: null },
            $"{Option.Interval.Is("single")} has no ellipsoid, so it takes no {Option.Chi2} and no {Option.SvdCut}. Its level is {Option.Confidence}."
        );
        Require(options.Bin is null or >= 1, $"{Option.Bin} must be 1 or more.");
        Require(options.SvdCut is null or (>= 0 and <= 1), $"{Option.SvdCut} must lie between 0 and 1, as 1e-4 does.");
        Require(
            options.Scale is not { } scale || (double.IsFinite(scale) && scale != 0),
            $"{Option.Scale} must be a finite number other than 0."
        );
        Require(
            options.Samples is null or (>= SampleKind.Raw and <= SampleKind.Bootstrap),
            $"{Option.Samples} must be raw, jackknife or bootstrap."
        );
        Require(options.Errors is null or ErrorKind.Hard or ErrorKind.Sigma, $"{Option.Errors} must be hard or sigma.");
        Require(
            options.Bin is null or 1 || options.Samples is null or SampleKind.Raw,
            $"{Option.Bin} cannot be used on jackknife or bootstrap samples: it would make their errors wrong. "
                + "Bin the raw samples before resampling."
        );
        Require(
            options.Times is not { } times
                || (double.IsFinite(times.Last - times.First) && times.First <= times.Last && IsPositive(times.Step)),
            $"{Option.Times} must run upward, with a positive step, as in 2:32 or 2:32:2."
        );
        Require(
            options.Element is not { } element || (element.Row >= 0 && element.Row == element.Column) || options.Matrix,
            $"{Option.Element} must be on the diagonal, as 0,0 or 1,1 are: only there is the spectral density non-negative. "
                + $"To bound another element from the whole matrix, add {Option.Matrix.On}."
        );
        Require(options.Operators is null || options.Matrix, $"{Option.Operators} chooses among the operators of a matrix. Add {Option.Matrix.On}.");
        Require(
            options.Operators is not { } names || (names.Count > 0 && !names.Any(string.IsNullOrWhiteSpace) && names.DistinctBy(name => name.Trim()).Count() == names.Count),
            $"{Option.Operators} must name each operator once, as in 0,2 or l,g."
        );
        Require(
            options.Project is not { } vector || (vector.All(double.IsFinite) && vector.Any(entry => entry != 0)),
            $"{Option.Project} must be finite numbers that are not all 0, such as 1,-0.5."
        );
        Require(options.Project is null || options.Element is null, $"{Option.Project} and {Option.Element} both choose within the matrix. Give one of them.");
        Require(options.Axes is null || options.Columns is null, $"{Option.Axes} and {Option.Columns} both say what the table holds. Give one of them.");
        Require(
            options.Support is not { } support || (double.IsFinite(support.Low) && support.Low < support.High),
            $"{Option.Support} is empty or has no start. It must run upward from a finite energy, as in 0.27:inf."
        );
        Require(options.Support is null || options.Supports is null, "Support and Supports both say where ρ may be non-zero. Give one of them.");
        Require(options.Oscillating is null or 1 or -1, $"{Option.Oscillating} must be 1 or -1.");
        Require(
            options.OscillatingSupport is null || options.Oscillating is not null,
            $"{Option.OscillatingSupport} needs staggered data. Give their sign with {Option.Oscillating}."
        );
        Require(options.Thermal is null or ThermalKind.Fermion or ThermalKind.Boson, $"{Option.Thermal} must be fermion or boson.");
        Require(
            options is not { Thermal: ThermalKind.Fermion, SourceTime: not null },
            $"{Option.SourceTime} cannot be used with {Option.Thermal.Is("fermion")}, whose data change sign as they wrap round. Shift them first."
        );
    }

    public static void CheckApplicable(Contents table, ReadOptions options, bool hasCovariance, bool hasBand)
    {
        void Refuse(bool given, object option, string reason)
        {
            if (given)
            {
                throw new InputException($"{table.Name}: {option} does not apply, since {reason}. Leave it out.");
            }
        }

        var quantities = table switch
        {
            BandTable band => band.Quantities,
            MeanTable mean => mean.Quantities,
            MatsubaraTable matsubara => matsubara.Quantities,
            _ => (Quantities?)null,
        };
        var isBox = quantities == Quantities.LowerAndUpper || options.Errors == ErrorKind.Hard;
        Refuse(options.Tag is not null && table.Tag is null, Option.Tag, "the file has no named data sets");
        Refuse(options.Element is { Row: > 0 } && !table.IsMatrix, Option.Element, "the file holds no matrix");
        Refuse(options.Project is not null && !table.IsMatrix, Option.Project, "the file holds no matrix");
        Refuse(options.Axes is not null && !table.HasAxes, Option.Axes, "the format says what its numbers are");
        Refuse(options.Columns is not null && !table.HasColumns, Option.Columns, "the file is no table");
        Refuse(options.Where is not null && !table.HasColumns, Option.Where, "the file is no table");
        Refuse(hasCovariance && table is MatsubaraTable, Option.Covariance, "the order of the real and imaginary parts in it would be a guess");
        Refuse(options.InputWidth is not null && table is not BandTable && !hasBand, Option.InputWidth, "a correlator has no widths");
        Refuse(hasCovariance && quantities is null, Option.Covariance, "the file holds samples, which give their own");
        Refuse(hasCovariance && isBox, Option.Covariance, "the data are limits and not values");
        var errorOption = options.ErrorFile is not null ? Option.ErrorFile : options.Error is not null ? Option.Error : null;
        if (errorOption is not null && table is MeanTable { IsGuessed: true })
        {
            throw new InputException(
                $"{table.Name}: {errorOption} gives the errors, but the file has a column after its times and values that may be errors too. "
                    + $"To leave it unread, name the others, as in {Option.Columns.Is("time=1,value=2")}."
            );
        }

        if (errorOption is not null)
        {
            Refuse(quantities is null, errorOption, $"without {Option.Columns.Is("time=…,value=…")} the file holds samples, which give their own errors");
            Refuse(table is BandTable, errorOption, "a band holds its errors in a column");
            Refuse(quantities != Quantities.Value, errorOption, "the file has errors or limits of its own");
        }

        Refuse(options.Errors == ErrorKind.Hard && quantities is null, Option.Errors.Is("hard"), "the file holds samples");
        Refuse(
            options.Errors == ErrorKind.Sigma && quantities == Quantities.LowerAndUpper,
            Option.Errors.Is("sigma"),
            "lower and upper are hard limits"
        );
        Refuse(
            options.Samples is not (null or SampleKind.Raw) && table is SampleTable { Center: not null },
            Option.Samples,
            "pyerrors stores raw samples"
        );
        Refuse(options.Samples is not null && quantities is not null, Option.Samples, "the file holds no samples");
        Refuse(options.Interval == IntervalKind.Single && isBox, Option.Interval.Is("single"), "hard limits have no noise");
        Refuse(options.Matrix && !table.IsMatrix, Option.Matrix, "the data are no matrix");
        if (options.Matrix && table is CorrelatorTable { Operators: var size })
        {
            Require(
                options.Element is not { } chosen || (Math.Min(chosen.Row, chosen.Column) >= 0 && Math.Max(chosen.Row, chosen.Column) < size),
                $"{table.Name}: the matrix is {size}×{size}, so {Option.Element} goes from 0,0 to {size - 1},{size - 1}."
            );
            Require((options.Project?.Count ?? size) == size, $"{table.Name}: the matrix is {size}×{size}, so give {Option.Project} {size} numbers.");
        }

        Refuse(options.Bin > 1 && quantities is not null, Option.Bin, "the file holds no samples");
        Refuse(options.Confidence is not null && isBox, Option.Confidence, "hard limits have no ellipsoid");
        Refuse(options.Chi2 is not null && isBox, Option.Chi2, "hard limits have no ellipsoid");
        Refuse(options.SvdCut is not null && isBox, Option.SvdCut, "hard limits have no covariance");
        var noTimes = table is BandTable ? "a band has no times" : "the file has frequencies and no times";
        Refuse(options.Times is not null && table is not CorrelatorTable, Option.Times, noTimes);
        Refuse(options.Every is not null && table is not CorrelatorTable, Option.Every, noTimes);
        Refuse(options.Frequencies is not null && table is not MatsubaraTable, Option.Frequencies, "the file has no column named frequency");
        Refuse(options.FirstTime is not null && table is not CorrelatorTable, Option.FirstTime, noTimes);
        Refuse(options.SourceTime is not null && table is not CorrelatorTable, Option.SourceTime, noTimes);
        Refuse(options.Oscillating is not null && table is not CorrelatorTable, Option.Oscillating, noTimes);
        Refuse(options.Thermal is not null && table is BandTable, Option.Thermal, "a band states its own kernels");
        Refuse(options.Period is not null && table is BandTable, Option.Period, noTimes);
        Refuse(options.InverseSpacing is not null && table is BandTable, Option.InverseSpacing, "a band has no times");
        if (table is CorrelatorTable { Times: [var first, ..] })
        {
            Refuse(
                options.FirstTime is { } given && given != first,
                Option.FirstTime,
                $"the file states its times, from {first.Text()}"
            );
        }
    }

    private static bool IsPositive(double? number) => number is null or (> 0 and < double.PositiveInfinity);

    private static void RequirePositive(double? number, Option option, string example = "") =>
        Require(IsPositive(number), $"{option} must be a positive number{example}.");

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new InputException(message);
        }
    }
}
