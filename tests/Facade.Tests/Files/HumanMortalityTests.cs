namespace Longevity.Tests.Files;

/// <summary>Numbers that are not death rates, thin old ages, and the sign of a scale.</summary>
public class HumanMortalityTests : Scratch
{
    [Theory]
    [InlineData("age,male", 1)]
    [InlineData("age,TH00", 100_000)]
    public void Survivors_are_known_by_their_fall_from_a_radix(string header, double radix)
    {
        var table = LifeTable.Read(Save(Lines(header, (age, _) => $"{age},{radix * Survivors(age)}")));
        Assert.Equal(Q(65), table.Rates[5], 1e-12);
        Assert.Contains(table.Warnings, warning => warning.Contains("read as survivors"));
    }

    [Fact]
    public void Survivors_by_year_of_birth_start_at_each_generation_s_first_age()
    {
        var path = Save(Lines(
            ";ANNÉE DE NAISSANCE;\nAge;1950;1951",
            (age, _) => $"{age};{(age < 62 ? 0 : Survivors(age) / Survivors(62))};{Survivors(age)}"));
        var table = LifeTable.Read(path, new() { Year = 1950 });
        Assert.Equal(62, table.Ages.First);
        Assert.Equal(Q(65), table.Rates[3], 1e-12);
        Assert.Contains(table.Warnings, warning => warning.Contains("born in 1950"));
        Refused(() => LifeTable.Read(path), "year of birth in 1950-1951");
        Refused(() => Improvement.Read(path), "year of birth");
    }

    [Fact]
    public void What_cannot_be_mortality_from_all_causes_is_refused()
    {
        void Refuses(Func<int, double, double> value, string cause) =>
            Refused(() => Table(value), "cannot be human mortality", cause);
        Refuses((_, q) => 1 - q, "over 0.5");
        Refuses((age, _) => 0.7 + (0.005 * (age - 60)), "factors");
        Refuses((_, q) => q / 100, "below 0.03");
        Refuses((age, _) => 0.015 * (110 - age) / 50, "below 0.03");
        Refuses((age, _) => 0.3 * Math.Pow(0.97, age - 60), "falls");
        Refused(
            () => LifeTable.Read(Save(SoaTests.SelectXml.Replace("Insured Lives Mortality", "ADB, AD&amp;D"))), "AD&D");
    }

    [Fact]
    public void What_is_far_from_it_gets_a_warning()
    {
        Assert.Contains("times the usual", Assert.Single(Table((_, q) => q / 12).Warnings));
        Assert.Contains("hardly rises", Assert.Single(Table((_, _) => 0.02).Warnings));
        Assert.Contains("from 60 to 69", Assert.Single(Table((age, q) => age < 70 ? 0 : q).Warnings));
        Assert.All([0.4, 1, 2], times => Assert.Empty(Table((_, q) => times * q).Warnings));
    }

    [Theory]
    [InlineData("0")]
    [InlineData(".")]
    [InlineData("12")]
    public void A_table_is_closed_from_where_it_turns_thin(string cell)
    {
        var table = LifeTable.Read(Save(Lines("age,mx", (age, m) => $"{age},{(age == 103 ? cell : (object)m)}")));
        Assert.Equal(new AgeRange(60, 102), table.Ages);
        Assert.Contains("unreliable at age 103", Assert.Single(table.Warnings));
        Assert.Equal(103, table.Rows().First(row => row.Closed).Age);
    }

    [Fact]
    public void Padding_is_cut_but_damage_is_not_taken_for_thin_data()
    {
        Assert.Equal(new AgeRange(60, 80), Table((age, q) => age > 80 ? 0 : q).Ages);
        Refused(() => LifeTable.Read(Save(Lines("age,qx", (age, q) => $"{age},{(age == 85 ? null : q)}"))), "age 85");
        Refused(
            () => LifeTable.Read(
                Save(Lines("age,qx", (age, q) => $"{(age == 95 ? null : age)},{(age == 95 ? null : q)}"))), "age 95");
    }

    [Fact]
    public void A_scale_that_is_nearly_all_negative_needs_its_sign()
    {
        var path = Save(Lines("age,improvement", (age, _) => $"{age},{(age == 60 ? 0.01 : -0.02)}"));
        Improvement Read(ImprovementSign? sign) => Improvement.Read(path, new ImprovementOptions { Sign = sign });
        Assert.Contains("improvement-sign", Assert.Single(Read(null).Warnings));
        Assert.Equal(
            [(0.02, 0), (-0.02, 0)],
            new[] { Read(ImprovementSign.Negative), Read(ImprovementSign.Positive) }
                .Select(scale => (scale.Rate(70, 2030)!.Value, scale.Warnings.Count)));
    }

    private LifeTable Table(Func<int, double, double> value) =>
        LifeTable.Read(Save(Lines("age,qx", (age, q) => $"{age},{value(age, q)}")));
}
