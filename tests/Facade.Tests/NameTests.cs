namespace Longevity.Tests;

public class NameTests
{
    [Theory]
    [InlineData("Retraité", "RETRAITE\u0301")]
    [InlineData("Straße 1", " STRASSE\u00A0 １")]
    [InlineData("Việt", "vie\u0302\u0323t")]
    [InlineData("Йорк", "и\u0306орк")]
    [InlineData("Όρος", "Ο\u0301ΡΟΣ")]
    [InlineData("ガ한", "カ\u3099\u1112\u1161\u11AB")]
    [InlineData("Widow’s pre–97", "widow's pre-\u200B97")]
    public void Names_that_look_the_same_are_one_group(string first, string second)
    {
        Assert.Single(new[] { first, second }.Distinct(NameComparer.Instance));
        Assert.Equal([first], BookOf(first, second).Groups);
    }

    [Theory]
    [InlineData("Retraité", "Retraite")]
    [InlineData("côte", "côté")]
    [InlineData("A 1", "A1")]
    public void Names_that_look_different_stay_apart(string first, string second) =>
        Assert.Equal([first, second], BookOf(first, second).Groups);

    private static Book BookOf(params string[] groups) =>
        new(groups.Select(group => new Life(new Pension(65, 100, Sex.Male), Group: group)));
}
