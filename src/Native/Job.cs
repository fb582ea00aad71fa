using System.Runtime.InteropServices;
using System.Text;
using Kernels.Cli.Commands;
using Kernels.Cli.Words;

namespace Kernels.Native;

/// <summary>The kernels_part of kernels.h.</summary>
internal enum Part
{
    Output,
    Messages,
    Warnings,
}

/// <summary>A run of the command for a calling program: what it is given, what it says, and what it leaves for later jobs.</summary>
internal sealed class Job(Job? earlier) : IHost
{
    private readonly Dictionary<string, byte[]> files = earlier is null ? [] : new(earlier.files);
    private readonly CancellationTokenSource cancellation = new();
    private readonly MemoryStream output = new();
    private readonly StringWriter messages = new(), warnings = new();
    private readonly Dictionary<Part, byte[]> lentTexts = [];
    private readonly List<(string Name, Func<Option, Given> Value)> entries = [];
    private readonly List<string> arguments = [];
    private byte[] lentCell = [];
    private (Request Request, SpectralData Data)? known = earlier?.known;
    private (Answer Answer, IReadOnlyList<SourceFile> Inputs)? result = earlier?.result;

    public CancellationToken Cancellation => cancellation.Token;

    public bool TakesArrays { get; private set; } = earlier?.TakesArrays ?? false;

    public Spelling Spelling => TakesArrays ? Spelling.Keywords : Spelling.Flags;

    public Answer? Answer => result?.Answer;

    private Terminal Terminal => new(output, messages, this);

    /// <summary>Does the work on clean streams, and turns whatever stops it into a message and a status.</summary>
    public int Attempt(Func<Job, int> work, bool? takesArrays)
    {
        TakesArrays = takesArrays ?? TakesArrays;
        output.SetLength(0);
        messages.GetStringBuilder().Clear();
        warnings.GetStringBuilder().Clear();
        lentTexts.Clear();
        return Program.Guard(Terminal, () => work(this));
    }

    public int Supply(string name, byte[] bytes)
    {
        // The data may have come from other bytes of this name.
        if (known?.Request is { } read && (read.Arguments.Contains(name) || read.Values.Any(given => given.Text == name)))
        {
            known = null;
        }

        files[name] = bytes;
        return ExitCode.Done;
    }

    public int Add(string argument)
    {
        arguments.Add(argument);
        return ExitCode.Done;
    }

    public int Add(string keyword, Func<Option, Given> value)
    {
        entries.Add((keyword.Replace('_', '-'), value));
        return ExitCode.Done;
    }

    public int Run(string[] words) => Afresh(commands => CommandLine.Run(commands, words, Terminal));

    /// <summary>Runs a command on what was added, which is then forgotten.</summary>
    public int Ask(string name) => Afresh(commands =>
    {
        var (words, options) = (arguments.ToArray(), entries.ToArray());
        arguments.Clear();
        entries.Clear();
        var command = Array.Find(commands, one => one.Name == name) ?? throw new InputException($"There is no command {name}.");
        return words.Length > 0 && command.Arguments is null
            ? throw new InputException($"{name} takes options alone.")
            : command.Run(new(words, [.. options.Select(entry => entry.Value(Named(entry.Name, command, commands)))]));
    });

    public int Write(string format, string? path)
    {
        var ((write, _), inputs) = result ?? throw new InputException("There is no result to write. Run bound, check, compare or demo first.");
        if (path is null)
        {
            write(output, format);
        }
        else
        {
            new OutputFile(path, inputs).Write(stream => write(stream, format));
        }

        return ExitCode.Done;
    }

    /// <summary>The address of a text that ends in a zero byte. It stays in place for as long as the job holds it.</summary>
    public nint Text(Part part)
    {
        if (!lentTexts.TryGetValue(part, out var pinned))
        {
            ReadOnlySpan<byte> text = part switch
            {
                Part.Output => output.GetBuffer().AsSpan(0, (int)output.Length),
                Part.Messages => Encoding.UTF8.GetBytes(messages.ToString()),
                Part.Warnings => Encoding.UTF8.GetBytes(warnings.ToString()),
                _ => throw new ArgumentOutOfRangeException(nameof(part)),
            };
            lentTexts[part] = pinned = Pinned(text);
        }

        return Marshal.UnsafeAddrOfPinnedArrayElement(pinned, 0);
    }

    /// <summary>The same for any text, until the next one is lent.</summary>
    public nint Lend(string text)
    {
        lentCell = Pinned(Encoding.UTF8.GetBytes(Spelling.Spell(text)));
        return Marshal.UnsafeAddrOfPinnedArrayElement(lentCell, 0);
    }

    public void Cancel() => cancellation.Cancel();

    public void Warn(string message) => new PrintableWriter(warnings, Spelling).WriteLine(message.Replace('\n', ' '));

    public SpectralData Data(Request request, Func<SpectralData> read)
    {
        if (known?.Request.IsSame(request) != true)
        {
            known = (request, read());
        }

        return known.Value.Data;
    }

    public void Keep(Answer answer, IReadOnlyList<SourceFile> inputs) => result = (answer, inputs);

    private static byte[] Pinned(ReadOnlySpan<byte> text)
    {
        var pinned = GC.AllocateArray<byte>(text.Length + 1, pinned: true);
        text.CopyTo(pinned);
        return pinned;
    }

    private static Option Named(string name, Subcommand command, Subcommand[] commands)
    {
        Option? Of(Subcommand taker) => taker.Options.FirstOrDefault(option => option.Name == name);
        if (Of(command) is { } found)
        {
            return found;
        }

        var takers = commands.Where(other => Of(other) is not null).Select(other => other.Name).ToList();
        var hint = takers.Count > 0 ? $" It goes with {string.Join(", ", takers)}." : Suggestion.OfOption(name, command.Options.Select(option => option.Name));
        throw new InputException($"{command.Name} has no keyword {name.Replace('-', '_')}.{hint}");
    }

    private int Afresh(Func<Subcommand[], int> run)
    {
        result = null;
        Subcommand[] commands = [.. Subcommand.All(Terminal), new ReadCommand(Terminal)];
        return SuppliedFiles.During(files, () => run([.. commands, new OptionsCommand(commands, Terminal)]));
    }
}
