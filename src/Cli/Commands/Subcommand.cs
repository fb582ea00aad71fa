namespace Kernels.Cli.Commands;

/// <summary>One of the things that kernels does.</summary>
internal abstract class Subcommand(Takers taker, string description, Terminal terminal)
{
    public string Name => taker.ToString().ToLowerInvariant();

    public string Description => description;

    public IEnumerable<Option> Options => Option.Of(taker);

    /// <summary>What stands beside the options; null if nothing may.</summary>
    public virtual (string Name, string Help)? Arguments => Takers.Readers.HasFlag(taker)
        ? ("FILE", "A correlator, a band, or a study.toml that names several data sets. Several bands, or a file per configuration, are read as one data set. Bands beside a correlator are hard limits.")
        : null;

    /// <summary>The lines that end the command's help.</summary>
    public abstract string Examples { get; }

    protected Terminal Terminal => terminal;

    public static Subcommand[] All(Terminal terminal) =>
    [
        new BoundCommand(terminal), new CheckCommand(terminal), new VerifyCommand(terminal), new ExplainCommand(terminal),
        new MapCommand(terminal), new CompareCommand(terminal), new PlanCommand(terminal), new DemoCommand(terminal),
    ];

    /// <summary>Does the work, and gives the exit code.</summary>
    public abstract int Run(Request request);

    /// <summary>Reads the files, unless a host has read them in just this way before.</summary>
    protected SpectralData Read(Request request) => terminal.Host?.Data(request.OfData, () => ReadAnew(request)) ?? ReadAnew(request);

    private SpectralData ReadAnew(Request request)
    {
        var options = request.Reading;
        var data = request.Arguments.Count > 0
            ? SpectralData.Read(request.Arguments, options)
            : throw new InputException("Name a data file. To try the tool without one, run kernels demo.");
        if (request.OfData.Values.FirstOrDefault(flag => data.AsRead!.Study?.IsSetByAll(flag.Option) == true) is { } unused)
        {
            throw unused.Fault("each data set of the study sets this itself, so it would have no effect. Change it in the file.");
        }

        terminal.Warn(data.AsRead!.UnspeltWarnings);
        return data;
    }
}
