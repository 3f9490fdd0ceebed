using System.Globalization;

namespace Longevity.Jobs;

/// <summary>Keeps the application's culture out of what a job reads and writes.</summary>
internal static class Invariant
{
    /// <summary>Runs work in the invariant culture, which flows to any thread that the work uses.</summary>
    public static T Run<T>(Func<T> work)
    {
        using var culture = new CultureScope(CultureInfo.InvariantCulture);
        return work();
    }
}

/// <summary>Sets the current culture until it is disposed.</summary>
internal sealed class CultureScope : IDisposable
{
    private readonly CultureInfo before = CultureInfo.CurrentCulture;

    public CultureScope(CultureInfo culture) => CultureInfo.CurrentCulture = culture;

    public void Dispose() => CultureInfo.CurrentCulture = before;
}
