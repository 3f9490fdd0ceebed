namespace Longevity.Cli;

/// <summary>Names models for people in the outputs of fit, forecast and backtest.</summary>
internal static class ModelNames
{
    /// <summary>Adds the column of each row's model. JSON and CSV keep the preset's name, such as lc.</summary>
    public static Table<TRow> ByModel<TRow>(this Table<TRow> table, Func<TRow, string> preset) =>
        table.Label("model", "Model", preset).Reading(row => ModelChoice.Label(preset(row)));

    /// <summary>Records a model's link and terms among the assumptions.</summary>
    public static void Assume(this Output output, MortalityModel model) =>
        output.Assume(ModelChoice.Label(model.Name), ModelChoice.Describe(model) + ".");
}
