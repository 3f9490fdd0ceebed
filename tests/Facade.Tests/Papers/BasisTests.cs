namespace Longevity.Tests.Papers;

/// <summary>The life expectancies that the publishers of two bases report.</summary>
public class BasisTests
{
    [Fact]
    public Task Published_cohort_expectancies_are_reached()
    {
        var figures = new Figures("Cohort expectancy at 65, for men and for women");
        figures.Same("AG2020, in 2021", "20.0 22.9", Dutch("mannen"), Dutch("vrouwen"));
        figures.Near("CMI_2018, in 2019", "19.8 22.4", 0.2, CmiStyleOf(Sex.Male), CmiStyleOf(Sex.Female));
        figures.Same("The same method in a separate program, in 2019", "19.91 22.55", CmiStyleOf(
            Sex.Male), CmiStyleOf(Sex.Female));
        return figures.Verify("bases");
    }

    private static double Dutch(string sex) =>
        GenerationalTable.Read(Repository.RealData($"other/prognosetafel2020_{sex}.csv")).Project()
            .Expectancies(options: new() { Date = new(2021, 1, 1) }).CohortNow;

    private static double CmiStyleOf(Sex sex)
    {
        var fit = new CmiStyle(0.015).Fit(Populations.Hmd("GBRTENW", sex, new(20, 100), new(1978, 2018)));
        return Projection.FromTable(fit.Table, 2018, fit.Improvement).Expectancies().CohortNow;
    }
}
