using System.Globalization;

namespace Spectral.Kernels.Files;

/// <summary>
/// Gathers the elements of a correlator matrix, however they are stored, into one table with a whole matrix at each time.
/// An element that is not given is the conjugate of its transpose.
/// </summary>
internal static class Matrices
{
    private const string Blank = "{}";

    public static Contents Read(InputFile file, ReadOptions options) =>
        options.Tag?.Contains(Blank) == true ? FromDataSets(file, options)
        : FileFormats.Read(file, options) switch
        {
            SampleTable { IsMatrix: true, HasAxes: true } whole => FromArray(whole, options),
            { IsMatrix: true } gathered => gathered,
            var other => throw new InputException(
                $"{other.Name}: {Option.Matrix} needs a matrix. Give an array whose {Option.Axes} include row and column, a table with the "
                    + $"columns row and column, or a data set for each element, as in {Option.Tag.Is("C.{}{}")} {Option.Operators.Is("a,b")}."
            ),
        };

    /// <summary>The element (0,0) as a correlator of its own.</summary>
    public static SampleTable FirstElement(SampleTable table) => Samples(["0"], (_, _) => new(table, 0));

    /// <summary>The operators that are asked for, or else the first so many indices.</summary>
    public static string[] Chosen(string name, int count, ReadOptions options)
    {
        string[] operators = [.. options.Operators?.Select(own => own.Trim()) ?? Enumerable.Range(0, Math.Min(count, Caps.Operators + 1)).Select(Index)];
        return operators.Length <= Caps.Operators
            ? operators
            : throw new InputException($"{name}: a matrix may have {Caps.Operators} operators. Keep fewer with {Option.Operators}.");
    }

    /// <summary>Samples from those of each element, which is null where it is not given.</summary>
    public static SampleTable Samples(string[] operators, Func<string, string, Source?> find)
    {
        var elements = Whole(operators, find);
        var first = elements[0].Found.Table;
        if (elements.Select(element => element.Found.Table).FirstOrDefault(table => !AreAlike(first, table)) is { } odd)
        {
            throw new InputException(
                $"{first.Name}: the elements of the matrix differ in their times, configurations or external errors"
                    + $"{(odd.Tag == first.Tag ? "" : $": compare {odd.Tag} with {first.Tag}")}. Each must be measured on the same ones."
            );
        }

        var width = first.TimeCount * elements.Length;
        double[] Weave(int count, Func<SampleTable, double[]> part, double ofConjugate = 1)
        {
            var woven = (long)count * width <= Caps.Numbers ? new double[count * width] : throw Caps.TooLarge(first.Name);
            foreach (var (place, (source, isConjugate)) in elements.Index())
            {
                var (stored, stride) = (part(source.Table), source.Stride);
                for (var k = 0; k < count * first.TimeCount; k++)
                {
                    woven[k * elements.Length + place] = (isConjugate ? ofConjugate : 1) * stored[k * stride + source.Offset];
                }
            }

            return woven;
        }

        Chain WovenChain(int ensemble, int replica)
        {
            Chain Of(SampleTable table) => table.Ensembles[ensemble].Chains[replica];
            string Place(int sample, int column)
            {
                var source = elements[column % elements.Length].Found;
                return Of(source.Table).Place(sample, column / elements.Length * source.Stride + source.Offset);
            }

            var (count, isComplex) = (Of(first).Count, Array.Exists(elements, element => Of(element.Found.Table).Imaginary is not null));
            return Of(first) with
            {
                Values = Weave(count, table => Of(table).Values),
                Imaginary = isComplex ? Weave(count, table => Of(table).Imaginary ?? new double[count * table.Width], -1) : null,
                Place = Place,
            };
        }

        return first with
        {
            Width = width,
            Operators = operators.Length,
            IsMatrix = true,
            Ensembles = [.. first.Ensembles.Select((ensemble, e) => new Ensemble([.. ensemble.Chains.Select((_, r) => WovenChain(e, r))]))],
            Center = first.Center is null ? null : Weave(1, table => table.Center!),
            ExternalErrors = [.. first.ExternalErrors.Select(error => new ExternalError(error.InputCovariance, Array.ConvertAll(error.Gradients, row => Weave(1, _ => row))))],
            StatedErrors = null,
        };
    }

    /// <summary>A mean whose rows stay in the file's order, from the row of each element at each time.</summary>
    public static MeanTable Mean(MeanTable table, string[] operators, Func<string, string, int[]?> find)
    {
        var elements = Whole(operators, find);
        var times = Enumerable.Range(0, elements[0].Found.Length);
        return table with
        {
            Operators = operators.Length,
            IsMatrix = true,
            Layout = [.. times.SelectMany(time => elements.Select(element => element.Found[time]))],
        };
    }

    /// <summary>The table with the matrix in words after its format.</summary>
    public static Contents Described(CorrelatorTable table, string[] operators, ReadOptions options)
    {
        var isComplex = table is MeanTable { Imaginary: not null } || (table is SampleTable samples && samples.Chains.Any(chain => chain.Imaginary is not null));
        var matrix = $"{(isComplex ? "the real part of a Hermitian " : "")}{operators.Length}×{operators.Length} matrix";
        return table with { Format = $"{table.Format}, {matrix}{(options.Operators is null ? "" : $" of the operators {string.Join(',', operators)}")}" };
    }

    private static Contents FromArray(SampleTable table, ReadOptions options)
    {
        var (size, operators) = (table.Operators, Chosen(table.Name, table.Operators, options));
        string[] stored = [.. Enumerable.Range(0, size).Select(Index)];
        if (operators.Except(stored).Any())
        {
            throw new InputException($"{table.Name}: the correlator is a {size}×{size} matrix. So {Option.Operators} go from 0 to {size - 1}.");
        }

        int Offset(string row, string column) => Array.IndexOf(stored, row) * size + Array.IndexOf(stored, column);
        int[] Columns(int offset) => [.. Enumerable.Range(0, table.TimeCount).Select(time => time * size * size + offset)];

        // A triangle that was not measured is NaN, and a diagonal element that is so is named later as missing.
        bool IsGiven(string row, string column) =>
            row == column || table.Chains.Any(chain => Columns(Offset(row, column)).Any(k => !chain.Column(table.Width, k).All(double.IsNaN)));
        CorrelatorTable gathered = options.GivesErrors && table.AsMean() is MeanTable mean
            ? Mean(mean, operators, (row, column) => IsGiven(row, column) ? Columns(Offset(row, column)) : null)
            : Samples(operators, (row, column) => IsGiven(row, column) ? new(table, Offset(row, column)) : null);
        return Described(gathered, operators, options);
    }

    private static Contents FromDataSets(InputFile file, ReadOptions options)
    {
        if (options.Tag!.Split(Blank) is not [var before, var between, var after] || options.Operators is null)
        {
            throw new InputException(
                $"{Option.Tag} needs {Blank} twice, for the row and the column, and the names to put there, as in {Option.Tag.Is("C.{}{}")} {Option.Operators.Is("a,b")}."
            );
        }

        var (operators, seen) = (Chosen(file.Name, 0, options), new HashSet<string?>());
        var scalar = options with { Matrix = false, Element = null, Project = null };
        Source? Find(string row, string column)
        {
            try
            {
                var read = FileFormats.Read(file, scalar with { Tag = before + row + between + column + after });
                return read is not SampleTable table ? throw new InputException($"{file.Name}: the data set {read.Tag} holds no samples. Give a mean matrix as one table or array.")
                    : table.Tag is null ? throw new InputException($"{file.Name}: {Option.Tag} does not apply, since the file has no named data sets. Leave it out.")
                    : seen.Add(table.Tag) ? new(table, 0)
                    : throw new InputException($"{file.Name}: two elements of the matrix are the one data set {table.Tag}. Check {Option.Tag} and {Option.Operators}.");
            }
            catch (InputException missing) when (missing.LacksDataSet && row != column)
            {
                return null;
            }
        }

        return Described(Samples(operators, Find) with { Tag = options.Tag }, operators, options);
    }

    private static (T Found, bool IsConjugate)[] Whole<T>(string[] operators, Func<string, string, T?> find)
        where T : class
    {
        var pairs = operators.SelectMany(row => operators.Select(column => (Row: row, Column: column))).ToArray();
        var given = pairs.ToDictionary(pair => pair, pair => find(pair.Row, pair.Column));
        return Array.ConvertAll(pairs, pair => (
            given[pair] ?? given[(pair.Column, pair.Row)] ?? throw new InputException(
                $"The matrix lacks its element {pair.Row},{pair.Column}. Give one whole triangle, with indices from 0, or say which rows and columns to keep with {Option.Operators}."
            ),
            given[pair] is null));
    }

    // External errors have no names here, so those of two data sets cannot be told to be the same.
    private static bool AreAlike(SampleTable first, SampleTable other) =>
        ReferenceEquals(first, other)
        || (first.Width == other.Width
            && (first.Times ?? []).SequenceEqual(other.Times ?? [])
            && first.ExternalErrors.Count + other.ExternalErrors.Count == 0
            && first.Ensembles.Select(ensemble => ensemble.Chains.Count).SequenceEqual(other.Ensembles.Select(ensemble => ensemble.Chains.Count))
            && first.Chains.Zip(other.Chains).All(pair => pair.First.Count == pair.Second.Count && (pair.First.Numbers ?? []).SequenceEqual(pair.Second.Numbers ?? [])));

    private static string Index(int index) => index.ToString(CultureInfo.InvariantCulture);

    /// <summary>Where an element stands among the columns that a table has for each time.</summary>
    public sealed record Source(SampleTable Table, int Offset)
    {
        public int Stride => Table.Operators * Table.Operators;
    }
}
