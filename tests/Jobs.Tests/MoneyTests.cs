namespace Longevity.Jobs.Tests;

public sealed class MoneyTests
{
    [Theory]
    [InlineData(937_538_005, "£", "£938m")]
    [InlineData(937_538_005, null, "938m")]
    [InlineData(-3_424_208, "£", "-£3.42m")]
    [InlineData(3_400_400, "CHF", "CHF 3.4m")]
    [InlineData(19_437, "US$", "US$19.4k")]
    [InlineData(999_700, "€", "€1m")]
    [InlineData(1_234_567_890, "kr.", "kr. 1.23bn")]
    [InlineData(9_999.7, "£", "£10k")]
    [InlineData(9_997, "£", "£9,997")]
    [InlineData(11.2, "£", "£11.20")]
    [InlineData(5, "£", "£5")]
    [InlineData(0.012345, null, "0.0123")]
    [InlineData(-1e-9, "£", "£0")]
    [InlineData(2.5e18, "£", "£2.5E+18")]
    public void A_sum_is_given_to_three_or_four_figures(double amount, string? currency, string expected) =>
        Assert.Equal(expected, Invariant.Run(() => Money.Show(amount, currency)));

    [Theory]
    [InlineData(937_538_005, "£937.5m")]
    [InlineData(123.456, "£123.46")]
    [InlineData(0.81234, "£0.8123")]
    public void A_fourth_figure_can_be_asked_for(double amount, string expected) =>
        Assert.Equal(expected, Invariant.Run(() => new Output("risk") { Currency = "£" }.Money(amount, 4)));
}
