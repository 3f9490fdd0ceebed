using System.CommandLine;

namespace Longevity.Cli;

/// <summary>
/// Writes an example to start from. It changes no file that is there, and writes all of its files or none.
/// </summary>
internal sealed class InitCommand : ToolCommand
{
    private readonly Argument<string?> example = new("EXAMPLE")
    {
        Description = "The example to write; price by default.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<bool> list = Cli.Options.Flag("--list", "List the examples, and write nothing.");

    public InitCommand()
        : base("init", "Writes a commented job file, and its data, to start from.")
    {
        Add(example);
        Add(list);
    }

    public override int Run(ParseResult arguments, Terminal terminal)
    {
        var output = new Output(Name);
        if (arguments.GetValue(list))
        {
            if (arguments.GetValue(example) is { } name)
            {
                throw new InvalidInputException(
                    "list", $"this lists every example, so '{name}' would not be used", "give the name or --list");
            }

            output.Table("examples", "Examples", Example.All)
                .Label("name", "Example", each => each.Name)
                .Label("purpose", "What it shows", each => each.Purpose);
        }
        else
        {
            var chosen = Names.Choose(
                "EXAMPLE", arguments.GetValue(example) ?? "price", [.. Example.All.Select(each => (each.Name, each))]);
            output.Summary.Add($"Wrote {Words.List(Write(chosen, terminal.Folder))}. Run it with:");
            output.Summary.Add($"longevity {chosen.Command} {chosen.Name}.toml --report {chosen.Name}.html");
            output.Summary.Add("The job's comments say where its data comes from. For real deaths and exposures, "
                + "register with the Human Mortality Database (mortality.org) and download a country's "
                + "Deaths_1x1.txt and Exposures_1x1.txt. For other examples, see longevity init --list.");
        }

        terminal.Out.Write(TextOutput.Write(output, null));
        return ExitCode.Done;
    }

    /// <summary>Examples share data, so a data file that already has the right content is left as it is.</summary>
    private static string[] Write(Example example, string folder)
    {
        var files = example.Files()
            .Select(file => (file.Name, file.Text, Path: Path.Combine(folder, file.Name)))
            .Where((file, index) => index == 0 || !Holds(file.Path, file.Text))
            .ToArray();
        if (files.FirstOrDefault(file => Path.Exists(file.Path)).Name is { } taken)
        {
            throw new InvalidInputException(
                null, $"'{taken}' already exists, and init never overwrites", "move it, or run init in another folder");
        }

        foreach (var file in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(file.Path))!);
        }

        OutputFile.WriteAll(
            files.Select(file => (new OutputFile("init", file.Name, folder), OutputFile.Utf8.GetBytes(file.Text))),
            lastStep: () => { },
            overwrite: false);
        return Array.ConvertAll(files, file => file.Name);
    }

    /// <summary>Line ends do not count, since git on Windows changes them.</summary>
    private static bool Holds(string path, string text) =>
        File.Exists(path) && File.ReadAllText(path).ReplaceLineEndings("\n") == text;
}
