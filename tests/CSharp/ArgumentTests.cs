using System.Numerics;
using System.Reflection;

namespace Kernels.CSharp.Tests;

/// <summary>Calls every public method of the façade with one bad argument at a time.</summary>
public class ArgumentTests : Workspace
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private readonly List<object> examples;

    public ArgumentTests()
    {
        var (kernel, data) = (Kernel.Laplace(1), SpectralData.Band([Kernel.Laplace(1)], [1], [2]).WithSupport(1, 2));
        var map = Family.Cauchy(1).To(Family.Cauchy(2));
        var scan = data.Scan(kernel, [1], new() { Method = Method.Tikhonov }).Value;
        var conflict = SpectralData.Band([kernel], [-2], [-1]).Check().Error;
        examples =
        [
            1.0, 0, true, Cutoff.Hard, Tuning.Sides, SampleKind.Raw, ResultFormat.Json, CancellationToken.None, PathOf("file"), Stream.Null,
            new[] { 1.0 }, new[] { 0 }, new[] { new[] { 1.0 } }, new[,] { { 1.0 } }, new[] { PathOf("file") },
            (double x) => x, (double x) => new Complex(x, 0), new ScanOptions { Method = Method.Tikhonov }, new ReadOptions(),
            kernel, new[] { kernel }, data, scan, scan.Fit, scan.UpperMap!, new[] { ("name", scan) }, new Verifier(data),
            ((BoundsError.NoFit)conflict!).Conflict, new Spectrum([1], [1]), Correlator.FromMean([1], [1], new[,] { { 1.0 } }),
            Method.Tikhonov, map, new[] { map }, map.Source, map.TransitionAt(0)!, map.Split(_ => 0, _ => 1, 0).Value,
            new[] { new Route("route", data, Method.Sip) }, Route.Compare([new("route", data, Method.Sip)], kernel, [1]).Value,
            Plot.Band(scan), new[] { Plot.Band(scan) },
            SpectralModel.Vacuum, data.Supports, Assumption.AtMost(1, 9), new[] { Assumption.AtMost(1, 9) },
            TimeSum.Parse("t"), Observable.Amu, (Kernel t) => t, (double width) => Smearing.Gaussian(width),
            Quantity.Rho(kernel), scan[0], new[] { data.Named("rho", "one") }, new[] { new Spectrum([1], [1]) }, new[] { (0, 0) },
            new[] { new[,] { { 1.0 } } }, new[] { new[] { new[,] { { 1.0 } } } }, new[] { 1L }, new[] { (1, (int?)null) },
            new Study().With("rho", "one", Correlator.FromMean([1], [1], new[,] { { 1.0 } })),
        ];
    }

    [Fact]
    public void NullIsRefusedByName()
    {
        var nullability = new NullabilityInfoContext();
        var required = Parameters().Where(p => !p.ParameterType.IsValueType && nullability.Create(p).WriteState == NullabilityState.NotNull).ToList();

        Assert.InRange(required.Count, 100, int.MaxValue);
        AssertNone(required, null, (parameter, error) => (error as ArgumentNullException)?.ParamName != parameter.Name);
    }

    [Fact]
    public void ANullItemIsRefusedByName()
    {
        var lists = Parameters().Where(p => p.ParameterType.GenericTypeArguments is [{ IsValueType: false }] && p.ParameterType.IsInterface).ToList();

        Assert.InRange(lists.Count, 10, int.MaxValue);
        foreach (var alike in lists.GroupBy(parameter => parameter.ParameterType.GenericTypeArguments[0]))
        {
            AssertNone(alike, Array.CreateInstance(alike.Key, 1), (parameter, error) => (error as ArgumentException)?.ParamName != parameter.Name);
        }
    }

    // Some take any number, and some answer with an outcome.
    [Theory]
    [InlineData(double.NaN)]
    [InlineData(-1.0)]
    [InlineData(-1)]
    [InlineData(new[] { double.NaN })]
    [InlineData(new double[0])]
    public void WhatRefusesANumberNamesAParameter(object bad) => AssertNone(
        Parameters().Where(p => p.ParameterType != typeof(object) && p.ParameterType.IsInstanceOfType(bad)),
        bad,
        (parameter, error) => error is not null && !((MethodBase)parameter.Member).GetParameters().Any(p => p.Name == (error as ArgumentException)?.ParamName));

    private static IEnumerable<ParameterInfo> Parameters() =>
        typeof(Kernel).Assembly.GetExportedTypes().SelectMany(type => type.GetMembers(Declared).OfType<MethodBase>())
            .Where(method => !method.Name.StartsWith("get_", StringComparison.Ordinal) && !method.Name.StartsWith("set_", StringComparison.Ordinal))
            .SelectMany(method => method.GetParameters());

    private void AssertNone(IEnumerable<ParameterInfo> parameters, object? bad, Func<ParameterInfo, Exception?, bool> isWrong)
    {
        string[] faults =
        [
            .. from parameter in parameters
               let error = Call(parameter, bad)
               where isWrong(parameter, error)
               select $"{parameter.Member.DeclaringType!.Name}.{parameter.Member.Name}({parameter.Name}: {bad}): {error?.GetType().Name} {error?.Message}",
        ];
        Assert.True(faults.Length == 0, string.Join("\n", faults));
    }

    private Exception? Call(ParameterInfo parameter, object? bad)
    {
        var method = (MethodBase)parameter.Member;
        object?[] arguments = [.. method.GetParameters().Select(p => p == parameter ? bad : p.IsOptional ? p.DefaultValue : ExampleOf(p.ParameterType))];
        var subject = method.IsStatic || method.IsConstructor ? null : ExampleOf(method.DeclaringType!);
        return Record.Exception(() => method is ConstructorInfo constructor ? constructor.Invoke(arguments) : method.Invoke(subject, arguments))?.InnerException;
    }

    private object ExampleOf(Type type) =>
        examples.Find(type.IsInstanceOfType) ?? throw new InvalidOperationException($"Add an example of {type}.");
}
