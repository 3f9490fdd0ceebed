namespace Longevity.Core

open System

/// The part of a spell that is studied, as a line on the Lexis diagram. Times are calendar years with their fractions.
[<Struct; NoEquality; NoComparison>]
type internal LifeLine =
    {
        /// 0 where the calendar is not known, so that a time is an age.
        Born: float
        /// The birthday's place in a leap year, from 0; -1 where only the time of birth is known.
        Birthday: int
        Start: float
        End: float
        /// The age last birthday at death; -1 with no death.
        DeathAge: int
        DeathYear: int
    }

    member line.Died: bool = line.DeathAge >= 0

/// Cuts spells to what is studied, and into the cells of age and calendar year.
module internal Lexis =
    /// A time this short is rounding error.
    [<Literal>]
    let Instant = 1e-9

    /// The place of 29 February in a leap year. In other years that birthday is on 28 February.
    [<Literal>]
    let private LeapDay = 59

    /// The share of a leap year, or of another, that has passed at the birthday.
    let birthdayShare (isLeap: bool) (line: LifeLine) : float =
        if line.Birthday < 0 then line.Born - floor line.Born
        elif isLeap then float line.Birthday / 366.0
        else float (if line.Birthday >= LeapDay then line.Birthday - 1 else line.Birthday) / 365.0

    let inline isLeap (year: int) : bool = year &&& 3 = 0 && (year % 100 <> 0 || year % 400 = 0)

    let birthdayIn (year: int) (line: LifeLine) : float = float year + birthdayShare (isLeap year) line

    /// The age last birthday at a time.
    let ageAt (time: float) (line: LifeLine) : int =
        int time - int line.Born - (if time < birthdayIn (int time) line then 1 else 0)

    /// Visits each stretch at one age in one year, with its age, its year, its start and its length.
    let inline cells (line: LifeLine) ([<InlineIfLambda>] visit: int -> int -> float -> float -> unit) : unit =
        let inLeap, inOther, born = birthdayShare true line, birthdayShare false line, int line.Born
        for year in int line.Start .. int line.End do
            let birthday = float year + (if isLeap year then inLeap else inOther)
            let from = Double.MaxNative(line.Start, float year)
            let until = Double.MinNative(line.End, float (year + 1))
            let turn = Double.MinNative(until, Double.MaxNative(from, birthday))
            if turn - from > Instant then
                visit (year - born - 1) year from (turn - from)
            if until - turn > Instant then
                visit (year - born) year turn (until - turn)

    /// The youngest and the oldest age at which the life is exposed or dies.
    let ages (line: LifeLine) : IntRange =
        if line.End - line.Start > 2.0 * Instant then
            { First = ageAt (line.Start + Instant) line
              Last = max line.DeathAge (ageAt (line.End - Instant) line) }
        else
            { First = line.DeathAge; Last = line.DeathAge }

    let private fault (field: SpellField) (what: string) (cure: string) : Result<LifeLine, SpellFault> =
        Error { Field = field; Fault = what; Cure = cure }

    let private ofDates (born: DateOnly) (entry: DateOnly option) (exit: DateOnly option) (died: bool) : LifeLine =
        let time (absent: float) (date: DateOnly option) =
            if date.IsSome then YearsOfAge.calendarTime date.Value else absent
        let isShifted = born.Month > 2 && not (DateTime.IsLeapYear born.Year)
        let line =
            { Born = Spell.startOfDay born
              Birthday = born.DayOfYear - (if isShifted then 0 else 1)
              Start = time -infinity entry
              End = time infinity exit
              DeathAge = -1
              DeathYear = 0 }
        match exit with
        | Some death when died -> { line with DeathAge = ageAt (Spell.startOfDay death) line; DeathYear = death.Year }
        | _ -> line

    let private dated
        (observation: Observation)
        (born: DateOnly, entry: DateOnly option, exit: DateOnly option)
        (died: bool)
        : Result<LifeLine, SpellFault> =
        match entry, exit with
        | _ when born.Year < 1500 || born.Year > 2500 -> fault SpellField.Birth "is outside 1500 to 2500" "correct it"
        | _, Some left when left.DayNumber < born.DayNumber -> fault SpellField.Exit "is before the birth" "correct it"
        | Some joined, _ when joined.DayNumber < born.DayNumber ->
            fault SpellField.Entry "is before the birth" "correct it"
        | Some joined, Some left when left.DayNumber < joined.DayNumber ->
            fault SpellField.Exit "is before the entry" "correct it"
        | _, None when died -> fault SpellField.Exit "is missing for a life that died" "give the date of death"
        | None, _ when observation.From.IsNone ->
            fault SpellField.Entry "is missing" "give it, or give the period's first day in from"
        | _, None when observation.To.IsNone ->
            fault SpellField.Exit "is missing" "give it, or give the period's last day in to"
        | _ -> Ok(ofDates born entry exit died)

    let private aged (entry: float, exit: float, born: float option) (died: bool) : Result<LifeLine, SpellFault> =
        let isAge (age: float) = age >= 0.0 && age < float (Check.FinalAge + 1)
        let birth = defaultArg born 0.0
        if not (isAge entry && isAge exit) then
            fault (if isAge entry then SpellField.Exit else SpellField.Entry) "is outside 0 to 130" "correct it"
        elif exit < entry then
            fault SpellField.Exit "is before the entry" "correct it"
        elif born.IsSome && not (birth >= 1500.0 && birth <= 2500.0) then
            fault SpellField.Birth "is outside 1500 to 2500" "correct it"
        else
            Ok
                { Born = birth
                  Birthday = -1
                  Start = birth + entry
                  End = birth + exit
                  DeathAge = if died then int exit else -1
                  DeathYear = int (birth + exit) }

    /// The whole spell. An end that is not given is infinite.
    let whole (observation: Observation) (spell: Spell) : Result<LifeLine, SpellFault> =
        match spell.Timing with
        | SpellTiming.Dates(born, entry, exit) -> dated observation (born, entry, exit) spell.Died
        | SpellTiming.Ages(entry, exit, born) -> aged (entry, exit, born) spell.Died

    /// The calendar times at which the period starts and ends.
    let period (observation: Observation) : Interval =
        { Low = observation.From |> Option.fold (fun _ -> Spell.startOfDay) -infinity
          High = observation.To |> Option.fold (fun _ last -> Spell.startOfDay (last.AddDays 1)) infinity }

    /// The part within the period and the ages. It may be empty, and then its end is its start.
    let within (period: Interval) (ages: IntRange option) (spell: Spell) (line: LifeLine) : LifeLine =
        let youngest, oldest = if ages.IsSome then ages.Value.First, ages.Value.Last else 0, 9999
        // A death on 31 December ends the exposure with the year, and still belongs to its own day.
        let death =
            match spell.Timing with
            | SpellTiming.Dates(_, _, Some exit) -> Spell.startOfDay exit
            | _ -> line.End
        let counts = period.Low <= death && death < period.High && youngest <= line.DeathAge && line.DeathAge <= oldest
        let finish = min (min line.End period.High) (birthdayIn (int line.Born + oldest + 1) line)
        let start = max (max line.Start period.Low) (birthdayIn (int line.Born + youngest) line)
        { line with
            Start = min start finish
            End = finish
            DeathAge = if counts then line.DeathAge else -1 }

/// The weight of each calendar year.
[<Sealed>]
type internal YearWeights(given: Map<int, float>) =
    let first = if given.IsEmpty then 0 else Seq.min given.Keys

    let weights: float[] =
        if given.IsEmpty then
            [||]
        else
            [| for year in first .. Seq.max given.Keys -> defaultArg (given.TryFind year) 1.0 |]

    member _.Of(year: int) : float = if uint (year - first) < uint weights.Length then weights[year - first] else 1.0

    /// The weighted count of a line's death.
    member this.Death(line: LifeLine) : float = if line.Died then this.Of line.DeathYear else 0.0

    /// The weighted time between two others.
    member this.Between(start: float, finish: float) : float =
        let mutable total = max 0.0 (finish - start)
        if weights.Length > 0 && total > 0.0 then
            total <- 0.0
            for year in int start .. int finish do
                total <- total + this.Of year * (min finish (float (year + 1)) - max start (float year))
        total

    /// Visits each stretch of a line that has one weight above zero, with its first and last exact ages.
    member inline this.Runs(line: LifeLine, [<InlineIfLambda>] visit: float -> float -> float -> unit) : unit =
        let mutable start = line.Start
        for year in int line.Start .. int line.End do
            if year = int line.End || this.Of(year + 1) <> this.Of year then
                let finish = Math.Min(line.End, float (year + 1))
                if finish > start && this.Of year > 0.0 then
                    visit (start - line.Born) (finish - line.Born) (this.Of year)
                start <- finish
