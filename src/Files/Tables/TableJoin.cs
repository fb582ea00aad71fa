using System.Globalization;

namespace Spectral.Kernels.Files;

/// <summary>Several files as one table: bands row after row, and samples as configurations or as replicas.</summary>
internal static class TableJoin
{
    /// <summary>Files of one kind mostly give the same warning.</summary>
    private const int MostWarnings = 2;

    /// <summary>The table, and the indices of the files in the order used.</summary>
    public static (Contents Joined, int[] Order) Join(IReadOnlyList<Contents> tables, ReadOptions options)
    {
        if (tables is [var only])
        {
            return (only, [0]);
        }

        tables = AsConfigurations(tables, options);
        var order = Enumerable.Range(0, tables.Count).ToArray();
        var name = $"{tables[0].Name} and {Wording.Count(tables.Count - 1, "more file")}";
        if (
            tables.FirstOrDefault(table => table.GetType() != tables[0].GetType() || table.Tag != tables[0].Tag) is
            { } other
        )
        {
            throw new InputException(
                $"{other.Name}: it holds {Describe(other)}, but {tables[0].Name} holds {Describe(tables[0])}. "
                    + "Give files of one kind."
            );
        }

        var joined = tables[0] switch
        {
            BandTable => JoinBands([.. tables.Cast<BandTable>()]),
            SampleTable { Center: null } => JoinSamples([.. tables.Cast<SampleTable>()], order),
            _ => throw NotJoinable(tables[0]),
        };
        var warnings = tables.SelectMany(table => table.Warnings).Take(MostWarnings);
        return (joined with { Name = name, Warnings = [.. warnings, .. Doubts(name, joined)] }, order);
    }

    /// <summary>
    /// Files without a header that each hold one correlator down their rows are configurations: a single column, or
    /// "t re im", which alone would be "t value error".
    /// </summary>
    private static IReadOnlyList<Contents> AsConfigurations(IReadOnlyList<Contents> tables, ReadOptions options)
    {
        SampleTable Single(Contents table, int width, Chain chain) =>
            new(table.Name, "time and value rows", width, chain) { Tag = table.Tag, HasColumns = table.HasColumns };
        if (tables.All(table => table is SampleTable { IsGuessed: true, Width: 1, Times: null }))
        {
            var chains = tables.Select(table => ((SampleTable)table).Chains.Single()).ToList();

            // They are replicas of a single time only if the options ask for no other.
            var usesOneTime = options.Times is { } range ? range.First == range.Last && range.First == (options.FirstTime ?? 0) : options.FirstTime > 0;
            return usesOneTime && 2 * chains.Count(chain => Orientation.IsLikeCorrelator(chain.Values[..chain.Count])) <= chains.Count
                ? tables
                : [.. tables.Zip(chains, (table, chain) => Single(table, chain.Count, new(chain.Values, 1, (_, t) => chain.Place(t, 0)) { Imaginary = chain.Imaginary }))];
        }

        if (!tables.All(table => table is MeanTable { IsGuessed: true }))
        {
            return tables;
        }

        var means = tables.Cast<MeanTable>().ToList();
        return means.TrueForAll(mean => mean.Rows.Skip(1).All(row => row.Error > 0))
            ? throw new InputException(
                $"{tables[0].Name}: the last column is positive in every file, so the files may be means with errors, "
                    + $"which cannot be joined. If each is a configuration, say so with {Option.Columns.Is("time=1,value=2")}."
            )
            : means.ConvertAll(mean =>
                Single(mean, mean.Width, new([.. mean.Rows.Select(row => row.Value)], 1, (_, t) => mean.Rows[t].Place)
                {
                    Imaginary = [.. mean.Rows.Select(row => row.Error)],
                }) with
                { Times = mean.Times }
            );
    }

    /// <summary>Many short chains are seldom replicas. More often each is one configuration, measured several times.</summary>
    private static string[] Doubts(string name, Contents joined) =>
        joined is SampleTable { Width: 1, IsGuessed: true, Times: null }
            ? [$"{name}: each file's column was taken as samples of one time. If each file is a configuration, give {Option.Axes.Is("time")}."]
        : joined is SampleTable { Ensembles: [{ Chains: [var first, _, _, ..] chains }] } && first.Count > 1 && first.Count < chains.Count
            ?
            [
                $"{name}: each file's {first.Count} rows were taken as independent samples. If they are sources on one "
                    + $"configuration, average them with {Option.Bin.Is(first.Count)}. If they are different correlators, "
                    + $"keep one with {Option.Where} or {Option.Axes}.",
            ]
            : [];

    private static string Describe(Contents table) =>
        table.Tag is null ? table.Format : $"{table.Format}, tag {table.Tag}";

    private static InputException NotJoinable(Contents table) =>
        new(
            $"{table.Name}: a file of this kind ({table.Format}) is complete by itself, "
                + "and cannot be joined to others. Give one file."
        );

    private static Contents JoinBands(BandTable[] bands)
    {
        if (bands.FirstOrDefault(band => band.Quantities != bands[0].Quantities) is { } other)
        {
            throw new InputException(
                $"{other.Name}: its columns differ from those of {bands[0].Name}. "
                    + "Give every file lower and upper, or every file value and error."
            );
        }

        return bands[0] with
        {
            Rows = [.. bands.SelectMany(band => band.Rows)],
            FromSeveralFiles = true,
        };
    }

    private static SampleTable JoinSamples(SampleTable[] tables, int[] order)
    {
        var first = tables[0];
        foreach (var table in tables)
        {
            if (table.Center is not null)
            {
                throw NotJoinable(table);
            }

            if (table.Width != first.Width || !(table.Times ?? []).SequenceEqual(first.Times ?? []))
            {
                throw new InputException(
                    $"{table.Name}: its {table.Width} times are not the {first.Width} of {first.Name}. "
                        + "Give files of one correlator."
                );
            }
        }

        var chains = tables.Select(table => table.Chains.Single()).ToArray();
        if (chains.Any(chain => chain.Count > 1))
        {
            return first with
            {
                Ensembles = [new(chains)],
                Format = $"{first.Format}, {tables.Length} files as replicas",
            };
        }

        var names = Array.ConvertAll(tables, table => NumberedName.Parse(table.Name));
        chains = [.. chains.Zip(names, (chain, name) => name is null ? chain : chain with { Numbers = [name.Number] })];
        var streams = Streams(tables, [.. names.OfType<NumberedName>()]);
        streams.SelectMany(stream => stream).ToArray().CopyTo(order, 0);
        return first with
        {
            IsGuessed = false,
            Ensembles = [new([.. streams.Select(stream => Stack([.. stream.Select(k => chains[k])], first.Width))])],
            Format = $"{first.Format}, a file per configuration",
        };
    }

    /// <summary>
    /// Files named stem.number go by number, with a chain for each folder. Others stay as they were given.
    /// </summary>
    private static int[][] Streams(SampleTable[] tables, NumberedName[] names)
    {
        var indices = Enumerable.Range(0, tables.Length);
        if (names.Length < tables.Length)
        {
            return
            [
                [.. indices],
            ];
        }

        var seen = new Dictionary<NumberedName, int>();
        foreach (var k in indices)
        {
            if (names[k].Stem != names[0].Stem)
            {
                throw new InputException(
                    $"{tables[k].Name}: its name differs from {tables[0].Name} in more than the configuration number, "
                        + "so it may be "
                        + "another correlator. Give files of one stem, and keep each replica in a folder of its own."
                );
            }

            if (!seen.TryAdd(names[k], k))
            {
                throw new InputException(
                    $"{tables[k].Name}: {tables[seen[names[k]]].Name} is the same configuration. Give each once."
                );
            }
        }

        return
        [
            .. indices.GroupBy(k => names[k].Folder).Select(stream => stream.OrderBy(k => names[k].Number).ToArray()),
        ];
    }

    private static Chain Stack(Chain[] singles, int width)
    {
        double[] Rows(Func<Chain, double[]> part)
        {
            var rows = new double[singles.Length * width];
            for (var k = 0; k < singles.Length; k++)
            {
                Array.Copy(part(singles[k]), 0, rows, k * width, width);
            }

            return rows;
        }

        return new(Rows(chain => chain.Values), singles.Length, (sample, column) => singles[sample].Place(0, column))
        {
            Imaginary = singles.All(chain => chain.Imaginary is not null) ? Rows(chain => chain.Imaginary!) : null,
            Numbers = singles.All(chain => chain.Numbers is not null) ? [.. singles.Select(chain => chain.Numbers![0])] : null,
        };
    }

    private sealed record NumberedName(string Folder, string Stem, long Number)
    {
        public static NumberedName? Parse(string path)
        {
            var name = Path.GetFileName(path.AsSpan());
            while (
                Path.GetExtension(name) is [_, var initial, ..] extension
                && char.IsLetter(initial)
                && extension.Length <= ".hdf5".Length
            )
            {
                name = name[..^extension.Length];
            }

            var stem = name.TrimEnd("0123456789");
            return long.TryParse(name[stem.Length..], CultureInfo.InvariantCulture, out var number)
                ? new(Path.GetDirectoryName(Path.GetFullPath(path)) ?? "", stem.ToString(), number)
                : null;
        }
    }
}
