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
        let table = Projection.bestEstimateOf projection |> Projection.valuedIn work simulation (int now)
        let birthday = YearsOfAge.lastBirthday now 0.0
        let years = YearsOfAge.calendarYears birthday
        // The years from the date, and the calendar years that pass with each year of age, for each figure.
        let runs =
            [| for later, step in [ 0, 0; 0, 1; 20, 0; 20, 1 ] do
                   for year in years ->
                       Array.init (Check.FinalAge - 64) (fun k ->
                           { Population = Population.Book sex; Age = 65 + k; Year = year + later + step * k }) |]
        result {
            do! Simulation.check simulation
            let! curves = Projection.survivals work simulation (Projection.forPensions now now table) runs
            let expectancy (figure: int) : float =
                YearsOfAge.rates birthday (fun year -> Survival.ratesOf curves[figure * years.Length + year - years[0]])
                |> Array.scan (fun alive q -> alive * (1.0 - q)) 1.0
                |> fun alive -> Array.sum alive - 0.5
            return
                { PeriodNow = expectancy 0
                  CohortNow = expectancy 1
                  PeriodAt45 = expectancy 2
                  CohortAt45 = expectancy 3 }
        }
