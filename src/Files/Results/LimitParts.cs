namespace Spectral.Kernels.Files.Results;

/// <summary>What a limit holds, whichever its kind.</summary>
internal static class LimitParts
{
    public static Certificate? Certificate(this Limit limit) =>
        (limit as Limit.Proved)?.certificate ?? (limit as Limit.Sampled)?.certificate;

    public static string? Reason(this Limit limit) => (limit as Limit.Unbounded)?.reason ?? (limit as Limit.Sampled)?.reason;
}
