namespace Longevity.Tests;

public class ContractTests
{
    private static readonly Pricer Pricer = new(
        MortalityModel.LeeCarter.Fit(MortalityData.Synthetic(Sex.Male)).Project(),
        DiscountCurve.Flat(0.03),
        new() { Simulation = new(Paths: 512) });

    private static readonly Pension Pension = new(65, 100, Sex.Male) { Spouse = new(0.5, 62) };

    /// <summary>Each kind as it stands, and then with each of its terms changed in turn.</summary>
    private static Contract[] Variants() =>
    [
        new QForward(65, 2030, 1), new QForward(new AgeRange(65, 66), 2030, 1), new QForward(65, 2031, 1),
        new QForward(65, 2030, 2), new QForward(65, 2030, 1, 0.01), new QForward(65, 2030, 1).OnSex(Sex.Male),
        new SForward(65, 9, 1), new SForward(66, 9, 1), new SForward(65, 8, 1), new SForward(65, 9, 2),
        new SForward(65, 9, 1, 0.9), new SForward(65, 9, 1, start: 2020),
        new EForward(65, 2030, 1), new EForward(66, 2030, 1), new EForward(65, 2031, 1), new EForward(65, 2030, 1, 20),
        new KForward(new(65, 69), 2030, 5, 1), new KForward(new(65, 70), 2030, 5, 1),
        new KForward(new(65, 69), 2031, 5, 1), new KForward(new(65, 69), 2030, 4, 1),
        new KForward(new(65, 69), 2030, 5, 2),
        new LongevitySwap(65, 2, 1), new LongevitySwap(65, 2, 2), new LongevitySwap(65, 2, 1, [0.9, 0.8]),
        new LongevitySwap(65, 2, 1, [0.9, 0.7]), new LongevitySwap(65, 2, 1, premium: 0),
        new LongevitySwap(65, 2, 1, frequency: 2),
        new LongevityZero(65, 9, 1), new LongevityZero(65, 9, 2), new LifeAssurance(65, 1), new LifeAssurance(65, 2),
        new SurvivorBond(65, 9, 1), new SurvivorBond(65, 9, 2),
        new SurvivorBond(65, 9, 1, SurvivorIndex.OneMinusCentralRate),
        new LayeredBond(65, 9, 9, 1, 1, 1), new LayeredBond(65, 9, 8, 1, 1, 1), new LayeredBond(65, 9, 9, 2, 1, 1),
        new LayeredBond(65, 9, 9, 1, 2, 1), new LayeredBond(65, 9, 9, 1, 1, 2),
        new LayeredBond(65, 9, 9, 1, 1, 1, [(2, 0.01)]),
        new OptionSpread(new SForward(65, 9, 1), 0.8, 0.9, 1), new OptionSpread(new SForward(66, 9, 1), 0.8, 0.9, 1),
        new OptionSpread(new SForward(65, 9, 1), 0.7, 0.9, 1), new OptionSpread(new SForward(65, 9, 1), 0.8, 1, 1),
        new OptionSpread(new SForward(65, 9, 1), 0.8, 0.9, 2),
        new Annuity(Pension, 9), new Annuity(Pension, start: 2020),
        .. new[]
        {
            Pension, Pension with { Age = 66 }, Pension with { Amount = 1 }, Pension with { Sex = Sex.Female },
            Pension with { Frequency = 2 }, Pension with { Timing = Timing.Advance }, Pension with { Escalation = 0.1 },
            Pension with { StartAge = 70 }, Pension with { Guarantee = 1 }, Pension with { MortalityMultiplier = 2 },
            Pension with { Spouse = null }, Pension with { Spouse = new(0.6, 62) },
            Pension with { Spouse = new(0.5, 63) }, Pension with { Spouse = new(0.5, 62, Sex.Male) },
        }.Select(pension => new Annuity(pension)),
    ];

    [Fact]
    public void Contracts_are_equal_exactly_when_their_terms_are()
    {
        Assert.Equal(Variants(), Variants());
        Assert.Equal(Variants().Length, Variants().Concat(Variants()).Distinct().Count());
    }

    [Fact]
    public void A_settled_contract_equals_only_itself()
    {
        var swap = new LongevitySwap(65, 10, 1);
        var settled = Pricer.Settle(swap);
        Assert.Equal(3, new[] { swap, settled, settled, Pricer.Settle(swap) }.Distinct().Count());
    }

    [Fact]
    public void A_contract_shows_its_terms_and_keeps_them_on_one_sex()
    {
        var forward = Assert.IsType<SForward>(new SForward(age: 65, term: 20, notional: 1e6).OnSex(Sex.Female));
        Assert.Equal(
            (65, 20, 1e6, null, Sex.Female), (forward.Age, forward.Term, forward.Notional, forward.Start, forward.Sex));
        var once = new Queue<double>([0.9, 0.8]);
        Assert.Equal(
            [0.9, 0.8], new LongevitySwap(65, 2, 1, Enumerable.Range(0, 2).Select(_ => once.Dequeue())).FixedLeg);
        Assert.Equal(
            [(2, 0.01), (3, 0.02)], new LayeredBond(65, 9, 9, 1, 1, 1, [(2, 0.01), (3, 0.02)]).StrikeImprovements);
        Assert.Equal((Pension, Sex.Male), (new Annuity(Pension).Pension, new Annuity(Pension).Sex));
    }

    [Fact]
    public void Contracts_made_from_functions_price_as_the_built_in_ones_do()
    {
        var method = PricingMethod.StandardDeviation(0.3);
        var zero = Contract.FromPayments(
            "zero", PayoffKind.Survivors, RateCell.Cohort(65, 2020, 10), [2030], q =>
                [q.Aggregate(5.0, (alive, each) => alive * (1 - each))]);
        var forward = Contract.FromIndex("forward", PayoffKind.Rates, [new(70, 2030)], -1, q => q[0]);
        Assert.Equal(Pricer.Price(new LongevityZero(65, 10, 5), method).Price, Pricer.Price(zero, method).Price, 1e-12);
        Assert.Equal(Pricer.Price(new QForward(70, 2030, 1), method).Price, Pricer.Price(forward, method).Price, 1e-14);
    }

    [Fact]
    public void Methods_made_from_functions_price_and_calibrate()
    {
        var zero = new LongevityZero(65, 20, 1);
        static double Loaded(double sharpe, IReadOnlyList<double> values)
        {
            var mean = values.Average();
            return mean + (sharpe * Math.Sqrt(values.Average(value => Math.Pow(value - mean, 2))));
        }

        var price = Pricer.Price(zero, PricingMethod.StandardDeviation(0.3)).Price;
        Assert.Equal(
            price, Pricer.Price(zero, PricingMethod.FromPrinciple("own", new(-1, 1), Loaded, 0.3)).Price, 1e-12);
        var implied = PricingMethod.FromPrinciple("own", new(-1, 1), Loaded, [new Quote("zero", zero, price)]);
        Assert.Equal(0.3, Pricer.Calibrate(implied)!.Parameters[0], 1e-6);

        var older = PricingMethod.FromRates(
            "older", new(0, 1), (cut, cell, q) => cell.Age > 70 ? (1 - cut) * q : q, 0.1);
        double Ratio(int age) =>
            Pricer.Price(new QForward(age, 2030, 1), older)
                .Price / Pricer.Price(new QForward(age, 2030, 1), PricingMethod.BestEstimate).Price;
        Assert.Equal(1, Ratio(70), 1e-9);
        Assert.Equal(0.9, Ratio(71), 1e-9);
    }
}
