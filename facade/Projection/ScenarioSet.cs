using System.Globalization;
using Longevity.Files;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace Longevity;

/// <summary>
/// Death probabilities q by path, age and year, for one population or for each sex. It holds from 100 paths to
/// 100,000,000 rates. <see cref="Projection.Simulate"/> gives one, and <see cref="Projection.FromScenarios"/> takes
/// one.
/// </summary>
/// <remarks>It is immutable, and safe to share between threads.</remarks>
public sealed class ScenarioSet
{
    /// <summary>A set for one population.</summary>
    /// <param name="ages">The ages.</param>
    /// <param name="years">The calendar years.</param>
    /// <param name="paths">The number of paths.</param>
    /// <param name="rate">From the path, counted from 0, the age and the year to q.</param>
    /// <exception cref="InvalidInputException">A q is outside 0 to 1, or the set is too small or too large.</exception>
    public ScenarioSet(AgeRange ages, YearRange years, int paths, Func<int, int, int, double> rate)
        : this(Create([Core.Sex.Total], ages, years, paths, Bridge.NotNull(rate), rate))
    {
    }

    /// <summary>A set for each sex, whose paths of one number belong together.</summary>
    /// <param name="ages">The ages.</param>
    /// <param name="years">The calendar years.</param>
    /// <param name="paths">The number of paths.</param>
    /// <param name="male">From the path, counted from 0, the age and the year to the males' q.</param>
    /// <param name="female">The same for females.</param>
    /// <exception cref="InvalidInputException">A q is outside 0 to 1, or the set is too small or too large.</exception>
    public ScenarioSet(
        AgeRange ages, YearRange years, int paths, Func<int, int, int, double> male, Func<int, int, int, double> female)
        : this(
            Create([Core.Sex.Male, Core.Sex.Female], ages, years, paths, Bridge.NotNull(male), Bridge.NotNull(female)))
    {
    }

    internal ScenarioSet(Core.ScenarioSet value) => Value = value;

    /// <summary>The ages that it holds.</summary>
    public AgeRange Ages => new(Core.ScenarioSetModule.ages(Value));

    /// <summary>The calendar years that it holds.</summary>
    public YearRange Years => new(Core.ScenarioSetModule.years(Value));

    /// <summary>The number of paths.</summary>
    public int Paths => Core.ScenarioSetModule.paths(Value);

    /// <summary><see cref="Sex.Total"/> alone, one sex, or both.</summary>
    public IReadOnlyList<Sex> Sexes => Core.ScenarioSetModule.sexes(Value).Select(sex => (Sex)sex.Tag).Freeze();

    /// <summary>What a user should know about how it was read, as sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal Core.ScenarioSet Value { get; }

    /// <summary>
    /// Reads scenarios from CSV or Excel. The columns are <c>path</c>, <c>year</c> and one for each age; or
    /// <c>path</c>, <c>age</c> and one for each year; or <c>path</c>, <c>age</c>, <c>year</c> and <c>q</c>. A
    /// <c>sex</c> column is optional.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="sheet">A workbook's sheet; needed where several hold scenarios.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read, or a rate is missing, given twice or outside 0 to 1.
    /// </exception>
    public static ScenarioSet Read(string path, string? sheet = null, CancellationToken cancellationToken = default) =>
        new ScenarioReader(Bridge.NotNull(path), sheet).Read(cancellationToken);

    /// <summary>The q at an age in a year, on each path.</summary>
    /// <param name="age">The age at the start of the year.</param>
    /// <param name="year">The calendar year.</param>
    /// <param name="sex">Needed where the set has both.</param>
    /// <exception cref="InvalidInputException">The set does not hold that age, year or sex.</exception>
    public IReadOnlyList<double> Rates(int age, int year, Sex sex = Sex.Total) =>
        Array.AsReadOnly(Core.ScenarioSetModule.rates(sex.ToCore(), age, year, Value).OrThrow());

    /// <summary>
    /// Writes CSV that <see cref="Read"/> gives back exactly: a row for each path and year, and a column for each age.
    /// Paths are numbered from 1.
    /// </summary>
    /// <param name="writer">Takes the text.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public void WriteCsv(TextWriter writer, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(writer);
        var (ages, years, named) = (Ages, Years, Sexes is not [Sex.Total]);
        var headings = Enumerable.Range(ages.First, ages.Last - ages.First + 1);
        writer.Write($"{(named ? "sex," : "")}path,year,{string.Join(',', headings)}\n");
        Span<char> text = stackalloc char[32];
        Span<double> q = stackalloc double[1];
        foreach (var (sex, store) in Value.Stores)
        {
            var label = named ? Words.Name((Sex)sex.Tag) + "," : "";
            for (var path = 0; path < Paths; path++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                for (var year = years.First; year <= years.Last; year++)
                {
                    writer.Write(FormattableString.Invariant($"{label}{path + 1},{year}"));
                    for (var age = ages.First; age <= ages.Last; age++)
                    {
                        store.CopyTo(age, year, path, q);
                        q[0].TryFormat(text, out var length, provider: CultureInfo.InvariantCulture);
                        writer.Write(',');
                        writer.Write(text[..length]);
                    }

                    writer.Write('\n');
                }
            }
        }
    }

    private static Core.ScenarioSet Create(
        FSharpList<Core.Sex> sexes,
        AgeRange ages,
        YearRange years,
        int paths,
        Func<int, int, int, double> first,
        Func<int, int, int, double> female) =>
        Core.ScenarioSetModule.create(
            sexes,
            ages.Value,
            years.Value,
            paths,
            FuncConvert.FromFunc((Core.Sex sex) => FuncConvert.FromFunc(sex.IsFemale ? female : first))).OrThrow();
}
