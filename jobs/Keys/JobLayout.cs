namespace Longevity.Jobs;

/// <summary>The sections that a job may have.</summary>
internal static class JobLayout
{
    /// <summary>A command reads those that it needs, so one file can serve several commands.</summary>
    public static IReadOnlyList<SectionType> Sections { get; } =
    [
        JobPopulation.Type,
        JobSections.ValuationType,
        JobDiscount.Type,
        JobSections.SimulationType,
        JobProjections.Type,
        JobMethods.Type,
        JobContracts.Type,
        JobTranches.IndexType,
        JobTranches.Type,
        JobExperience.Type,
        JobBook.Type,
        JobBook.CapitalType,
        JobHedges.Type,
        JobStresses.Type,
        JobPrevious.Type,
        JobBook.InterestType,
    ];
}
