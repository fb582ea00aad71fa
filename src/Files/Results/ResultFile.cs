using Microsoft.FSharp.Core;
using Spectral.Kernels.Files.Results;

namespace Spectral.Kernels.Files;

/// <summary>How a scan is written. Each form keeps every digit.</summary>
public enum ResultFormat
{
    /// <summary>The result file: a certificate that stands alone.</summary>
    Json,

    /// <summary>The columns at, lower, upper, proved, lower_gap, upper_gap and reason, and then those of a linear method, single intervals, a ratio or a continuum limit.</summary>
    Csv,

    /// <summary>A band file, which can be read as data.</summary>
    Band,
}

/// <summary>Writes results, and proves a result file again. docs/result-file.md describes the format.</summary>
public static class ResultFile
{
    /// <summary>The format for what formats 1 and 2 cannot hold, and the latest that this release reads.</summary>
    internal const int LatestFormat = 3;

    /// <summary>Writes bounds. The origin, if any, names the files that the data came from.</summary>
    /// <exception cref="InputException">A band was asked for, and a bound is only sampled.</exception>
    public static void Write(
        Stream stream, Scan scan, ResultFormat format, DataSet? origin = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(scan);
        switch (format)
        {
            case ResultFormat.Json:
                JsonResultWriter.Write(stream, scan.Data, scan.Fit.BestChi2?.Value, origin, json => json.WriteRows(scan, cancellationToken), scan);
                break;
            case ResultFormat.Csv:
                CsvResultWriter.WriteBounds(stream, scan, cancellationToken);
                break;
            case ResultFormat.Band:
                CsvResultWriter.WriteBand(stream, scan, cancellationToken);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(format), format, "There is no such format.");
        }
    }

    /// <summary>Writes the evidence that a non-negative spectrum fits the data.</summary>
    public static void Write(Stream stream, Data data, Fit fit, DataSet? origin = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(fit);
        JsonResultWriter.Write(stream, data, fit.BestChi2?.Value, origin, json => json.WriteFit(fit));
    }

    /// <summary>Writes the proof that no non-negative spectrum fits the data.</summary>
    public static void Write(Stream stream, Data data, Conflict conflict, DataSet? origin = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(conflict);

        // Held-out samples can conflict through the limits on each input alone, and those are then the file's data.
        var premises = data.Holdout is not null && conflict.Data.Holdout is null ? conflict.Data : data;
        JsonResultWriter.Write(stream, premises, conflict.BestChi2?.Value, origin, json => json.WriteConflict(conflict));
    }

    /// <summary>The data of a result file that was checked: the premises of its claims.</summary>
    public static Data DataOf(Verification verification)
    {
        ArgumentNullException.ThrowIfNull(verification);
        return verification.Data;
    }

    /// <summary>The sum over time that the rows of a checked result file bound, if they bound one.</summary>
    public static FSharpOption<TimeSum>? SumOf(Verification verification)
    {
        ArgumentNullException.ThrowIfNull(verification);
        return verification.Sum is { } sum ? new(sum) : null;
    }

    /// <summary>Proves every claim of a result file again, from that file alone and with no solver.</summary>
    /// <param name="path">The result file.</param>
    /// <param name="threads">The most threads to use. The default is one per core.</param>
    /// <param name="progress">Told the share of the rows that is done, from 0 to 1, from any thread.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The file cannot be read, is damaged or ambiguous, or is of a later format.</exception>
    public static Verification Verify(
        string path, int? threads = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads ?? 1, nameof(threads));
        var json = TextEncoding.ToUtf8(InputFile.Load(path));
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = threads ?? Environment.ProcessorCount,
            CancellationToken = cancellationToken,
        };
        try
        {
            return new ResultVerifier(StoredResult.Parse(json)).Run(options, progress);
        }
        catch (MalformedResultException error)
        {
            throw new InputException($"{path}: {error.Message}", error);
        }
    }
}
