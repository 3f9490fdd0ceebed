namespace Longevity.Core

open System

/// The choices behind CMI-style improvements.
[<NoEquality; NoComparison>]
type CmiSettings =
    internal
        {
            LongTermRate: float
            PeriodSmoothing: float
            InitialAddition: float
            /// Ages, each with its years to converge.
            AgePeriodYears: (int * float) list
            CohortYears: (int * float) list
        }

/// CMI-style improvements, and the fitted rates that they go with.
[<NoEquality; NoComparison>]
type CmiFit = internal { Scale: Improvement; FittedTable: LifeTable; FittedYears: IntRange }

/// Improvements that start from a smoothed fit to a population and converge to a long-term rate. This follows the
/// method that the UK's Continuous Mortality Investigation has published (Working Papers 97 and 98). It is not their
/// licensed software, and does not give their figures.
[<RequireQualifiedAccess>]
module CmiStyle =
    /// A long-term rate, as a yearly fall in ln m, with a period smoothing of 7 and no initial addition.
    let settings (longTermRate: float) : CmiSettings =
        { LongTermRate = longTermRate
          PeriodSmoothing = 7.0
          InitialAddition = 0.0
          AgePeriodYears = [ 50, 10.0; 60, 20.0; 80, 20.0; 95, 5.0 ]
          CohortYears = [ 20, 10.0; 50, 40.0; 60, 40.0; 95, 5.0; 105, 5.0; 110, 0.0 ] }

    /// S, from 0 to 10: the period term's second differences are penalised by 10^S. A lower one follows recent years
    /// more.
    let withPeriodSmoothing (smoothing: float) (settings: CmiSettings) : CmiSettings =
        { settings with PeriodSmoothing = smoothing }

    /// An addition to the age-period improvement from which the projection starts.
    let withInitialAddition (addition: float) (settings: CmiSettings) : CmiSettings =
        { settings with InitialAddition = addition }

    /// The years in which the age-period part reaches the long-term rate, at some ages. They are linear in between, and
    /// flat beyond.
    let withAgePeriodConvergence (yearsByAge: (int * float) list) (settings: CmiSettings) : CmiSettings =
        { settings with AgePeriodYears = List.sort yearsByAge }

    /// The years in which the cohort part dies away, by the cohort's age in the last fitted year.
    let withCohortConvergence (yearsByAge: (int * float) list) (settings: CmiSettings) : CmiSettings =
        { settings with CohortYears = List.sort yearsByAge }

    /// The age by which every improvement has fallen to zero.
    [<Literal>]
    let private NoImprovement = 110

    /// The years that are worked out. By then everything has converged, and the last continues.
    [<Literal>]
    let private Horizon = 130

    let private check (settings: CmiSettings) : Result<unit, Problem> =
        let checkPeriods (argument: string) (points: (int * float) list) : Result<unit, Problem> =
            let isUsable = not points.IsEmpty && (List.distinctBy fst points).Length = points.Length
            result {
                do! Check.that isUsable argument "it has no age, or has one twice" "give each age's period once"
                do! points |> Check.all (fst >> Check.age argument)
                return! points |> Check.all (snd >> Check.between argument 0.0 100.0)
            }
        result {
            do! Check.fraction "long-term-rate" -0.05 0.1 settings.LongTermRate
            do! Check.between "period-smoothing" 0.0 10.0 settings.PeriodSmoothing
            do! Check.fraction "initial-addition" -0.05 0.05 settings.InitialAddition
            do! checkPeriods "age-period-convergence" settings.AgePeriodYears
            return! checkPeriods "cohort-convergence" settings.CohortYears
        }

    /// Ages 20-100 and the last 41 years, as far as the data has them.
    let private select (data: Experience) : Result<Experience, Problem> =
        let ages = { First = max 20 data.Ages.First; Last = min 100 data.Ages.Last }
        let years = { data.Years with First = max data.Years.First (data.Years.Last - 40) }
        let used = data.Weights[years.First - data.Years.First ..] |> Array.filter (fun weight -> weight > 0.0)
        result {
            do!
                Check.that
                    (ages.Count >= 25 && ages.Last >= 85)
                    "improvement"
                    $"the population's ages %O{data.Ages} are too few for a CMI-style fit"
                    "give at least 25 of the ages 20-100, up to 85 or more"
            do!
                Check.that
                    (used.Length >= 15)
                    "improvement"
                    $"the population has %d{used.Length} years with weight in %O{years}, too few for a CMI-style fit"
                    "give at least 15, and 41 if you can"
            return! Experience.select ages years data
        }

    /// The line through some points, flat beyond them.
    let private through (points: (int * float) list) (age: int) : float =
        match points |> List.pairwise |> List.tryFind (fun (_, (next, _)) -> age <= next) with
        | Some((first, from), (next, until)) ->
            from + (until - from) * max 0.0 (float (age - first)) / float (next - first)
        | None -> snd (List.last points)

    /// The share of a gap that is left after some of the years in which it closes.
    let private left (years: float) (passed: int) : float =
        if float passed >= years then
            0.0
        else
            1.0 - 3.0 * pown (float passed / years) 2 + 2.0 * pown (float passed / years) 3

    /// ln m at an age in each year from the first fitted one to the horizon.
    let private logRates (settings: CmiSettings) (data: Experience) (terms: ApciTerms) : int -> float[] =
        let youngest, oldest, last = data.Ages.First, data.Ages.Last, data.Years.Count - 1
        let place (age: int) = min age oldest - youngest
        let cohort (age: int) (t: int) = t - place age + data.Ages.Count - 1
        let fitted (age: int) (t: int) : float =
            terms.Alpha[place age]
            + terms.Beta[place age] * (float t - 0.5 * float last)
            + terms.Kappa[t]
            + terms.Gamma[cohort age t]
        let pastOldest, pastEightyFive =
            through [ oldest, 1.0; NoImprovement, 0.0 ], through [ 85, 1.0; NoImprovement, 0.0 ]
        /// By age in the last year: the cohort part of that year's improvement, and the years in which it dies away.
        let cohorts =
            Array.init (Check.FinalAge + 1) (fun age ->
                let fall () = terms.Gamma[cohort age last - 1] - terms.Gamma[cohort age last]
                (if age < youngest then 0.0 else pastOldest age * fall ()), through settings.CohortYears age)
        fun age ->
            let taper, longTerm = pastOldest age, settings.LongTermRate * pastEightyFive age
            let agePeriod = taper * (terms.Kappa[last - 1] - terms.Kappa[last] - terms.Beta[place age])
            let gap, years =
                agePeriod + settings.InitialAddition * pastEightyFive age - longTerm,
                through settings.AgePeriodYears age
            let improvement (ahead: int) : float =
                let ofCohort, cohortYears = if ahead <= age then cohorts[age - ahead] else 0.0, 0.0
                longTerm + gap * left years ahead + ofCohort * left cohortYears ahead
            let now = fitted age last + float (max 0 (age - oldest)) * (fitted oldest last - fitted (oldest - 1) last)
            Array.append
                (Array.init last (fun t -> now + taper * (fitted age t - fitted age last)))
                (Array.scan (fun level ahead -> level - improvement ahead) now [| 1..Horizon |])

    /// Fits ages 20-100 and the last 41 years of the data, with its years' weights, and projects the improvements.
    let fit (settings: CmiSettings) (data: Experience) : Result<CmiFit, Problem> =
        result {
            do! check settings
            let! used = select data
            let! terms = Apci.fit settings.PeriodSmoothing used
            let ages, years = { used.Ages with Last = Check.FinalAge }, used.Years
            let ratesWith (rise: float) : float[][] =
                let own = logRates { settings with LongTermRate = settings.LongTermRate + rise } used terms
                [| ages.First .. ages.Last |] |> Array.map (own >> Array.map (exp >> Rates.qOfM))
            let fall (q: float[][]) (age: int) (year: int) : float =
                let row = q[max ages.First (min age ages.Last) - ages.First]
                let t = max 1 (min (year - years.First) (row.Length - 1))
                1.0 - row[t] / row[t - 1]
            let q = ratesWith 0.0
            let! scale = Improvement.byAgeAndYear ages { First = years.First + 1; Last = years.Last + Horizon } (fall q)
            let! table = LifeTable.create ages.First (q |> Array.map (Array.item (years.Count - 1)))
            return
                { Scale = { scale with WithLongTermRise = Some(ratesWith >> fall) }
                  FittedTable = table
                  FittedYears = years }
        }

    /// The scale 1 - q(x, y) / q(x, y - 1) on the model's own rates, in the fitted years and after.
    let improvement (fit: CmiFit) : Improvement = fit.Scale

    /// The model's own rates in the last fitted year.
    let table (fit: CmiFit) : LifeTable = fit.FittedTable

    /// The years that were fitted.
    let years (fit: CmiFit) : IntRange = fit.FittedYears
