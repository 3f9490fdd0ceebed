using System.Net;
using System.Text;

namespace Longevity.Jobs;

/// <summary>One web page that holds all that it needs, and is forbidden to use the network.</summary>
internal static class ReportOutput
{
    /// <summary>A longer table is for a workbook, not for a page that will be printed.</summary>
    private const int MostRows = 600;

    /// <summary>Beside its labels. A wider table would be cut off on paper, so it is split.</summary>
    private const int MostColumns = 8;

    public static string Write(Output output, CancellationToken cancellation)
    {
        var charts = output.AllCharts(cancellation);
        var page = new StringBuilder($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data: blob:;
              style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            <link rel="icon" href="data:,">
            <title>{Text(output.Title)}</title>
            <style>{Resources.Read("report.css")}</style>
            </head>
            <body>

            """);
        var tables = output.Tables.Where(table => table is { Shown: <= Shown.InReport, RowCount: > 0 }).ToArray();
        page.Append(Opening(
            output,
            [.. tables.Where(table => table.IsOnOpeningPage)],
            [.. charts.Where(chart => chart.OnOpeningPage)]));
        tables = [.. tables.Where(table => !table.IsOnOpeningPage)];
        page.AppendJoin("", tables.Take(1).Where(IsShort).Select(TableHtml));
        page.AppendJoin("", charts.Where(chart => !chart.OnOpeningPage).GroupBy(chart => chart.Section)
            .Select(section => $"<h2>{Text(section.Key)}</h2>\n{Figures(section, output.Currency)}"));
        page.AppendJoin("", tables.Where((table, index) => index > 0 || !IsShort(table)).Select(TableHtml));
        page.Append(output.Notes.Count == 0 ? "" : $"<h2>Notes</h2>\n{Each("p", output.Notes)}");
        page.Append(Facts("Assumptions", output.Assumptions));
        string[] warnings = [.. output.Failures, .. output.Warnings];
        page.Append("<h2 id=\"warnings\">Warnings</h2>\n");
        page.Append(warnings.Length == 0 ? "<p>There are none.</p>\n" : $"<ul>{Each("li", warnings)}</ul>\n");
        page.Append(Facts("Inputs and version", Provenance.Of(output)));
        if (charts.Length > 0)
        {
            string[] scripts = ["plotly.js", "report.labels.js", "report.js"];
            page.AppendJoin("", scripts.Select(name => $"<script>{Resources.Read(name)}</script>\n"));
        }

        return page.Append("</body>\n</html>\n").ToString();
    }

    /// <summary>The title and summary. With tables or charts of their own, they make a page by themselves.</summary>
    private static string Opening(Output output, Table[] tables, Chart[] charts)
    {
        var summary = $"<h1>{Text(output.Title)}</h1>\n"
            + $"<section class=\"summary\">{Each("p", output.Opening)}{Alert(output)}</section>\n";
        return tables.Length + charts.Length == 0
            ? summary
            : $"<section class=\"opening\">\n{summary}{string.Concat(tables.Select(TableHtml))}"
                + $"{Figures(charts, output.Currency)}</section>\n";
    }

    /// <summary>A short main table leads the page. A long one would push the charts out of sight.</summary>
    private static bool IsShort(Table table) => table.RowCount <= 24;

    private static string Alert(Output output)
    {
        var count = output.Warnings.Count + output.Failures.Count;
        return count == 0
            ? ""
            : $"<p class=\"alert\">This run has <a href=\"#warnings\">{Words.Count(count, "warning")}</a>.</p>";
    }

    private static string Figures(IEnumerable<Chart> charts, string? currency) =>
        $"<div class=\"charts\">{string.Concat(charts.Select(chart => Figure(chart, currency)))}</div>\n";

    private static string Figure(Chart chart, string? currency) => $"""
        <figure{(chart.Wide ? " class=\"wide\"" : "")}>
        <h3>{Text(chart.Title)}</h3>
        <div class="chart" role="img" aria-label="{Text(chart.Title)}"></div>
        <script type="application/json">{JsonOutput.Text(PlotlyFigure.Of(chart, currency))}</script>
        {(chart.Caption is null ? "" : $"<figcaption>{Text(chart.Caption)}</figcaption>")}
        </figure>

        """;

    private static string TableHtml(Table table)
    {
        var (columns, footnotes) = Footnotes.Of(table, Shown.InReport);
        var labels = columns.TakeWhile(column => column.Kind == ColumnKind.Label).ToArray();
        var cut = $"These are the first {MostRows} of {table.RowCount:N0} rows. --output FILE.xlsx gives them all.";
        var under = footnotes.Append(table.Caption).Append(table.RowCount > MostRows ? cut : null).OfType<string>();
        return $"<h2>{Text(table.Title)}</h2>\n"
            + string.Concat(Split(columns[labels.Length..]).Select(some => Panel(table, [.. labels, .. some])))
            + $"<div class=\"footnotes\">{Each("p", under)}</div>\n";
    }

    /// <summary>The columns in parts of about equal size, with no interval divided between two.</summary>
    private static List<List<Column>> Split(Column[] columns)
    {
        var count = Math.Max(1, (columns.Length + MostColumns - 1) / MostColumns);
        var even = (columns.Length + count - 1) / count;
        List<List<Column>> parts = [[]];
        foreach (var group in ColumnGroups.Of(columns))
        {
            if (parts[^1].Count >= even || parts[^1].Count + group.Count > MostColumns)
            {
                parts.Add([]);
            }

            parts[^1].AddRange(group);
        }

        return parts;
    }

    private static string Panel(Table table, Column[] columns)
    {
        string Row(string tag, Func<Column, string> cell) => "<tr>" + string.Concat(columns.Select(column =>
            $"<{tag}{(column.Format is null ? "" : " class=\"number\"")}>{Text(cell(column))}</{tag}>")) + "</tr>\n";

        var rows = Enumerable.Range(0, Math.Min(table.RowCount, MostRows))
            .Select(row => Row("td", column => column.Show(row)));
        return $"""
            <div class="table{(IsShort(table) ? " short" : "")}"><table>
            <thead>{Row("th", column => column.Title)}</thead>
            <tbody>{string.Concat(rows)}</tbody></table></div>

            """;
    }

    private static string Facts(string heading, IEnumerable<(string Subject, string Statement)> facts)
    {
        var items = string.Concat(
            facts.Select(fact => $"<dt>{Text(fact.Subject)}</dt><dd>{Text(fact.Statement)}</dd>\n"));
        return items.Length == 0 ? "" : $"<h2>{heading}</h2>\n<dl>{items}</dl>\n";
    }

    private static string Each(string tag, IEnumerable<string> texts) =>
        string.Concat(texts.Select(text => $"<{tag}>{Text(text)}</{tag}>\n"));

    private static string Text(string text) => WebUtility.HtmlEncode(Words.Visible(text));
}
