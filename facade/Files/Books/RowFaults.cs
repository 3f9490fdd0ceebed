using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Gathers a file's bad rows, so that they can be reported at once.</summary>
internal sealed class RowFaults(InputFile file)
{
    private const int MostShown = 50;

    private readonly List<(int Line, string Text)> shown = [];
    private readonly HashSet<int> lines = [];

    /// <summary>The line of the latest fault.</summary>
    public int LastLine { get; private set; }

    public void Add(int line, string? heading, CellFault fault)
    {
        lines.Add(line);
        LastLine = line;
        if (lines.Count <= MostShown)
        {
            var column = heading is null ? "" : $", column {InputFile.Quote(heading)}";
            shown.Add((line, Invariant($"line {line}{column}: {fault.Cause}; {fault.Cure}")));
        }
    }

    /// <param name="consequence">What cannot be done until then, as in "the book cannot be valued".</param>
    public void ThrowIfAny(string consequence)
    {
        if (lines.Count is > 0 and var rows)
        {
            var list = string.Concat(shown.OrderBy(fault => fault.Line).Select(fault => "\n  " + fault.Text));
            var more = rows > MostShown ? Invariant($"\n  and {rows - MostShown} more") : "";
            throw file.Fault(
                (rows == 1 ? "1 row is bad:" : Invariant($"{rows} rows are bad:")) + list + more,
                $"no row is ever left out, so {consequence} until each is corrected");
        }
    }
}
