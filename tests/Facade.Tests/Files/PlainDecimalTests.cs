using System.Globalization;
using Longevity.Files;

namespace Longevity.Tests.Files;

public class PlainDecimalTests
{
    [Fact]
    public void It_gives_the_same_bits_as_the_runtime()
    {
        var random = new Random(1);
        for (var i = 0; i < 500_000; i++)
        {
            var digits = new string('0', random.Next(4)) + random.NextInt64((long)Math.Pow(10, random.Next(1, 19)));
            var text = digits.Insert(random.Next(digits.Length + 1), ".");
            var expected = double.Parse(text, CultureInfo.InvariantCulture);
            // A number of 16 digits or more before its point can lie exactly between two doubles.
            Assert.True(PlainDecimal.TryRead(text, out var value) ? value == expected : expected > 1e13, text);
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData(".")]
    [InlineData("1.2.3")]
    [InlineData("-1")]
    [InlineData("1e-3")]
    [InlineData("9007199254740993")]
    [InlineData("0.1234567890123456789")]
    [InlineData("0.00000000000000000000001")]
    public void Other_text_and_a_tie_are_left_to_the_runtime(string text) =>
        Assert.False(PlainDecimal.TryRead(text, out _));
}
