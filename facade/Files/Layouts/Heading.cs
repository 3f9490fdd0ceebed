namespace Longevity.Files;

/// <summary>What a column holds.</summary>
internal enum Quantity
{
    /// <summary>Nothing that a reader knows.</summary>
    Other,

    /// <summary>
    /// A figure that stands beside the rates of a life table, such as an expectancy or a margin of error.
    /// </summary>
    Derived,
    Age,
    Year,
    Cohort,
    Sex,

    /// <summary>Values that the file does not name, as under the heading "Male".</summary>
    Unnamed,
    Deaths,
    Exposure,
    InitialExposure,

    /// <summary>Lives at mid-year.</summary>
    Population,
    JanuaryPopulation,

    /// <summary>A "rate", which is q in a life table, m in experience, and the improvement in a scale.</summary>
    Rate,
    Q,
    M,
    Survivors,
    Improvement,
}

/// <summary>What one cell of a column's headings says.</summary>
/// <param name="Quantity">What the column holds.</param>
/// <param name="Sex">Whose values they are, if it says.</param>
/// <param name="Places">Its unit, as in <see cref="Words.TakeUnit"/>.</param>
/// <param name="IsExact">False if it has other words too, as "expected deaths" and "qx (2012)" do.</param>
internal sealed record Heading(Quantity Quantity, Sex? Sex, int Places, bool IsExact = true)
{
    public static Heading Blank { get; } = new(Quantity.Other, null, 0, IsExact: false);

    /// <summary>Whether every word is known, and they name values.</summary>
    public bool HoldsValues => IsExact && Quantity >= Quantity.Unnamed;

    public bool IsKey => Quantity is >= Quantity.Age and <= Quantity.Sex;

    /// <summary>Reads a row of headings, some of which mean one thing beside another.</summary>
    public static Heading[] Parse(string[] row)
    {
        var words = Array.ConvertAll(row, cell => cell.Length == 0 ? [] : Words.Of(cell));
        var keys = Array.ConvertAll(words, each => string.Concat(each));
        // Beside f, m is male. Beside qy or ly, as continental tables have it, x is male and y female.
        var letters = keys.Contains("f") || keys.Contains("w");
        var continental = Array.Exists(words, each => each.Contains("qy") || each.Contains("ly"));
        var (survivors, lowerCase) = (keys.Contains("lx"), row.Contains("lx"));
        var headings = new Heading[row.Length];
        for (var i = 0; i < row.Length; i++)
        {
            headings[i] = keys[i] switch
            {
                "" => Blank,
                "m" when letters => new(Quantity.Unnamed, Longevity.Sex.Male, 0),
                // In a life table these are not observed deaths and exposures.
                "dx" or "ex" when survivors => new(Quantity.Derived, null, 0),
                "lx" when row[i] == "Lx" && lowerCase => new(Quantity.Derived, null, 0),
                _ => Parse(row[i]),
            };
            if (continental && headings[i].Sex is null && words[i].Find(IsContinental) is [_, var letter])
            {
                headings[i] = headings[i] with { Sex = letter == 'x' ? Longevity.Sex.Male : Longevity.Sex.Female };
            }
        }

        return headings;
    }

    public static Heading Parse(string text)
    {
        var words = Words.Of(text);
        var places = Words.TakeUnit(words);
        if (KeyOf(words) is { } key)
        {
            return key;
        }

        // A lone m is the central rate, and the t of q(x, t) is no total.
        var at = words is ["m"] or ["m", "x"] or [_, _, .., "m", "x"] or [not ("q" or "l" or "d" or "e"), "m", "x"]
            ? -1
            : words.FindLastIndex(word => word != "t" && Words.SexOf(word) is not null);
        var rest = words.Where((word, i) => i != at && !IsFiller(word));
        var quantity = words.Count > 0 ? ValueOrSymbol(string.Concat(rest)) : Quantity.Other;
        var heading = quantity != Quantity.Other
            ? new Heading(quantity, at < 0 ? null : Words.SexOf(words[at]), places)
            : new(Hint(text, words), Words.SexIn(text), places, IsExact: false);
        return heading.Quantity == Quantity.Survivors ? heading with { Places = 0 } : heading;
    }

    /// <summary>Whether a cell heads ages. Every cell above a header is asked this, so it looks no further.</summary>
    public static bool IsAge(string text)
    {
        var words = Words.Of(text);
        Words.TakeUnit(words);
        return KeyOf(words)?.Quantity == Quantity.Age;
    }

    /// <summary>Whether a cell says only what its numbers are counted in.</summary>
    public static bool IsUnit(string text)
    {
        var words = Words.Of(text);
        return Words.TakeUnit(words) + words.Count > 0 && words is [] or
        [
            "no" or "number" or "rate" or "years" or "ziffer" or "anzahl" or "jahre" or "nombre" or "taux" or "annees"
                or "aantal" or "jaren"
        ];
    }

    private static bool IsContinental(string word) => word is "qx" or "qy" or "lx" or "ly";

    private static bool IsFiller(string word) =>
        word is "of" or "to" or "the" or "at" or "no" or "number" or "sexes" or "annual" or "observed" or "actual"
            or "crude" or "de" or "sexe";

    private static Heading? KeyOf(List<string> words) => string.Concat(words) switch
    {
        "age" or "ages" or "x" or "agex" or "ageyears" or "ageinyears" or "attainedage" or "exactage" or "agegroup"
            or "agelastbirthday" or "agenearestbirthday" or "alter" or "edad" or "leeftijd" =>
                new(Quantity.Age, null, 0),
        "year" or "years" or "yr" or "calendaryear" or "period" or "time" or "timeperiod" or "jahr" or "annee"
            or "jaar" or "perioden" => new(Quantity.Year, null, 0),
        "cohort" or "birthyear" or "yearofbirth" or "anneedenaissance" or "geburtsjahr" or "geburtsjahrgang"
            or "geboortejaar" or "generation" => new(Quantity.Cohort, null, 0),
        "sex" or "gender" or "geschlecht" or "sexe" or "geslacht" => new(Quantity.Sex, null, 0),
        _ when words.Exists(NamesAge) && words.TrueForAll(word => NamesAge(word) || QualifiesAge(word)) =>
            new(Quantity.Age, null, 0, IsExact: false),
        _ => null,
    };

    private static bool NamesAge(string word) =>
        word is "age" or "ages" or "anb" or "alb" or "alter" or "altersjahr" or "lebensalter" or "leeftijd";

    private static bool QualifiesAge(string word) =>
        word is "x" or "y" or "in" or "at" or "year" or "years" or "exact" or "attained" or "att" or "last" or "nearest"
            or "next" or "birthday" or "issue" or "iss" or "entry" or "selection" or "single" or "five" or "ten"
            or "groups" or "completed" or "vollendetes" or "jahren" or "revolu" or "en" or "annees" or "jaren" or "op"
            or "31" or "december";

    /// <summary>A name may be followed by its symbol, as in "Sterbewahrscheinlichkeit [q(x)]".</summary>
    private static Quantity ValueOrSymbol(string key) =>
        key is [_, _, _, .., 'q' or 'm' or 'l', 'x'] && (ValueOf(key[..^2]), ValueOf(key[^2..])) is var (name, symbol)
            && (name == symbol || (name is Quantity.Rate or Quantity.M && symbol != Quantity.Survivors))
            ? symbol
            : ValueOf(key);

    /// <summary>What a heading with unknown words seems to hold. Its values must bear that out.</summary>
    private static Quantity Hint(string text, List<string> words)
    {
        bool Has(params string[] any) => words.Exists(any.Contains);
        bool Symbol(string letter) =>
            Has(letter + "x", letter + "y") || words.Zip(words.Skip(1)).Contains((letter, "x"));
        return words is ["lower" or "upper"] || Has(
                "ci", "confidence", "bound", "limit", "se", "sd", "error", "variance", "deviation", "ratio", "ln",
                "log",
                "logit", "mu", "μ", "μx", "force", "hazard", "weight", "residual", "difference", "cumulative",
                "expectancy", "esperance", "lebenserwartung", "levensverwachting")
            ? Quantity.Derived
            : Symbol("q") || Has("q", "sterbewahrscheinlichkeit", "sterftekans", "quotient")
                || (Has("probability") && Has("dying", "death")) ? Quantity.Q
            : Has("mx") || text.Contains("m(x)", StringComparison.Ordinal) ? Quantity.M
            : Has("survivors", "survivants", "levenden")
                || (Symbol("l") && !text.Contains("L(", StringComparison.Ordinal)
                && !text.Contains("Lx", StringComparison.Ordinal)) ? Quantity.Survivors
            : Has("improvement", "improvements", "trend") ? Quantity.Improvement
            : "acdelpt".Any(letter => Symbol($"{letter}")) ? Quantity.Derived
            : Quantity.Other;
    }

    private static Quantity ValueOf(string key) => key switch
    {
        "" or "value" or "values" or "obsvalue" => Quantity.Unnamed,
        "deaths" or "death" or "d" or "dx" or "dxt" or "deathcount" or "deathcounts" or "sterbefaelle" or "deces"
            or "overledenen" => Quantity.Deaths,
        "exposure" or "exposures" or "e" or "ex" or "ext" or "expo" or "etr" or "exposurerisk" or "exposedrisk"
            or "centralexposure" or "centralexposures" or "centralexposedrisk" or "personyears" or "exposureyears"
            or "exposurepersonyears" or "lifeyears" => Quantity.Exposure,
        "initialexposure" or "initialexposures" or "initialexposedrisk" => Quantity.InitialExposure,
        "population" or "pop" or "midyearpopulation" => Quantity.Population,
        "population1january" or "populationon1january" or "1januarypopulation" or "januarypopulation"
            or "populationjanuary1" or "population1jan" => Quantity.JanuaryPopulation,
        "rate" or "rates" or "mortality" or "mortalityrate" or "mortalityrates" or "ratemortality" => Quantity.Rate,
        "q" or "qx" or "qxt" or "nqx" or "probability" or "deathprobability" or "probabilitydeath" or "probabilitydying"
            or "qy" or "sterbewahrscheinlichkeit" or "quotientmortalite" or "sterftekans" => Quantity.Q,
        "m" or "mx" or "mxt" or "nmx" or "deathrate" or "deathrates" or "centralrate" or "centraldeathrate"
            or "centralmortalityrate" or "centralratemortality" => Quantity.M,
        "l" or "lx" or "survivors" or "ly" or "surviving" or "lives" or "alive" or "ueberlebende" or "survivants"
            or "levenden" or "overlevenden" => Quantity.Survivors,
        "improvement" or "improvements" or "improvementrate" or "improvementrates" or "mortalityimprovement"
            or "scale" => Quantity.Improvement,
        _ => Quantity.Other,
    };
}
