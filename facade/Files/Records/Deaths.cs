namespace Longevity.Files;

/// <summary>Reads whether a row's spell ends in death, from its <c>died</c> and <c>status</c> cells.</summary>
internal sealed class Deaths
{
    private readonly LifeCells cells;
    private readonly RecordColumns columns;
    private readonly Dictionary<string, MemberStatus> mapped = [];
    private readonly Dictionary<string, Meaning> bySpelling = [];
    private readonly HashSet<string> met = [];

    public Deaths(LifeCells cells, RecordColumns columns, IReadOnlyDictionary<string, MemberStatus>? statuses)
    {
        (this.cells, this.columns) = (cells, columns);
        foreach (var (word, status) in statuses ?? new Dictionary<string, MemberStatus>())
        {
            if (!mapped.TryAdd(Core.Name.key(word), Bridge.Choose(status, [MemberStatus.Alive, MemberStatus.Died])))
            {
                throw new InvalidInputException("statuses", $"{InputFile.Quote(word)} is given twice", "keep one");
            }
        }
    }

    private enum Meaning
    {
        Unknown,
        Alive,
        Left,
        Died,
    }

    public static ColumnNames DateNames { get; } = new(Measure.Other, "date_of_death", "death_date", "dod", "died_on");

    public static ColumnNames FlagNames { get; } = new(
        Measure.Other, "died", "dead", "death", "deceased", "event", "death_indicator");

    public static ColumnNames StatusNames { get; } = new(
        Measure.Other, "status", "member_status", "exit_status", "exit_reason", "reason_for_exit");

    /// <summary>The statuses that the caller maps, and that no row so far has had.</summary>
    public string[] Unused => [.. mapped.Keys.Except(met)];

    /// <summary>The column that says so, where either does.</summary>
    public LifeColumn Column => cells.IsBlank(columns.Died) ? columns.Status : columns.Died;

    /// <summary>Whether a status is a usual word for a death.</summary>
    public static bool IsDead(ReadOnlySpan<char> status) => Usual(Words.Key(status)) == Meaning.Died;

    /// <summary>Whether a cell holds a usual word for yes.</summary>
    public static bool IsYes(ReadOnlySpan<char> cell) =>
        Words.Key(cell) is "true" or "t" or "yes" or "y" or "wahr" or "vrai" or "ja" or "oui";

    /// <summary>Null if neither cell says.</summary>
    /// <param name="hasExit">Whether the row says when the spell ends.</param>
    public bool? Read(bool hasExit)
    {
        var (died, status) = (Died(), Status(hasExit));
        if (died is not null && status is not null && died != status)
        {
            var other = InputFile.Quote(columns.Died.Heading);
            return cells.Refuse(columns.Status, $"disagrees with the column {other}", "correct one of them", died);
        }

        var isUnsaid = cells.IsBlank(columns.Died) && cells.IsBlank(columns.Status) && !columns.Death.IsPresent;
        return !isUnsaid ? died ?? status : cells.Reject(
            columns.Died.IsPresent ? columns.Died : columns.Status, "it is empty", "say whether the life died", false);
    }

    private static Meaning Usual(string key) => key switch
    {
        "deceased" or "dead" or "died" or "death" or "decede" or "deces" or "verstorben" or "gestorben" or "tod"
            or "overleden" => Meaning.Died,
        "alive" or "living" or "live" or "survived" or "surviving" or "active" or "inforce" or "inpayment" or "current"
            or "pensioner" or "retired" or "deferred" or "censored" or "other" or "vivant" or "lebend" => Meaning.Alive,
        "withdrawn" or "withdrawal" or "transferred" or "transfer" or "transferout" or "transferredout" or "left"
            or "leaver" or "exited" or "lapsed" or "surrendered" or "commuted" => Meaning.Left,
        _ => Meaning.Unknown,
    };

    private bool? Died() => cells.IsBlank(columns.Died) ? null : cells.Cell(columns.Died) switch
    {
        "1" => true,
        "0" => false,
        var cell when NumberText.Parse(cell) is { IsNumber: true } number => (number.Point, number.Comma) switch
        {
            (0, _) or (double.NaN, 0) => false,
            (1, _) or (double.NaN, 1) => true,
            _ => NotYesOrNo(),
        },
        var cell when IsYes(cell) => true,
        var cell => Words.Key(cell) switch
        {
            "false" or "f" or "no" or "n" or "falsch" or "faux" or "nein" or "non" => false,
            _ => NotYesOrNo(),
        },
    };

    private bool? NotYesOrNo() => cells.Refuse<bool?>(
        columns.Died, "is not 1 or 0", "write 1 for a death and otherwise 0, or name it as status in columns", null);

    private bool? Status(bool hasExit)
    {
        var cell = cells.Cell(columns.Status);
        if (cell.IsEmpty)
        {
            return null;
        }

        if (!bySpelling.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var meaning))
        {
            var key = Core.Name.key(cell.ToString());
            met.Add(key);
            bySpelling[cell.ToString()] = meaning = !mapped.TryGetValue(key, out var status) ? Usual(Words.Key(cell))
                : status == MemberStatus.Died ? Meaning.Died : Meaning.Alive;
        }

        return meaning switch
        {
            Meaning.Unknown when cells.IsBlank(columns.Status) => null,
            Meaning.Unknown => cells.Refuse<bool?>(
                columns.Status,
                "is not a known status",
                $"map it to died or alive, as in statuses = {{ {InputFile.Quote(cell)} = \"alive\" }}",
                null),
            Meaning.Left when !hasExit => cells.Refuse<bool?>(
                columns.Status, "means that the life left, and there is no exit_date", "give the date", null),
            _ => meaning == Meaning.Died,
        };
    }
}
