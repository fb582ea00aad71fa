using System.CommandLine;

namespace Kernels.Cli.Options;

/// <summary>The data files, and the options that say how to understand them.</summary>
internal sealed class DataOptions
{
    private readonly Argument<string[]> files = new("FILE")
    {
        Arity = ArgumentArity.ZeroOrMore,
        Description = "A correlator or a band. Several bands, or a file per configuration, are read as one data set. "
            + "Bands beside a correlator are hard limits.",
    };

    private readonly TextOption support, period, times, firstTime, covariance, confidence, interval, chi2, tag, element;
    private readonly TextOption axes, columns, sourceTime, project, every, frequencies, error, errorFile;
    private readonly Option<string[]> where = new("--where")
    {
        HelpName = "COLUMN=VALUE",
        Description = "Keep only these rows. It may repeat",
    };

    private readonly TextOption samples, bin, errors, svdCut, scale, inverseSpacing, inputWidth;
    private readonly TextOption oscillating, oscillatingSupport, thermal;
    private readonly Option<string[]> assume = new("--assume")
    {
        HelpName = "'rho[KERNEL] <= V'",
        Description = "A hard limit beside the data, also with >= or =. It may repeat",
    };

    private readonly Option[] all;

    public DataOptions(Command command)
    {
        var others = command.Options.Count;
        command.Arguments.Add(files);
        support = new(command, "--support", "LO:HI,…", "Where the spectrum may be non-zero. Default: 0:inf, or -inf:inf for a fermion");
        oscillating = new(command, "--oscillating", "1|-1", "Staggered quarks: the sign S in C(t) = ρ₊[φ_t] + S(−1)^t ρ₋[φ_t]");
        oscillatingSupport = new(command, "--oscillating-support", "LO:HI,…", "Where ρ₋ may be non-zero. Default: the same support");
        thermal = new(command, "--thermal", "fermion|boson", "Data at finite temperature, with β as --period, or at Matsubara frequencies");
        command.Options.Add(assume);
        period = new(command, "--period", "T", "The time extent of a periodic correlator. Samples are folded");
        times = new(command, "--times", "A:B[:STEP]", "The times to use, inclusive. Default: from 1 to T/2, or to the last");
        every = new(command, "--every", "N", "Keep the first of those times, and each Nth after it");
        frequencies = new(command, "--frequencies", "N", "Keep the N lowest Matsubara frequencies that are not negative");
        firstTime = new(command, "--first-time", "N", "The time of the first column. Default: 0");
        sourceTime = new(command, "--source-time", "N", "The source is at time N of a periodic lattice: times wrap round");
        covariance = new(command, "--covariance", "FILE", "The covariance matrix, for a file with a value column");
        errorFile = new(command, "--error-file", "FILE", "The errors, row by row, with or without the times or frequencies");
        error = new(command, "--error", "V", "One standard deviation for every value");
        confidence = new(command, "--confidence", "P", "The chance that the intervals hold the truth. Default: 0.95");
        interval = new(command, "--interval", "joint|single", "All rows hold together (the default), or each by itself, which is narrower");
        chi2 = new(command, "--chi2", "X", "The ellipsoid's χ₀², in place of a confidence");
        tag = new(command, "--tag", "KEY", "Which data set, in a file that holds several");
        element = new(command, "--element", "I,J", "Which diagonal element of a matrix correlator, from 0");
        project = new(command, "--project", "V1,V2,…", "Use the scalar correlator vᵀCv of a matrix");
        axes = new(command, "--axes", "A,B,…", "What each axis of an array is: sample, time, mean, or an index from 0");
        columns = new(command, "--columns", "ROLE=COLUMN,…", "The columns of time, value, error and sample, or frequency, re, im, re-error and im-error, by name or from 1");
        command.Options.Add(where);
        samples = new(command, "--samples", "raw|jackknife|bootstrap", "What the samples are. Default: raw");
        bin = new(command, "--bin", "N", "Average N consecutive raw samples into one");
        errors = new(command, "--errors", "hard|sigma", "Whether an error column is a limit or a standard deviation");
        svdCut = new(command, "--svd-cut", "X", "Raise the correlation matrix's eigenvalues to X times the largest");
        scale = new(command, "--scale", "X", "Multiply the data by X");
        inverseSpacing = new(command, "--inverse-spacing", "X", "Divide the times by X, so that energies are in X's unit");
        inputWidth = new(command, "--input-width", "W", "Use only the rows of a band that have this width");
        all = [.. command.Options.Skip(others)];
    }

    /// <summary>Reads the files, unless a host has read them in just this way before.</summary>
    public SpectralData Read(ParseResult parsed, Terminal terminal) =>
        terminal.Host?.Data(Request(parsed), () => ReadAnew(parsed, terminal)) ?? ReadAnew(parsed, terminal);

    // Every word that says which data are meant, each after its role.
    private string[] Request(ParseResult parsed) =>
        [.. all.Prepend<Symbol>(files).SelectMany(symbol => parsed.GetResult(symbol) is { } given
            ? given.Tokens.Select(token => $"{symbol.Name} {token.Value}").Prepend(symbol.Name)
            : [])];

    // The reader's doubts are passed on to the user.
    private SpectralData ReadAnew(ParseResult parsed, Terminal terminal)
    {
        var options = Options(parsed);
        var data = parsed.GetValue(files) is { Length: > 0 } paths
            ? SpectralData.Read(paths, options)
            : throw new InputException("Name a data file. To try the tool without one, run kernels demo.");
        foreach (var warning in data.Origin!.Warnings)
        {
            terminal.Warn(warning);
        }

        return data;
    }

    private static EnergyRange Energies(OptionText text) => text.Split(':') switch
    {
        [var only] => new(only.Number(), only.Number()),
        [var low, var high] => new(low.NumberOrInfinity(), high.NumberOrInfinity()),
        _ => throw text.Fault("write LO:HI or a union, such as 0.27:inf or 0.41:0.422,0.8:inf."),
    };

    private static TimeRange Times(OptionText text) => text.Split(':') switch
    {
        [var first, var last] => new(first.Number(), last.Number()),
        [var first, var last, var step] => new(first.Number(), last.Number(), step.Number()),
        _ => throw text.Fault("write A:B or A:B:STEP, such as 2:32."),
    };

    private static MatrixElement Element(OptionText text) => text.Split(',') is [var row, var column]
        ? new(row.Integer(), column.Integer())
        : throw text.Fault("write I,J, such as 0,0.");

    private static Dictionary<string, string>? Pairs(OptionText[]? parts, string example)
    {
        var pairs = new Dictionary<string, string>();
        foreach (var part in parts ?? [])
        {
            if (part.Text.Split('=', 2, StringSplitOptions.TrimEntries) is not [not "" and var key, var value] || !pairs.TryAdd(key, value))
            {
                throw part.Fault($"write each name once, with its value after =, as in {example}.");
            }
        }

        return pairs.Count > 0 ? pairs : null;
    }

    private ReadOptions Options(ParseResult parsed) => new()
    {
        Supports = support.In(parsed)?.Split(',').Select(Energies).ToArray(),
        Oscillating = oscillating.In(parsed)?.Integer(),
        OscillatingSupport = oscillatingSupport.In(parsed)?.Split(',').Select(Energies).ToArray(),
        Thermal = thermal.In(parsed)?.OneOf("fermion", "boson") is { } statistics ? Enum.Parse<ThermalKind>(statistics, true) : null,
        Assume = parsed.GetValue(assume),
        Period = period.In(parsed)?.Number(),
        Times = times.In(parsed) is { } range ? Times(range) : null,
        Every = every.In(parsed)?.Integer(),
        Frequencies = frequencies.In(parsed)?.Integer(),
        FirstTime = firstTime.In(parsed)?.Integer(),
        Covariance = covariance.In(parsed)?.Text,
        ErrorFile = errorFile.In(parsed)?.Text,
        Error = error.In(parsed)?.Number(),
        Confidence = confidence.In(parsed)?.Number(),
        Interval = interval.In(parsed)?.OneOf("joint", "single") is { } claim ? Enum.Parse<IntervalKind>(claim, true) : null,
        Chi2 = chi2.In(parsed)?.Number(),
        Tag = tag.In(parsed)?.Text,
        Element = element.In(parsed) is { } indices ? Element(indices) : null,
        Project = project.In(parsed)?.Split(',').Select(part => part.Number()).ToArray(),
        Axes = axes.In(parsed)?.Text.Split(','),
        Columns = Pairs(columns.In(parsed)?.Split(','), "time=1,value=2"),
        Where = Pairs(parsed.GetValue(where)?.Select(text => new OptionText(where.Name, text)).ToArray(), "mu=1"),
        SourceTime = sourceTime.In(parsed)?.Integer(),
        Samples = samples.In(parsed)?.OneOf("raw", "jackknife", "bootstrap") is { } kind ? Enum.Parse<SampleKind>(kind, true) : null,
        Bin = bin.In(parsed)?.Integer(),
        Errors = errors.In(parsed)?.OneOf("hard", "sigma") is { } meaning ? Enum.Parse<ErrorKind>(meaning, true) : null,
        SvdCut = svdCut.In(parsed)?.Number(),
        Scale = scale.In(parsed)?.Number(),
        InverseSpacing = inverseSpacing.In(parsed)?.Number(),
        InputWidth = inputWidth.In(parsed)?.Number(),
    };
}
