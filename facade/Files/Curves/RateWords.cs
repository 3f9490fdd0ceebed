namespace Longevity.Files;

/// <summary>
/// What a curve's heading and title say of its kind of rate, so that a par or continuous rate is never taken for an
/// annual spot rate. A title may speak of other things too, so it raises a doubt and settles nothing.
/// </summary>
internal sealed class RateWords(Table table, Quotes quotes)
{
    private const string Kinds = "give the kind as spot (annual), semi-annual, continuous (as the Bank of England's), "
        + "par-annual or par-semi-annual (as the US Treasury's)";

    private static readonly string[] Spot = ["spot", "zero"];
    private static readonly string[] Forward = ["forward", "forwards", "fwd", "fwds"];
    private static readonly string[] Par = ["par", "swap", "swaps", "cmt"];
    private static readonly string[] Continuous = ["continuous", "continuously", "stetig"];
    private static readonly string[] SemiAnnual = ["semi", "semiannual", "semiannually"];

    private readonly List<string> heading = Words.Of(quotes.Heading);
    private readonly List<string> title = Words.Of($"{table.Sheet?.Name} {table.Title}");

    public RateKind Kind(RateKind? given)
    {
        if (InHeading([.. Forward, "factor", "factors", "df"])
            || (!quotes.PresumesSpot && Anywhere(Forward) && !Anywhere(Spot)))
        {
            var cause = $"{quotes.Part} holds forward rates or discount factors, by its heading or title";
            throw table.HeaderFault(cause, "give spot rates or par yields");
        }

        if (given is { } kind)
        {
            return Contradicts(kind)
                ? throw table.HeaderFault($"the heading of {quotes.Part} names another kind of rate", Kinds, "kind")
                : kind;
        }

        if (InHeading(Continuous) && !InHeading(Par))
        {
            return RateKind.Continuous;
        }

        var doubt = Anywhere([.. Continuous, .. SemiAnnual]) || (InHeading(Par) && !InHeading(Spot))
            || (Anywhere([.. Par, .. Forward]) && !Anywhere(Spot));
        return quotes.PresumesSpot && !doubt ? RateKind.Spot : throw table.HeaderFault(
            doubt
                ? "its headings or title suggest that these are not annual spot rates"
                : "the file does not say whether these are spot rates or par yields, or how they are compounded",
            Kinds,
            "kind");
    }

    private bool InHeading(string[] any) => heading.Exists(any.Contains);

    private bool Anywhere(string[] any) => InHeading(any) || title.Exists(any.Contains);

    private bool Contradicts(RateKind kind) => (InHeading(Continuous) && kind != RateKind.Continuous)
        || (kind is RateKind.ParAnnual or RateKind.ParSemiAnnual ? InHeading(Spot)
            : InHeading(["par"]) && !InHeading(Spot));
}
