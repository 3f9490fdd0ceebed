using Longevity.Files;

namespace Longevity;

/// <summary>
/// Turns a file's rows into lives, and gives the reader the faults that need the date, the rates or the core.
/// </summary>
internal sealed class BookLives(BookReader reader, BookOptions options)
{
    private readonly AgeRange covered = options.Ages ?? new(0, Core.Check.FinalAge);

    public IEnumerable<Core.SchemeMember> All(CancellationToken cancellation)
    {
        foreach (var row in reader.Rows(cancellation))
        {
            if (Read(row) is { } life)
            {
                yield return life;
            }
        }
    }

    private static BookColumn ColumnOf(Core.LifeField field) => field switch
    {
        Core.LifeField.Age => BookColumn.Age,
        Core.LifeField.Amount or Core.LifeField.TrancheAmounts => BookColumn.Amount,
        Core.LifeField.Count => BookColumn.Count,
        Core.LifeField.Frequency => BookColumn.Frequency,
        Core.LifeField.Escalation => BookColumn.Escalation,
        Core.LifeField.StartAge => BookColumn.StartAge,
        Core.LifeField.Guarantee => BookColumn.Guarantee,
        Core.LifeField.MortalityMultiplier => BookColumn.MortalityMultiplier,
        Core.LifeField.SpouseFraction => BookColumn.SpouseFraction,
        Core.LifeField.SpouseAge => BookColumn.SpouseAge,
        Core.LifeField.ProportionMarried => BookColumn.ProportionMarried,
        _ => throw new ArgumentOutOfRangeException(nameof(field)),
    };

    private Core.SchemeMember? Read(in BookRow row)
    {
        var age = Age(row, row.Age, BookColumn.Age, row.DateOfBirth, BookColumn.DateOfBirth);
        var spouseAge = !row.HasSpouse ? 0
            : row.SpouseAgeDifference is { } difference ? SpouseAge(row, age + difference)
            : Age(row, row.SpouseAge, BookColumn.SpouseAge, row.SpouseDateOfBirth, BookColumn.SpouseDateOfBirth);
        if (age is null || spouseAge is null)
        {
            return null;
        }

        var spouseSex = row.SpouseSex ?? (row.Sex == Sex.Male ? Sex.Female : Sex.Male);
        var pension = new Pension(age.Value, row.Amount, row.Sex)
        {
            Frequency = row.Frequency,
            Timing = row.InAdvance ? Timing.Advance : Timing.Arrears,
            Escalation = row.Escalation,
            StartAge = row.StartAge,
            Guarantee = row.Guarantee,
            Spouse = row.HasSpouse ? new(row.SpouseFraction, spouseAge.Value, spouseSex) : null,
            MortalityMultiplier = row.MortalityMultiplier,
        };
        if (row.Count > int.MaxValue)
        {
            reader.Reject(row, BookColumn.Count, "it is past the limit of 2,147,483,647", "split the row");
            return null;
        }

        var (amounts, factors) = (row.TrancheAmounts ?? [], row.FactorValues ?? []);
        var plain = new Core.Life(pension.ToCore(), (int)row.Count, row.Group ?? "");
        var life = new Core.SchemeMember(plain, row.Id, amounts, row.ProportionMarried ?? 1, factors);
        if (Core.SchemeMemberModule.check(amounts.Length, factors.Length, life)
            is { IsError: true, ErrorValue: (var field, Core.Problem.InvalidInput fault) })
        {
            reader.Reject(row, ColumnOf(field), fault.cause, fault.cure);
            return null;
        }

        return life;
    }

    /// <summary>Checks an age that comes from the member's and a difference.</summary>
    private double? SpouseAge(in BookRow row, double? age)
    {
        if (age < 0)
        {
            reader.Reject(
                row,
                BookColumn.SpouseAgeDifference,
                FormattableString.Invariant($"a difference of {row.SpouseAgeDifference} makes the spouse's age ")
                    + FormattableString.Invariant($"{age:0.##}, which is below zero"),
                "correct the difference, which is the spouse's age less the member's, or give this row no spouse");
        }

        return age >= 0 ? Age(row, age, BookColumn.SpouseAgeDifference, null, default) : null;
    }

    private double? Age(in BookRow row, double? written, BookColumn ageColumn, DateOnly? birth, BookColumn birthColumn)
    {
        if (birth is not null && options.Date is null)
        {
            throw new InvalidInputException(
                "date", "the book has dates of birth, and no valuation date is given", "give one");
        }

        if (birth > options.Date)
        {
            reader.Reject(row, birthColumn, "the birth is after the valuation date", "correct it");
            return null;
        }

        var age = birth is { } born ? Core.BookModule.ageOn(options.Date!.Value, born) : written!.Value;
        if (covered.Value.Contains((int)age))
        {
            return age;
        }

        reader.Reject(
            row,
            birth is null ? ageColumn : birthColumn,
            FormattableString.Invariant($"no table covers age {(int)age}: the rates are for ages {covered}"),
            "correct it, or widen the ages of the population or the table");
        return null;
    }
}
