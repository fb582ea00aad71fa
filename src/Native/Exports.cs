using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace Kernels.Native;

/// <summary>The kernels_kind of kernels.h.</summary>
internal enum CellKind
{
    Number,
    Truth,
    Text,
}

/// <summary>The functions of kernels.h. An exception that left one of them would end the caller's process, so none does.</summary>
internal static unsafe class Exports
{
    // A job goes by a number and not an address, so that one that was freed is refused and not followed.
    private static readonly ConcurrentDictionary<nint, Job> Jobs = new();
    private static long jobsMade;

    [UnmanagedCallersOnly(EntryPoint = "managed_main")]
    public static int RunAsProgram(int count, byte** words) =>
        Shield(ExitCode.Fault, () => Program.Run(Texts(count, words)[1..], Terminal.OfProcess()));

    [UnmanagedCallersOnly(EntryPoint = "managed_new")]
    public static nint New(nint earlier) => Shield(0, () =>
    {
        var number = (nint)Interlocked.Increment(ref jobsMade);
        Jobs[number] = new(earlier == 0 ? null : Jobs[earlier]);
        return number;
    });

    [UnmanagedCallersOnly(EntryPoint = "kernels_supply")]
    public static int Supply(nint job, byte* name, byte* bytes, nuint size) =>
        With(job, found => found.Supply(Text(name), Span(bytes, size).ToArray()));

    [UnmanagedCallersOnly(EntryPoint = "kernels_supply_array")]
    public static int SupplyArray(nint job, byte* name, int rank, nuint* shape, double* values) => With(job, found =>
    {
        var lengths = Span(shape, (nuint)rank).ToArray();
        var count = lengths.Aggregate(1.0, (product, length) => product * length);
        return found.Supply(Text(name), NumpyBytes.Of(lengths, Span(values, (nuint)count)));
    });

    [UnmanagedCallersOnly(EntryPoint = "kernels_run")]
    public static int Run(nint job, int count, byte** words) => With(job, found => found.Run(Texts(count, words)), takesArrays: false);

    [UnmanagedCallersOnly(EntryPoint = "kernels_add")]
    public static int Add(nint job, byte* keyword, byte* value) => With(job, found =>
    {
        var text = Text(value);
        return keyword is null ? found.Add(text) : found.Add(Text(keyword), option => option.Is(text));
    });

    [UnmanagedCallersOnly(EntryPoint = "kernels_add_numbers")]
    public static int AddNumbers(nint job, byte* keyword, nuint count, double* values) => With(job, found =>
    {
        var numbers = Span(values, count).ToArray();
        return found.Add(Text(keyword), option => new(option, numbers));
    });

    [UnmanagedCallersOnly(EntryPoint = "kernels_ask")]
    public static int Ask(nint job, byte* command) => With(job, found => found.Ask(Text(command)), takesArrays: true);

    [UnmanagedCallersOnly(EntryPoint = "kernels_rows")]
    public static nuint Rows(nint job) => Shield<nuint>(0, () => (nuint)(Jobs[job].Answer?.Table?.Count ?? 0));

    [UnmanagedCallersOnly(EntryPoint = "kernels_column")]
    public static nint ColumnName(nint job, int column, int* kind) => Shield(0, () =>
    {
        var table = Jobs[job].Answer!.Table!;
        var (name, cell) = table.Columns[column];
        if (kind is not null)
        {
            *kind = (int)(cell(0) switch { string => CellKind.Text, bool => CellKind.Truth, _ => CellKind.Number });
        }

        return Jobs[job].Lend(name);
    });

    [UnmanagedCallersOnly(EntryPoint = "kernels_cell")]
    public static nint Cell(nint job, int column, nuint row) =>
        Shield(0, () => Jobs[job].Lend((string)Jobs[job].Answer!.Table!.Columns[column].Cell(checked((int)row))!));

    [UnmanagedCallersOnly(EntryPoint = "kernels_numbers")]
    public static nuint Numbers(nint job, byte* name, nuint room, double* values) => Shield<nuint>(0, () =>
    {
        var numbers = Jobs[job].Answer!.Numbers(Text(name));
        numbers.AsSpan(0, (int)Math.Min(room, (nuint)numbers.Length)).CopyTo(new(values, values is null ? 0 : numbers.Length));
        return (nuint)numbers.Length;
    });

    [UnmanagedCallersOnly(EntryPoint = "kernels_fact")]
    public static nint Fact(nint job, byte* name) => Shield(0, () => Jobs[job].Answer?.Fact(Text(name)) is { } fact ? Jobs[job].Lend(fact) : 0);

    [UnmanagedCallersOnly(EntryPoint = "kernels_write")]
    public static int Write(nint job, byte* format, byte* path) =>
        With(job, found => found.Write(Text(format), path is null ? null : Text(path)));

    [UnmanagedCallersOnly(EntryPoint = "kernels_text")]
    public static nint TextOf(nint job, int part) => Shield(0, () => Jobs[job].Text((Part)part));

    [UnmanagedCallersOnly(EntryPoint = "kernels_cancel")]
    public static void Cancel(nint job) => Shield(0, () =>
    {
        Jobs[job].Cancel();
        return 0;
    });

    [UnmanagedCallersOnly(EntryPoint = "kernels_free")]
    public static void Free(nint job) => Jobs.TryRemove(job, out _);

    private static int With(nint job, Func<Job, int> work, bool? takesArrays = null) =>
        Shield(ExitCode.Fault, () => Jobs.TryGetValue(job, out var found) ? found.Attempt(work, takesArrays) : ExitCode.BadInput);

    private static T Shield<T>(T onFailure, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception)
        {
            return onFailure;
        }
    }

    private static string Text(byte* text) => Marshal.PtrToStringUTF8((nint)text) ?? throw new InputException("A text is NULL.");

    private static string[] Texts(int count, byte** words) =>
        Array.ConvertAll(Span((nint*)words, (nuint)count).ToArray(), word => Text((byte*)word));

    private static ReadOnlySpan<T> Span<T>(T* start, nuint count)
        where T : unmanaged => count > (nuint)(Array.MaxLength / sizeof(T)) ? throw new InputException("An array is larger than 2 GB.")
            : start is null && count > 0 ? throw new InputException("An array is NULL.")
            : new(start, (int)count);
}
