namespace Longevity.Jobs;

/// <summary>The job's [discount] section.</summary>
internal static class JobDiscount
{
    private static readonly JobKey<double?> Rate = JobKey.Number("rate", "One annual effective rate.").Optional();
    private static readonly JobKey<Entry?> Curve = CurveKey(
        "Rates by term: a file, or a table as in `{ \"0.5\" = 0.02, 10 = 0.03 }`.");

    private static readonly JobKey<string?> Sheet = JobKey.Text("sheet", "The sheet of the curve's file.").Optional();
    private static readonly JobKey<string?> Column =
        JobKey.Text("column", "The column of that file that holds the rates.").Optional();
    private static readonly JobKey<RateKind?> KindKey = JobKey.Choice<RateKind>(
        "kind",
        "The type of rate in the curve. [Discount curves](input-files.md#discount-curves) says when it is needed.")
        .Optional();

    private static readonly JobKey<DateOnly?> Date = JobKey.Date(
        "date", "The curve's date, where its file holds several.").Optional();

    private static readonly JobKey<DateOrder?> DateOrderKey = JobKey.Choice<DateOrder>(
        "date-order", "Needed only where the file's dates could be read either way.").Optional();

    private static readonly JobKey<RateUnit?> Unit = JobKey.Choice<RateUnit>(
        "unit", "The unit of the rates, where the file does not show it.").Optional();

    /// <summary>The keys that say how a curve is read, here or in another section.</summary>
    public static IReadOnlyList<JobKey> CurveOptionKeys { get; } = [Sheet, Column, KindKey, Date, DateOrderKey, Unit];

    public static SectionType Type { get; } = new(
        "discount",
        "The interest rates: one of `rate` and `curve`. `price` and `risk` need them.",
        [Rate, Curve, .. CurveOptionKeys]);

    public static JobKey<Entry?> CurveKey(string meaning) =>
        JobKey.Unparsed("curve", meaning, new KeyType.AnyOf(KeyType.File, KeyType.NumbersByNumber)).Optional();

    public static DiscountCurve Read(JobSection keys, Output output)
    {
        var (rate, curve) = (keys[Rate], keys.Get(Curve));
        if (curve is null)
        {
            var flat = keys.Get(Rate) ?? throw keys.Error(
                Rate.Name, "the job has no interest rate", "add a [discount] section with a rate or a curve");
            output.Assume("Discounting", $"{flat:0.####%} a year, annual effective, at every term.");
            return DiscountCurve.Flat(flat);
        }

        if (rate is not null)
        {
            throw curve.Error("the section also has a rate", "keep one of them");
        }

        var spot = ReadCurve(keys, curve);
        output.NoteSource("Discount curve", spot.Source);
        output.Warn(spot.Warnings);
        output.Assume("Discounting", $"Rates by term: {keys.Describe()}. The forward rate is constant between terms, "
            + "and the last continues.");
        return spot;
    }

    /// <summary>The curve of a section that takes <see cref="CurveOptionKeys"/>.</summary>
    public static DiscountCurve ReadCurve(JobSection keys, Entry curve)
    {
        var kind = keys.Get(KindKey);
        return curve.IsTable
            ? curve.Located(() => DiscountCurve.FromRates(kind ?? RateKind.Spot, curve.Pairs().Select(Point)))
            : DiscountCurve.Read(curve.File(), new CurveOptions
            {
                Sheet = keys.Get(Sheet),
                Column = keys.Get(Column),
                Date = keys.Get(Date),
                DateOrder = keys.Get(DateOrderKey),
                Kind = kind,
                Unit = keys.Get(Unit),
            });
    }

    private static (double Term, double Rate) Point(Entry pair) => (Parse.Number(Curve.Name, pair.Key), pair.Number());
}
