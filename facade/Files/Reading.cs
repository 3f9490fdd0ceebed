using Longevity.Files;

namespace Longevity;

public sealed partial class MortalityData
{
    /// <summary>The file, sheet and columns that were read, in words; null if it came from no file.</summary>
    public string? Source { get; internal init; }

    /// <summary>Reads deaths and exposures, such as a Human Mortality Database 1x1 pair.</summary>
    /// <param name="deaths">The path of the deaths.</param>
    /// <param name="exposures">The path of the central exposures, or of 1 January populations.</param>
    /// <param name="sex">The sex to read; needed where the files hold several.</param>
    /// <exception cref="InvalidInputException">
    /// A file is missing, damaged or ambiguous, or the two do not match.
    /// </exception>
    public static MortalityData Read(string deaths, string exposures, Sex? sex = null) =>
        Read(new MortalitySource { Deaths = Bridge.NotNull(deaths), Exposures = Bridge.NotNull(exposures), Sex = sex });

    /// <summary>Reads any two of deaths, exposures and rates, over the ages and years that both cover.</summary>
    /// <exception cref="InvalidInputException">
    /// A file is missing, damaged or ambiguous, the two do not match, or they do not hold the ages or years.
    /// </exception>
    public static MortalityData Read(MortalitySource source) => ExperienceReader.Read(Bridge.NotNull(source));

    /// <summary>The sexes that can be read from the files; empty if they name none.</summary>
    /// <exception cref="InvalidInputException">A file is missing, damaged or ambiguous.</exception>
    public static IReadOnlyList<Sex> SexesIn(MortalitySource source) => ExperienceReader.Sexes(Bridge.NotNull(source));
}

public sealed partial class LifeTable
{
    /// <summary>The file, sheet and column that were read, in words; null if it came from no file.</summary>
    public string? Source { get; internal init; }

    /// <summary>
    /// Reads a Society of Actuaries table (XTbML or CSV), an ONS or Human Mortality Database life table, or a plain
    /// table of q, m or survivors by age, as text or as an Excel workbook.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The file is missing or damaged, or holds several tables and none is chosen.
    /// </exception>
    public static LifeTable Read(string path, LifeTableOptions? options = null) =>
        LifeTableReader.Read(Bridge.NotNull(path), options ?? new());

    /// <summary>The sexes that the file, or the chosen sheet of it, has a table for; empty if it names none.</summary>
    /// <exception cref="InvalidInputException">The file is missing, damaged or ambiguous.</exception>
    public static IReadOnlyList<Sex> SexesIn(string path, LifeTableOptions? options = null) =>
        LifeTableReader.Open(Bridge.NotNull(path), options ?? new()).Sexes;
}

public sealed partial class Improvement
{
    /// <summary>The file, sheet and column that were read, in words; null if it came from no file.</summary>
    public string? Source { get; internal init; }

    /// <summary>What a user should know about the file that this came from, as sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>
    /// Reads a scale by age, or by age and year: a Society of Actuaries file, a plain table or a matrix.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="sex">The sex; needed where the file holds several, and checked where it names one.</param>
    /// <param name="sheet">A workbook's sheet; needed where several hold a table.</param>
    /// <exception cref="InvalidInputException">
    /// The file is missing, damaged or ambiguous, or is not a scale.
    /// </exception>
    public static Improvement Read(string path, Sex? sex = null, string? sheet = null) =>
        Read(path, new ImprovementOptions { Sex = sex, Sheet = sheet });

    /// <summary>Reads a scale, with a choice of column and of sign too.</summary>
    /// <exception cref="InvalidInputException">
    /// The file is missing, damaged or ambiguous, or is not a scale.
    /// </exception>
    public static Improvement Read(string path, ImprovementOptions? options) =>
        ScaleReader.Read(Bridge.NotNull(path), options ?? new());
}

public sealed partial class DiscountCurve
{
    /// <summary>The file, sheet and column or row that were read, in words; null if it came from no file.</summary>
    public string? Source { get; internal init; }

    /// <summary>What a user should know about the file that this came from, as sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Reads annual effective spot rates by term, from EIOPA's workbook or a plain list.</summary>
    /// <param name="path">The file.</param>
    /// <param name="sheet">A workbook's sheet; needed where several hold a curve.</param>
    /// <param name="column">The heading or the letter of the rates; needed where there are several.</param>
    /// <exception cref="InvalidInputException">The file is missing, damaged or ambiguous.</exception>
    public static DiscountCurve Read(string path, string? sheet = null, string? column = null) =>
        Read(path, new CurveOptions { Sheet = sheet, Column = column });

    /// <summary>
    /// Reads rates of any kind by term, from a list or from a file with a row for each date, such as the Bank of
    /// England's or the US Treasury's.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The file is missing, damaged or ambiguous, or leaves its kind of rate in doubt and none is given.
    /// </exception>
    public static DiscountCurve Read(string path, CurveOptions? options) =>
        CurveReader.Read(Bridge.NotNull(path), options ?? new());
}

public sealed partial class FixedLeg
{
    /// <summary>The workbook and sheet that were read, in words; null if it came from no workbook.</summary>
    public string? Source { get; internal init; }

    /// <summary>What a user should know about the file that this came from, as sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Reads a CSV or Excel file with the columns <c>date</c> and <c>amount</c>, in order of date.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">How to read it. Null takes the defaults.</param>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read, a date is ambiguous, repeated or out of order, or an amount is missing or negative.
    /// </exception>
    public static FixedLeg Read(string path, FixedLegOptions? options = null) =>
        FixedLegReader.Read(Bridge.NotNull(path), options ?? new());
}
