using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Spectral.Kernels.Files.Results;

/// <summary>Indented JSON in which each list of numbers stays on one line, with every digit.</summary>
internal sealed class JsonLayout(Stream stream)
{
    private const int LongestNumber = 32;

    private readonly ArrayBufferWriter<byte> line = new();

    // The default encoder would write the + of a formula as \u002B.
    public Utf8JsonWriter Plain { get; } =
        new(stream, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });

    public void Object(string name, Action writeMembers)
    {
        Plain.WriteStartObject(name);
        writeMembers();
        Plain.WriteEndObject();
    }

    public void Objects<T>(string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        Plain.WriteStartArray(name);
        foreach (var item in items)
        {
            Plain.WriteStartObject();
            writeMembers(item);
            Plain.WriteEndObject();
        }

        Plain.WriteEndArray();
    }

    public void Texts(string name, IEnumerable<string> strings)
    {
        Plain.WriteStartArray(name);
        foreach (var text in strings)
        {
            Plain.WriteStringValue(text);
        }

        Plain.WriteEndArray();
    }

    public void Number(string name, double? number)
    {
        Plain.WritePropertyName(name);
        if (number is { } value)
        {
            Append(value);
            EndLine();
        }
        else
        {
            Plain.WriteNullValue();
        }
    }

    public void Matrix(string name, IEnumerable<IReadOnlyList<double>> rows)
    {
        Plain.WriteStartArray(name);
        foreach (var row in rows)
        {
            // A raw value in an array is not indented, so each row brings its own line break.
            line.Write(Encoding.UTF8.GetBytes("\n" + new string(' ', 2 * Plain.CurrentDepth)));
            WriteList(row);
        }

        Plain.WriteEndArray();
    }

    public void Numbers(string name, IReadOnlyList<double> numbers)
    {
        Plain.WritePropertyName(name);
        WriteList(numbers);
    }

    private void WriteList(IReadOnlyList<double> numbers)
    {
        line.Write("["u8);
        for (var i = 0; i < numbers.Count; i++)
        {
            line.Write(i == 0 ? ""u8 : ", "u8);
            Append(numbers[i]);
        }

        line.Write("]"u8);
        EndLine();
    }

    private void Append(double number)
    {
        if (double.IsFinite(number))
        {
            number.TryFormat(line.GetSpan(LongestNumber), out var length, ExpressionModule.exactFormat(number), CultureInfo.InvariantCulture);
            line.Advance(length);
        }
        else
        {
            line.Write(Encoding.UTF8.GetBytes($"\"{MachineText.Number(number)}\""));
        }
    }

    private void EndLine()
    {
        Plain.WriteRawValue(line.WrittenSpan, skipInputValidation: true);
        line.ResetWrittenCount();
    }
}
