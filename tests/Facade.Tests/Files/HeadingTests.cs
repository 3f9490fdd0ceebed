using System.Runtime.CompilerServices;

namespace Longevity.Tests.Files;

/// <summary>
/// Which column is meant. In a row's pattern, {0} is the age, {1} the right q, {2} another table's, {3} the survivors
/// of the right one and {4} its central rate.
/// </summary>
public class HeadingTests : Scratch
{
    [Theory]
    [InlineData("age,qx,px,ex,lower,upper,se(qx),remark", "{0},{1},0.9,20,{2},{2},{2},estimate")]
    [InlineData("age,qx,improvement,male factor,copy", "{0},{1},0.015,0.9,{1}")]
    [InlineData("age,male,female,blended", "{0},{1},{2},{2}")]
    [InlineData(",Rates,,Numbers\nage,mx,qx,lx", "{0},{4},{1},{3}")]
    [InlineData("Life table, males, 2020\nage,lx,qx", "{0},{3},{1}")]
    [InlineData("Age,Females,,Males,\n,lx,qx,lx,qx", "{0},9,{2},{3},{1}")]
    [InlineData("Sex,Female,Male\nAge,qx,qx", "{0},{2},{1}")]
    [InlineData("sex,Female,Male\nage,,", "{0},{2},{1}")]
    [InlineData(",Females,,,Males,,\n,qx,Lx,ex,qx,Lx,ex\nAge,rate,no.,years,rate,no.,years", "{0},{2},9,9,{1},9,9")]
    [InlineData(";Frauen;;Männer;\n;Sterbewahrscheinlichkeit [q(x)];;Sterbewahrscheinlichkeit [q(x)];\n"
        + ";Ziffer;Ziffer;Ziffer;Ziffer\n2020/22;;;;", "{0} Jahre;{2};e;{1};e")]
    [InlineData(
        ";Sexe féminin;;Sexe masculin;\nÂge x;Survivants;Quotient de mortalité;Survivants;Quotient de mortalité",
        "{0};9;{2};{3};{1}")]
    [InlineData(";Vrouwen;Mannen\nLeeftijd (op 31 december);Sterftekans;Sterftekans", "{0} jaar;{2};{1}")]
    [InlineData("Age,Number of survivors at age x (lx),Death probability between age x and x+1 (qx),"
        + "Margin of error of the death probability", "{0} years,{3},{1},{2}")]
    [InlineData(",Males,,,Females,,,\n,qx,ex,Tx,qx,ex,Tx,\nAge,rate,years,years,rate,years,years,note",
        "{0},{1},9,9,{2},9,9,a")]
    [InlineData("Exact age,Male,,,Female,,\n,Death probability a,Number of lives,Life expectancy,"
        + "Death probability a,Number of lives,Life expectancy", "{0},{1},{3},9,{2},9,9")]
    [InlineData("Geslacht;Leeftijd;Sterftekans (kans);Levenden (aantal)", "Mannen;{0} jaar;{1};{3}")]
    [InlineData("Age,Males 2012,Females 2012", "{0},{1},{2}")]
    [InlineData("age,qx,,age,weight", "{0},{1},,20-24,3")]
    public void The_one_column_that_can_be_meant_is_read(string header, string row) =>
        Assert.Equal(Q(65), Read(header, row, new() { Sex = Sex.Male }).Rates[5]);

    [Theory]
    [InlineData("ANB,qx(2012),qy(2012),,Age,qx,qy", "{0},{1},{1},,{0},{2},{2}", "B \"qx(2012)\", F \"qx\"")]
    [InlineData("Alter,Tafel 1. Ordnung,qx", "{0},{1},{2}", "B \"Tafel 1. Ordnung\", C \"qx\"")]
    [InlineData("age,crude qx,graduated qx", "{0},{2},{1}", "B \"crude qx\", C \"graduated qx\"")]
    [InlineData("age,qx,male,female", "{0},{2},{1},{2}", "B \"qx\", C \"male\"")]
    [InlineData("age,Loaded,,age,Males,Females", "{0},{1},,{0},{2},{2}", "B \"Loaded\", E \"Males\"")]
    [InlineData("age,lx,,age,qx", "{0},{3},,{0},{2}", "B \"lx\", E \"qx\"")]
    [InlineData(",Base,,Check,\nage,lx,dx,qx,px", "{0},{3},9,{2},0.9", "B \"Base / lx\", D \"Check / qx\"")]
    [InlineData(",Individual,,Group,\nAge,Males,Females,Males,Females", "{0},{1},0,{2},0", "D \"Group / Males\"")]
    [InlineData(",,Females,,,Males,\nage,qx,lx,ex,qx,lx,ex", "{0},{2},9,9,{1},{3},9", "B \"qx\", E \"qx\"")]
    [InlineData("Age,Loaded,,,\n,,,Age,qx", "{0},{1},,{0},{2}", "B \"Loaded\", E")]
    [InlineData("Age,,,Age,qx", "{0},{1},,{0},{2}", "B \"\", E \"qx\"")]
    [InlineData("age,TH00,,age,qx", "{0},{3},,{0},{2}", "B \"TH00\", E \"qx\"")]
    [InlineData("Age,Males,,Females,\n,Loaded,Unloaded,Loaded,Unloaded", "{0},{1},{2},0,0", "C \"Males / Unloaded\"")]
    [InlineData("Age,0,1,2", "{0},{2},{4},{1}", "B \"0\", C \"1\", D \"2\"")]
    public void Columns_that_could_each_be_meant_are_listed(string header, string row, string list) =>
        Assert.Equal("column", Refused(() => Read(header, row, new() { Sex = Sex.Male }), list).Argument);

    [Theory]
    [InlineData("D", null)]
    [InlineData("d", Sex.Male)]
    [InlineData("Smoker", Sex.Male)]
    [InlineData("Males Smoker", null)]
    [InlineData("smoker, male", null)]
    [InlineData("General; Males / Smoker", null)]
    [InlineData("General Smoker", Sex.Male)]
    public void A_column_is_chosen_by_its_heading_its_banner_or_its_letter(string column, Sex? sex)
    {
        var table = Read(
            ",General; Females,,General; Males,\nAge,Smoker,Non-smoker,Smoker,Non-smoker",
            "{0},{2},{2},{1},{2}",
            new() { Column = column, Sex = sex });
        Assert.Equal((Q(65), Sex.Male), (table.Rates[5], table.Sex));
        Assert.StartsWith("column D \"General; Males / Smoker\" in ", table.Source);
        Assert.Empty(table.Warnings);
    }

    [Theory]
    [InlineData("age,C,B", "C")]
    [InlineData("Age,5,6", "5")]
    [InlineData("age,PMA 100%,PMA 80%", "PMA 100%")]
    [InlineData("age,2020,2021", "B")]
    [InlineData("age,qx,2020,2021", "qx")]
    public void A_heading_comes_before_a_letter_and_a_share_is_no_unit(string header, string column) => Assert.Equal(
        Q(65), Read(header, "{0},{1}" + string.Concat(header.Split(',')[2..].Select(_ => ",{2}")),
            new() { Column = column }).Rates[5]);

    [Fact]
    public void A_damaged_first_age_is_never_taken_for_a_heading() =>
        Refused(() => LifeTable.Read(Save(";qx\n6O Jahre;0,01\n61 Jahre;0,02\n62 Jahre;0,03\n")), "no header row");

    [Theory]
    [InlineData("Central death rates")]
    [InlineData("Utopia,\u00A0Death\u00A0rates\u00A0(period\u00A01x1)")]
    public void A_title_may_say_that_the_rates_are_central(string title) =>
        Assert.Equal(Q(65), Read(title + "\nage,male", "{0},{4}", new()).Rates[5], 1e-12);

    [Fact]
    public void Matrices_side_by_side_are_told_apart_by_their_banners()
    {
        const string Row = "{0},{2},{2},{2},{1}";
        var options = new LifeTableOptions { Year = 2021 };
        Assert.Equal(
            Q(65), Read(",Females,,Males,\nAge,2020,2021,2020,2021", Row, options with { Sex = Sex.Male }).Rates[5]);
        Assert.Equal(
            Q(65), Read(",Low,,High,\nAge,2020,2021,2020,2021", Row, options with { Column = "high" }).Rates[5]);
        Refused(() => Read(",Low,,High,\nAge,2020,2021,2020,2021", Row, options), "Low", "High");
    }

    [Theory]
    [InlineData("Age x,Duration 0,Duration 1,Durations 2+", true)]
    [InlineData("x,q[x],q[x-1]+1,qx", true)]
    [InlineData(",Duration,,\nAttained age,1,2,Ultimate", true)]
    [InlineData("Age,Duration,,\n,0,1,2+", true)]
    [InlineData("Iss. Age,1,2,Ult.", false)]
    [InlineData("x,q[x],q[x]+1,qx+2", false)]
    public void Select_rates_with_a_column_for_each_duration_lead_into_the_ultimate(string header, bool attained)
    {
        var step = attained ? 0 : 1;
        var path = Save(Lines(header, (age, q) => $"{age},{q / 2},{Q(age + step) * 0.75},{Q(age + (2 * step))}"));
        Assert.Equal(
            [Q(65) / 2, Q(66) * 0.75, Q(67), Q(68)], LifeTable.Read(path, new() { SelectAge = 65 }).Rates.Take(4));
        var ultimate = LifeTable.Read(path);
        Assert.Equal(Q(65), ultimate.Rates[65 - ultimate.Ages.First]);
    }

    [Fact]
    public void Select_rates_whose_ages_could_be_of_either_kind_are_refused()
    {
        Refused(() => Read("age,select,ultimate", "{0},{2},{1}", new()), "attained ages or ages at selection");
        Assert.Equal(Q(65), Read("age,select,ultimate", "{0},{2},{1}", new() { Column = "ultimate" }).Rates[5]);
    }

    [Fact]
    public void A_scale_is_chosen_as_a_table_is()
    {
        var path = Save(Lines("age,qx,improvement,,age,long-term trend", (age, q) => $"{age},{q},0.02,,{age},0.01"));
        Refused(() => Improvement.Read(path), "C \"improvement\", F \"long-term trend\"");
        Assert.Equal(0.01, Improvement.Read(path, new ImprovementOptions { Column = "F" }).Rate(70, 2030));
        Assert.Equal(Q(65), LifeTable.Read(path).Rates[5]);
    }

    private LifeTable Read(string header, string row, LifeTableOptions options) => LifeTable.Read(
        Save(Lines(header, (age, q) =>
            FormattableStringFactory.Create(row, age, q, q / 3, 1e5 * Survivors(age), -Math.Log(1 - q)))),
        options);
}
