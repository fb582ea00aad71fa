using System.Runtime.InteropServices;
using Spectre.Console;

namespace Kernels.Cli;

/// <summary>Work that may take long. Ctrl-C, SIGTERM or SIGHUP stops it cleanly, and a screen shows its progress.</summary>
internal sealed class LongJob : IProgress<double>, IProgress<int>, IDisposable
{
    private static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(0.7);
    private static readonly TimeSpan Refresh = TimeSpan.FromSeconds(0.1);
    private static readonly PosixSignal[] Stoppers = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];

    private readonly CancellationTokenSource cancellation;
    private readonly PosixSignalRegistration[] signals;
    private readonly Terminal terminal;
    private double total = 1;
    private double done;

    public LongJob(Terminal terminal)
    {
        this.terminal = terminal;
        cancellation = CancellationTokenSource.CreateLinkedTokenSource(terminal.Host?.Cancellation ?? default);
        signals = terminal.OwnsProcess ? Array.ConvertAll(Stoppers, signal => PosixSignalRegistration.Create(signal, Stop)) : [];
    }

    public CancellationToken Cancellation => cancellation.Token;

    /// <summary>Runs work that reports to this job, counting up to the given total.</summary>
    public T Run<T>(string title, double total, Func<T> work)
        where T : class
    {
        (this.total, done) = (total, 0);
        if (!terminal.OwnsProcess || Console.IsErrorRedirected)
        {
            return work();
        }

        // Short work ends before the drawing library is even loaded.
        var task = Task.Factory.StartNew(work, TaskCreationOptions.LongRunning);
        if (!EndsWithin(task, QuietTime))
        {
            ShowProgress(title, task);
        }

        return task.GetAwaiter().GetResult();
    }

    public void Report(double value) => Volatile.Write(ref done, value);

    public void Report(int value) => Report((double)value);

    public void Dispose()
    {
        foreach (var signal in signals)
        {
            signal.Dispose();
        }
    }

    private static bool EndsWithin(Task task, TimeSpan time) => Task.WaitAny([task], time) >= 0;

    // A second signal is left to end the process at once.
    private void Stop(PosixSignalContext signal)
    {
        signal.Cancel = !cancellation.IsCancellationRequested;
        cancellation.Cancel();
    }

    private void ShowProgress(string title, Task task)
    {
        var screen = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        screen.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                var bar = context.AddTask(title, maxValue: total);
                do
                {
                    bar.Value = Math.Max(bar.Value, Volatile.Read(ref done));
                }
                while (!EndsWithin(task, Refresh));
            });
    }
}
