using System.Reflection;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Reflection.Metadata;

namespace Kernels.CSharp.Tests;

/// <summary>The façade calls all of the core, and these tests call all of the façade. Both are read from the compiled code.</summary>
public class ReachTests
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Assembly Facade = typeof(Kernel).Assembly;

    [Fact]
    public void TheFacadeCallsEveryFunctionOfTheCore()
    {
        string[] shorthands =
        [
            // The façade calls the form that takes options, or the operator, or the word of a formula.
            "Bounds.scan", "Bounds.scanBy", "Bounds.scanWith", "Bounds.scanByWith", "Bounds.scanBoth", "Bounds.trials", "Routes.compare",
            "Bounds.check", "Sums.bound", "Sums.scan",
            "DiscreteMapModule.compose", "TransformModule.compose", "KernelModule.gaussian", "KernelModule.cauchy",
            "KernelModule.principalValue", "KernelModule.laplace", "KernelModule.periodicLaplace",
            "KernelModule.fermion", "KernelModule.boson", "ModelModule.ofPropagation", "SupportUnionModule.interval",

            // It keeps what the caller gave it, sets a support on the data, and saves a page as it does a result.
            "Scan.get_Data", "Model.get_Propagation", "ScanOptions.get_Cancellation", "ScanOptions.get_Progress", "ScanOptions.get_Method",
            "ScanOptions.get_EveryTrial", "Support..ctor", "Page.save",
        ];
        var missed = Missed(typeof(Spectral.Kernels.Kernel).Assembly, Facade).Concat(Missed(typeof(Spectral.Kernels.Plots.Plot).Assembly, Facade));
        AssertNone(missed.Except(shorthands));
    }

    [Fact]
    public void TheTestsCallEveryMemberOfTheFacade() => AssertNone(Missed(Facade, typeof(ReachTests).Assembly));

    private static void AssertNone(IEnumerable<string> missed) => Assert.False(missed.Any(), $"Never called: {string.Join(", ", missed)}");

    private static IEnumerable<string> Missed(Assembly library, Assembly caller) =>
        library.GetExportedTypes().Where(type => !IsUnion(type)).SelectMany(type => type.GetMembers(Declared).OfType<MethodBase>())
            .Where(method => !IsPlumbing(method)).Select(NameOf).Except(CalledBy(caller, library));

    // The compiler writes a union's members, and those of equality and enumeration are called through interfaces.
    private static bool IsUnion(Type type) =>
        type.GetNestedType("Tags") is not null || (type.DeclaringType is { } outer && IsUnion(outer));

    private static bool IsPlumbing(MethodBase method) => method.Name
        is "Equals" or "GetHashCode" or "ToString" or "op_Equality" or "op_Inequality" or "<Clone>$" or "GetEnumerator";

    private static string NameOf(MethodBase method) => $"{method.DeclaringType!.Name}.{method.Name}";

    private static List<string> CalledBy(Assembly caller, Assembly library)
    {
        using var image = new PEReader(File.OpenRead(caller.Location));
        var metadata = image.GetMetadataReader();
        var called = new List<string>();
        foreach (var handle in metadata.MemberReferences)
        {
            try
            {
                if (caller.ManifestModule.ResolveMember(MetadataTokens.GetToken(handle)) is MethodBase method && method.Module.Assembly == library)
                {
                    called.Add(NameOf(method));
                }
            }
            catch (ArgumentException)
            {
                // A call inside generic code cannot be resolved without its type arguments, so it does not count.
            }
        }

        return called;
    }
}
