namespace Longevity.Cli;

/// <summary>A bar on standard error that appears only if the work is slow, and is gone when it ends.</summary>
internal sealed class ProgressBar : IProgress<double>
{
    private const int Cells = 30;
    private const int LongestLabel = 36;

    private double done;

    public static T Run<T>(Terminal terminal, string label, Func<IProgress<double>?, T> work)
    {
        var bar = new ProgressBar();
        var running = Task.Factory.StartNew(
            () => work(bar), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (Task.WaitAny([running], millisecondsTimeout: 500) < 0)
        {
            bar.Draw(terminal, label, running);
        }

        return running.GetAwaiter().GetResult();
    }

    public void Report(double value) => Volatile.Write(ref done, value);

    /// <summary>Only a carriage return moves the cursor, since an older Windows console prints escape codes.</summary>
    private void Draw(Terminal terminal, string label, Task running)
    {
        var name = Words.Visible(label.Length > LongestLabel ? label[..LongestLabel] : label);
        string line;
        do
        {
            var percent = Math.Clamp((int)(100 * Volatile.Read(ref done)), 0, 100);
            line = $"{name} [{new string('#', percent * Cells / 100),-Cells}] {percent,3}%";
            terminal.Error.Write($"\r{line}");
        }
        while (Task.WaitAny([running], millisecondsTimeout: 100) < 0);

        terminal.Error.Write($"\r{new string(' ', TextOutput.Length(line))}\r");
    }
}
