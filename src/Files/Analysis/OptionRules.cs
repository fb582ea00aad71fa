namespace Spectral.Kernels.Files;

/// <summary>Refuses options that are out of range, or that would have no effect on the data at hand.</summary>
internal static class OptionRules
{
    public static void CheckValues(ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        Require(IsPositive(options.Period), "--period must be a positive number, such as 64.");
        Require(IsPositive(options.Chi2), "--chi2 must be a positive number.");
        Require(IsPositive(options.InverseSpacing), "--inverse-spacing must be a positive number.");
        Require(IsPositive(options.Error), "--error must be a positive number, such as 1e-4.");
        Require(options.Every is null or >= 1, "--every must be 1 or more.");
        Require(options.Frequencies is null or >= 1, "--frequencies must be 1 or more.");
        Require(
            new object?[] { options.Covariance, options.ErrorFile, options.Error }.Count(given => given is not null) <= 1,
            "--covariance, --error-file and --error each give the errors. Give one of them."
        );
        Require(IsPositive(options.InputWidth), "--input-width must be a positive number.");
        Require(
            options.Confidence is null or (> 0 and < 1),
            "--confidence must lie between 0 and 1: write 0.95 for 95%."
        );
        Require(
            options.Confidence is null || options.Chi2 is null,
            "--confidence and --chi2 both set the ellipsoid. Give one of them."
        );
        Require(options.Interval is null or IntervalKind.Joint or IntervalKind.Single, "--interval must be joint or single.");
        Require(
            options.Interval != IntervalKind.Single || options is { Chi2: null, SvdCut: null },
            "--interval single has no ellipsoid, so it takes no --chi2 and no --svd-cut. Its level is --confidence."
        );
        Require(
            options is not { Interval: IntervalKind.Single, Samples: SampleKind.Bootstrap },
            "--interval single cuts the chain in two, and every bootstrap sample mixes the whole chain. "
                + "Give raw or jackknife samples, or use --interval joint."
        );
        Require(options.Bin is null or >= 1, "--bin must be 1 or more.");
        Require(options.SvdCut is null or (>= 0 and <= 1), "--svd-cut must lie between 0 and 1, as 1e-4 does.");
        Require(
            options.Scale is not { } scale || (double.IsFinite(scale) && scale != 0),
            "--scale must be a finite number other than 0."
        );
        Require(
            options.Samples is null or (>= SampleKind.Raw and <= SampleKind.Bootstrap),
            "--samples must be raw, jackknife or bootstrap."
        );
        Require(options.Errors is null or ErrorKind.Hard or ErrorKind.Sigma, "--errors must be hard or sigma.");
        Require(
            options.Bin is null or 1 || options.Samples is null or SampleKind.Raw,
            "--bin cannot be used on jackknife or bootstrap samples: it would make their errors wrong. "
                + "Bin the raw samples before resampling."
        );
        Require(
            options.Times is not { } times
                || (double.IsFinite(times.Last - times.First) && times.First <= times.Last && IsPositive(times.Step)),
            "--times must run upward, with a positive step, as in 2:32 or 2:32:2."
        );
        Require(
            options.Element is not { } element || (element.Row >= 0 && element.Row == element.Column),
            "--element must be on the diagonal, as 0,0 or 1,1 are: only there is the spectral density non-negative."
        );
        Require(
            options.Project is not { } vector || (vector.All(double.IsFinite) && vector.Any(entry => entry != 0)),
            "--project must be finite numbers that are not all 0, such as 1,-0.5."
        );
        Require(options.Project is null || options.Element is null, "--project and --element both choose within the matrix. Give one of them.");
        Require(options.Axes is null || options.Columns is null, "--axes and --columns both say what the table holds. Give one of them.");
        Require(
            options.Support is not { } support || (double.IsFinite(support.Low) && support.Low < support.High),
            "--support is empty or has no start. It must run upward from a finite energy, as in 0.27:inf."
        );
        Require(options.Support is null || options.Supports is null, "Support and Supports both say where ρ may be non-zero. Give one of them.");
        Require(options.Oscillating is null or 1 or -1, "--oscillating must be 1 or -1.");
        Require(
            options.OscillatingSupport is null || options.Oscillating is not null,
            "--oscillating-support needs staggered data. Give their sign with --oscillating."
        );
        Require(options.Thermal is null or ThermalKind.Fermion or ThermalKind.Boson, "--thermal must be fermion or boson.");
        Require(
            options is not { Thermal: ThermalKind.Fermion, SourceTime: not null },
            "--source-time cannot be used with --thermal fermion, whose data change sign as they wrap round. Shift them first."
        );
    }

    public static void CheckApplicable(Contents table, ReadOptions options, bool hasCovariance, bool hasBand)
    {
        void Refuse(bool given, string option, string reason)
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
        Refuse(options.Tag is not null && table.Tag is null, "--tag", "the file has no named data sets");
        Refuse(options.Element is { Row: > 0 } && !table.IsMatrix, "--element", "the file holds no matrix");
        Refuse(options.Project is not null && !table.IsMatrix, "--project", "the file holds no matrix");
        Refuse(options.Axes is not null && !table.HasAxes, "--axes", "the format says what its numbers are");
        Refuse(options.Columns is not null && !table.HasColumns, "--columns", "the file is no table");
        Refuse(options.Where is not null && !table.HasColumns, "--where", "the file is no table");
        Refuse(hasCovariance && table is MatsubaraTable, "--covariance", "the order of the real and imaginary parts in it would be a guess");
        Refuse(options.InputWidth is not null && table is not BandTable && !hasBand, "--input-width", "a correlator has no widths");
        Refuse(hasCovariance && quantities is null, "--covariance", "the file holds samples, which give their own");
        Refuse(hasCovariance && isBox, "--covariance", "the data are limits and not values");
        var errorOption = options.ErrorFile is not null ? "--error-file" : options.Error is not null ? "--error" : null;
        if (errorOption is not null && table is MeanTable { IsGuessed: true })
        {
            throw new InputException(
                $"{table.Name}: {errorOption} gives the errors, but the file has a column after its times and values that may be errors too. "
                    + "To leave it unread, name the others, as in --columns time=1,value=2."
            );
        }

        if (errorOption is not null)
        {
            Refuse(quantities is null, errorOption, "without --columns time=…,value=… the file holds samples, which give their own errors");
            Refuse(table is BandTable, errorOption, "a band holds its errors in a column");
            Refuse(quantities != Quantities.Value, errorOption, "the file has errors or limits of its own");
        }

        Refuse(options.Errors == ErrorKind.Hard && quantities is null, "--errors hard", "the file holds samples");
        Refuse(
            options.Errors == ErrorKind.Sigma && quantities == Quantities.LowerAndUpper,
            "--errors sigma",
            "lower and upper are hard limits"
        );
        Refuse(
            options.Samples is not (null or SampleKind.Raw) && table is SampleTable { Center: not null },
            "--samples",
            "pyerrors stores raw samples"
        );
        Refuse(options.Samples is not null && quantities is not null, "--samples", "the file holds no samples");
        Refuse(options.Interval == IntervalKind.Single && quantities is not null, "--interval single", "it needs samples, and the file holds none");
        Refuse(options.Bin > 1 && quantities is not null, "--bin", "the file holds no samples");
        Refuse(options.Confidence is not null && isBox, "--confidence", "hard limits have no ellipsoid");
        Refuse(options.Chi2 is not null && isBox, "--chi2", "hard limits have no ellipsoid");
        Refuse(options.SvdCut is not null && isBox, "--svd-cut", "hard limits have no covariance");
        var noTimes = table is BandTable ? "a band has no times" : "the file has frequencies and no times";
        Refuse(options.Times is not null && table is not CorrelatorTable, "--times", noTimes);
        Refuse(options.Every is not null && table is not CorrelatorTable, "--every", noTimes);
        Refuse(options.Frequencies is not null && table is not MatsubaraTable, "--frequencies", "the file has no column named frequency");
        Refuse(options.FirstTime is not null && table is not CorrelatorTable, "--first-time", noTimes);
        Refuse(options.SourceTime is not null && table is not CorrelatorTable, "--source-time", noTimes);
        Refuse(options.Oscillating is not null && table is not CorrelatorTable, "--oscillating", noTimes);
        Refuse(options.Thermal is not null && table is BandTable, "--thermal", "a band states its own kernels");
        Refuse(options.Period is not null && table is BandTable, "--period", noTimes);
        Refuse(options.InverseSpacing is not null && table is BandTable, "--inverse-spacing", "a band has no times");
        if (table is CorrelatorTable { Times: [var first, ..] })
        {
            Refuse(
                options.FirstTime is { } given && given != first,
                "--first-time",
                $"the file states its times, from {first.Text()}"
            );
        }
    }

    private static bool IsPositive(double? number) => number is null or (> 0 and < double.PositiveInfinity);

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new InputException(message);
        }
    }
}
