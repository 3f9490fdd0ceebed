namespace Longevity.Core

/// Finds the faults that put every figure of a projection in doubt. It reads only the projection's own rates and
/// data, so it applies to every kind of projection.
[<RequireQualifiedAccess>]
module Plausibility =
    /// With fewer deaths a year, chance moves a death rate by more than a national population's trend does.
    [<Literal>]
    let private FewDeaths = 2000.0

    /// A national population's death rate has a yearly standard deviation of 2% to 3%.
    [<Literal>]
    let private MostVolatility = 0.05

    /// Too few live past this age to move an expectancy.
    [<Literal>]
    let private OldestAge = 110

    /// One population of a projection. `Whose` names it in a message, and is empty if there is no other.
    [<NoEquality; NoComparison>]
    type private Subject = { Projection: Projection; Population: Population; Whose: string }

    let private subjects (projection: Projection) : Subject list =
        let named (population: Population, one: Projection) : Subject =
            let lives (sex: Sex) =
                if sex = Male then "males"
                elif sex = Female then "females"
                else "lives"
            let whose =
                match population with
                | Population.Index Total -> ""
                | Population.Index sex -> $" for %s{lives sex}"
                | Population.Book sex -> $" for the book's %s{lives sex}"
            { Projection = one; Population = population; Whose = whose }
        match projection.Members with
        | [] when projection.BySex -> [ Population.Index Male, projection; Population.Index Female, projection ]
        | [] -> [ Population.Index Total, projection ]
        | members -> members
        |> List.map named

    /// The twenty ages from 65, or from the nearest age that the projection has, up to its last fitted one.
    let private pensionAges (subject: Subject) : IntRange =
        let ages =
            match subject.Projection.Gaussian with
            | Some(gaussian, _) -> gaussian.Predictor.FittedAges
            | None -> subject.Projection.Covered subject.Population
        let first = max ages.First (min 65 (ages.Last - 4))
        { First = first; Last = min ages.Last (first + 19) }

    let private cell (subject: Subject) (age: int) (year: int) : Cell =
        { Population = subject.Population; Age = age; Year = year }

    let private inYear (subject: Subject) (ages: IntRange) (year: int) : Cell[] =
        Array.init ages.Count (fun k -> cell subject (ages.First + k) year)

    /// The complete expectancy on the rates of consecutive ages.
    let private expectancy (rates: float[]) : float =
        0.5 + Array.foldBack (fun q later -> (1.0 - q) * (1.0 + later)) rates 0.0

    /// The logarithm of the summed death rates, leaving out any age that nobody survives.
    let private level (rates: float[]) : float =
        log (rates |> Array.sumBy (fun q -> if q < 1.0 then Rates.mOfQ q else 0.0))

    /// The average yearly fall in that level over the window, in the observed rates.
    let private pastImprovement (subject: Subject) (window: IntRange) : float option =
        let observed (year: int) : float option =
            let cells = inYear subject (pensionAges subject) year
            let rates = cells |> Array.choose (subject.Projection.Observed >> Option.bind Result.toOption)
            if rates.Length = cells.Length then Some(level rates) else None
        Option.map2
            (fun first last -> (first - last) / float (window.Count - 1))
            (observed window.First)
            (observed window.Last)
        |> Option.filter System.Double.IsFinite

    /// A cohort expectancy exceeds the period's by the worth of the projected improvements. That gain is compared
    /// with zero, and with the gain if the window's improvement went on.
    let private trend (window: IntRange option) (subject: Subject) : string list =
        let age, year = (pensionAges subject).First, subject.Projection.Origin + 1
        let count = max 1 (OldestAge - age + 1)
        let period = inYear subject { First = age; Last = age + count - 1 } year
        let cohort = Array.init count (fun k -> cell subject (age + k) (year + k))
        let judge (rates: float[]) : string list =
            let now, projected = expectancy rates[.. count - 1], expectancy rates[count..]
            let says (fault: string) : string =
                $"The %s{subject.Projection.Model} projection has mortality%s{subject.Whose} %s{fault}: at age %d{age} \
                  in %d{year}, its cohort life expectancy is %.1f{projected} and its period one is %.1f{now}."
            let cure = "Compare it with another projection before you rely on it."
            let against (years: IntRange) (fall: float) : string list =
                let improved (k: int) (q: float) = if q < 1.0 then 1.0 - (1.0 - q) ** exp (-fall * float k) else 1.0
                let usual = expectancy (Array.mapi improved rates[.. count - 1])
                let past = $"At the improvement of %O{years}, the cohort figure would be %.1f{usual}. %s{cure}"
                [ if usual - now > 0.5 && projected - now < 0.2 * (usual - now) then
                      says "almost ceasing to improve" + " " + past
                  elif projected - max usual now > 2.5 then
                      says "improving far faster than in the past" + " " + past ]
            if projected - now < -0.1 then
                [ says "getting worse" + " " + cure ]
            else
                window
                |> Option.bind (fun years -> pastImprovement subject years |> Option.map (against years))
                |> Option.defaultValue []
        subject.Projection.Modelled(Array.append period cohort)
        |> Result.map (_.Central.Value >> judge)
        |> Result.defaultValue []

    let private mistakenForTrend: string =
        "The projection takes such movements for changes in the trend, so its best estimate is unreliable and its \
         intervals, premiums and capital are too large."

    let private thin (window: IntRange option) (whose: string) (fit: Fit) : string list =
        let data = fit.Data
        let years =
            fit.Design.UsedYears
            |> Array.filter (fun t -> window |> Option.forall _.Contains(data.Years.First + t))
        let deaths =
            years
            |> Array.averageBy (fun t -> Array.sum (Array.sub data.Deaths (t * data.Ages.Count) data.Ages.Count))
        // The adaptive model allows for random deaths.
        [ if deaths < FewDeaths && fit.Adaptive.IsNone then
              $"The data%s{whose} is thin: with %.0f{deaths} deaths a year, chance alone moves the death rate by about \
                %.0f{100.0 * sqrt (2.0 / deaths)}%% from one year to the next. %s{mistakenForTrend} Fit a larger \
                population, or scale a table to this one." ]

    /// Where there is no fit whose deaths can be counted, thin data shows in the spread of the first projected year.
    let private unsteady (subject: Subject) : string list =
        let cells = inYear subject (pensionAges subject) (subject.Projection.Origin + 1)
        let deviation (projected: RateScenarios) : float =
            let q = Block(cells.Length, RateScenarios.Width)
            projected.Draw 1 0 q
            Sample.deviation (Array.init q.Width (fun path -> level (Array.init q.Rows (fun row -> q[row, path]))))
        [ for spread in subject.Projection.Modelled cells |> Result.map deviation |> Result.toList do
              if spread > MostVolatility then
                  $"The %s{subject.Projection.Model} projection moves the death rate%s{subject.Whose} by about \
                    %.0f{100.0 * spread}%% a year, where a large population's moves by 2%% or 3%%. The data is thin, \
                    or holds wars or pandemics. %s{mistakenForTrend} Use a larger population or other years." ]

    /// The warnings that belong beside any result of the projection: its mortality gets worse, its trend is far from
    /// the past one, or its data is too thin to show a trend. Forecasts and studies include them in their own warnings.
    /// They are found only when asked for, so a refit never pays for them.
    let warnings (projection: Projection) : string list =
        // A basis takes its trend from its table, and only its spread from a model.
        let best = Projection.bestEstimateOf projection
        let spread = projection.Basis |> Option.bind _.RiskFrom |> Option.defaultValue best
        [ yield! subjects best |> List.collect (trend best.Window)
          for subject in subjects spread do
              match subject.Projection.Fits with
              | [] when subject.Projection.Stochastic -> yield! unsteady subject
              | fits -> yield! List.collect (thin spread.Window subject.Whose) fits ]
        |> List.distinct

    /// The same projection, with those among its own warnings.
    let internal attach (projection: Projection) : Projection =
        { projection with Warnings = List.distinct (warnings projection @ projection.Warnings) }
