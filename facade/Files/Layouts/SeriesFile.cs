namespace Longevity.Files;

/// <summary>A file of values by age, in any format, with every series in it that could be meant.</summary>
internal sealed record SeriesFile(InputFile File, List<Series> All, Title Title, Request Request)
{
    private static readonly TableFinder Finder = new(
        "an age column and its values, or ages against years",
        cells => SoaCsv.IsHeader(cells) || Layout.IsHeader(cells))
    {
        HasMatrices = true,
        FirstHeading = Layout.AgeHeading,
    };

    /// <summary>The sexes that the file names.</summary>
    public IReadOnlyList<Sex> Sexes => All
        .Where(series => series.IsExact || !All.Exists(other => other.IsExact))
        .Select(series => series.Sex).OfType<Sex>().Distinct().Order().Freeze();

    public static SeriesFile Read(string path, Request request)
    {
        var file = new InputFile(path, Limits.DataBytes);
        if (file.Kind == FileKind.Xml)
        {
            return Xtbml.Read(file).Choose(request, request.Sheet);
        }

        var table = (Finder with { Prefers = request.Prefers }).Find(file, request.Sheet);
        if (SoaCsv.IsHeader(table.Header))
        {
            return SoaCsv.Read(table).Choose(request, file.Kind == FileKind.Text ? request.Sheet : null);
        }

        if (table.Above.Append(table.Header).Any(SoaCsv.IsRearranged))
        {
            throw file.Fault(
                "it is a Society of Actuaries table whose columns have been moved",
                "use the file as it was downloaded, or a plain table of age and qx");
        }

        table.WarnIfNoSheets(request.Sheet);
        var (title, layout) = (Title.Parse(table.Title), Layout.Of(table, request));
        var all = new SeriesReader(table, layout, request.Sex).Read();
        var stated = (table.Sheet is null ? null : Words.SexIn(table.Sheet.Name)) ?? Words.SexIn(table.Title);
        var kind = table.Sheet is not null
            && Heading.Parse(table.Sheet.Name) is { HoldsValues: true, Quantity: not Quantity.Unnamed } named
            ? named.Quantity
            : request.IsLifeTable && title == Title.None && Title.NamesCentralRates(table.Title) ? Quantity.M
            : title.Quantity;
        var oneSex = all.TrueForAll(series => series.Sex is null || (series.Sex == stated && !NamesSex(series)));
        foreach (var series in all)
        {
            series.Sex = oneSex ? stated : series.Sex;
            series.Quantity = series.Quantity == Quantity.Unnamed ? kind : series.Quantity;
            series.ByBirth = layout.ByBirth || title.IsCohort;
        }

        return new(file, request.IsLifeTable ? SelectTable.Join(all, table, request) : all, title, request);

        bool NamesSex(Series series) =>
            layout.SexColumn >= 0 || Heading.Parse(series.Origin!.Column.Own).Sex is not null;
    }

    public static string Describe(Quantity quantity) => quantity switch
    {
        Quantity.Deaths => "deaths",
        Quantity.Exposure or Quantity.InitialExposure => "exposures",
        Quantity.Population or Quantity.JanuaryPopulation => "populations",
        Quantity.Q or Quantity.M or Quantity.Rate => "death rates",
        Quantity.Survivors => "survivors",
        Quantity.Improvement => "an improvement scale",
        _ => "other values",
    };

    /// <summary>What the file holds, in words.</summary>
    public string Describe() => string.Join(" and ", All.Select(series => Describe(series.Quantity)).Distinct());

    /// <summary>
    /// The sex's one series of the best of these quantities that the file holds; null if it holds none.
    /// </summary>
    public Series? Find(Sex? sex, Quantity[] quantities) => new SeriesChoice(this, quantities).Of(sex);
}
