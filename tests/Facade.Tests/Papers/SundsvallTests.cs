namespace Longevity.Tests.Papers;

/// <summary>The lives aged 60 and over in Sundsvall in 1860-1880, as Broström's R package eha fits them.</summary>
public class SundsvallTests
{
    [SkippableFact]
    public Task The_Gompertz_fit_is_that_of_eha()
    {
        RatingFactor[] factors =
            [new("sex") { Reference = "male" }, new("civ") { Reference = "unmarried" }, new("region")];
        var columns = new Dictionary<string, string> { ["entry_age"] = "enter", ["exit_age"] = "exit" };
        var fit = MemberRecords.Read(
            Repository.RealData("other/oldmort.csv"),
            new() { Factors = factors },
            new() { Columns = columns, AgesOnly = true }).Fit(null);
        RatingTerm Term(string level) => fit.Terms.Single(term => term.Level == level);

        var figures = new Figures("Proportional hazards on Gompertz's law, by sex, civil status and region");
        figures.Same("Log-likelihood", "-7,268", fit.LogLikelihood);
        figures.Same("Coefficient of women", "-0.239", Term("female").Coefficient!.Value);
        figures.Same("Its standard error", "0.047", Term("female").StandardError!.Value);
        figures.Same("Coefficient of the married", "-0.416", Term("married").Coefficient!.Value);
        return figures.Verify("sundsvall");
    }
}
