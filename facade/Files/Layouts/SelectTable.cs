namespace Longevity.Files;

/// <summary>Joins a select table's columns, one for each duration, into its select and its ultimate rates.</summary>
internal static class SelectTable
{
    public const string AttainedNote =
        "The rows of the select table are read as attained ages, as the CMI sets them out.";

    /// <summary>The chosen columns, and for a column of ultimate rates the durations that lead into it.</summary>
    public static List<Column> WithDurations(List<Column> chosen, List<Column> all) =>
    [
        .. chosen.SelectMany(column => !IsUltimate(column) ? [column] : Enumerable.Reverse(all)
            .SkipWhile(other => other.Index >= column.Index)
            .TakeWhile(other => !IsUltimate(other) && Duration(other, numbered: true) is not null)
            .Reverse()
            .Append(column)).Distinct(),
    ];

    /// <summary>The series, with each run of durations made one.</summary>
    public static List<Series> Join(List<Series> all, Table table, Request request)
    {
        var joined = new List<Series>();
        for (var at = 0; at < all.Count;)
        {
            var run = RunOfDurations(all[at..]);
            var next = all.ElementAtOrDefault(at + run.Count);
            // After q[x] and q[x]+1, a plain q is the ultimate rate.
            var bracketed = run.Count > 0 && run[0].Origin!.Column.Own.Contains('[');
            var ultimate = next is { HasYears: false, Origin.Column: var column }
                && (IsUltimate(column) || (bracketed && next.Quantity == Quantity.Q)) ? next : null;
            var isSelect = ultimate is not null
                ? run.Count > 0
                : run.Count > 1 && (request.Select || Duration(run[0].Origin!.Column, numbered: false) is not null);
            joined.Add(isSelect ? Joined(run, ultimate, table, request) : all[at]);
            // "Durations 0+" is how the CMI heads a table with no select period.
            joined[^1].IsExact |= joined[^1] == ultimate;
            at += isSelect ? run.Count + (ultimate is null ? 0 : 1) : 1;
        }

        return joined;
    }

    /// <summary>Rates by attained age and duration, as rates by age at selection and duration.</summary>
    public static Series ByAgeAtSelection(Series byAttainedAge)
    {
        var turned = new Series(byAttainedAge.File, byAttainedAge.Name, Quantity.Q, byAttainedAge.Sex);
        for (var age = byAttainedAge.Ages.First; age <= byAttainedAge.Ages.Last; age++)
        {
            for (var duration = 1; duration <= byAttainedAge.Years.Last; duration++)
            {
                turned.Copy(byAttainedAge, age + duration - 1, duration, age, duration);
            }
        }

        return turned;
    }

    /// <summary>
    /// The leading series that are of one sex and one column of ages, and count up from duration 0 or 1.
    /// </summary>
    private static List<Series> RunOfDurations(List<Series> all) =>
        all[0] is { HasYears: false, Origin: { } origin }
            && Duration(origin.Column, numbered: true) is <= 1 and var first
            ? [.. all.TakeWhile((series, i) => series.Sex == all[0].Sex && series.Origin!.AgeColumn == origin.AgeColumn
                && !IsUltimate(series.Origin.Column) && Duration(series.Origin.Column, numbered: true) == first + i)]
            : [];

    private static string Text(Column column) => string.Join(' ', column.Below.Prepend(column.Own));

    private static bool IsUltimate(Column column) =>
        Words.Of(Text(column)).Exists(word => word is "ultimate" or "ult")
        || (Duration(column, numbered: true) is not null && !column.Own.Contains('[')
            && (Text(column).Contains('+') || Words.Of(Text(column)) is [.., "over" or "more" or "later"]));

    /// <summary>The duration in "Duration 2", "q[x]+2" or "Select", or where they are numbered in "2".</summary>
    private static int? Duration(Column column, bool numbered)
    {
        static bool NamesDuration(string word) => word is "duration" or "durations" or "dur" or "duree" or "dauer";
        var words = Words.Of(Text(column)).FindAll(word => word.Length == 1 || Words.SexOf(word) is null);
        words.RemoveAll(word => word is "and" or "or" or "over" or "more" or "later");
        numbered |= column.Banners.Any(banner => Words.Of(banner).Exists(NamesDuration));
        var digits = words switch
        {
            ["q", "x", ..] when column.Own.Contains("[x", StringComparison.Ordinal) =>
                words.Count == 2 ? "0" : words[^1],
            ["select"] => "0",
            [var name, var number, ..] when NamesDuration(name) => number,
            [var number] when numbered => number,
            _ => "",
        };
        return Label.Parse(digits) is { IsAge: true, Value: var duration } ? duration : null;
    }

    /// <summary>
    /// Whether a row holds the rates of one attained age, or of one age at selection; null if nothing shows.
    /// </summary>
    private static bool? ByAttainedAge(List<Series> run, Series? ultimate, Table table)
    {
        var at = run[0].Origin!.AgeColumn;
        var ages = Words.Of(table.Above.Append(table.Header)
            .Select(cells => cells.ElementAtOrDefault(at)).LastOrDefault(cell => cell?.Length > 0));
        var text = (table.Title + string.Concat(table.Header)).Replace(" ", "", StringComparison.Ordinal);
        bool Says(params string[] any) => any.Any(phrase => text.Contains(phrase, StringComparison.OrdinalIgnoreCase));
        static int End(Series series) => series.In(Series.NoYear).LastOrDefault().Age;
        return ages switch
        {
            _ when ages.Exists(word => word is "attained" or "att") => true,
            _ when ages.Exists(word => word is "issue" or "iss" or "entry" or "selection") => false,
            // By attained age, each duration runs one row further than the one before.
            _ when Says("[x-", "[x–", "[x−") || End(run[^1]) > End(run[0]) => true,
            _ when Says("[x]+", "x+1", "x+2", "issueage") => false,
            _ when ultimate is null => null,
            // "Durations 2+" is the CMI's heading.
            _ => End(ultimate) > End(run[0]) + run.Count || Text(ultimate.Origin!.Column).Contains('+') ? true : null,
        };
    }

    private static Series Joined(List<Series> run, Series? ultimate, Table table, Request request)
    {
        var (first, last, attained) = (run[0], ultimate ?? run[^1], ByAttainedAge(run, ultimate, table));
        var select = new Series(first.File, "the select rate", Quantity.Q, first.Sex);
        var joined = new Series(first.File, last.Name, Quantity.Q, first.Sex)
        {
            Origin = last.Origin,
            Source = request.Select
                ? first.File.Source($"columns {first.Origin!.Column.Letter} to {last.Origin!.Column.Name}", table.Sheet)
                : last.Source,
            IsSkipped = first.IsSkipped,
            Failure = run.Append(last).Select(series => series.Failure).FirstOrDefault(failure => failure is not null),
            SelectNote = attained == true ? AttainedNote : null,
        };
        for (var age = 0; age <= Limits.LastAge; age++)
        {
            for (var i = 0; i < run.Count; i++)
            {
                select.Copy(run[i], age, Series.NoYear, age, i + 1);
            }

            if (ultimate is not null)
            {
                joined.Copy(ultimate, age, Series.NoYear, attained == false ? age + run.Count : age, Series.NoYear);
            }
        }

        joined.Select = attained == true ? ByAgeAtSelection(select) : select;
        if (ultimate is { IsSkipped: false } && ultimate.In(Series.NoYear).Count == 0)
        {
            joined.Failure ??= table.HeaderFault($"{ultimate.Name} has no values", "fill in the ultimate rates");
        }

        if (attained is null && (request.Column is null || request.Select))
        {
            joined.Failure ??= table.HeaderFault(
                $"the columns {first.Origin!.Column.Name} to {last.Origin!.Column.Name} are by duration, and the ages "
                    + "could be attained ages or ages at selection",
                "label them \"attained age\" or \"issue age\", or choose one column");
        }

        return joined;
    }
}
