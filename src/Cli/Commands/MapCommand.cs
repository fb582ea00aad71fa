using Kernels.Cli.Requests;
using Kernels.Cli.Tables;

namespace Kernels.Cli.Commands;

internal sealed class MapCommand(Terminal terminal)
    : Subcommand(Takers.Map, "Give a map's transition kernel or its weights, or carry a band of formulas through it", terminal)
{
    // A matrix of this many doubles takes 160 MB.
    private const long MostNumbers = 20_000_000;

    public override (string Name, string Help)? Arguments => Chains.Arguments;

    public override string Examples => """
          The transition kernel to a Gaussian at 2.5:
            kernels map 'cauchy(1.5)' 'gaussian(1)' --at 2.5 --alpha -5:10:151 --plot transition.html
          RK sign splitting of a band that is given by formulas:
            kernels map 'cauchy(1.5)' 'gaussian(1)' --at 0:5:11 --lower '0.8*cauchy(4,1.5)' --upper '1.25*cauchy(4,1.5)'
          The exact map to a kernel of your own, and its proof on a band of that width and those centres:
            kernels map 'cauchy(0.4)' '2/(exp(w-x)+exp(x-w))' --fourier '2*pi/(exp(pi*w/2)+exp(-pi*w/2))' --singularity 1.5707 \
              --at 0.8 --alpha -1:3:41 --weights --output g.csv
            kernels bound band.csv --target '2/(exp(w-x)+exp(x-w))' --coefficients g.csv
        """;

    public override int Run(Request request)
    {
        var steps = Chains.Steps(request, Name) is { Length: > 0 } named
            ? named
            : throw new InputException($"Name the map by its smearings, as in kernels map 'cauchy(1.5)' 'gaussian(1)' {Option.At.Is(2.5)} {Option.Alpha.Is("-5:10:151")}.");
        var cut = Chains.Cutter(request) ?? (map => map);
        var xs = Centers.Parse(request[Option.MapAt] ?? throw new InputException($"Give the values of x, such as {Option.At.Is(2.5)}, or {Option.At.Is(0)} for a target without one."));
        var alphas = request[Option.Alpha] is { } list ? Centers.Parse(list) : null;
        var band = Band(request);
        var output = new Output(request, Option.MapFormat, Terminal);
        var (deliver, plot) = (output.Delivery([]), output.Plot([], $"The map {steps[0].Source} → {steps[^1].Target}"));
        void Deliver(NumberTable table) => deliver(new((stream, _) => table.WriteCsv(stream), table));
        RefuseClashes(request, band is not null, plot is not null, alphas is not null);
        RefuseTooMany(xs.Length, alphas?.Length ?? 0);

        var fused = cut(Chains.Fuse(steps));
        if (request.Has(Option.Weights))
        {
            var matrix = request[Option.Through] is { } middle ? Product(steps, cut, alphas!, middle, xs) : Matrix(fused, alphas!, xs);
            Deliver(MapTables.Weights(xs, matrix));
        }
        else if (band is var (low, high))
        {
            var splittings = Array.ConvertAll(xs, x => ValueOf(fused.Split(low, high, x), fused, xs));
            if (alphas is not null && splittings[0].Transition is { Point: not null } point)
            {
                throw new InputException($"There are no integrands, because the transition is {point}. Leave out {Option.Alpha} and {Option.Plot}.");
            }

            Terminal.Warn("These limits are by quadrature, not proved. For a proof, tabulate the band and use kernels bound.");
            Deliver(MapTables.Splittings(xs, splittings, alphas));
            plot?.Draw(xs.Select(x => Plot.Splitting(fused, low, high, x, alphas!)));
        }
        else
        {
            var transitions = Array.ConvertAll(xs, x => TransitionOf(fused, x));
            Deliver(MapTables.Transitions(xs, transitions, alphas!));
            plot?.Draw(xs.Select(x => Plot.Transitions([fused], x, alphas!)));
        }

        return ExitCode.Done;
    }

    private static T ValueOf<T>(Outcome<T> outcome, Transform map, double[] xs)
        where T : class => outcome.Succeeded ? outcome.Value
            : throw (map.TransitionAt(xs[0]) is null ? NoMap(map, xs[0]) : new InputException(outcome.Error.Message));

    private static InputException NoMap(Transform map, double x)
    {
        // Where even a Gaussian target could not be cut off, the inputs are at fault and no option helps.
        var way = map.CutOff(Cutoff.Hard, 1).TransitionAt(x) is not null ? $" Here, {Option.Regulator} cuts it off."
            : map.Source.To(Family.Gaussian(1)).CutOff(Cutoff.Hard, 1).TransitionAt(x) is not null ? $" Here, {Option.Fourier} gives the target's transform."
            : "";
        return new($"{map} Those are methods of kernels bound.{way}");
    }

    private static Transition TransitionOf(Transform map, double x) => map.TransitionAt(x) switch
    {
        null => throw NoMap(map, x),
        { Point: not null } point => throw new InputException($"The transition is no function, but {point}. {Option.Weights} gives it as a row."),
        var transition => transition,
    };

    private static DiscreteMap Matrix(Transform map, double[] alphas, double[] xs)
    {
        // Inputs of several widths share the target's centre.
        Func<double, Kernel> input = map.Source.Equals(Family.GaussianWidths) ? width => Kernel.Gaussian(xs[0], width)
            : map.Source.Equals(Family.CauchyWidths) ? width => Kernel.Cauchy(xs[0], width)
            : map.Source.At;
        return ValueOf(map.Discretise(alphas.Select(input), xs), map, xs);
    }

    private static DiscreteMap Product(Transform[] steps, Func<Transform, Transform> cut, double[] alphas, Given middle, double[] xs)
    {
        var centers = steps.Length > 1 ? Centers.Parse(middle) : throw middle.Fault("name a smearing on the way too.");
        RefuseTooMany(centers.Length, Math.Max(centers.Length, Math.Max(alphas.Length, xs.Length)));
        return steps
            .Select(step => step.Existence == Existence.Exact ? step : cut(step))
            .Select((step, i) => Matrix(step, i == 0 ? alphas : centers, i == steps.Length - 1 ? xs : centers))
            .Aggregate((first, second) => first >> second);
    }

    private static void RefuseTooMany(long rows, long columns)
    {
        if (rows * columns > MostNumbers)
        {
            throw new InputException($"That is {rows} by {columns} numbers, and one run takes at most 20,000,000. Use fewer centres.");
        }
    }

    private static (Func<double, double> Lower, Func<double, double> Upper)? Band(Request request) => (request[Option.Lower], request[Option.Upper]) switch
    {
        (null, null) => null,
        ({ } low, { } high) => (low.Function(), high.Function()),
        var (low, high) => throw (low ?? high)!.Fault($"a band needs both {Option.Lower} and {Option.Upper}."),
    };

    private static void RefuseClashes(Request request, bool hasBand, bool hasPlot, bool hasAlphas)
    {
        if (request.Has(Option.Weights) && (hasBand || hasPlot))
        {
            throw new InputException($"{Option.Weights} does not go with {Option.Lower}, {Option.Upper} or {Option.Plot}. kernels bound {Option.Coefficients} takes the weights from here.");
        }

        if (!request.Has(Option.Weights) && request[Option.Through] is { } unused)
        {
            throw unused.Fault($"this goes with {Option.Weights}.");
        }

        if (!hasAlphas && (!hasBand || hasPlot))
        {
            throw new InputException($"Give the inputs' centres, widths or times, such as {Option.Alpha.Is("-5:10:151")}.");
        }
    }
}
