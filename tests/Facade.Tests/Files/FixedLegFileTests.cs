namespace Longevity.Tests.Files;

public class FixedLegFileTests : Scratch
{
    private static readonly (DateOnly, double)[] Payments = [(new(2027, 1, 31), 1250.5), (new(2027, 3, 1), 0)];

    [Theory]
    [InlineData("date,amount\n2027-01-31,1250.5\n2027-03-01,0\n")]
    [InlineData("Synthetic leg\n\nMonthly;Payment date;Fixed leg (€)\nx;31.01.2027;1.250,50\nx;01.03.2027;0\n")]
    [InlineData("Date,Amount (£000)\n31/01/2027,1.2505\n01/03/2027,0\nTotal,1.2505\nAs agreed with the provider\n")]
    [InlineData("date,amount\n,thousands\n1/31/2027,1.2505\n3/1/2027,0\n")]
    public void A_leg_is_read_however_it_is_saved(string text) =>
        Assert.Equal(Payments, FixedLeg.Read(Save(text)).Payments);

    [Fact]
    public void A_monthly_heading_does_not_scale_the_payments()
    {
        object[][] rows =
            [["Due", "Monthly amount"], [new DateTime(2027, 1, 31), 1250.5], [new DateTime(2027, 3, 1), 0.0]];
        var columns = new Dictionary<string, string> { ["date"] = "Due", ["amount"] = "Monthly amount" };
        var leg = FixedLeg.Read(Save(Workbook(("Leg", rows))), new() { Columns = columns });
        Assert.Equal(Payments, leg.Payments);
        Assert.StartsWith("the payments of sheet \"Leg\"", leg.Source);
    }

    [Fact]
    public void The_order_of_day_and_month_is_never_guessed()
    {
        var path = Save("date,amount\n01/02/2027,1\n01/03/2027,1\n");
        Refused(() => FixedLeg.Read(path), "line 2", "either way round", "date-order");
        Assert.Equal(
            new(2027, 3, 1), FixedLeg.Read(path, new() { DateOrder = DateOrder.DayFirst }).Payments[1].Date);
    }

    [Fact]
    public void Every_bad_row_is_refused_with_its_line_cause_and_cure() => Refused(
        () => FixedLeg.Read(Save("""
            date,amount
            2028-01-01,1
            2027-01-01,1
            2027-01-01,1
            2029-01-01,-5
            2030-01-01,lots
            2031-01-01,
            ,7
            31 February 2032,
            """)),
        "7 rows are bad",
        "line 3, column \"date\": \"2027-01-01\" is out of order, since line 2 has the later date 2028-01-01; correct",
        "line 4, column \"date\": \"2027-01-01\" repeats the date of line 3; add up",
        "line 5, column \"amount\": \"-5\" is negative",
        "line 6, column \"amount\": \"lots\" is not a number",
        "line 7, column \"amount\": it has no value",
        "line 8, column \"date\"",
        "line 9, column \"date\"");

    [Fact]
    public void A_file_with_no_payments_or_two_amounts_is_refused()
    {
        Refused(() => FixedLeg.Read(Save("date,amount\n")), "no payments");
        Refused(() => FixedLeg.Read(Save("date,fixed,payment\n2027-01-01,1,2\n")), "could each be the amount");
    }
}
