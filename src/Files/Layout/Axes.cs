using System.Globalization;

namespace Spectral.Kernels.Files;

/// <summary>
/// Turns an array into samples by times. Every other axis is summed with weights: an index is a single weight of 1,
/// a mean has equal weights, and a matrix's two axes both take the vector of `project` or `element`.
/// With `matrix`, each time keeps its whole matrix instead.
/// </summary>
internal sealed class Axes
{
    private const string Sample = "sample";
    private const string Time = "time";
    private const string Mean = "mean";
    private const string Row = "row";
    private const string Column = "column";

    private readonly string name;
    private readonly int[] shape;
    private readonly int sampleStride;
    private readonly int timeStride;
    private readonly int rowStride;
    private readonly int columnStride;
    private List<Term> terms = [new(0, 1)];

    /// <param name="name">The file, for messages.</param>
    /// <param name="shape">The lengths, with the last index running fastest.</param>
    /// <param name="options">The roles of the axes, and the choice within a matrix.</param>
    /// <param name="isOneSample">The format keeps its samples apart, so no axis counts them.</param>
    public Axes(string name, int[] shape, ReadOptions options, bool isOneSample = false)
    {
        (this.name, this.shape) = (name, shape);
        var roles = options.Axes is { } given ? Given(given, isOneSample) : Usual(options, isOneSample);
        string[] all = roles.Length < shape.Length ? [.. roles, Row, Column] : roles;
        var times = 0;
        for (int axis = shape.Length - 1, stride = 1; axis >= 0; stride *= shape[axis--])
        {
            switch (all[axis])
            {
                case Sample:
                    (Count, sampleStride) = (shape[axis], stride);
                    break;
                case Time:
                    (times, timeStride) = (shape[axis], stride);
                    break;
                case Row when options.Matrix:
                    (Operators, rowStride) = (shape[axis], stride);
                    break;
                case Column when options.Matrix:
                    columnStride = stride;
                    break;
                case var role:
                    Contract(stride, role is Row or Column ? MatrixWeights(shape[axis], options) : Weights(axis, role));
                    break;
            }
        }

        if (options.GivesErrors && Operators > 1 && !(timeStride > rowStride && rowStride > columnStride))
        {
            throw Refusal("The order of their errors would be a guess. Store a mean matrix by time, row and column.");
        }

        (Width, IsMatrix) = (times * Operators * Operators, all.Contains(Row));
        Description =
            (options.Axes is null ? "" : $", axes {string.Join(',', roles)}")
            + (
                !IsMatrix || options.Matrix ? ""
                : options.Project is { } vector ? $", projected on {string.Join(',', vector.Select(v => v.Text()))}"
                : options.Element is { } element && shape[Array.IndexOf(all, Row)] > 1 ? $", element {element.Row},{element.Column}"
                : ""
            );
    }

    public int Count { get; } = 1;

    public int Width { get; }

    /// <summary>More than 1 only where the whole matrix is kept.</summary>
    public int Operators { get; } = 1;

    public bool IsMatrix { get; }

    /// <summary>What was chosen, to follow the format's name.</summary>
    public string Description { get; }

    public static SampleTable ToSamples(string name, string format, NumberArray array, ReadOptions options)
    {
        if (array.Values.Length == 0)
        {
            throw new InputException($"{name}: the array is empty. Check that it was written whole.");
        }

        var axes = new Axes(name, array.Shape, options);
        var chain = new Chain(axes.Apply(array.Values), axes.Count, (sample, _) =>
            axes.Count == 1 ? name : $"{name}, sample {sample + 1}"
        );
        var imaginary = array.Imaginary is null ? null : axes.Apply(array.Imaginary);
        return new(name, format + axes.Description, axes.Width, chain with { Imaginary = imaginary })
        {
            IsMatrix = axes.IsMatrix,
            Operators = axes.Operators,
            HasAxes = true,
            IsGuessed = options.Axes is null,
        };
    }

    public double[] Apply(double[] values)
    {
        if (terms is [{ Weight: 1 }] && Operators == 1 && timeStride == 1 && values.Length == Count * Width)
        {
            return values;
        }

        var result = new double[Count * Width];
        for (var k = 0; k < result.Length; k++)
        {
            var (time, element) = Math.DivRem(k % Width, Operators * Operators);
            var start = k / Width * sampleStride + time * timeStride + element / Operators * rowStride + element % Operators * columnStride;
            foreach (var term in terms)
            {
                result[k] += term.Weight * values[start + term.Offset];
            }
        }

        return result;
    }

    private string[] Usual(ReadOptions options, bool isOneSample) =>
        shape switch
        {
            [_] => [Time],
            [_, 1] when isOneSample => [Time, "0"],
            [_, var rows, var columns]
                when rows == columns && (isOneSample || (rows > 1 && (options.Matrix || (options.Element, options.Project) != (null, null)))) => [Time],
            _ when isOneSample => throw Refusal($"Say what each axis is, as in {Option.Axes.Is("time,0")}."),
            [_, _] => [Sample, Time],
            [_, _, 1] => [Sample, Time, "0"],
            [_, _, var rows, var columns] when rows == columns => [Sample, Time],
            _ => throw Refusal(
                $"Say what each axis is with {Option.Axes}: sample, time, a matrix's row and column, mean to average over it, or an index from 0. "
                    + $"A last axis of real and imaginary parts is {Option.Axes.Is("sample,time,0")}."
            ),
        };

    private string[] Given(IReadOnlyList<string> given, bool isOneSample)
    {
        string[] roles = [.. given.Select(role => role.Trim().ToLowerInvariant())];
        if (roles.Count(role => role == Time) != 1 || roles.Count(role => role == Sample) > (isOneSample ? 0 : 1))
        {
            throw Refusal($"{Option.Axes} needs one axis of time, and {(isOneSample ? "none" : "at most one")} of samples.");
        }

        int[] Lengths(string role) => [.. shape.Where((_, axis) => roles.ElementAtOrDefault(axis) == role)];
        if (roles.Any(role => role is Row or Column) && !(roles.Length == shape.Length && Lengths(Row) is [var rows] && Lengths(Column).SequenceEqual([rows])))
        {
            throw Refusal($"{Option.Axes} must name each axis, with one row and one column of the same length.");
        }

        return roles.Length == shape.Length || (roles.Length == shape.Length - 2 && shape[^1] == shape[^2])
            ? roles
            : throw Refusal($"{Option.Axes} names {roles.Length}. Name each axis, but for the last two of a matrix.");
    }

    private double[] Weights(int axis, string role) =>
        role == Mean ? [.. Enumerable.Repeat(1.0 / shape[axis], shape[axis])]
        : int.TryParse(role, NumberStyles.None, CultureInfo.InvariantCulture, out var index) && index < shape[axis]
            ? Unit(index)
        : throw Refusal(
            $"In {Option.Axes}, {Wording.Quote(role)} is not sample, time, row, column, mean or an index from 0 to {shape[axis] - 1}."
        );

    private double[] MatrixWeights(int size, ReadOptions options)
    {
        InputException Matrix(string way) => new($"{name}: the correlator is a {size}×{size} matrix. {way}");
        return (options.Project, options.Element) switch
        {
            ({ } vector, _) => vector.Count == size ? [.. vector] : throw Matrix($"Give {Option.Project} {size} numbers."),
            (_, { } element) => element.Row < size
                ? Unit(element.Row)
                : throw Matrix($"So {Option.Element} goes from 0,0 to {size - 1},{size - 1}."),
            _ when size == 1 => Unit(0),
            _ => throw Matrix($"Choose a diagonal element, as in {Option.Element.Is("0,0")}, or a vector with {Option.Project}. To use every element, add {Option.Matrix.On}."),
        };
    }

    private static double[] Unit(int index) => [.. new double[index], 1];

    // A weight of zero is left out, so that a missing number does no harm where it is not used.
    private void Contract(int stride, double[] weights) =>
        terms =
        [
            .. from term in terms
            from index in Enumerable.Range(0, weights.Length)
            where weights[index] != 0
            select new Term(term.Offset + index * stride, term.Weight * weights[index]),
        ];

    private InputException Refusal(string way) =>
        new($"{name}: the numbers have the shape ({string.Join(", ", shape)}). {way}");

    private sealed record Term(int Offset, double Weight);
}
