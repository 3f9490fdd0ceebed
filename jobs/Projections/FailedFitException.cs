namespace Longevity.Jobs;

/// <summary>A projection could not be fitted. The rows that need it fail, and the others stand.</summary>
internal sealed class FailedFitException(string projection, LongevityException cause)
    : Exception($"Projection '{projection}': {cause.Message}", cause);
