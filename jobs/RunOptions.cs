namespace Longevity.Jobs;

/// <summary>How a job is run. Whatever can change a figure is in the job itself.</summary>
public sealed record RunOptions
{
    /// <summary>The most threads to use, from 1 to 1024. Null is every core. No result depends on it.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// Whether <see cref="Job.Price"/> adds the tables <c>legs</c> and <c>cashFlows</c>, as <c>--explain</c> does.
    /// </summary>
    public bool Explain { get; init; }
}

/// <summary>How far a run has got.</summary>
/// <param name="Stage">What it is doing, as a word to show to people, such as "Fitting".</param>
/// <param name="Done">The share of that stage which is done, from 0 to 1.</param>
public readonly record struct JobProgress(string Stage, double Done);
