using System.CommandLine;

namespace Longevity.Cli;

/// <summary>Makes options that read their values as the job file does. An absent option has the value null.</summary>
internal static class Options
{
    public static Option<bool> Flag(string name, string help) => new(name) { Description = help };

    public static Option<string?> Text(string name, string placeholder, string help) =>
        new(name) { Description = help, HelpName = placeholder };

    public static Option<double?> Number(string name, string help) =>
        Parsed<double?>(name, "X", help, text => Parse.Number(name, text));

    public static Option<int?> Whole(string name, string help) =>
        Parsed<int?>(name, "N", help, text => Parse.Whole(name, text));

    public static Option<AgeRange?> Ages(string name, string help) =>
        Parsed<AgeRange?>(name, "A-B", help, text => Parse.Ages(name, text));

    public static Option<YearRange?> Years(string name, string help) =>
        Parsed<YearRange?>(name, "A-B", help, text => Parse.Years(name, text));

    /// <summary>One of an enumeration's members. The help lists them after its own words.</summary>
    public static Option<T?> Choice<T>(string name, string help)
        where T : struct, Enum
    {
        var choices = Names.Members(typeof(T));
        return Parsed<T?>(name, "NAME", Listing(help, choices), text => (T)Names.Choose(name, text, choices));
    }

    /// <summary>Values with commas between them.</summary>
    public static Option<IReadOnlyList<T>?> List<T>(
        string name, string placeholder, string help, Func<string, T> item) =>
        Parsed<IReadOnlyList<T>?>(
            name, placeholder, help, text => [.. text.Split(',', StringSplitOptions.TrimEntries).Select(item)]);

    /// <summary>An option with its own reader, which throws <see cref="InvalidInputException"/> to refuse.</summary>
    public static Option<T> Parsed<T>(string name, string placeholder, string help, Func<string, T> read) => new(name)
    {
        Description = help,
        HelpName = placeholder,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            try
            {
                return read(result.Tokens[0].Value);
            }
            catch (InvalidInputException refusal)
            {
                result.AddError(refusal.Message);
                return default;
            }
        },
    };

    private static string Listing(string help, (string Name, object Value)[] choices) =>
        $"{help.TrimEnd('.')}: {Words.List(choices.Select(choice => choice.Name), "or")}.";
}
