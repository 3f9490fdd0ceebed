namespace Longevity.Core

/// Whose mortality a cell holds. A projection of one population gives its rates for all of them.
[<RequireQualifiedAccess>]
type Population =
    /// The population that an index is published for. The sex is Total where the contract names none.
    | Index of Sex
    /// The lives of a book.
    | Book of Sex

    member internal population.Sex: Sex =
        match population with
        | Index sex
        | Book sex -> sex

/// One population at one age in one calendar year.
[<Struct>]
type Cell =
    {
        /// Whose mortality it is.
        Population: Population
        /// The age at the start of the year.
        Age: int
        /// The calendar year.
        Year: int
    }

/// Makes cells.
[<RequireQualifiedAccess>]
module Cell =
    let private index = Population.Index Total

    /// The index population at an age in a year.
    let at (age: int) (year: int) : Cell = { Population = index; Age = age; Year = year }

    /// The cells of the cohort of that age in its first year, for a term in years.
    let cohort (age: int) (start: int) (term: int) : Cell list = List.init term (fun k -> at (age + k) (start + k))
