using System.Collections;
using System.Runtime.CompilerServices;
using Microsoft.FSharp.Core;

namespace Spectral.Kernels.CSharp;

/// <summary>Conversions between the core's idioms and those of C#.</summary>
internal static class Interop
{
    public static double? OrNull(this FSharpOption<double>? option) => option?.Value;

    public static T Parsed<T>(FSharpResult<T, string> result) => result.IsOk ? result.ResultValue : throw new FormatException(result.ErrorValue);

    public static T NotNull<T>(T? argument, [CallerArgumentExpression(nameof(argument))] string name = "")
        where T : class => argument ?? throw new ArgumentNullException(name);

    public static Core.Kernel Unwrap(Kernel? kernel, [CallerArgumentExpression(nameof(kernel))] string name = "") =>
        NotNull(kernel, name).Inner;

    public static FSharpOption<Core.Kernel>? Optional(Kernel? kernel) => kernel is null ? null : new(kernel.Inner);

    public static Core.Kernel[] Unwrap(
        IEnumerable<Kernel>? kernels, [CallerArgumentExpression(nameof(kernels))] string name = "") =>
        [.. NotNull(kernels, name).Select(kernel => kernel?.Inner ?? throw new ArgumentException("A kernel is null.", name))];

    public static IEnumerable<IEnumerable<double>> RowsOf(
        IEnumerable<IEnumerable<double>>? rows, [CallerArgumentExpression(nameof(rows))] string name = "") =>
        NotNull(rows, name).Select(row => row ?? throw new ArgumentException("A row is null.", name));

    /// <summary>A read-only view that converts on access, so that a long scan is not held twice.</summary>
    public static IReadOnlyList<TTo> View<TFrom, TTo>(this IReadOnlyList<TFrom> items, Func<TFrom, TTo> convert) =>
        new ListView<TFrom, TTo>(items, convert);

    private sealed class ListView<TFrom, TTo>(IReadOnlyList<TFrom> items, Func<TFrom, TTo> convert) : IReadOnlyList<TTo>
    {
        public int Count => items.Count;

        public TTo this[int index] => convert(items[index]);

        public IEnumerator<TTo> GetEnumerator() => items.Select(convert).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
