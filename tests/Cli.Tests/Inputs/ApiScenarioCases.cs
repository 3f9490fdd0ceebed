using static Longevity.Cli.Tests.ApiCase;

namespace Longevity.Cli.Tests;

/// <summary>A change to every option for scenarios, and for contracts and methods of the user's own.</summary>
internal sealed class ApiScenarioCases(InputFiles files)
{
    private static readonly AgeRange Ages = new(75, 95);
    private static readonly YearRange Years = new(2020, 2022);

    private static readonly ScenarioSet Set =
        new(Ages, Years, 100, (path, age, _) => Q(path, age), (path, age, _) => Q(path, age) / 2);

    private static readonly Projection Model = MortalityModel.LeeCarter.Fit(InputFiles.Data(Sex.Male)).Project();

    public IEnumerable<ApiCase> All =>
    [
        .. Copies(new RateCell(80, 2021, Sex.Male), Expected,
            cell => cell with { Age = 81 }, cell => cell with { Sex = Sex.Female }),
        Refuses(new RateCell(80, 2021, Sex.Male), Expected, cell => cell with { Year = 2023 }),
        Refuses(new Interval(-1, 1), Within, limits => limits with { Low = 0.5 }),
        Refuses(new Interval(-1, 1), Within, limits => limits with { High = 0.05 }),
        Vary("Projection.Rate.simulation for one sex", null, new Simulation(256),
            each => new BlockBootstrap().Project(InputFiles.Data(Sex.Male)).Rate(80, 2025, Sex.Male, each)),
        Vary("Projection.FromScenarios.closure", Closure.DenuitGoderniaux, Closure.Kannisto,
            closure => Projection.FromScenarios(Set, closure).Rate(100, 2021, Sex.Male)),
        Vary("Projection.FromFunction.closure", Closure.DenuitGoderniaux, Closure.Kannisto,
            closure => Projection.FromFunction("own", Ages, Years, (_, _) => (age, _) => Q(0, age), closure)
                .Rate(100, 2021, new Simulation(100))),
        Vary("Projection.Simulate.simulation", new(100), new Simulation(100, 2),
            each => Model.Simulate(new(80, 80), Years, each).Rates(80, 2021)[0]),
        Stops("Projection.Simulate.cancellationToken", token => Model.Simulate(new(80, 80), Years, null, token)),
        Vary("ScenarioSet.Rates.sex", Sex.Male, Sex.Female, sex => Set.Rates(80, 2021, sex)[0]),
        new("ScenarioSet.Read.sheet", named => new([], ScenarioSet.Read(Saved(), named ? "One" : null).Warnings)),
        Stops("ScenarioSet.Read.cancellationToken", token => ScenarioSet.Read(Saved(), null, token)),
        Stops("ScenarioSet.WriteCsv.cancellationToken", Text),
    ];

    private static double Q(int path, int age) => (0.03 + (path * 1e-4)) * Math.Pow(1.1, age - 75);

    private static double Expected(RateCell cell) => new Pricer(Projection.FromScenarios(Set), DiscountCurve.Flat(0))
        .Price(Contract.FromIndex("own", PayoffKind.Rates, [cell], 1, q => q[0]), PricingMethod.BestEstimate).Price;

    private static double Within(Interval limits) =>
        PricingMethod.FromRates("own", limits, (_, _, q) => q, 0.1).Kind.Length;

    private static string Text(CancellationToken token)
    {
        using var text = new StringWriter();
        Set.WriteCsv(text, token);
        return text.ToString();
    }

    private string Saved() =>
        Path.Combine(files.Workspace.Folder, files.Workspace.Write("scenarios.csv", Text(default)));
}
