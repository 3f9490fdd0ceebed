using static System.FormattableString;

namespace Longevity.Tests.Files;

public class ScenarioFileTests : Scratch
{
    private static readonly int[] Ages = [70, 71], Years = [2020, 2021], Paths = [.. Enumerable.Range(1, 300)];

    private static double Q(int path, int age, int year) => (path + (1000 * (age - 69)) + (3000 * (year - 2020))) / 1e5;

    private static List<string> LongRows() =>
        [.. from path in Paths from age in Ages from year in Years select Invariant(
            $"{path},{age},{year},{Q(path, age, year)}")];

    private static void HoldsEveryRate(ScenarioSet set) => Assert.All(
        Ages.SelectMany(age => Years.Select(year => (age, year))),
        cell => Assert.Equal(Paths.Select(path => Q(path, cell.age, cell.year)), set.Rates(cell.age, cell.year)));

    private ScenarioSet Read(string header, IEnumerable<string> rows) =>
        ScenarioSet.Read(Save(string.Join('\n', rows.Prepend(header)) + "\n"));

    [Fact]
    public void Each_layout_gives_the_same_rates_in_any_order_of_rows()
    {
        HoldsEveryRate(Read("path,age,year,q", LongRows()));
        HoldsEveryRate(
            Read("Scenario;Age;Year;qx", LongRows().Select(row => row.Replace(',', ';').Replace('.', ',')).Reverse()));
        var byAge =
            from year in Years
            from path in Paths
            select Invariant($"{year},{path - 1},{Q(path, 70, year)},{Q(path, 71, year)}");
        HoldsEveryRate(Read("year,path,70,71", byAge));
        HoldsEveryRate(Read("year,path,7.0E+01,７１", byAge));
        IEnumerable<object[]> cells =
            from path in Paths
            from age in Ages
            select new object[] { (double)path, (double)age, Q(path, age, 2020), Q(path, age, 2021) };
        HoldsEveryRate(
            ScenarioSet.Read(Save(Workbook(("Rates", cells.Prepend(["sim", "age", 2020.0, 2021.0]))), "a.xlsx")));
    }

    [Fact]
    public void What_is_written_is_read_back_exactly_for_each_sex_and_gives_the_same_price()
    {
        FittedModel Fit(Sex sex) => MortalityModel.LeeCarter.Fit(MortalityData.Synthetic(sex));
        var (model, simulation) = (Projection.BySex(Fit(Sex.Male), Fit(Sex.Female)), new Simulation(Paths: 300));
        var written = model.Simulate(new(65, 74), new(2020, 2029), simulation);
        using var text = new StringWriter();
        written.WriteCsv(text);
        var read = ScenarioSet.Read(Save(text.ToString()));
        Assert.Equal([Sex.Male, Sex.Female], read.Sexes);
        Assert.Equal(written.Rates(70, 2025, Sex.Female), read.Rates(70, 2025, Sex.Female));
        double Price(Projection projection) =>
            new Pricer(projection, DiscountCurve.Flat(0.03), new() { Simulation = simulation })
            .Price(new SForward(65, 10, 1).OnSex(Sex.Female), PricingMethod.StandardDeviation(1)).Price;
        Assert.Equal(Price(model), Price(Projection.FromScenarios(read)));
        Assert.True(model.Rate(70, 2030, Sex.Male) > 1.2 * model.Rate(70, 2030, Sex.Female));
    }

    [Theory]
    [InlineData("", "path 3 has no rate at age 70 in 2021")]
    [InlineData("3,70,2021,", "line 11", "no value")]
    [InlineData("3,70,2021,1.2", "line 11", "q is 1.2")]
    [InlineData("3,70,2021,-0.1", "line 11", "from 0 to 1")]
    [InlineData("3,70,2020,0.1", "line 11", "path 3 already has a rate at age 70 in 2020")]
    [InlineData("3.5,70,2021,0.1", "line 11", "whole number")]
    [InlineData("3,70,2021", "line 11", "3 cells")]
    public void A_bad_rate_is_refused_with_its_place(string row, params string[] phrases)
    {
        var rows = LongRows();
        rows[9] = row;
        Refused(() => Read("path,age,year,q", rows), phrases);
    }

    [Fact]
    public void Ragged_paths_and_headings_that_could_mean_two_things_are_refused()
    {
        Refused(
            () => Read("path,age,year,q", [.. LongRows(), "300,70,2022,0.1"]), "path 1 has no rate at age 70 in 2022");
        Refused(() => Read("path,age,year,q", LongRows()[..40]), "from 100");
        Refused(() => Read("path,age,year,q,qx", LongRows().Select(row => row + ",0.1")), "more than one column");
        Refused(() => Read("path,year,2020", ["1,2020,0.1"]), "2020 is not an age");
        Refused(
            () => Read("sex,path,age,year,q",
                [.. LongRows().Select(row => "m," + row), .. LongRows()[..^4].Select(row => "f," + row)]),
            "path 300 has no rate for females");
    }
}
