using System.Text.Json;

namespace Spectral.Kernels.Files.Results;

/// <summary>Writes the result file: where the data came from, the data, and one claim about them.</summary>
internal sealed class JsonResultWriter(JsonLayout layout)
{
    // The writer holds its text until it is flushed, and a long scan must not be held whole.
    private const int FlushBytes = 1 << 16;

    // The estimates' covariance grows as the square of the rows.
    private const int MostCovarianceRows = 500;

    private readonly Utf8JsonWriter json = layout.Plain;

    public static void Write(
        Stream stream, Data data, double? bestChi2, DataSet? origin, Action<JsonResultWriter> writeClaim, bool isSum = false)
    {
        if (data.MeasuredCount == 0)
        {
            throw new InputException("A result file needs a measured row, and these data have none. Give the limits as a band.");
        }

        if (data.Sets is not [{ Size: 1, Name: "rho" }])
        {
            throw new InputException("A result file cannot hold a matrix or a named data set. Write csv.");
        }

        var layout = new JsonLayout(stream);
        var writer = new JsonResultWriter(layout);
        using var json = layout.Plain;
        json.WriteStartObject();
        var format = data.IsPlain && !isSum ? 1 : ResultFile.LatestFormat;
        json.WriteNumber("format", format);
        json.WriteString("version", typeof(ResultFile).Assembly.GetName().Version!.ToString(3));
        writer.WriteOrigin(origin);
        DataSection.Write(layout, data, format);
        if (bestChi2 is not null)
        {
            layout.Number("best_chi2", bestChi2);
        }

        writeClaim(writer);
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
        stream.Flush();
    }

    private void WriteOrigin(DataSet? origin)
    {
        layout.Objects("sources", origin?.Sources ?? [], source =>
        {
            json.WriteString("name", source.Name);
            json.WriteString("sha256", source.Sha256);
        });
        if (origin is not null)
        {
            layout.Texts("notes", [origin.Format, .. origin.Notes, .. origin.Warnings]);
        }
    }

    public void WriteRows(Scan scan, CancellationToken cancellation)
    {
        json.WriteString("method", scan.Method.Name);
        WriteSettings(scan);
        if (2 * scan.Rows.Count <= MostCovarianceRows)
        {
            WriteCovariance("end_covariance", scan.EndCovariance()?.Value);
        }

        var sum = Sums.ofScan(scan)?.Value;
        WriteQuantity(scan, sum);
        layout.Objects("rows", scan.Rows, row =>
        {
            cancellation.ThrowIfCancellationRequested();
            layout.Number("at", row.At?.Value);
            if (sum is not null)
            {
                SumSection.WriteSlices(layout, row);
            }

            WriteLimit("lower", row.Lower, row.LowerValue, row.Budget(Side.Lower)?.Value);
            WriteLimit("upper", row.Upper, row.UpperValue, row.Budget(Side.Upper)?.Value);
            if (json.BytesPending > FlushBytes)
            {
                json.Flush();
            }
        });
    }

    private void WriteQuantity(Scan scan, TimeSum? sum)
    {
        if (sum is not null)
        {
            SumSection.Write(layout, sum, scan);
            return;
        }

        if (scan.Quantity.IsRatio || scan.Resolved.Summands.Any(summand => summand.Integrand.IsSummed))
        {
            throw new InputException("A result file cannot hold this quantity. Write csv.");
        }

        WriteTarget("target", scan.Target);
        if (scan.OscillatingTarget?.Value is { } oscillating)
        {
            WriteTarget("oscillating_target", oscillating);
        }
    }

    private void WriteTarget(string key, Kernel target) => json.WriteString(key, target.IsProvable ? target.ToString() : null);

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
        if (scan.Rows.Count <= MostCovarianceRows && scan.Rows.All(hasOneEstimate))
        {
            WriteCovariance("estimate_covariance", DiscreteMapModule.covarianceOf(Side.Upper, scan)?.Value);
        }
    }

    private void WriteCovariance(string key, double[,]? covariance)
    {
        if (covariance is not null && covariance.Cast<double>().All(double.IsFinite))
        {
            layout.Matrix(key, covariance.Cast<double>().Chunk(covariance.GetLength(0)));
        }
    }

    private void WriteBudget(Budget budget)
    {
        layout.Number("regulator", budget.Regulator?.Value);
        layout.Number("input_width", budget.InputWidth?.Value);
        layout.Number("estimate", budget.Estimate);
        layout.Number("propagated", budget.Propagated);
        layout.Number("holder_width", budget.HolderWidth);
        layout.Number("bias", budget.BiasValue);
        if (budget.Bias is Bias.Bounded bounded)
        {
            layout.Number("bias_input", bounded.input);
            layout.Number("bias_factor", bounded.factor);
        }
        else
        {
            json.WriteString("bias_reason", ((Bias.Unbounded)budget.Bias).reason);
        }

        layout.Numbers("weights", budget.Weights);
    }

    private void WriteLimit(string side, Limit limit, double value, Budget? budget)
    {
        json.WriteStartObject(side);
        layout.Number("value", value);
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
            if (certificate.Series?.Value is { } series)
            {
                layout.Number("mean", series.Mean);
                layout.Number("error", series.Error);
                layout.Number("tau_int", series.TauInt);
            }

            layout.Numbers("coefficients", certificate.Coefficients);
            if (certificate.Witness?.Value is { } witness)
            {
                json.WriteStartObject("witness");
                WriteAtoms(witness.Spectrum);
                layout.Number("value", witness.Value);
                json.WriteEndObject();
            }
        }

        json.WriteEndObject();
    }

    public void WriteFit(Fit fit)
    {
        if (fit.Spectrum?.Value is not { } spectrum)
        {
            json.WriteNull("fit");
            return;
        }

        layout.Object("fit", () => WriteAtoms(spectrum));
    }

    public void WriteConflict(Conflict conflict)
    {
        json.WriteStartObject("conflict");
        json.WriteBoolean("proved", conflict.Coefficients is not null);
        if (conflict is { Coefficients: { } coefficients, Value: { } value })
        {
            layout.Number("value", value.Value);
            layout.Numbers("coefficients", coefficients.Value);
        }

        layout.Numbers("inputs", [.. conflict.Inputs.Select(index => (double)index)]);
        json.WriteEndObject();
    }

    private void WriteAtoms(Spectrum spectrum)
    {
        layout.Numbers("energies", spectrum.Energies);
        layout.Numbers("weights", spectrum.Weights);
        if (spectrum.Oscillating?.Value is { } oscillating)
        {
            layout.Object("oscillating", () => WriteAtoms(oscillating));
        }
    }
}
