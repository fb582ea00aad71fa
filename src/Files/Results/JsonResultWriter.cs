using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Spectral.Kernels.Files.Results;

/// <summary>Writes the result file, with each list of numbers on one line.</summary>
internal sealed class JsonResultWriter : IDisposable
{
    private const int FlushBytes = 1 << 16;
    private const int LongestNumber = 32;
    private const int MostCovarianceRows = 500;

    private readonly Stream stream;
    private readonly Utf8JsonWriter json;
    private readonly ArrayBufferWriter<byte> line = new();

    private JsonResultWriter(Stream stream)
    {
        this.stream = stream;

        // The default encoder would write the + of a formula as \u002B.
        json = new(stream, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
    }

    public static void Write(Stream stream, Scan scan, DataSet? origin, CancellationToken cancellation)
    {
        using var writer = new JsonResultWriter(stream);
        writer.Begin(scan.Data, scan.Fit.BestChi2?.Value, origin);
        writer.WriteRows(scan, cancellation);
        writer.End();
    }

    public static void Write(Stream stream, Data data, Fit fit, DataSet? origin)
    {
        using var writer = new JsonResultWriter(stream);
        writer.Begin(data, fit.BestChi2?.Value, origin);
        writer.WriteFit(fit);
        writer.End();
    }

    public static void Write(Stream stream, Data data, Conflict conflict, DataSet? origin)
    {
        using var writer = new JsonResultWriter(stream);
        writer.Begin(data, conflict.BestChi2?.Value, origin);
        writer.WriteConflict(conflict);
        writer.End();
    }

    public void Dispose() => json.Dispose();

    private void Begin(Data data, double? bestChi2, DataSet? origin)
    {
        json.WriteStartObject();
        json.WriteNumber("format", ResultFile.Format);
        json.WriteString("version", typeof(ResultFile).Assembly.GetName().Version!.ToString(3));
        WriteOrigin(origin);
        WriteNumbers("support", [data.Support.Low, data.Support.High]);
        WriteStrings("inputs", data.Inputs.Select(input => input.ToString()));
        WriteRegion(data.Region);
        if (bestChi2 is { } chi2)
        {
            WriteNumber("best_chi2", chi2);
        }
    }

    private void End()
    {
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
        stream.Flush();
    }

    private void WriteOrigin(DataSet? origin)
    {
        json.WriteStartArray("sources");
        foreach (var source in origin?.Sources ?? [])
        {
            json.WriteStartObject();
            json.WriteString("name", source.Name);
            json.WriteString("sha256", source.Sha256);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        if (origin is not null)
        {
            WriteStrings("notes", [origin.Format, .. origin.Notes, .. origin.Warnings]);
        }
    }

    private void WriteRegion(Region region)
    {
        json.WriteStartObject("data");
        if (region is Region.Box box)
        {
            WriteNumbers("lower", box.lower);
            WriteNumbers("upper", box.upper);
            json.WriteEndObject();
            return;
        }

        var ellipsoid = (Region.Ellipsoid)region;
        WriteNumbers("values", ellipsoid.values);
        WriteMatrix("covariance", ellipsoid.covariance);
        json.WriteEndObject();
        WriteNumber("chi2", ellipsoid.chi2);
    }

    private void WriteRows(Scan scan, CancellationToken cancellation)
    {
        json.WriteString("method", scan.Method.Name);
        WriteSettings(scan);
        json.WriteString("target", scan.Target.IsProvable ? scan.Target.ToString() : null);
        json.WriteStartArray("rows");
        foreach (var row in scan.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            json.WriteStartObject();
            WriteNumberOrNull("at", row.At?.Value);
            WriteLimit("lower", row.Lower, row.LowerValue, row.Budget(Side.Lower)?.Value);
            WriteLimit("upper", row.Upper, row.UpperValue, row.Budget(Side.Upper)?.Value);
            json.WriteEndObject();
            if (json.BytesPending > FlushBytes)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    private void WriteSettings(Scan scan)
    {
        if (!scan.Method.IsLinear)
        {
            return;
        }

        json.WriteString("tune", scan.Method.Tuning.IsSides ? "sides" : "symmetric");
        if (scan.Method.Cutoff?.Value is { } cutoff)
        {
            json.WriteString("cutoff", cutoff.IsHard ? "hard" : "smooth");
        }

        var hasOneEstimate = (Bound row) => row.Budget(Side.Lower).Value.Weights.SequenceEqual(row.Budget(Side.Upper).Value.Weights);
        if (scan.Rows.Count <= MostCovarianceRows && scan.Rows.All(hasOneEstimate)
            && DiscreteMapModule.covarianceOf(Side.Upper, scan)?.Value is { } covariance && covariance.Cast<double>().All(double.IsFinite))
        {
            WriteMatrix("estimate_covariance", covariance.Cast<double>().Chunk(scan.Rows.Count));
        }
    }

    private void WriteBudget(Budget budget)
    {
        WriteNumberOrNull("regulator", budget.Regulator?.Value);
        WriteNumberOrNull("input_width", budget.InputWidth?.Value);
        WriteNumber("estimate", budget.Estimate);
        WriteNumber("propagated", budget.Propagated);
        WriteNumber("holder_width", budget.HolderWidth);
        WriteNumber("bias", budget.BiasValue);
        if (budget.Bias is Bias.Bounded bounded)
        {
            WriteNumber("bias_input", bounded.input);
            WriteNumber("bias_factor", bounded.factor);
        }
        else
        {
            json.WriteString("bias_reason", ((Bias.Unbounded)budget.Bias).reason);
        }

        WriteNumbers("weights", budget.Weights);
    }

    private void WriteLimit(string side, Limit limit, double value, Budget? budget)
    {
        json.WriteStartObject(side);
        WriteNumber("value", value);
        json.WriteBoolean("proved", !limit.IsSampled);
        if (limit.Reason() is { } reason)
        {
            json.WriteString("reason", reason);
        }

        if (budget is not null)
        {
            WriteBudget(budget);
        }

        if (limit.Certificate() is { } certificate)
        {
            WriteNumbers("coefficients", certificate.Coefficients);
            if (certificate.Witness?.Value is { } witness)
            {
                json.WriteStartObject("witness");
                WriteAtoms(witness.Spectrum);
                WriteNumber("value", witness.Value);
                json.WriteEndObject();
            }
        }

        json.WriteEndObject();
    }

    private void WriteFit(Fit fit)
    {
        if (fit.Spectrum?.Value is not { } spectrum)
        {
            json.WriteNull("fit");
            return;
        }

        json.WriteStartObject("fit");
        WriteAtoms(spectrum);
        json.WriteEndObject();
    }

    private void WriteConflict(Conflict conflict)
    {
        json.WriteStartObject("conflict");
        json.WriteBoolean("proved", conflict.Coefficients is not null);
        if (conflict is { Coefficients: { } coefficients, Value: { } value })
        {
            WriteNumber("value", value.Value);
            WriteNumbers("coefficients", coefficients.Value);
        }

        WriteNumbers("inputs", [.. conflict.Inputs.Select(index => (double)index)]);
        json.WriteEndObject();
    }

    private void WriteAtoms(Spectrum spectrum)
    {
        WriteNumbers("energies", spectrum.Energies);
        WriteNumbers("weights", spectrum.Weights);
    }

    private void WriteStrings(string name, IEnumerable<string> strings)
    {
        json.WriteStartArray(name);
        foreach (var text in strings)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    private void WriteNumber(string name, double number)
    {
        json.WritePropertyName(name);
        Append(number);
        EndLine();
    }

    private void WriteNumberOrNull(string name, double? number)
    {
        if (number is { } value)
        {
            WriteNumber(name, value);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    private void WriteMatrix(string name, IEnumerable<IReadOnlyList<double>> rows)
    {
        json.WriteStartArray(name);
        foreach (var row in rows)
        {
            // A raw value in an array is not indented, so each row brings its own line break.
            line.Write(Encoding.UTF8.GetBytes("\n" + new string(' ', 2 * json.CurrentDepth)));
            WriteList(row);
        }

        json.WriteEndArray();
    }

    private void WriteNumbers(string name, IReadOnlyList<double> numbers)
    {
        json.WritePropertyName(name);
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
        json.WriteRawValue(line.WrittenSpan, skipInputValidation: true);
        line.ResetWrittenCount();
    }
}
