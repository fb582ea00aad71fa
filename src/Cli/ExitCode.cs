namespace Kernels.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Rejected = 1;
    public const int BadInput = 2;
    public const int NoFit = 3;

    /// <summary>EX_SOFTWARE of sysexits.h.</summary>
    public const int Fault = 70;

    /// <summary>What a shell reports for Ctrl-C.</summary>
    public const int Interrupted = 130;
}
