namespace Spectral.Kernels.Files;

/// <summary>What is asked of a command, however it was spelt.</summary>
/// <param name="Arguments">The files or the smearings.</param>
/// <param name="Values">The options. Of two values for one that does not repeat, the later holds.</param>
internal sealed record Request(IReadOnlyList<string> Arguments, IReadOnlyList<Given> Values)
{
    /// <summary>Null where the option is absent.</summary>
    public Given? this[Option option] => All(option).LastOrDefault();

    /// <summary>The part that says which data are meant.</summary>
    public Request OfData => this with { Values = [.. Values.Where(given => given.Option.Apply is not null)] };

    public ReadOptions Reading => OfData.Values.Aggregate(new ReadOptions(), (options, given) => given.ApplyTo(options));

    public bool IsSame(Request other) =>
        Arguments.SequenceEqual(other.Arguments) && Values.Count == other.Values.Count && ByName().Zip(other.ByName()).All(pair => pair.First.IsSame(pair.Second));

    public IEnumerable<Given> All(Option option) => Values.Where(given => given.Option.Name == option.Name);

    public bool Has(Option option) => this[option] is not null;

    /// <summary>The first of these options that is given.</summary>
    public Given? Any(params Option[] options) => options.Select(option => this[option]).FirstOrDefault(given => given is not null);

    /// <summary>Refuses the first of these options that is given.</summary>
    public void Refuse(string problem, params Option[] options)
    {
        if (Any(options) is { } unused)
        {
            throw unused.Fault(problem);
        }
    }

    private IEnumerable<Given> ByName() => Values.OrderBy(given => given.Option.Name, StringComparer.Ordinal);
}
