namespace Longevity.Core

open System
open System.Globalization
open MathNet.Numerics

/// Looks for the faults that member records usually have, and that no single row shows.
module internal RecordChecks =
    let private count (value: float) : string = value.ToString("#,##0", CultureInfo.InvariantCulture)

    let lives (number: int) : string = if number = 1 then "1 life" else $"%s{count (float number)} lives"

    /// "lines 4, 9 and more"
    let lines (noun: string) (numbers: seq<int>) : string =
        let found = numbers |> Seq.sort |> Seq.truncate 11 |> Array.ofSeq
        let shown = String.Join(", ", Array.truncate 10 found) + (if found.Length > 10 then " and more" else "")
        if found.Length = 1 then $"%s{noun} %s{shown}" else $"%s{noun}s %s{shown}"

    let linesOf (noun: string) (spells: seq<ObservedSpell>) : string = spells |> Seq.map _.Line |> lines noun

    /// Whether a count is well above its mean, by more than chance would give once in so many times.
    let private isHeap (times: float) (found: int) (mean: float) : bool =
        found >= 5
        && float found > 1.5 * mean
        && SpecialFunctions.GammaLowerRegularized(float found, mean) * times < 1.0

    /// The three largest heaps of births: on one day of the year, or else on one date.
    let private birthdays (noun: string) (each: ObservedSpell[]) : string list =
        let byDay, byYear = Array.zeroCreate<int> 366, Collections.Generic.Dictionary<int, int[]>()
        for spell in each do
            let year, day = int spell.Life.Born, spell.Life.Birthday
            if day >= 0 then
                if not (byYear.ContainsKey year) then
                    byYear[year] <- Array.zeroCreate 366
                let counts = byYear[year]
                byDay[day] <- byDay[day] + 1
                counts[day] <- counts[day] + 1
        // The first and last years of birth are often partly filled, so a date must stand out from those beside it too.
        let beside (year: int option) (day: int) (step: int) : float =
            let on (place: int) : float =
                let offset = if place < 0 then -1 else place / 366
                match year |> Option.map (fun own -> byYear.TryGetValue(own + offset)) with
                | None -> float byDay[place - 366 * offset]
                | Some(isKnown, counts) -> if isKnown then float counts[place - 366 * offset] else 0.0
            List.averageBy (fun days -> on (day + step * days)) [ 1..20 ]
        let heaps (times: float) (year: int option) (counts: int[]) =
            let ofYear = float (Array.sum counts) / 365.25
            [ for day in 0..365 do
                  if isHeap times counts[day] ofYear then
                      let mean = List.max [ ofYear; beside year day -1; beside year day 1 ]
                      if isHeap times counts[day] mean then
                          counts[day], mean, day, year ]
        let days = heaps 1e6 None byDay
        let dates =
            [ for pair in byYear do
                  yield! heaps 1e8 (Some pair.Key) pair.Value ]
            |> List.filter (fun (_, _, day, _) -> days |> List.forall (fun (_, _, other, _) -> other <> day))
        [ for found, mean, day, year in days @ dates |> List.sortDescending |> List.truncate 3 do
              let isIn (spell: ObservedSpell) =
                  spell.Life.Birthday = day && year |> Option.forall ((=) (int spell.Life.Born))
              let date = DateOnly(2000, 1, 1).AddDays(day).ToString("d MMMM", CultureInfo.InvariantCulture)
              let ofYear = year |> Option.fold (fun _ value -> $" %d{value}") ""
              let usual = if mean < 1.0 then "at most 1" else $"about %s{count mean}"
              $"%s{lives found} were born on %s{date}%s{ofYear}, where %s{usual} would be expected \
                (%s{linesOf noun (Array.filter isIn each)}). That birthday may stand in for unknown dates." ]

    /// Compares the deaths of the last one to six months with the crude rate of the two years before those six.
    let private lateReporting (weights: YearWeights) (spells: ObservedSpell[]) : string list =
        let last = spells |> Array.fold (fun latest spell -> max latest spell.Life.End) -infinity
        let starts = [| for months in [ 1; 2; 3; 4; 5; 6; 30 ] -> last - float months / 12.0 |]
        let exposed, died = Array.zeroCreate<float> starts.Length, Array.zeroCreate<float> starts.Length
        for spell in spells do
            let life = spell.Life
            for k in 0 .. starts.Length - 1 do
                if life.End > starts[k] then
                    exposed[k] <- exposed[k] + weights.Between(Math.Max(life.Start, starts[k]), life.End)
                    died[k] <- died[k] + weights.Death life
        let rate = (died[6] - died[5]) / (exposed[6] - exposed[5])
        [ for k in 0..5 do
              let expected = rate * exposed[k]
              // Deaths are seasonal, so a shortfall of up to a quarter is no sign.
              if died[6] - died[5] >= 20.0 && Double.IsFinite expected && died[k] < 0.75 * expected then
                  let chance = SpecialFunctions.GammaUpperRegularized(died[k] + 1.0, expected)
                  if chance < 1e-3 then
                      (expected - died[k]) / sqrt expected, k, expected ]
        |> List.sortDescending
        |> List.truncate 1
        |> List.map (fun (_, k, expected) ->
            let months = if k = 0 then "month observed has" else $"%d{k + 1} months observed have"
            $"The last %s{months} %s{count died[k]} deaths, where the earlier death rate would give \
              %s{count expected}. Deaths may be reported late, which makes mortality look too light. End the period \
              earlier with to.")

    /// A stretch with no deaths is doubted once it should have had this many, at a rate that rests on as many.
    [<Literal>]
    let private FewestDeaths = 20

    /// The deaths that the time from the edge of the records to the nearest death would have had, if that is over a
    /// year. The rate is that of the next two years, or of the next 20 deaths. `deaths` has the nearest first.
    let private missedAtEdge
        (weights: YearWeights)
        (spells: ObservedSpell[])
        (edge: float)
        (deaths: LifeLine[])
        : float =
        let exposure (one: float) (other: float) =
            let start, finish = min one other, max one other
            spells
            |> Array.sumBy (fun spell -> weights.Between(max spell.Life.Start start, min spell.Life.End finish))
        let nearest = deaths[0].End
        if abs (edge - nearest) > 1.0 then
            let span = max 2.0 (abs (deaths[FewestDeaths].End - nearest))
            let died = deaths[1..] |> Array.takeWhile (fun life -> abs (life.End - nearest) <= span)
            let beside = exposure nearest (if edge < nearest then nearest + span else nearest - span)
            if beside > 0.0 then exposure edge nearest * Array.sumBy weights.Death died / beside else 0.0
        else
            0.0

    /// Warns of a period that starts before deaths were recorded, and of one that ends after they were.
    let private missingDeaths (weights: YearWeights) (spells: ObservedSpell[]) : string list =
        let deaths =
            [| for spell in spells do
                   if weights.Death spell.Life > 0.0 then
                       spell.Life |]
            |> Array.sortBy _.End
        let at (side: string) (cure: string) (edge: float) (nearestFirst: LifeLine[]) : string list =
            let missed = if deaths.Length > FewestDeaths then missedAtEdge weights spells edge nearestFirst else 0.0
            [ if missed >= float FewestDeaths then
                  $"The %s{side} %.1f{abs (edge - nearestFirst[0].End)} years observed have no deaths, where the \
                    death rate of the nearest years would give %s{count missed}. If deaths were not recorded then, \
                    mortality looks too light. %s{cure}" ]
        let first = spells |> Array.fold (fun earliest spell -> min earliest spell.Life.Start) infinity
        let last = spells |> Array.fold (fun latest spell -> max latest spell.Life.End) -infinity
        let atEnd = at "last" "End the period earlier with to." last (Array.rev deaths)
        at "first" "Start the period later with from." first deaths
        @ (if atEnd.IsEmpty then lateReporting weights spells else atEnd)

    let private oldest (noun: string) (each: ObservedSpell[]) : string list =
        match each |> Array.filter (fun spell -> spell.Life.End - spell.Life.Born > 110.0) with
        | [||] -> []
        | old ->
            let verb = if old.Length = 1 then "is" else "are"
            [ $"%s{lives old.Length} %s{verb} observed past age 110 (%s{linesOf noun old}). So great an age more often \
                means an unreported death or a wrong birth." ]

    /// Up to ten pensions of over ten times the mean, where they hold 5% of the amounts or half of their squares.
    let private largest (noun: string) (each: ObservedSpell[]) : string list =
        let square (spell: ObservedSpell) = spell.Amount * spell.Amount
        let total = each |> Array.sumBy _.Amount
        let large =
            each
            |> Array.filter (fun spell -> spell.Amount > 10.0 * total / float each.Length)
            |> Array.sortBy (fun spell -> -spell.Amount, spell.Line)
            |> Array.truncate 10
        let share, ofSquares = Array.sumBy _.Amount large / total, Array.sumBy square large / Array.sumBy square each
        [ if share >= 0.05 || ofSquares >= 0.5 then
              let subject =
                  if large.Length = 1 then "largest pension holds" else $"%d{large.Length} largest pensions hold"
              $"The %s{subject} %.1f{100.0 * share}%% of the amounts (%s{linesOf noun large}), so the figures by \
                amounts turn on very few lives. Check them, or rate by bands of amount." ]

    /// The warnings, from all the spells and from the last of each life's.
    let all
        (noun: string)
        (weights: YearWeights option)
        (spells: ObservedSpell[])
        (each: ObservedSpell[])
        : string list =
        [ yield! birthdays noun each
          for known in Option.toList weights do
              yield! missingDeaths known spells
          yield! oldest noun each
          yield! largest noun each ]
