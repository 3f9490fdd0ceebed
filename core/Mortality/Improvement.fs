namespace Longevity.Core

/// Yearly improvement rates i, with q(x, y) = q(x, y - 1) (1 - i(x, y)).
[<NoEquality; NoComparison>]
type Improvement =
    internal
        {
            /// By age and year.
            Rate: int -> int -> float
            /// The youngest age and the earliest year that have a rate.
            Youngest: int
            Earliest: int
            /// The rates where the long-term rate is higher by an amount. None for a scale that has no such rate.
            WithLongTermRise: (float -> int -> int -> float) option
        }

/// Makes improvement scales. Rates are fractions from -0.25 to 0.25, and a positive one lowers mortality.
[<RequireQualifiedAccess>]
module Improvement =
    [<Literal>]
    let internal Largest = 0.25

    let private check (rate: float) : Result<unit, Problem> = Check.fraction "improvement" -Largest Largest rate

    /// The same rate at every age in every year.
    let flat (rate: float) : Result<Improvement, Problem> =
        check rate
        |> Result.map (fun () -> { Rate = (fun _ _ -> rate); Youngest = 0; Earliest = 0; WithLongTermRise = None })

    /// A scale from a function of age and year. Its last age and last year continue.
    let byAgeAndYear (ages: IntRange) (years: IntRange) (rate: int -> int -> float) : Result<Improvement, Problem> =
        result {
            do! Check.ages "improvement" ages
            do! Check.years "improvement" years
            let rates =
                Matrix.init ages.Count years.Count (fun row column -> rate (ages.First + row) (years.First + column))
            do! rates |> Seq.concat |> Check.all check
            let place (range: IntRange) (value: int) : int = max 0 (min value range.Last - range.First)
            return
                { Rate = (fun age year -> rates[place ages age][place years year])
                  Youngest = ages.First
                  Earliest = years.First
                  WithLongTermRise = None }
        }

    /// A scale from its first age and the rate, the same in every year, at that age and each one after.
    /// Its last age continues.
    let byAge (firstAge: int) (rates: seq<float>) : Result<Improvement, Problem> =
        let given = Array.ofSeq rates
        let ages = { First = firstAge; Last = firstAge + given.Length - 1 }
        result {
            do! Check.that (given.Length > 0) "improvement" "the scale is empty" "give a rate for at least one age"
            let! scale = byAgeAndYear ages { First = 2000; Last = 2000 } (fun age _ -> given[age - firstAge])
            return { scale with Earliest = 0 }
        }

    /// The average yearly fall in q at one age, from first to last of the years, along the straight line in ln m
    /// of greatest Poisson likelihood. Unlike a ratio of two years, it uses them all and allows zero deaths.
    let private averageAt (data: Experience) (age: int) : Result<float, Problem> =
        let weighted (values: float[]) =
            data.Weights |> Array.mapi (fun t weight -> weight * values[data.Index(age, data.Years.First + t)])
        let cells =
            { PooledAges = { First = age; Last = age }
              Died = weighted data.Deaths
              Exposed = weighted data.Exposure }
        let span = float (data.Years.Count - 1)
        let offsets = Array.init data.Years.Count (fun t -> float t - span / 2.0)
        let enough = (cells.Died |> Array.filter (fun deaths -> deaths > 0.0)).Length >= 2
        match (if enough then Makeham.gompertz cells offsets else None) with
        | Some line ->
            let q = Makeham.rates offsets line |> Array.map Rates.qOfM
            Ok(1.0 - (Array.last q / q[0]) ** (1.0 / span))
        | None ->
            let cause = $"age %d{age} has deaths in fewer than two of the years %O{data.Years}, so it shows no trend"
            Error(InvalidInput("improvement", cause, "choose more years or fewer ages"))

    /// Each age's average improvement over the years of the experience, for every future year. The last age continues.
    let historical (data: Experience) : Result<Improvement, Problem> =
        result {
            let! rates = traverse (averageAt data) [ data.Ages.First .. data.Ages.Last ]
            match rates |> Array.tryFindIndex (fun rate -> abs rate > Largest) with
            | Some i ->
                let cause =
                    $"the average at age %d{data.Ages.First + i} is %.3g{rates[i]} a year, which can only be noise"
                return! Error(InvalidInput("improvement", cause, "choose more years or fewer ages"))
            | None -> return! byAge data.Ages.First rates
        }

    /// The current scale up to a year. From then each age's rate moves in equal steps to the long-term rate,
    /// which it reaches after the given number of years.
    let converging
        (longTerm: float)
        (fromYear: int)
        (years: int)
        (current: Improvement)
        : Result<Improvement, Problem> =
        let rate (rise: float) (age: int) (year: int) : float =
            let share = max 0.0 (min 1.0 (float (year - fromYear) / float years))
            (1.0 - share) * current.Rate age (min year fromYear) + share * (longTerm + rise)
        result {
            do! Check.fraction "long-term-rate" -Largest Largest longTerm
            do! Check.whole "from-year" (max 1500 current.Earliest) 2500 fromYear
            do! Check.whole "convergence-years" 1 200 years
            return { current with Rate = rate 0.0; WithLongTermRise = Some rate }
        }

    /// The scale with every sign turned, for one that was published with a fall in mortality as a negative rate.
    let negate (scale: Improvement) : Improvement =
        { scale with Rate = (fun age year -> 0.0 - scale.Rate age year); WithLongTermRise = None }

    /// The rate at an age in a year. None before the scale's first age or year.
    let rate (age: int) (year: int) (scale: Improvement) : float option =
        if age >= scale.Youngest && year >= scale.Earliest then Some(scale.Rate age year) else None
