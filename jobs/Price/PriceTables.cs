namespace Longevity.Jobs;

/// <summary>The tables of the price command.</summary>
internal static class PriceTables
{
    public static void Add(PriceStudy study, Output output, bool explain)
    {
        Results(study, output);
        Sensitivities(study, output);
        Calibrations(study, output);
        Projections(study, output);
        CrossCorrelations(study, output);
        if (explain)
        {
            Explanations(study, output);
        }
    }

    /// <summary>Li's diagnostic for each block bootstrap whose history is long enough for one.</summary>
    public static IEnumerable<(string Name, CrossCorrelation Matrix)> CrossCorrelations(PriceStudy study) =>
        study.Projections.Select(each => study.Job.Projections[each.Name]).OfType<BlockBootstrapRecipe>()
            .SelectMany(recipe => Diagnostic(recipe).Select(matrix => (recipe.Name, matrix)));

    private static IReadOnlyList<CrossCorrelation> Diagnostic(BlockBootstrapRecipe recipe)
    {
        try
        {
            return recipe.Bootstrap.CrossCorrelations(recipe.Data());
        }
        catch (InvalidInputException)
        {
            return [];
        }
    }

    private static Table<T> Keyed<T>(this Table<T> table, Func<T, PriceRow> row) => table
        .Label("contract", "Contract", each => row(each).Contract.Name)
        .Label("projection", "Projection", each => row(each).Projection)
        .Label("method", "Method", each => row(each).Method);

    private static void Results(PriceStudy study, Output output)
    {
        Shown Where(Func<PriceRow, bool> telling) =>
            study.Rows.Any(row => row.Valuation is not null && telling(row)) ? Shown.Everywhere : Shown.InFiles;

        static string If(Shown column, string sentence) => column == Shown.Everywhere ? " " + sentence : "";

        // The value of a contract that is quoted by its present value only repeats its price.
        var value = Where(row => row.Valuation!.Value != 0 && row.Format != Format.Money);
        var premium = Where(row => row.Valuation!.RiskPremium != 0);
        var error = Where(row => row.Valuation!.StandardError != 0);
        var figures = study.Job.Contracts.All.GroupBy(contract => contract.Figure.Name, contract => contract.Kind)
            .Select(kinds => $"the {kinds.Key} ({string.Join(", ", kinds.Distinct())})");
        output.Table("results", "Prices", study.Rows)
            .Keyed(row => row)
            .Text("kind", "Kind", row => row.Contract.Kind, Shown.InFiles)
            .Number("price", "Price", row => row.Valuation?.Price, row => row.Format)
            .Meaning("The figure that the market quotes.")
            .Number("interval.low", "95% low", row => row.Row?.Interval?.Low, row => row.Format)
            .Number("interval.high", "95% high", row => row.Row?.Interval?.High, row => row.Format)
            .Number("standardError", "Standard error", row => row.Valuation?.StandardError, row => row.Format, error)
            .Meaning("The simulation error of the price; 0 if the price is exact.")
            .Number("bestEstimate", "Best estimate", row => row.Valuation?.BestEstimate, row => row.Format, premium)
            .Meaning("The same figure with no risk premium.")
            .Number("riskPremium", "Risk premium", row => row.Valuation?.RiskPremium, Format.Money, premium)
            .Meaning("The present value that the hedger pays above the best estimate.")
            .Number("value", "Value to hedger", row => row.Valuation?.Value, Format.Money, value)
            .Meaning("The value to the hedger on the contract's agreed terms; 0 at par.")
            .Number("insurerPremium", "Insurer's premium", row => row.InsurerPremium, Format.Money)
            .Number("fixedLeg", "Fixed leg", row => row.Valuation?.FixedLeg, Format.Money, Shown.InFiles)
            .Meaning("The present value of this leg.")
            .Number("floatingLeg", "Floating leg", row => row.Valuation?.FloatingLeg, Format.Money, Shown.InFiles)
            .Meaning("The present value of this leg.")
            .Count("failedRefits", "Failed refits", row => study.Job.Bootstrap > 0 ? row.Row?.FailedRefits : null,
                Format.Count, Shown.InFiles)
            .Remark("unavailable", "Unavailable", row => (row.Row?.Problem as UnavailableException)?.Message)
            .Meaning("Why the method does not apply to this contract or projection.")
            .Remark("failed", "Failed", row => row.Failed)
            .Meaning("Why the fit or the calibration failed.")
            .EachRowHasOneOf(
                ["price", "bestEstimate", "riskPremium", "value", "fixedLeg", "standardError"],
                ["unavailable"],
                ["failed"])
            .Captioned($"The price is {Words.List(figures, "or")}."
                + If(premium, "The risk premium is the present value that the hedger pays above the best estimate.")
                + If(value, "The value is to the hedger, for the contract as written.")
                + If(error, "A standard error of zero means that the price is exact, or is a quote."));
    }

    private static void Sensitivities(PriceStudy study, Output output)
    {
        var rows = study.Result?.Sensitivities ?? [];
        var any = rows.Any(row => (row.ByModel ?? row.ByWindow ?? row.ByMethod) is not null);
        Format Unit(Sensitivity row) => study.Job.Contracts[row.Contract].Figure.Format;
        output.Table("sensitivities", "How far each price moves", rows, any ? Shown.Everywhere : Shown.InJson)
            .Label("contract", "Contract", row => row.Contract)
            .Number("byModel", "With the mortality model", row => row.ByModel, Unit)
            .Number("byWindow", "With the years of the trend", row => row.ByWindow, Unit)
            .Number("byMethod", "With the pricing method", row => row.ByMethod, Unit)
            .Captioned(
                "Each figure is the largest change in the price from changing that choice, in the price's own unit.");
    }

    private static void Calibrations(PriceStudy study, Output output) => output
        .Table("calibrations", "Calibrations", study.Result?.Calibrations ?? [])
        .Label("projection", "Projection", row => row.Projection)
        .Label("method", "Method", row => row.Method)
        .Numbers("parameters", "Parameter", row => row.Calibration.Parameters, Format.General)
        .Number("worstRepricingError", "Worst repricing error", row => Worst(row.Calibration), Format.Fixed(6))
        .Json(
            "repricingErrors",
            Shape.ListOf(Shape.ObjectOf(new() { ["quote"] = Shape.Text, ["error"] = Shape.Number })),
            row => row.Calibration.RepricingErrors.Select(
                each => new Fields { ["quote"] = each.Quote, ["error"] = each.Error }))
        .Number("relativeEntropy", "Relative entropy", row => row.Calibration.RelativeEntropy, Format.Fixed(4))
        .Number(
            "effectiveSampleSize", "Effective sample size", row => row.Calibration.EffectiveSampleSize, Format.Count);

    private static double? Worst(Calibration calibration) =>
        OrNull(calibration.RepricingErrors)?.MaxBy(each => Math.Abs(each.Error)).Error;

    private static IReadOnlyList<T>? OrNull<T>(IReadOnlyList<T>? items) => items is { Count: > 0 } ? items : null;

    private static void Projections(PriceStudy study, Output output)
    {
        var rows = study.Projections.Select(each => (each.Name, each.Projection, each.Projection.Estimates));
        output.Table("projections", "Projections", rows, Shown.InReport)
            .Label("name", "Projection", row => row.Name)
            .Text("model", "Model", row => row.Projection.Model)
            .NeverBlank()
            .Reading(row => Words.Capital(study.Job.Projections[row.Name].ModelTitle))
            .Text("window", "Years of the trend", row => row.Projection.Window?.ToString())
            .Text("process", "Process of each index", row => Orders(OrNull(row.Estimates?.Arima)))
            .Numbers("drift", "Yearly drift", row => row.Estimates?.Drift, Format.General)
            .Numbers("driftChange", "Yearly change in drift", row => OrNull(row.Estimates?.DriftChange), Format.General)
            .Json("covariance", Shape.ListOf(Shape.Numbers), row => row.Estimates?.Covariance)
            .Json("arima", Shape.ListOf(ArimaShape()), row => OrNull(row.Estimates?.Arima)?.Select(Arima))
            .Json("cohortArima", ArimaShape(), row => row.Estimates?.CohortArima is { } cohort ? Arima(cohort) : null);
    }

    private static string? Orders(IReadOnlyList<ArimaEstimate>? indices) =>
        indices is null ? null : string.Join("; ", indices.Select(index => index.Order));

    private static Fields ArimaShape() => Shape.ObjectOf(new()
    {
        ["order"] = Shape.ListOf(Shape.Whole),
        ["ar"] = Shape.Numbers,
        ["ma"] = Shape.Numbers,
        ["drift"] = Shape.Number,
        ["variance"] = Shape.Number,
    });

    private static Fields Arima(ArimaEstimate index) => new()
    {
        ["order"] = new[] { index.Order.P, index.Order.D, index.Order.Q },
        ["ar"] = index.Ar,
        ["ma"] = index.Ma,
        ["drift"] = index.Drift,
        ["variance"] = index.Variance,
    };

    private static void CrossCorrelations(PriceStudy study, Output output)
    {
        var rows = (
            from each in CrossCorrelations(study)
            from row in each.Matrix.Ages.Zip(each.Matrix.Correlations)
            from cell in each.Matrix.Ages.Zip(row.Second)
            select (each.Name, each.Matrix, Age: row.First, Lagged: cell.First, Value: cell.Second)).ToArray();
        output.Table("crossCorrelations", "Cross-correlations of the reduction factors", rows, Shown.InFiles)
            .Label("projection", "Projection", row => row.Name)
            .Label("lag", "Lag in years", row => row.Matrix.Lag)
            .Label("age", "Age", row => row.Age)
            .Label("laggedAge", "Lagged age", row => row.Lagged)
            .Number("correlation", "Correlation", row => row.Value, Format.Fixed(3))
            .Number("threshold", "5% threshold", row => row.Matrix.Threshold, Format.Fixed(3));
        output.Notes.AddRange(
            from projection in rows.GroupBy(row => row.Name)
            let lags = projection.GroupBy(row => row.Matrix.Lag).Select(lag =>
                $"{lag.Count(row => Math.Abs(row.Value) > row.Matrix.Threshold)} of {lag.Count()} at lag {lag.Key}")
            select $"{projection.Key}: the cross-correlations of the reduction factors that are significant at 5% are "
                + $"{Words.List(lags)}. A block should be longer than the last lag with many. "
                + "See --show crossCorrelations.");
    }

    private static void Explanations(PriceStudy study, Output output)
    {
        var rows = study.Rows.Where(row => row.Row?.Explanation is not null).ToArray();
        output.Table("legs", "Legs", rows)
            .Keyed(row => row)
            .Number("floatingLeg", "Floating leg", row => row.Valuation?.FloatingLeg, Format.Money)
            .Number("fixedLeg", "Fixed leg", row => row.Valuation?.FixedLeg, Format.Money)
            .Number("loading", "Loading", row => row.Row!.Explanation!.Loading, Format.Money)
            .Number("value", "Value to hedger", row => row.Valuation?.Value, Format.Money)
            .Captioned("Present values. The loading is what the method charges on top of its expected payments. With "
                + "the cash flows' present values, it adds up to the value.");
        var flows = rows.SelectMany(row => row.Row!.Explanation!.CashFlows.Select(flow => (Row: row, Flow: flow)));
        output.Main = output.Table("cashFlows", "Cash flows", flows)
            .Keyed(each => each.Row)
            .Label("date", "Date", each => $"{each.Flow.Date:yyyy-MM-dd}")
            .Number("time", "Years from now", each => each.Flow.Time, Format.Fixed(3), Shown.InReport)
            .Number("floating", "Expected floating payment", each => each.Flow.Floating, Format.Money)
            .Number("fixed", "Fixed payment", each => each.Flow.Fixed, Format.Money)
            .Number("discountFactor", "Discount factor", each => each.Flow.DiscountFactor, Format.Fixed(6))
            .Number("presentValue", "Present value", each => each.Flow.PresentValue, Format.Money)
            .Captioned("The hedger receives a positive amount, and pays a negative one.");
    }
}
