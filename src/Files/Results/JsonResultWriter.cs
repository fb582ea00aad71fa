using System.Text.Json;

namespace Spectral.Kernels.Files.Results;

/// <summary>Writes the result file: where the data came from, the data, and one claim about them.</summary>
internal sealed class JsonResultWriter(JsonLayout layout, int format)
{
    // The writer holds its text until it is flushed, and a long scan must not be held whole.
    private const int FlushBytes = 1 << 16;

    // The estimates' covariance grows as the square of the rows.
    private const int MostCovarianceRows = 500;

    private readonly Utf8JsonWriter json = layout.Plain;

    public static void Write(
        Stream stream, Data data, double? bestChi2, DataSet? origin, Action<JsonResultWriter> writeClaim, Scan? scan = null)
    {
        if (data.Sets.Any(set => set.Inputs.Length == 0))
        {
            throw new InputException("A result file needs a measured row, and these data have none. Give the limits as a band.");
        }

        var format = Math.Max(FormatOf(data), scan is null ? 1 : FormatOf(scan));
        var layout = new JsonLayout(stream);
        var writer = new JsonResultWriter(layout, format);
        using var json = layout.Plain;
        json.WriteStartObject();
        json.WriteNumber("format", format);
        json.WriteString("version", typeof(ResultFile).Assembly.GetName().Version!.ToString(3));
        writer.WriteOrigin(origin);
        if (format < 3)
        {
            DataSection.Write(layout, data, format);
        }
        else
        {
            BlockSection.Write(layout, data);
        }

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

    private static int FormatOf(Data data) => data.Sets is not [{ Size: 1 } only] || only.Name != Measure.DefaultSet ? 3 : data.IsPlain ? 1 : 2;

    // The kernels of one measure add up to one target. A sum over time has no room for a factor, or for a second term.
    private static int FormatOf(Scan scan) => scan.Quantity switch
    {
        { IsRatio: true } or { Ansatz: not null } => 3,
        _ when !HasSums(scan) => 1,
        _ => Sums.ofScan(scan) is not null ? 2 : 3,
    };

    private static bool HasSums(Scan scan) => scan.Resolved.Summands.Any(summand => summand.Integrand.IsSummed);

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
        json.WriteString("method", scan.Method.Alpha is { Value: not 0 and var alpha } ? $"{scan.Method.Name}, alpha {MachineText.Number(alpha)}" : scan.Method.Name);
        WriteSettings(scan);
        if (2 * scan.Rows.Count <= MostCovarianceRows)
        {
            WriteCovariance("end_covariance", scan.EndCovariance()?.Value);
        }

        WriteQuantity(scan);
        var hasSums = HasSums(scan);
        layout.Objects("rows", scan.Rows, row =>
        {
            cancellation.ThrowIfCancellationRequested();
            layout.Number("at", row.At?.Value);
            if (hasSums)
            {
                WriteSlices(scan.Quantity.HasParameter ? scan.Resolved.At(row.At!.Value) : scan.Resolved);
            }

            WriteEnds(row, withWitnesses: true);
            WriteParts(row);
            if (json.BytesPending > FlushBytes)
            {
                json.Flush();
            }
        });
    }

    private void WriteSlices(Target target)
    {
        if (format < 3)
        {
            SumSection.WriteSlices(layout, SumSection.SlicesOf(target).Single());
        }
        else
        {
            layout.Objects("sums", SumSection.SlicesOf(target), slices => SumSection.WriteSlices(layout, slices));
        }
    }

    private void WriteEnds(Bound bound, bool withWitnesses)
    {
        WriteLimit("lower", bound.Lower, bound.LowerValue, bound.Budget(Side.Lower)?.Value, withWitnesses);
        WriteLimit("upper", bound.Upper, bound.UpperValue, bound.Budget(Side.Upper)?.Value, withWitnesses);
    }

    /// <summary>What stands behind a ratio or a continuum limit.</summary>
    private void WriteParts(Bound row)
    {
        if (row.Denominator?.Value is { } denominator)
        {
            layout.Object("denominator", () => WriteEnds(denominator, withWitnesses: false));
        }

        if (row.Extrapolation?.Value is { } limit)
        {
            layout.Object("continuum", () =>
            {
                layout.Numbers("weights", limit.Weights);
                layout.Number("chi2", limit.Chi2);
                layout.Objects("ensembles", limit.Ensembles, own => WriteEnds(own, withWitnesses: false));
            });
        }
    }

    private void WriteQuantity(Scan scan)
    {
        if (format > 2)
        {
            QuantitySection.Write(layout, scan.Quantity);
        }
        else if (Sums.ofScan(scan)?.Value is { } sum)
        {
            SumSection.WriteWhole(layout, sum, scan);
        }
        else
        {
            WriteTarget("target", scan.Target);
            if (scan.OscillatingTarget?.Value is { } oscillating)
            {
                WriteTarget("oscillating_target", oscillating);
            }
        }
    }

    private void WriteTarget(string key, Kernel target) => json.WriteString(key, target.IsProvable ? target.ToString() : null);

    private void WriteSettings(Scan scan)
    {
        if (!scan.Method.IsLinear)
        {
            return;
        }

        json.WriteString("tune", scan.Method.Tuning.IsSides ? "sides" : scan.Method.Tuning.IsSymmetric ? "symmetric" : "stability");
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

    private void WriteLimit(string side, Limit limit, double value, Budget? budget, bool withWitness)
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
            if (withWitness && certificate.Witness?.Value is { } witness)
            {
                json.WriteStartObject("witness");
                WriteSpectrum(witness.Spectrum);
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

        layout.Object("fit", () => WriteSpectrum(spectrum));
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

    private void WriteSpectrum(Spectrum spectrum)
    {
        if (format > 2)
        {
            layout.Objects("parts", spectrum.Parts, WriteAtoms);
            return;
        }

        WriteAtoms(spectrum);
        if (spectrum.Oscillating?.Value is { } oscillating)
        {
            layout.Object("oscillating", () => WriteAtoms(oscillating));
        }
    }

    private void WriteAtoms(Spectrum spectrum)
    {
        layout.Numbers("energies", spectrum.Energies);
        layout.Numbers("weights", spectrum.Weights);
        if (spectrum.Vectors.Count > 0)
        {
            layout.Matrix("vectors", spectrum.Vectors);
        }
    }
}
