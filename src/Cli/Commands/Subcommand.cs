using System.CommandLine;
using Kernels.Cli.Options;

namespace Kernels.Cli.Commands;

/// <summary>One of the things that kernels does.</summary>
internal abstract class Subcommand : Command
{
    protected Subcommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        SetAction(Run);
    }

    /// <summary>The lines that end the command's help.</summary>
    public abstract string Examples { get; }

    protected Terminal Terminal { get; }

    /// <summary>Does the work, and gives the exit code.</summary>
    protected abstract int Run(ParseResult parsed);

    protected TextOption AddThreads() => new(this, "--threads", "N", "The most threads to use. Default: one per core");
}
