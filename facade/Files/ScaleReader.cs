using Microsoft.FSharp.Core;

namespace Longevity.Files;

/// <summary>Takes an improvement scale from a file of values by age.</summary>
internal static class ScaleReader
{
    public static Improvement Read(string path, ImprovementOptions options)
    {
        var source = SeriesFile.Read(path, new(Request.Scale, options.Sex, options.Sheet) { Column = options.Column });
        var file = source.File;
        var series = source.Find(options.Sex, Request.Scale) ?? throw file.Fault(
            $"it holds {source.Describe()}, not an improvement scale", "give a scale by age, or by age and year");
        if (series.ByBirth)
        {
            throw file.Fault("it is by cohort (year of birth), not by calendar year", "give the period scale");
        }

        const double Largest = Core.ImprovementModule.Largest;
        const string Units = "give yearly improvements as fractions, or put (%) in the heading";
        series.Check(series.Ages, series.Years, -Largest, Largest, Units);
        var ages = series.AgesIn(series.Years.First);
        var scale = file.Accept(series.HasYears
            ? Core.ImprovementModule.byAgeAndYear(
                series.Ages.Value, series.Years.Value, FuncConvert.FromFunc<int, int, double>(series.Needed))
            : Core.ImprovementModule.byAge(ages[0], ages.Select(age => series.Needed(age, Series.NoYear))));
        WarnOfSign(series, options.Sign);
        var turned = Bridge.Choose(options.Sign ?? ImprovementSign.Positive, [false, true]);
        return new(turned ? Core.ImprovementModule.negate(scale) : scale)
        {
            Warnings = file.Warnings.Freeze(),
            Source = series.Source,
        };
    }

    /// <summary>Mortality seldom rises at nearly every age, but some publishers write a fall as negative.</summary>
    private static void WarnOfSign(Series series, ImprovementSign? sign)
    {
        var rates = Enumerable.Range(series.Years.First, series.Years.Value.Count)
            .SelectMany(series.In).Select(each => each.Value).Where(rate => rate != 0).ToList();
        bool NearlyAll(Func<double, bool> holds) => rates.Count(holds) > 0.8 * rates.Count;
        if (sign is null && NearlyAll(double.IsNegative))
        {
            series.File.Warn("Nearly all its rates are negative, and are read as rises in mortality. If a negative "
                + "rate is a fall, as in Australian scales, give improvement-sign as negative; if not, as positive.");
        }
        else if (sign == ImprovementSign.Negative && NearlyAll(double.IsPositive))
        {
            series.File.Warn("Nearly all its rates are positive, so with improvement-sign negative mortality rises.");
        }
    }
}
