namespace Longevity.Cli.Tests;

/// <summary>A call to the C# API, made without and then with a change to one option.</summary>
/// <param name="Option">As <see cref="ApiOptions"/> names it, and after a space any context.</param>
/// <param name="Run">Takes whether the option is changed.</param>
/// <param name="Expected">Null where the change must move a figure, or be warned of.</param>
internal sealed record ApiCase(string Option, Func<bool, Outcome> Run, Effect? Expected = null)
{
    /// <summary>A case for a parameter, from two of its values.</summary>
    public static ApiCase Vary<T>(string option, T first, T second, Func<T, double> figure, Effect? expected = null) =>
        new(option, changed => Attempt(() => new([figure(changed ? second : first)], [])), expected);

    /// <summary>A case for each changed copy of a record, named after the one property that differs.</summary>
    public static IEnumerable<ApiCase> Copies<T>(T usual, Func<T, double> figure, params Func<T, T>[] changes) =>
        changes.Select(change => Vary(Differing(usual, change(usual)), usual, change(usual), figure));

    /// <summary>A case for a change that must be refused, which shows that it is passed on.</summary>
    public static ApiCase Refuses<T>(T usual, Func<T, double> figure, Func<T, T> change) =>
        Copies(usual, figure, change).Single() with { Expected = Effect.Refused };

    /// <summary>A token that is already cancelled must stop the call.</summary>
    public static ApiCase Stops(string option, Func<CancellationToken, object?> call) =>
        Vary(option, CancellationToken.None, new(true), token =>
        {
            try
            {
                call(token);
                return 0;
            }
            catch (OperationCanceledException)
            {
                return 1;
            }
        });

    /// <summary>The call must report some progress.</summary>
    public static ApiCase Reports(string option, Func<IProgress<double>?, object> call) =>
        Vary(option, false, true, listens =>
        {
            var progress = new LastReport();
            call(listens ? progress : null);
            return progress.Share;
        });

    public static Outcome Attempt(Func<Outcome> call)
    {
        try
        {
            return call();
        }
        catch (LongevityException refusal)
        {
            return new([], [], refusal.Message);
        }
    }

    public static string Differing<T>(T usual, T changed) => $"{typeof(T).Name}." + typeof(T).GetProperties()
        .Single(property => !Same(property.GetValue(usual), property.GetValue(changed))).Name;

    /// <summary>Records copy their lists, so those are compared by their items.</summary>
    private static bool Same(object? one, object? other) =>
        (one, other) is (System.Collections.IEnumerable these, System.Collections.IEnumerable those)
            ? these.Cast<object>().SequenceEqual(those.Cast<object>())
            : Equals(one, other);

    private sealed class LastReport : IProgress<double>
    {
        public double Share { get; private set; }

        public void Report(double value) => Share = value;
    }
}
