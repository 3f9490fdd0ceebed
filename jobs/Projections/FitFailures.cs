namespace Longevity.Jobs;

/// <summary>
/// Makes a job's projections, contracts, methods and hedges. One that depends on a failed fit is left out, and its
/// reason is kept, so that the other rows still have figures.
/// </summary>
internal sealed class FitFailures
{
    private readonly Dictionary<(string Noun, string Name), FailedFitException> failures = [];

    /// <summary>Those that could be made, in order.</summary>
    public (string Name, T Item)[] Made<T>(string noun, IEnumerable<string> names, Func<string, T> make)
    {
        var made = new List<(string, T)>();
        foreach (var name in names)
        {
            try
            {
                made.Add((name, make(name)));
            }
            catch (FailedFitException failure)
            {
                failures[(noun, name)] = failure;
            }
        }

        return [.. made];
    }

    /// <summary>The projections that could be made. If bad input spoils them all, that is an error.</summary>
    public (string Name, Projection Projection)[] Projections(JobProjections all, Func<string, Projection> make)
    {
        var made = Made("projection", all.Sections.Keys, make);
        return made.Length == 0 && failures.Values.All(failure => failure.InnerException is InvalidInputException)
            ? throw failures.Values.First().InnerException!
            : made;
    }

    public FailedFitException? Failure(string noun, string name) => failures.GetValueOrDefault((noun, name));
}
