namespace Longevity.Core

open System

/// The complete life expectancies at 65, in years, by which pension accounts disclose a basis.
type DisclosedExpectancies =
    {
        /// For a life aged 65 at the date, on the rates of that date.
        PeriodNow: float
        /// For the same life, with future improvements.
        CohortNow: float
        /// For a life aged 45 at the date who reaches 65, on the rates of 20 years later.
        PeriodAt45: float
        /// For the same life, with future improvements.
        CohortAt45: float
    }

/// The figures that a basis is compared by.
[<RequireQualifiedAccess>]
module Disclosure =
    /// The best-estimate q of each year of age from 65, for each of some figures. A figure has the years from a
    /// calendar time until 65, and the calendar years that pass with each year of age.
    let private ratesFrom65
        (work: Work, simulation: Simulation)
        (now: float)
        (sex: Sex)
        (projection: Projection)
        (figures: (int * int)[])
        : Result<float[][], Problem> =
        let table = Projection.bestEstimateOf projection |> Projection.valuedIn work simulation (int now)
        let birthday = YearsOfAge.lastBirthday now 0.0
        let years = YearsOfAge.calendarYears birthday
        let runs =
            [| for later, step in figures do
                   for year in years ->
                       Array.init (Check.FinalAge - 64) (fun k ->
                           { Population = Population.Book sex; Age = 65 + k; Year = year + later + step * k }) |]
        Projection.survivals work simulation (Projection.forPensions now now table) runs
        |> Result.map (fun curves ->
            Array.init figures.Length (fun figure ->
                YearsOfAge.rates birthday (fun year ->
                    Survival.ratesOf curves[figure * years.Length + year - years[0]])))

    /// The complete expectancy, from the q of each year of age.
    let internal expectancy (q: float[]) : float =
        Array.sum (Array.scan (fun alive rate -> alive * (1.0 - rate)) 1.0 q) - 0.5

    /// The best-estimate q of a member who is 65 at a calendar time.
    let internal cohortRates
        (work: Work)
        (simulation: Simulation)
        (now: float)
        (sex: Sex)
        (projection: Projection)
        : Result<float[], Problem> =
        ratesFrom65 (work, simulation) now sex projection [| 0, 1 |] |> Result.map Array.head

    /// The best-estimate expectancies of a book's members of one sex. The date is by default 1 January after the last
    /// data or base year.
    let expectancies
        (work: Work)
        (simulation: Simulation)
        (date: DateOnly option)
        (sex: Sex)
        (projection: Projection)
        : Result<DisclosedExpectancies, Problem> =
        let now = date |> Option.map YearsOfAge.calendarTime |> Option.defaultValue (float (projection.LastYear + 1))
        result {
            do! Simulation.check simulation
            let! q = ratesFrom65 (work, simulation) now sex projection [| 0, 0; 0, 1; 20, 0; 20, 1 |]
            return
                { PeriodNow = expectancy q[0]
                  CohortNow = expectancy q[1]
                  PeriodAt45 = expectancy q[2]
                  CohortAt45 = expectancy q[3] }
        }
