namespace Longevity.Files;

/// <summary>What the numbers in a column of lives measure.</summary>
internal enum Measure
{
    Other,

    /// <summary>An age or a term.</summary>
    Years,

    /// <summary>Money for each year.</summary>
    Pension,

    /// <summary>A yearly rate of increase.</summary>
    Increase,

    /// <summary>Payments in a year.</summary>
    Frequency,
}

/// <summary>The unit that a heading, or the row below it, states for a column.</summary>
/// <param name="Places">Per cent, thousands and the like, as in <see cref="Words.TakeUnit"/>.</param>
/// <param name="Period">The period that it names, if that is shorter than a year; otherwise null.</param>
/// <param name="InYear">How many of those make a year.</param>
internal readonly record struct ColumnUnit(int Places, string? Period, double InYear)
{
    public static ColumnUnit Of(Measure holds, string text)
    {
        var words = Words.Of(text);
        var places = words switch
        {
            _ when holds != Measure.Pension => Words.UnitOf(text),
            _ when words.Where((_, at) => IsHundredth(words, at)).Any() => -2,
            _ when words.Exists(word => word is "million" or "millions") => 6,
            [_, .., "k"] => 3,
            // In "Fixed 3%" the rate names a tranche, and is no unit of its money.
            _ => Words.TakeUnit(words.FindAll(word => !IsRate(word))),
        };
        // An "annual pension, paid monthly" is yearly, and a "monthly frequency" is no unit.
        var timed =
            !words.Exists(word => word is "annual" or "annualised" or "annualized" or "yearly" or "annum" or "pa")
            && holds switch
            {
                Measure.Years or Measure.Pension or Measure.Increase => true,
                Measure.Frequency => words.Contains("months"),
                _ => false,
            };
        var (period, inYear) = words.Select(PeriodOf).FirstOrDefault(each => timed && each.Name is not null);
        return new(places, period, inYear);
    }

    /// <summary>A value as it is needed: in years, for a year, or as payments in a year.</summary>
    public double Yearly(Measure holds, double value) => Period is null ? value : holds switch
    {
        Measure.Pension => value * InYear,
        Measure.Frequency => InYear / value,
        _ => value / InYear,
    };

    private static bool IsHundredth(List<string> words, int at) =>
        words[at] is "pence" or "cents" || (words[at] is "cent" && words.ElementAtOrDefault(at - 1) is not "per");

    private static bool IsRate(string word) => word is "%" or "cent" or "percent" or "percentage" or "pct"
        or "prozent" or "procent" or "bp" or "bps" or "basis";

    private static (string? Name, double InYear) PeriodOf(string word) => word switch
    {
        "quarter" or "quarters" or "quarterly" => ("quarter", 4),
        "month" or "months" or "monthly" or "mth" or "mths" or "pcm" or "monate" or "monaten" or "monatlich"
            or "monatsrente" or "mois" or "mensuel" or "mensuelle" or "maand" or "maanden" => ("month", 12),
        "fortnight" or "fortnightly" => ("fortnight", 26),
        "week" or "weeks" or "weekly" => ("week", 52),
        "days" or "daily" => ("day", 365.25),
        _ => default,
    };
}
