namespace Longevity.Core

/// A row of a book: one life, or several equal ones.
type Life =
    {
        /// The benefits of each.
        Pension: Pension
        /// How many they are.
        Count: int
        /// The group that they are reported in; empty for none.
        Group: string
    }

/// A row of a book, with what a scheme's file adds to a life.
[<NoEquality; NoComparison>]
type SchemeMember =
    internal
        { AsLife: Life
          MemberId: string
          TrancheAmounts: float[]
          ProportionMarried: float
          FactorValues: string[] }

/// Makes a scheme's members. They are checked when a book is made of them.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module SchemeMember =
    /// A life with no id, tranches or rating factors, whose spouse, if it names one, is certain.
    let ofLife (life: Life) : SchemeMember =
        { AsLife = life
          MemberId = ""
          TrancheAmounts = [||]
          ProportionMarried = 1.0
          FactorValues = [||] }

    /// The id by which the member is found in a later book.
    let withId (id: string) (row: SchemeMember) : SchemeMember = { row with MemberId = id }

    /// The yearly amount in each of the book's tranches, in their order. The pension's own amount is a further slice,
    /// which rises at its escalation; make it 0 if the tranches hold everything.
    let withTranches (amounts: seq<float>) (row: SchemeMember) : SchemeMember =
        { row with TrancheAmounts = Array.ofSeq amounts }

    /// The chance that the pension's spouse exists on the valuation date.
    let withProportionMarried (chance: float) (row: SchemeMember) : SchemeMember =
        { row with ProportionMarried = chance }

    /// The member's value of each of the book's rating factors, in their order, as the member records write it.
    let withFactors (values: seq<string>) (row: SchemeMember) : SchemeMember =
        { row with FactorValues = Array.ofSeq values }

    /// The first figure that is out of range for a book with these numbers of tranches and factors, and why.
    let internal check (tranches: int) (factors: int) (row: SchemeMember) : Result<unit, LifeField * Problem> =
        let inField (field: LifeField) (outcome: Result<unit, Problem>) =
            match outcome with
            | Ok() -> Ok()
            | Error problem -> Error(field, problem)
        let oneEach (argument: string) (given: int) (needed: int) : Result<unit, Problem> =
            if given = needed then
                Ok()
            else
                Error(InvalidInput(argument, $"the life has %d{given}, and the book %d{needed}", "give one for each"))
        let isWrong (amount: float) = not (amount >= 0.0 && amount <= 1e15)
        result {
            do! Pension.checkFields row.AsLife.Pension
            do! Check.positive "count" (float row.AsLife.Count) |> inField LifeField.Count
            do!
                Check.fraction "proportion-married" 0.0 1.0 row.ProportionMarried
                |> inField LifeField.ProportionMarried
            do! oneEach "factors" row.FactorValues.Length factors |> inField LifeField.FactorValues
            do! oneEach "tranches" row.TrancheAmounts.Length tranches |> inField LifeField.TrancheAmounts
            return!
                Check.between "amount" 0.0 1e15 (defaultArg (Array.tryFind isWrong row.TrancheAmounts) 0.0)
                |> inField LifeField.TrancheAmounts
        }
