namespace Longevity.Jobs;

/// <summary>How a number is shown to people. JSON, CSV and a workbook's cells keep its full precision.</summary>
internal sealed class Format
{
    private readonly Func<double, string> pattern;
    private readonly Func<double, string>? show;

    private Format(Func<double, string> pattern, Func<double, string>? show = null) =>
        (this.pattern, this.show) = (pattern, show);

    /// <summary>An age or a year: 2019.</summary>
    public static Format Whole { get; } = new(_ => "0");

    /// <summary>A count: 10,000.</summary>
    public static Format Count { get; } = Fixed(0);

    /// <summary>A death or survival rate, given as a fraction: 1.4748%.</summary>
    public static Format Rate { get; } = Percent(4);

    /// <summary>A sum of money, of any size: 97,795 or 11.2200.</summary>
    public static Format Money { get; } = new(value => Math.Abs(value) switch
    {
        < 5e-7 or >= 1000 => "#,##0",
        >= 100 => "0.00",
        >= 0.1 => "0.0000",
        _ => "0.000000",
    });

    /// <summary>Money in a column that runs into thousands, where only a very small sum needs its decimals.</summary>
    public static Format LargeMoney { get; } = new(value => Math.Abs(value) >= 10 ? "#,##0" : Money.Pattern(value));

    /// <summary>A parameter of any size, to five significant figures.</summary>
    public static Format General { get; } = Significant(5);

    public static Format Fixed(int decimals) => new(_ => "#,##0" + Decimals(decimals));

    /// <summary>A fraction, shown per cent.</summary>
    public static Format Percent(int decimals) => new(_ => $"0{Decimals(decimals)}%");

    public static Format Significant(int figures) => new(value => Math.Abs(value) switch
    {
        0 => "0",
        < 1e-4 or >= 1e15 => $"0{Decimals(figures - 1)}E+00",
        var size => "#,##0" + Decimals(figures - 1 - (int)Math.Floor(Math.Log10(size))),
    });

    /// <summary>The pattern for this value, which means the same to .NET and to Excel.</summary>
    public string Pattern(double value) => pattern(value);

    /// <summary>The same in a workbook, and this text everywhere else.</summary>
    public Format ShownAs(Func<double, string> text) => new(pattern, text);

    public string Show(double value)
    {
        if (show is not null)
        {
            return Words.Visible(show(value));
        }

        var text = value.ToString(pattern(value));
        return text.StartsWith('-') && !text.AsSpan().ContainsAnyInRange('1', '9') ? text[1..] : text;
    }

    private static string Decimals(int count) => count > 0 ? "." + new string('0', count) : "";
}
