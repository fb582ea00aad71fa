using System.Reflection;
using Kernels.Cli;

namespace Kernels.CSharp.Tests;

public class SurfaceTests
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly string[] FSharpAssemblies = ["FSharp.Core", "Spectral.Kernels"];

    [Fact]
    public void NoFSharpTypeCanBeReachedFromTheFacade()
    {
        var reached = Reachable(typeof(Kernel).Assembly.GetExportedTypes());
        Assert.Contains(typeof(TimeRange), reached);
        Assert.DoesNotContain(reached, IsFSharp);
    }

    [Fact]
    public void TheSearchFindsAnFSharpTypeWhereThereIsOne() => Assert.Contains(Reachable([typeof(DataReader)]), IsFSharp);

    [Fact]
    public void TheCommandDoesNotReachPastTheFacade()
    {
        var used = typeof(Program).Assembly.GetReferencedAssemblies().Select(assembly => assembly.Name).ToList();
        Assert.Contains("Spectral.Kernels.CSharp", used);
        Assert.Empty(used.Intersect(FSharpAssemblies));
    }

    [Fact]
    public void EveryWordOfTheCoreHasItsCSharpName()
    {
        var words = typeof(Spectral.Kernels.Formula).GetMembers(Declared).Where(member => member is not MethodInfo { IsSpecialName: true });
        var names = typeof(Kernel).GetMembers(Declared).Select(member => member.Name);
        Assert.Equal(["pv"], words.Select(word => word.Name).Except(names, StringComparer.OrdinalIgnoreCase));
    }

    private static bool IsFSharp(Type type) => FSharpAssemblies.Contains(type.Assembly.GetName().Name);

    private static HashSet<Type> Reachable(IEnumerable<Type> roots)
    {
        var (reached, pending) = (new HashSet<Type>(), new Stack<Type>(roots));
        while (pending.TryPop(out var type))
        {
            if (reached.Add(type))
            {
                Mentioned(type).OfType<Type>().ToList().ForEach(pending.Push);
            }
        }

        return reached;
    }

    private static IEnumerable<Type?> Mentioned(Type type)
    {
        Type?[] parts = [type.GetElementType(), .. type.GenericTypeArguments];
        if (type.Namespace?.StartsWith("Spectral", StringComparison.Ordinal) != true)
        {
            return parts;
        }

        MethodBase[] methods = [.. type.GetMethods(Declared), .. type.GetConstructors()];
        return
        [
            .. parts, type.BaseType, .. type.GetInterfaces(),
            .. type.GetFields(Declared).Select(field => field.FieldType),
            .. methods.Select(method => (method as MethodInfo)?.ReturnType),
            .. methods.SelectMany(method => method.GetParameters()).Select(parameter => parameter.ParameterType),
        ];
    }
}
