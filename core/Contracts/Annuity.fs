namespace Longevity.Core

/// A pension as a contract that the hedger holds. Its price is its present value.
[<RequireQualifiedAccess>]
module Annuity =
    /// The member or the spouse, with the years of age that the contract can reach.
    [<NoEquality; NoComparison>]
    type private Annuitant =
        {
            AgeFraction: float
            LastBirthday: Birthday
            /// What multiplies the q of each year of age.
            Multipliers: float[]
            YearsOfAge: int
            /// The cohort that is of this life's age in the year of its last birthday, and then any in the next year.
            Diagonals: Cell[]
        }

    let private annuitant
        (setting: Setting, origin: float, horizon: float)
        (role: LifeRole)
        (age: float, sex: Sex, multiplier: float)
        : Result<Annuitant, Problem> =
        let fraction = age - floor age
        let birthday = YearsOfAge.lastBirthday origin fraction
        let years = min (Check.FinalAge + 1 - int age) (max 1 (int (ceil (fraction + horizon))))
        let diagonal (year: int) : Cell[] =
            Array.init years (fun k -> { Population = Population.Index sex; Age = int age + k; Year = year + k })
        let cells = YearsOfAge.calendarYears birthday |> Array.collect diagonal
        setting.TableRatios role cells
        |> Result.map (fun ratios ->
            let startingIn (year: int) = Array.sub ratios ((year - birthday.CalendarYear) * years) years
            { AgeFraction = fraction
              LastBirthday = birthday
              Multipliers = YearsOfAge.rates birthday startingIn |> Array.map ((*) multiplier)
              YearsOfAge = years
              Diagonals = cells })

    /// The chance that a life is alive at each time. The q of its diagonals start at a row.
    let private alive (life: Annuitant) (firstRow: int) (times: float[]) (q: Block) : Block =
        let own = Block(life.YearsOfAge, q.Width)
        let rates =
            YearsOfAge.rates life.LastBirthday (fun year ->
                let row = firstRow + (year - life.LastBirthday.CalendarYear) * life.YearsOfAge
                Array.sub q.Data (row * q.Width) own.Data.Length)
        for i in 0 .. rates.Length - 1 do
            own.Data[i] <- Rates.multiplied life.Multipliers[i / q.Width] rates[i]
        let chances = Block(times.Length, q.Width)
        Survival.pay 1.0 (times |> Array.map (fun time -> min (life.AgeFraction + time) (float own.Rows))) own chances
        if life.AgeFraction > 0.0 then
            for date in 0 .. times.Length - 1 do
                for path in 0 .. q.Width - 1 do
                    chances[date, path] <- chances[date, path] / (1.0 - life.AgeFraction * own[0, path])
        chances

    let private settle
        (pension: Pension)
        (term: int option)
        (setting: Setting)
        (origin: float)
        : Result<ResolvedContract, Problem> =
        let schedule = PaymentSchedule.ofPension pension
        let ending =
            match term with
            | Some years -> schedule.FirstPeriod + years * schedule.Frequency
            | None ->
                let youngest = List.min (pension.Age :: [ for spouse in Option.toList pension.Spouse -> spouse.Age ])
                max (PaymentSchedule.certainYears schedule) (Check.FinalAge + 1 - int youngest) * schedule.Frequency
        let periods = [| schedule.FirstPeriod .. ending - 1 |]
        let times = periods |> Array.map (PaymentSchedule.time schedule)
        let survivalTimes = periods |> Array.map (PaymentSchedule.survivalTime schedule)
        let sizes = PaymentSchedule.sizes schedule (ending / schedule.Frequency + 1)
        let life = annuitant (setting, origin, Array.last times)
        let payments (own: Annuitant) (spouses: Annuitant[]) (q: Block) (flows: Block) : unit =
            let paid = alive own 0 survivalTimes q
            for spouse in spouses do
                let widowed = alive spouse own.Diagonals.Length times q
                for i in 0 .. paid.Data.Length - 1 do
                    paid.Data[i] <- PaymentSchedule.expected 1.0 paid.Data[i] schedule.SpouseFraction widowed.Data[i]
            for date in 0 .. periods.Length - 1 do
                let payment = pension.Amount * sizes[periods[date] / schedule.Frequency] / float schedule.Frequency
                Row.Scale(payment, paid.Read date, flows.Row date)
        result {
            let role = LifeRole.Member(None, PaymentSchedule.retirementAge schedule pension.Age)
            let! own = life role (pension.Age, pension.Sex, pension.MortalityMultiplier)
            let! spouses =
                Option.toList pension.Spouse
                |> traverse (fun spouse -> life LifeRole.Spouse (spouse.Age, spouse.Sex, 1.0))
            let cells, dates =
                Array.append own.Diagonals (spouses |> Array.collect _.Diagonals), times |> Array.map ((+) origin)
            return
                { ResolvedContract.create Payoff.Survivors Bought cells dates (payments own spouses) with
                    InAdvance = schedule.InAdvance
                    PensionFrom = Some origin }
        }

    /// The term is the years of payments; None is for life. Ages and payment dates count from 1 January of the start
    /// year, or with no start from the valuation date.
    let create (pension: Pension) (term: int option) (start: int option) : Result<Contract, Problem> =
        result {
            do! Pension.check pension
            do! Check.positive "amount" pension.Amount
            do! Survival.check { Age = int pension.Age; Term = defaultArg term 1; Start = start }
            let origin (setting: Setting) = start |> Option.map float |> Option.defaultValue setting.Now
            let stated =
                [ Pension.stated pension; ContractTerm.optional "term" term; ContractTerm.optional "start" start ]
            return
                Contract.define "annuity" pension.Amount stated (fun setting ->
                    settle pension term setting (origin setting))
        }
