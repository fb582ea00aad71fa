namespace Spectral.Kernels.Files;

/// <summary>Reads lattice data. The content of a file decides its format.</summary>
public static class DataReader
{
    /// <summary>
    /// Reads one data set from one file or several. Several are the rows of one band, the replicas of one ensemble,
    /// or a configuration each. Bands beside a correlator are hard limits. A file whose name ends in .toml is a study,
    /// and the options then override the keys at its top.
    /// </summary>
    /// <exception cref="InputException">A file or an option is bad.</exception>
    public static DataSet Read(IReadOnlyList<string> paths, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(paths);
        OptionRules.CheckValues(options);
        if (paths.Count == 0)
        {
            throw new InputException("No data file was given. Name one.");
        }

        if (StudyFile.IsAmong(paths))
        {
            return StudyReader.Read(paths[0], options);
        }

        var (tables, bands) = (new List<Contents>(), new List<InputFile>());
        var sources = new List<Lazy<SourceFile>>();
        var tally = new FileTally();
        Contents Load(InputFile file, ReadOptions layout)
        {
            var table = layout.Matrix ? Matrices.Read(file, layout) : FileFormats.Read(file, layout);
            table = table is SampleTable samples ? Ambiguity.Examine(samples, layout) : table;
            sources.Add(file.Source);
            if (paths.Count > 1)
            {
                tally.Add(file, table);
            }

            return table;
        }

        foreach (var path in paths)
        {
            var file = InputFile.Load(path);
            if (paths.Count > 1 && FileFormats.IsBand(file))
            {
                bands.Add(file);
            }
            else
            {
                tables.Add(Load(file, options));
            }
        }

        if (tables.TrueForAll(table => table is BandTable))
        {
            tables.AddRange(bands.Select(file => Load(file, options)));
            bands.Clear();
        }

        var (joined, order) = TableJoin.Join(tables, options);
        sources = [.. order.Select(index => sources[index])];

        // The options that say what a file holds are then about the correlator.
        var plain = new ReadOptions { Supports = StatedModel.SupportOf(options) };
        var beside = bands.Count == 0 ? null : (BandTable)TableJoin.Join(bands.ConvertAll(file => Load(file, plain)), plain).Joined;
        return Understand(joined, sources, options, null, beside);
    }

    /// <summary>
    /// Takes samples from an array, as if from a file: a row for each sample, and a column for each time.
    /// </summary>
    /// <exception cref="InputException">The samples or an option are bad.</exception>
    public static DataSet FromSamples(double[,] samples, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(samples);
        OptionRules.CheckValues(options);
        var table = FileFormats.FromArray(nameof(samples), "array", NumberArray.Copy(nameof(samples), samples), options);
        return Understand(table is SampleTable read ? Ambiguity.Examine(read, options) : table, [], options, null);
    }

    /// <summary>Takes a mean correlator and the covariance of that mean from arrays, as if from files.</summary>
    /// <exception cref="InputException">The numbers or an option are bad.</exception>
    public static DataSet FromMean(
        IReadOnlyList<double> times,
        IReadOnlyList<double> values,
        double[,] covariance,
        ReadOptions options
    )
    {
        ArgumentNullException.ThrowIfNull(times);
        ArgumentNullException.ThrowIfNull(values);
        ArgumentNullException.ThrowIfNull(covariance);
        OptionRules.CheckValues(options);
        if (
            times.Count == 0
            || times.Count != values.Count
            || !times.All(double.IsFinite)
            || times.Distinct().Count() < times.Count
        )
        {
            throw new InputException(
                $"There are {times.Count} times and {values.Count} values. "
                    + "Give one value for each time, and each time once."
            );
        }

        var rows = values.Select((value, index) => new Measurement($"{nameof(values)}[{index}]") { Value = value });
        var table = new MeanTable(nameof(values), Quantities.Value, [.. rows]) { Times = [.. times] };
        return !options.GivesErrors
            ? Understand(table, [], options, new(nameof(covariance), NumberArray.Copy(nameof(covariance), covariance)))
            : throw new InputException($"The covariance is given as an array, so leave out {Option.Covariance}, {Option.ErrorFile} and {Option.Error}.");
    }

    private static DataSet Understand(
        Contents table,
        List<Lazy<SourceFile>> sources,
        ReadOptions options,
        CovarianceFile? covariance,
        BandTable? beside = null
    )
    {
        table = options.GivesErrors && table is SampleTable samples ? samples.AsMean() : table;
        OptionRules.CheckApplicable(
            table,
            options,
            hasCovariance: covariance is not null || options.Covariance is not null,
            hasBand: beside is not null
        );
        if (options.Covariance is not null)
        {
            var file = InputFile.Load(options.Covariance);
            covariance = table is MeanTable mean
                ? CovarianceFile.Load(file, mean.Width, mean.Layout is null ? mean.Times : null)
                : CovarianceFile.Load(file, ((BandTable)table).Rows.Count, null);
            sources.Add(file.Source);
        }
        else if (options.ErrorFile is not null)
        {
            var file = InputFile.Load(options.ErrorFile);
            table = GivenErrors.FromFile(table, file);
            sources.Add(file.Source);
        }
        else if (options.Error is { } error)
        {
            table = GivenErrors.Constant(table, error);
        }

        if (table is MeanTable { Layout: { } layout } stored)
        {
            (table, covariance) = (stored.Arranged(), covariance?.Arranged(stored.Name, stored.Width, layout));
        }

        var limits = beside is null ? null : BandAnalysis.ReadBeside(beside, options);
        Reading Interpret(ReadOptions chosen) => limits is null ? Measure(chosen) : Measure(chosen).Beside(limits);
        Reading Measure(ReadOptions chosen) =>
            table switch
            {
                MatsubaraTable frequencies => new MatsubaraAnalysis(frequencies, chosen).Read(),
                BandTable band => BandAnalysis.Read(band, covariance, chosen),
                MeanTable mean => MeanAnalysis.Read(mean, covariance, chosen),
                _ => SampleAnalysis.Read((SampleTable)table, chosen),
            };

        var reading = Interpret(options);
        var advice = new Advice(reading, options, Interpret);
        reading = reading with { Warnings = [.. reading.Premises?.Doubts() ?? [], .. advice.OnSkippedTimes(), .. reading.Warnings] };
        return new(table, reading, options, sources, advice.Find) { Changed = all => new(table, Interpret(all[0]), all[0], sources, advice.Find) };
    }
}
