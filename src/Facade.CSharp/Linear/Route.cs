using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>One way to a target: some data, and a method.</summary>
public sealed class Route
{
    /// <summary>Names a way from these data by this method.</summary>
    public Route(string name, SpectralData data, Method method)
        : this(new Core.Route(NotNull(name), NotNull(data).Inner, NotNull(method).Inner), data)
    {
    }

    private Route(Core.Route inner, SpectralData data) => (Inner, Data) = (inner, data);

    /// <summary>What the route is called.</summary>
    public string Name => Inner.Name;

    /// <summary>The data that it starts from.</summary>
    public SpectralData Data { get; }

    /// <summary>The method that it takes.</summary>
    public Method Method => new(Inner.Method);

    /// <summary>The width of its inputs, for a route from <see cref="OverWidths"/>.</summary>
    public double? InputWidth => Inner.InputWidth.OrNull();

    internal Core.Route Inner { get; }

    /// <summary>A route for each width of Cauchy or Gaussian input, with those inputs alone, by rising width.</summary>
    public static IReadOnlyList<Route> OverWidths(SpectralData data, Method method) =>
        [.. Routes.overWidths(NotNull(method).Inner, NotNull(data).Inner).Select(route => new Route(route, PartOf(data, route.Data)))];

    /// <summary>Bounds the target at each x along every route. It fails where no route suits, or no spectrum fits some route's data.</summary>
    /// <param name="routes">The routes to compare.</param>
    /// <param name="target">The kernel to bound.</param>
    /// <param name="at">The values of x.</param>
    /// <param name="options">How the scans run. Each route has its own method.</param>
    /// <param name="progress">Told how many rows of all routes are done, from any thread.</param>
    /// <param name="cancellationToken">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public static Outcome<Comparison> Compare(
        IEnumerable<Route> routes,
        Kernel target,
        IEnumerable<double> at,
        ScanOptions? options = null,
        IProgress<int>? progress = null,
        CancellationToken cancellationToken = default)
    {
        Route[] given = [.. NotNull(routes).Select(route => route ?? throw new ArgumentException("A route is null.", nameof(routes)))];
        var settings = (options ?? new()).ToCore(progress, cancellationToken);
        var result = Routes.compareWith(settings, given.Select(route => route.Inner), NotNull(at), Unwrap(target));
        if (result.IsOk)
        {
            return new(new Comparison(result.ResultValue, given));
        }

        var atFault = result.ErrorValue.IsNoFit ? given.First(route => route.Data.Check().Error is BoundsError.NoFit) : given[0];
        return new(BoundsError.From(result.ErrorValue, atFault.Data));
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    // The rows keep their labels and their origin.
    private static SpectralData PartOf(SpectralData whole, Data part)
    {
        var kept = part.Inputs.ToHashSet();
        return whole.Subset(Enumerable.Range(0, whole.Inputs.Count).Where(row => kept.Contains(whole.Inner.Inputs[row])));
    }
}
