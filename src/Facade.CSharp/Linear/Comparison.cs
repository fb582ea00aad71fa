namespace Spectral.Kernels.CSharp;

/// <summary>The same targets bounded along several routes.</summary>
public sealed class Comparison
{
    private readonly Core.Comparison inner;
    private readonly Dictionary<Core.Route, Route> routes;

    internal Comparison(Core.Comparison inner, IEnumerable<Route> routes) =>
        (this.inner, this.routes) = (inner, routes.Distinct().ToDictionary(route => route.Inner));

    /// <summary>Each route whose method suits its data and the target, with its bounds.</summary>
    public IReadOnlyList<(Route Route, Scan Scan)> Scans =>
        inner.Scans.View(found => (routes[found.Item1], new Scan(found.Item2, routes[found.Item1].Data)));

    /// <summary>Each other route, with the reason.</summary>
    public IReadOnlyList<(Route Route, string Reason)> Unsuited => inner.Unsuited.View(found => (routes[found.Item1], found.Item2));

    /// <summary>For each target, the route with the narrowest interval, and that interval.</summary>
    public IReadOnlyList<(Route Route, Bound Bound)> Best => inner.Best.View(found => (routes[found.Item1], new Bound(found.Item2)));

    internal Core.Comparison Inner => inner;

    /// <inheritdoc/>
    public override string ToString() => inner.ToString();
}
