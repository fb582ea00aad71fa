namespace Spectral.Kernels.Files;

/// <summary>What an option's value is, so that a front end can write its own lists, pairs and arrays as one.</summary>
internal enum ValueKind
{
    Switch,
    Word,
    Number,
    Numbers,
    Words,
    Repeated,
    Steps,
    Intervals,
    Array,
    Rows,
    Destination,
}

/// <summary>The commands that take an option.</summary>
[Flags]
internal enum Takers
{
    Read = 1,
    Bound = 2,
    Check = 4,
    Compare = 8,
    Verify = 16,
    Explain = 32,
    Map = 64,
    Demo = 128,
    Options = 256,
    Plan = 512,
    Scans = Bound | Compare,
    Chains = Explain | Map,
    Readers = Read | Check | Scans | Plan,
}

/// <summary>A row of the table of options. In a message it is a mention, which a <see cref="Spelling"/> puts into words.</summary>
internal sealed partial class Option
{
    private Option(string name, ValueKind kind, Takers takers, string form, string help)
    {
        (Name, Kind, Takers, Form, Help) = (name, kind, takers, form, Spelling.WithMentions(help));
        Table.Add(this);
    }

    private Option(string name, ValueKind kind, string form, string help, Func<ReadOptions, Given, ReadOptions> apply)
        : this(name, kind, Takers.Readers, form, help) => Apply = apply;

    public string Name { get; }

    public ValueKind Kind { get; }

    public Takers Takers { get; }

    /// <summary>How the help writes the value, such as LO:HI. Choices have | between them.</summary>
    public string Form { get; }

    public string Help { get; }

    public string[] Choices => Form.Split('|');

    /// <summary>What the option does to the reading of a data set; null unless it describes one.</summary>
    public Func<ReadOptions, Given, ReadOptions>? Apply { get; }

    public static bool IsSwitch(string name) => Table.Exists(option => option.Name == name && option.Kind == ValueKind.Switch);

    /// <summary>The options of a command, in the order of its help.</summary>
    public static IEnumerable<Option> Of(Takers command) => Table.Where(option => option.Takers.HasFlag(command));

    /// <summary>A switch that is given.</summary>
    public Given On => Is("");

    public Given Is(string text) => new(this, text);

    public Given Is(double number) => new(this, [number]);

    public Given Is(TimeRange range) =>
        new(this, range.Step is { } step ? [range.First, range.Last, step] : [range.First, range.Last], ':');

    public override string ToString() => Spelling.Mention(this, null);
}
