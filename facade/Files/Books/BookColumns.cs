namespace Longevity.Files;

/// <summary>The columns of a book, with their usual headings. Member records share some of them.</summary>
internal static class BookColumns
{
    public static ColumnNames Id { get; } = new(
        Measure.Other,
        "id", "member_id", "policy_id", "member_number", "member_no", "policy_number", "policy_no", "life_id",
        "reference", "ref", "member", "policy");

    public static ColumnNames DateOfBirth { get; } = new(
        Measure.Other, "date_of_birth", "dob", "birth_date", "birthday", "born", "member_dob");

    public static ColumnNames Sex { get; } = new(Measure.Other, "sex", "gender", "member_sex");

    public static ColumnNames Amount { get; } = new(
        Measure.Pension,
        "amount", "pension", "annual_pension", "yearly_pension", "annual_amount", "pension_amount", "pension_pa",
        "amount_pa", "annuity", "benefit", "annual_benefit");

    public static ColumnNames Count { get; } = new(Measure.Other, "count", "lives", "number_of_lives");

    public static ColumnNames Group { get; } = new(Measure.Other, "group", "section", "category");

    /// <summary>In the order of <see cref="BookColumn"/>.</summary>
    public static ColumnNames[] All { get; } =
    [
        Id,
        new(Measure.Years, "age", "current_age", "attained_age", "exact_age", "member_age", "age_years"),
        DateOfBirth,
        Sex,
        Amount,
        Count,
        new(Measure.Frequency, "frequency", "payment_frequency", "freq", "payments_per_year"),
        new(Measure.Other, "timing", "payment_timing"),
        new(
            Measure.Increase,
            "escalation", "escalation_rate", "increase", "increase_rate", "pension_increase", "indexation"),
        new(Measure.Years, "start_age", "retirement_age", "pension_age", "nra", "normal_retirement_age"),
        new(
            Measure.Years,
            "guarantee", "guarantee_years", "guarantee_period", "guaranteed_period", "guarantee_months",
            "guarantee_period_years", "guarantee_period_months"),
        new(Measure.Other, "spouse_fraction", "spouse", "spouse_proportion", "spouse_share", "reversion"),
        new(Measure.Years, "spouse_age", "partner_age"),
        new(Measure.Other, "spouse_date_of_birth", "spouse_dob", "spouse_birth_date", "partner_dob"),
        new(Measure.Other, "spouse_sex", "spouse_gender", "partner_sex"),
        Group,
        new(Measure.Other, "mortality_multiplier", "multiplier", "mortality_factor"),
        new(Measure.Other, "proportion_married", "married_proportion", "prop_married"),
        new(Measure.Years, "spouse_age_difference", "spouse_age_diff", "partner_age_difference"),
        new(Measure.Other, "tranche", "tranche_name"),
    ];
}
