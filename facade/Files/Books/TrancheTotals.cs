using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Follows each life's whole pension, and notices the lives and the tranches that have none.</summary>
internal sealed class TrancheTotals(BookLayout layout)
{
    private readonly bool[] isHeld = new bool[layout.Tranches.Count];
    private int emptyLives, firstEmptyLine;

    /// <summary>Notes a life, and gives its whole pension to any rating factor that is the amount.</summary>
    public void Add(in BookRow life)
    {
        var pension = life.Amount;
        for (var i = 0; i < isHeld.Length; i++)
        {
            pension += life.TrancheAmounts![i];
            isHeld[i] |= life.TrancheAmounts[i] > 0;
        }

        if (pension == 0 && isHeld.Length > 0 && emptyLives++ == 0)
        {
            firstEmptyLine = life.Line;
        }

        for (var i = 0; i < layout.Factors.Length; i++)
        {
            if (layout.Factors[i].Rule == BookColumn.Amount)
            {
                life.FactorValues![i] = Invariant($"{pension}");
            }
        }
    }

    public void WarnOfEmptiness()
    {
        var file = layout.File.Table.File;
        if (layout.Tranches.Where((_, i) => !isHeld[i]).Select(tranche => tranche.Name).ToArray() is [_, ..] unused)
        {
            file.Warn($"No member has a pension in these tranches, so they are not used: {InputFile.List(unused)}.");
        }

        if (emptyLives > 0)
        {
            file.Warn(Invariant($"Some lives have no pension in any tranche ({emptyLives} in all), ")
                + Invariant($"the first on line {firstEmptyLine}."));
        }
    }
}
