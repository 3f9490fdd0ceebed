namespace Longevity.Files;

/// <summary>What the title line of a Human Mortality Database file, or of a sister database's, says.</summary>
/// <param name="Population">The country or region; null if the title is not of that form.</param>
/// <param name="Quantity">What the file holds.</param>
/// <param name="IsCohort">Whether its years are years of birth.</param>
internal sealed record Title(string? Population, Quantity Quantity, bool IsCohort)
{
    public static Title None { get; } = new(null, Quantity.Unnamed, false);

    public static Title Parse(string text)
    {
        // Text that is pasted from a web page has no-break spaces.
        text = string.Concat(text.Select(NumberText.Fold));
        int Find(string phrase) => text.IndexOf(phrase, StringComparison.OrdinalIgnoreCase);
        if (Find("last modified") < 0 && Find("1x1") < 0)
        {
            return None;
        }

        // A population's own name may hold the word: "France, Total Population, Deaths".
        var (at, quantity) =
            Find("life table") is >= 0 and var table ? (table, Quantity.Unnamed)
            : Find("death rate") is >= 0 and var rates ? (rates, Quantity.M)
            : Find("life expectancy") is >= 0 and var other ? (other, Quantity.Other)
            : Find("exposure") >= 0 && Find("deaths") >= 0 ? (-1, Quantity.Unnamed)
            : Find("exposure") is >= 0 and var exposure ? (exposure, Quantity.Exposure)
            : Find("deaths") is >= 0 and var deaths ? (deaths, Quantity.Deaths)
            : (text.LastIndexOf("population", StringComparison.OrdinalIgnoreCase), Quantity.JanuaryPopulation);
        var name = at > 0 ? text[..at].Trim(' ', ',', '#') : "";
        return at < 0 ? None : new(name.Length > 0 ? name : null, quantity, Find("cohort") >= 0);
    }

    /// <summary>Whether a text says that a table's years are years of birth.</summary>
    public static bool NamesBirth(string text) =>
        Words.Key(text) is var key && Array.Exists(
            ["yearofbirth", "yearsofbirth", "birthyear", "denaissance", "geburtsjahr", "geboortejaar",
                "generationtable"],
            phrase => key.Contains(phrase, StringComparison.Ordinal));

    /// <summary>Whether a plain title says that the values below are m, and does not mention q.</summary>
    public static bool NamesCentralRates(string text) =>
        Words.Of(text) is var words && !words.Exists(word => word is "q" or "qx" or "probability" or "probabilities")
        && (words.Contains("mx") || Array.Exists(
            ["centralrate", "centraldeathrate", "centralmortalityrate"],
            phrase => string.Concat(words).Contains(phrase, StringComparison.Ordinal)));

    /// <summary>Whether both titles name a population, and not the same one.</summary>
    public bool Contradicts(Title other) =>
        Population is not null && other.Population is not null && Population != other.Population
        && Key(Population) != Key(other.Population);

    private static string Key(string population)
    {
        var words = Words.Of(population);
        // Some editions put a region's code before its name.
        words = words is [[>= '0' and <= '9', ..], .. var name] ? name : words;
        words.RemoveAll(word => word is "the" or "and" or "total" or "population" or "national");
        return string.Concat(words) switch
        {
            "usa" or "unitedstates" => "unitedstatesofamerica",
            "uk" => "unitedkingdom",
            var key => key,
        };
    }
}
