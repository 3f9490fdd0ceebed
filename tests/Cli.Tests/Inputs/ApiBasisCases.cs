using static Longevity.Cli.Tests.ApiCase;

namespace Longevity.Cli.Tests;

/// <summary>A change to every option of a basis.</summary>
internal sealed class ApiBasisCases(InputFiles files)
{
    private static readonly LifeTable Table =
        new(60, Enumerable.Range(0, 36).Select(years => 0.01 * Math.Exp(0.09 * years)));

    private static readonly GenerationalTable Generations =
        GenerationalTable.ByCalendarYear([(2019, Table), (2020, Table.Adjusted(0.9))]);

    private static readonly Projection BothSexes =
        Projection.BySex(Generations.Project(), Generations.Adjusted(0.8).Project());

    public IEnumerable<ApiCase> All =>
    [
        Vary("LifeTable.Adjusted.multiplier", 1, 0.9, each => Table.Adjusted(each).Rates[0]),
        Vary("LifeTable.Adjusted.ageRating", 0, 1, each => Table.Adjusted(1, each).Ages.Last),
        Vary("GenerationalTable.Adjusted.multiplier", 1, 0.9, each => Generations.Adjusted(each).Cohort(1950).Rates[0]),
        Vary("GenerationalTable.Adjusted.ageRating", 0, 1, each => Generations.Adjusted(1, each).Cohort(1950).Rates[0]),
        Vary("GenerationalTable.Project.closure", Closure.DenuitGoderniaux, Closure.Kannisto,
            closure => Generations.Project(closure).Rate(100, 2021)),
        Vary("GenerationalTable.Read.options", "One", "Two", sheet =>
            GenerationalTable.Read(files.Workspace.PathOf("years.xlsx"), new() { Sheet = sheet }).Cohort(1940)
                .Rates[0]),
        Vary("Projection.Expectancies.sex", Sex.Male, Sex.Female, sex => BothSexes.Expectancies(sex).CohortNow),
        Vary("Projection.Expectancies.options", 2019, 2020,
            year => BothSexes.Expectancies(Sex.Male, new() { Date = new(year, 1, 1) }).PeriodNow),
        .. Copies(new CmiStyle(0.015), Improvement,
            style => style with { LongTermRate = 0.02 },
            style => style with { PeriodSmoothing = 5 },
            style => style with { InitialAddition = 0.005 },
            style => style with { AgePeriodConvergence = new Dictionary<int, double> { [80] = 3 } },
            style => style with { CohortConvergence = new Dictionary<int, double> { [80] = 1 } }),
    ];

    private static double Improvement(CmiStyle style) =>
        style.Fit(MortalityData.Synthetic(Sex.Male)).Improvement.Rate(80, 2025)!.Value;
}
