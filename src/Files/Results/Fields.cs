using System.Text.Json;

namespace Spectral.Kernels.Files.Results;

/// <summary>The result file is damaged or ambiguous. The message lacks only the file's name.</summary>
internal sealed class MalformedResultException(string message) : Exception(message);

/// <summary>
/// A JSON object, read strictly. A repeated or unknown key is refused: a person could take it for a claim that was
/// checked.
/// </summary>
internal sealed class Fields(string place)
{
    private readonly Dictionary<string, JsonElement> values = [];

    public IEnumerable<string> Keys => values.Keys;

    public static Fields Of(JsonElement element, string place, params ReadOnlySpan<string> known)
    {
        if (element.ValueKind != JsonValueKind.Object)
        {
            throw new MalformedResultException($"{place} must be an object.");
        }

        var fields = new Fields($"{place}: ");
        foreach (var property in element.EnumerateObject())
        {
            fields.Add(Decode(() => property.Name), property.Value);
        }

        fields.Allow(known);
        return fields;
    }

    /// <summary>The parser leaves strings unchecked until they are read.</summary>
    public static string Decode(Func<string?> read)
    {
        try
        {
            return read()!;
        }
        catch (InvalidOperationException)
        {
            throw new MalformedResultException("it holds text that is not valid Unicode. Save it as UTF-8.");
        }
    }

    public static Kernel Kernel(string text, string name)
    {
        var parsed = KernelModule.parse(text);
        return parsed.IsOk
            ? parsed.ResultValue
            : throw new MalformedResultException(
                $"{name} is not a kernel. At character {parsed.ErrorValue.Position + 1}: "
                + Printable(parsed.ErrorValue.Message));
    }

    public void Add(string key, JsonElement value)
    {
        if (!values.TryAdd(key, value))
        {
            throw Fault(key, "appears twice, so the file is ambiguous");
        }
    }

    public void Allow(params ReadOnlySpan<string> known)
    {
        foreach (var key in values.Keys)
        {
            if (!known.Contains(key))
            {
                throw Fault(key, $"does not belong here. The keys are {string.Join(", ", known)}");
            }
        }
    }

    public bool Has(string key) => values.ContainsKey(key);

    public T? Optional<T>(string key, Func<string, T> read) => Has(key) ? read(key) : default;

    public bool IsNull(string key) => Get(key).ValueKind == JsonValueKind.Null;

    public Fields Object(string key, params ReadOnlySpan<string> known) => Of(Get(key), place + key, known);

    /// <summary>The keys of an object that has been read.</summary>
    public IEnumerable<string> KeysOf(string key) => Get(key).EnumerateObject().Select(property => property.Name);

    public bool Boolean(string key) => Get(key).ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw Fault(key, "must be true or false"),
    };

    public string Text(string key) => Text(key, Get(key));

    public string[] Texts(string key) => List(key, Get(key), item => Text(key, item));

    public double Number(string key, bool mayBeInfinite = false) => Number(key, Get(key), mayBeInfinite);

    public int Whole(string key) => Whole(key, Get(key));

    /// <summary>The row and the column of a matrix's element.</summary>
    public Tuple<int, int> Element(string key) => Element(key, Get(key));

    public Tuple<int, int>[] Elements(string key) => List(key, item => Element(key, item));

    public double[] Numbers(string key, bool mayBeInfinite = false) =>
        List(key, Get(key), item => Number(key, item, mayBeInfinite));

    public double[][] Matrix(string key, bool mayBeInfinite = false) =>
        List(key, Get(key), row => List(key, row, item => Number(key, item, mayBeInfinite)));

    public T[] List<T>(string key, Func<JsonElement, T> read) => List(key, Get(key), read);

    public Fields[] Objects(string key, params string[] known) => List(key, item => Of(item, place + key, known));

    public MalformedResultException Fault(string key, string problem) => new($"{place}\"{Printable(key)}\" {problem}.");

    /// <summary>Text from the file must not steer the terminal that shows the verdict.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    private JsonElement Get(string key) => values.TryGetValue(key, out var value) ? value : throw Fault(key, "is missing");

    private string Text(string key, JsonElement element) =>
        element.ValueKind == JsonValueKind.String ? Decode(element.GetString) : throw Fault(key, "must hold text");

    private double Number(string key, JsonElement element, bool mayBeInfinite) => element.ValueKind switch
    {
        JsonValueKind.Number when element.TryGetDouble(out var number) && double.IsFinite(number) => number,
        JsonValueKind.String when mayBeInfinite && Text(key, element) == "inf" => double.PositiveInfinity,
        JsonValueKind.String when mayBeInfinite && Text(key, element) == "-inf" => double.NegativeInfinity,
        _ => throw Fault(key, mayBeInfinite ? "must hold finite numbers, \"inf\" or \"-inf\"" : "must hold finite numbers"),
    };

    private int Whole(string key, JsonElement element) =>
        Number(key, element, mayBeInfinite: false) is var number && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue
            ? (int)number
            : throw Fault(key, "must be a whole number");

    private Tuple<int, int> Element(string key, JsonElement element) =>
        List(key, element, item => Whole(key, item)) is [>= 0 and var row, >= 0 and var column]
            ? new(row, column)
            : throw Fault(key, "must give an element as a row and a column, from 0");

    private T[] List<T>(string key, JsonElement element, Func<JsonElement, T> read)
    {
        if (element.ValueKind != JsonValueKind.Array)
        {
            throw Fault(key, "must be a list");
        }

        var items = new T[element.GetArrayLength()];
        var count = 0;
        foreach (var item in element.EnumerateArray())
        {
            items[count++] = read(item);
        }

        return items;
    }
}
