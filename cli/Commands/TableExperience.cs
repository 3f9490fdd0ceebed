using System.CommandLine;

namespace Longevity.Cli;

/// <summary>The table command's use of experience: it graduates it, or scales a standard table to it.</summary>
internal sealed class TableExperience
{
    private readonly Option<string?> deaths = Options.Text(
        "--deaths", "FILE", "Experience: two of deaths, exposures and rates, or --data.");
    private readonly Option<string?> exposures =
        Options.Text("--exposures", "FILE", "The central exposures of the experience.");
    private readonly Option<string?> rates =
        Options.Text("--rates", "FILE", "The central death rates of the experience.");
    private readonly Option<string?> data = Options.Text(
        "--data", "FILE", "Experience as one table of year, age, deaths and exposure.");
    private readonly Option<AgeRange?> ages = Options.Ages("--ages", "The ages of the experience; all by default.");
    private readonly Option<YearRange?> years = Options.Years(
        "--years", "The years of the experience, which are pooled; all by default.");
    private readonly Option<Graduate?> graduate = Options.Choice<Graduate>(
        "--graduate", "How the experience is smoothed");
    private readonly Option<double?> smoothing = Options.Number(
        "--smoothing", "The Whittaker-Henderson smoothing parameter; chosen from the data by default.");

    public Symbol[] All => [deaths, exposures, rates, data, ages, years, graduate, smoothing];

    /// <summary>The standard table as it is or scaled, or with no such table the graduated experience.</summary>
    public LifeTable Apply(Session session, LifeTable? standard, Sex? sex, string? sheet)
    {
        var source = new MortalitySource
        {
            Data = session.Input(data),
            Deaths = session.Input(deaths),
            Exposures = session.Input(exposures),
            Rates = session.Input(rates),
            Sex = sex ?? standard?.Sex,
            Sheet = sheet,
            Ages = session.Get(ages),
            Years = session.Get(years),
        };
        var (population, method, penalty) = (
            new PopulationChoice(source, null), session.Get(graduate), session.Get(smoothing));
        if (penalty is not null && (standard is not null || method is not (null or Graduate.WhittakerHenderson)))
        {
            throw new InvalidInputException("smoothing", "this applies to whittaker-henderson alone", "leave it out");
        }

        return (standard, population.IsSynthetic, method) switch
        {
            (null, true, null) =>
                throw new InvalidInputException(
                    "FILE", "no table is named", "name a life table, or give experience to graduate"),
            (null, _, _) =>
                Graduated(
                    population.Read(session.Output), method ?? Graduate.WhittakerHenderson, penalty, session.Output),
            (_, _, not null) =>
                throw new InvalidInputException(
                    "graduate", "a table is scaled to experience, not graduated", "leave out the table or this option"),
            (_, false, _) => Scaled(population.Read(session.Output), standard, session.Output),
            _ when source.Ages is null && source.Years is null => standard,
            _ =>
                throw new InvalidInputException(
                    null,
                    "--ages and --years select experience, and none is given",
                    "leave them out, or use --year for a table's year"),
        };
    }

    private static LifeTable Graduated(MortalityData experience, Graduate method, double? penalty, Output output)
    {
        var (name, graduation) = method switch
        {
            Graduate.WhittakerHenderson => ("Whittaker-Henderson", Graduation.WhittakerHenderson(experience, penalty)),
            Graduate.GompertzMakeham => ("Gompertz-Makeham, m = a + b c^x", Graduation.GompertzMakeham(experience)),
            _ => ("no smoothing", Graduation.Crude(experience)),
        };
        output.Summary.Add(
            $"The table pools the {PopulationChoice.Describe(experience)}, and graduates them by {name}.");
        var summary = output.Table("graduation", "Graduation", [graduation])
            .Captioned("A good fit has a deviance near the number of ages less the degrees of freedom.")
            .Label("method", "Method", _ => Names.Of(method))
            .Count("ageCount", "Number of ages", row => row.CrudeRates.Count(rate => rate is not null))
            .Number("deviance", "Deviance", row => row.Deviance, Format.Fixed(1))
            .Number("degreesOfFreedom", "Degrees of freedom", row => row.DegreesOfFreedom, Format.Fixed(1));
        summary.NamedNumbers(
            "parameters", graduation.Parameters.Keys, (row, name) => row.Parameters[name], Format.General);
        var at = graduation.Table.Ages.Values();
        output.Charts.Add(new("Crude and graduated rates", "Age", new("Death probability (log scale)") { Log = true },
        [
            new Points("Crude", at, graduation.CrudeRates.Select(rate => rate > 0 ? rate.Value : double.NaN)),
            new Line("Graduated", at, graduation.Table.Rates),
        ]));
        return graduation.Table;
    }

    private static LifeTable Scaled(MortalityData experience, LifeTable standard, Output output)
    {
        var scaling = standard.ScaleTo(experience);
        output.Summary.Add(
            $"Deaths among the {PopulationChoice.Describe(experience)} are {scaling.Ratio:0.0%} of those that the "
            + $"table expects (95% interval {scaling.Interval.Low:0.0%} to {scaling.Interval.High:0.0%}), so its "
            + "central rates are scaled by that.");
        output.Table("scaling", "Actual over expected", [scaling])
            .Number("actual", "Actual deaths", row => row.Actual, Format.Fixed(1))
            .Number("expected", "Expected deaths", row => row.Expected, Format.Fixed(1))
            .Number("ratio", "Actual over expected", row => row.Ratio, Format.Percent(2))
            .Number("interval.low", "95% low", row => row.Interval.Low, Format.Percent(2))
            .Number("interval.high", "95% high", row => row.Interval.High, Format.Percent(2));
        return scaling.Scaled;
    }
}
