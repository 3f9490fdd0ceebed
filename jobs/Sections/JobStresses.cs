namespace Longevity.Jobs;

/// <summary>The standard stresses, and those of the job's [[stress]] sections.</summary>
internal sealed class JobStresses
{
    private static readonly JobKey<double> Multiplier = JobKey.Number(
        "multiplier", "A multiplier on every future q, except a q of 1.").Or(1);

    private static readonly JobKey<int> AgeRating = JobKey.Whole(
        "age-rating", "Every life is treated as this many years older in the base table.").Or(0);

    private static readonly JobKey<double> Improvement = JobKey.Number(
        "improvement", "An extra improvement in every year after the valuation year.").Or(0);

    private static readonly JobKey<double> LongTermRate = JobKey.Number(
        "long-term-rate", "The rise in the long-term rate of improvement.").Or(0);

    private static readonly JobKey<double> Interest = JobKey.Number(
        "interest", "The rise in every spot rate of interest.").Or(0);

    private static readonly JobKey<double> Inflation = JobKey.Number(
        "inflation", "The rise in every spot rate of inflation.").Or(0);

    public JobStresses(JobFile file)
    {
        Sections = file.Named(Type);
        var own = Sections.Select(each => (each.Key, each.Value.Read(keys => Read(each.Key, keys))));
        All = [.. Stress.Standard, .. own];
    }

    public static SectionType Type { get; } = new(
        "stress",
        "A stress of your own, which `risk` adds to the standard ones. Its changes apply together, and a negative rise "
            + "is a fall.",
        [Multiplier, AgeRating, Improvement, LongTermRate, Interest, Inflation])
    { IsRepeated = true };

    public OrderedDictionary<string, JobSection> Sections { get; }

    public IReadOnlyList<(string Name, Stress Stress)> All { get; }

    /// <summary>What a stress does, in words.</summary>
    public string Describe(string name)
    {
        static string Moved(string what, double by) => $"{what} {Math.Abs(by):0.####%} {(by > 0 ? "higher" : "lower")}";
        var stress = All.First(each => each.Name == name).Stress;
        var years = Words.Count(Math.Abs(stress.AgeRating), "year");
        (bool Applies, string Change)[] parts =
        [
            (stress.Multiplier != 1, Moved("death rates", stress.Multiplier - 1)),
            (stress.AgeRating != 0, $"everyone {years} {(stress.AgeRating > 0 ? "older" : "younger")}"),
            (stress.Improvement != 0, Moved("yearly improvements", stress.Improvement)),
            (stress.LongTermRate != 0, Moved("long-term improvements", stress.LongTermRate)),
            (stress.Interest != 0, Moved("interest rates", stress.Interest)),
            (stress.Inflation != 0, Moved("inflation", stress.Inflation)),
        ];
        return Words.Capital(Words.List(parts.Where(part => part.Applies).Select(part => part.Change)));
    }

    private static Stress Read(string name, JobSection keys)
    {
        var stress = new Stress
        {
            Multiplier = keys.Get(Multiplier),
            AgeRating = keys.Get(AgeRating),
            Improvement = keys.Get(Improvement),
            LongTermRate = keys.Get(LongTermRate),
            Interest = keys.Get(Interest),
            Inflation = keys.Get(Inflation),
        };
        return Stress.Standard.Any(standard => NameComparer.Instance.Equals(standard.Name, name))
            ? throw keys.Error("name", $"'{name}' is the name of a standard stress", "give yours another")
            : stress == new Stress()
            ? throw keys.Error(null, $"the stress '{name}' changes nothing", "add a change, such as multiplier = 0.8")
            : stress;
    }
}
