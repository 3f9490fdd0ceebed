namespace Longevity.Cli;

/// <summary>Fits models to the same cells, and ranks them.</summary>
internal sealed class FitCommand : ComputeCommand
{
    private readonly ModelOptions options = new(["lc", "cbd"]);

    public FitCommand()
        : base("fit", "Fits mortality models and compares them.") => Takes(options.All);

    public override string[] TableKeys => ["models", "parameters", "residuals"];

    public override void Compute(Session session, Output output)
    {
        var (data, models, cells) = options.Read(session);
        var ranked = session.WithProgress("Fitting", progress =>
            MortalityModel.Compare(models, data, cells, session.Threads, progress, session.Cancellation));
        if (ranked.All(row => row.Problem is InvalidInputException))
        {
            throw ranked[0].Problem!;
        }

        output.Title = $"Mortality models for {PopulationChoice.Describe(data)}";
        foreach (var row in ranked)
        {
            Record(row, output);
        }

        FittedModel[] fits = [.. ranked.OrderBy(row => row.BicRank).Select(row => row.Fit).OfType<FittedModel>()];
        Summarise([.. ranked.Where(row => row.Fit is not null)], output);
        Ranking(ranked, output);
        Parameters(fits, output);
        Residuals(fits, output);
        output.DeferCharts(_ => fits.SelectMany(FitCharts.Of));
    }

    private static string Likelihood(GoodnessOfFit goodness) =>
        goodness.Likelihood == Link.Log ? "Poisson" : "binomial";

    private static void Record(RankedModel row, Output output)
    {
        output.Assume(row.Fit?.Model ?? row.Model);
        output.Warn(row.Fit?.Warnings ?? []);
        if (row.Problem is { } error)
        {
            DynamicsFlags.Fail(output, row.Model, error);
        }
        else if (row.Model.Name == MortalityModel.General.Name)
        {
            output.Notes.Add($"The general procedure chose a model in which {ModelChoice.Describe(row.Fit!.Model)}.");
        }
        else if (row.Model.Name == ModelChoice.Adaptive)
        {
            output.Notes.Add("The adaptive model is smoothed, so its count of parameters is an effective one. Its AIC "
                + "and BIC are only a rough guide beside those of other models.");
        }
    }

    private static void Summarise(RankedModel[] fitted, Output output)
    {
        if (fitted.MinBy(row => row.BicRank) is not { Fit: { } fit, Common: { } goodness } best)
        {
            output.Summary.Add("No model could be fitted.");
            return;
        }

        var name = ModelChoice.InWords(best.Model.Name);
        var byAic = ModelChoice.InWords(fitted.MinBy(row => row.AicRank)!.Model.Name);
        var population = PopulationChoice.Describe(fit.Data);
        var verdict = fitted.Length == 1
            ? $"{Words.Capital(name)} was fitted to {population}."
            : $"Of {Words.Count(fitted.Length, "model")} fitted to {population}, {name} is the best by "
                + (byAic == name ? "both BIC and AIC." : $"BIC, and {byAic} by AIC.");
        output.Summary.Add($"{verdict} Its dispersion is {fit.Goodness.Dispersion:0.00}, where 1 would mean that it "
            + "explains everything but the random variation in deaths.");
        output.Assume("Likelihood", $"{Likelihood(goodness)}, on {goodness.ObservationCount:N0} cells.");
        string[] logit = [.. fitted.Where(row => row.Model.Link != goodness.Likelihood).Select(row => row.Model.Name)];
        if (logit.Length > 0)
        {
            output.Notes.Add("The links differ, so the log likelihood, AIC and BIC of every model are Poisson. The "
                + $"deviance and dispersion of {Words.List(logit.Select(ModelChoice.Title))} are binomial, since "
                + "the link is logit.");
        }
    }

    private static void Ranking(IReadOnlyList<RankedModel> ranked, Output output) => output
        .Table("models", "Models", ranked)
        .Captioned("A lower AIC or BIC is better. A close fit to the past does not make a good forecast: see backtest.")
        .ByModel(row => row.Model.Name)
        .Text("link", "Link", row => Names.Of(row.Model.Link), Shown.InReport)
        .Flag("converged", "Converged", row => row.Fit is not null, Shown.InFiles)
        .Flag("fellBack", "Cohort trend held at zero", row => row.Fit?.FellBack, Shown.InFiles)
        .Text("likelihood", "Likelihood", row => row.Common is null ? null : Likelihood(row.Common), Shown.InFiles)
        .Number("deviance", "Deviance", row => row.Fit?.Goodness.Deviance, Format.Fixed(1))
        .Number("logLikelihood", "Log likelihood", row => row.Common?.LogLikelihood, Format.Fixed(1))
        .Meaning("Includes the constant term. All the models are scored on the same likelihood.")
        .Count("parameterCount", "Free parameters", row => row.Common?.ParameterCount)
        .Count("observationCount", "Cells fitted", row => row.Common?.ObservationCount, shown: Shown.InFiles)
        .Number("dispersion", "Dispersion", row => row.Fit?.Goodness.Dispersion, Format.Fixed(2))
        .Number("aic", "AIC", row => row.Common?.Aic, Format.Fixed(1))
        .Number("bic", "BIC", row => row.Common?.Bic, Format.Fixed(1))
        .Count("aicRank", "AIC rank", row => row.AicRank, Format.Whole)
        .Count("bicRank", "BIC rank", row => row.BicRank, Format.Whole)
        .Json("parameters", ParametersShape(), row => row.Fit is not { } fit ? null : new Fields
        {
            ["ages"] = fit.Data.Ages.Values(),
            ["staticByAge"] = fit.StaticByAge,
            ["periods"] = fit.Periods.Select(Term),
            ["cohortEffect"] = fit.CohortEffect is { } cohort ? Term(cohort) : null,
        })
        .Json("shockYears", Shape.ListOf(Shape.Whole), row => row.Fit?.ShockYears)
        .Remark("failed", "Failed", row => row.Problem?.Message);

    private static Fields ParametersShape()
    {
        var term = Shape.ObjectOf(new()
        {
            ["shape"] = Shape.Text,
            ["byAge"] = Shape.Numbers,
            ["years"] = Shape.ListOf(Shape.Whole),
            ["series"] = Shape.Numbers,
        });
        return Shape.ObjectOf(new()
        {
            ["ages"] = Shape.ListOf(Shape.Whole),
            ["staticByAge"] = Shape.Numbers,
            ["periods"] = Shape.ListOf(term),
            ["cohortEffect"] = Shape.AnyOf(term, Shape.Null),
        });
    }

    private static Fields Term(FittedTerm term) =>
        new() { ["shape"] = term.Shape, ["byAge"] = term.ByAge, ["years"] = term.Years, ["series"] = term.Series };

    private static void Parameters(FittedModel[] fits, Output output)
    {
        var rows =
            from fit in fits
            from parameter in FitCharts.Parameters(fit)
            from point in parameter.At.Zip(parameter.Values)
            select (fit.Model.Name, parameter.Term, parameter.By, At: point.First, Value: point.Second);
        output.Table("parameters", "Parameters", rows, Shown.InFiles)
            .ByModel(row => row.Name)
            .Label("term", "Term", row => row.Term)
            .Label("by", "Varies by", row => row.By)
            .Label("at", "Age, year or year of birth", row => row.At)
            .Number("value", "Value", row => row.Value, Format.General);
        output.Notes.Add("For the parameters and the residuals, use --show parameters, --show residuals or --report.");
    }

    private static void Residuals(FittedModel[] fits, Output output)
    {
        var rows =
            from fit in fits
            from way in FitCharts.Residuals(fit)
            from part in way.Groups
            select (fit.Model.Name, way.By, Group: part);
        output.Table("residuals", "Deviance residuals", rows, Shown.InFiles)
            .ByModel(row => row.Name)
            .Label("by", "Varies by", row => row.By)
            .Label("at", "Age, year or year of birth", row => row.Group.Key)
            .Count("cellCount", "Cells", row => row.Group.CellCount)
            .Number("meanResidual", "Mean residual", row => row.Group.MeanResidual, Format.Fixed(3))
            .Number("rootMeanSquare", "Root mean square", row => row.Group.RootMeanSquare, Format.Fixed(3));
    }
}
