namespace Longevity.Core

open System.Collections.Generic

/// The lives that share a sex, a group, a band of pension and a level of every factor.
[<NoEquality; NoComparison>]
type internal RiskClass = { Sex: Sex; Group: int; Size: int; Levels: int[] }

/// A scheme's spells, checked and cut to what is studied. It is immutable, and safe to share between threads.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type MemberRecords =
    internal
        {
            Spells: ObservedSpell[]
            /// By spell.
            ClassOf: int[]
            Classes: RiskClass[]
            Factors: CodedFactor[]
            GroupNames: string[]
            /// The labels of the bands of pension; empty with no amounts.
            Sizes: string[]
            Weights: YearWeights
            AgeSpan: IntRange
            /// Where the calendar is not known, these are ages too.
            YearSpan: IntRange
            IsDated: bool
            /// What messages call the place of a spell.
            Noun: string
            LifeCount: int
            Checks: string list
            Notes: string list
        }

    /// The lives that have some time or a death in what is studied.
    member records.Lives: int = records.LifeCount

    /// Their sexes.
    member records.Sexes: Sex list = records.Classes |> Seq.map _.Sex |> Seq.distinct |> Seq.sort |> List.ofSeq

    /// Whether they have pensions.
    member records.HasAmounts: bool = records.Sizes.Length > 0

    /// Signs that the records are wrong, with their counts and rows.
    member records.Doubts: string list = records.Checks

    /// The doubts, and any part of the observation that had no effect.
    member records.Warnings: string list = records.Checks @ records.Notes

/// Gathers spells into member records.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module MemberRecords =
    /// The most levels of all the factors together.
    [<Literal>]
    let private MostLevels = 300

    let private sexes: Sex[] = [| Male; Female; Total |]

    /// Each spell's class, and a spell of each class, from columns of codes.
    let private classify (count: int) (columns: (int -> int) list) : int[] * int[] =
        let classOf = Array.zeroCreate<int> count
        let examples = ResizeArray<int>()
        for column in columns do
            let known = Dictionary<int64, int>()
            examples.Clear()
            for i in 0 .. count - 1 do
                let key = int64 classOf[i] * 1_000_000_007L + int64 (column i)
                if not (known.TryGetValue(key, &classOf[i])) then
                    classOf[i] <- examples.Count
                    known[key] <- examples.Count
                    examples.Add i
        classOf, examples.ToArray()

    /// A factor's levels in their order, and each spell's level.
    let private code
        (observation: Observation, gathered: Gathering)
        (cuts: float[], size: int -> int)
        (factor: RatingFactor)
        : CodedFactor * (int -> int) =
        let coded (labels: string[]) (at: float[]) = { Factor = factor; Labels = labels; Cuts = at; Reference = 0 }
        if factor.IsAmount then
            coded (Levels.bandLabels cuts) cuts, size
        elif factor.IsSex then
            let held = [| 0uy .. 2uy |] |> Array.filter gathered.Sexes.Contains
            coded [| for tag in held -> Levels.ofSex sexes[int tag] |] [||],
            fun i -> System.Array.IndexOf(held, gathered.Sexes[i])
        else
            let levels, names = gathered.Levels[Array.findIndex ((=) factor) observation.OwnFactors]
            let sorted = Array.sortBy Levels.order names
            let place = names |> Array.map (fun name -> System.Array.IndexOf(sorted, name))
            match factor.Cuts with
            | Some own -> coded (Levels.bandLabels own) own, (fun i -> int levels[i])
            | None -> coded sorted [||], (fun i -> place[int levels[i]])

    let private checkGathered (observation: Observation) (gathered: Gathering) : Result<unit, Problem> =
        let needsDates =
            [ "from", observation.From.IsSome
              "to", observation.To.IsSome
              "weights", not observation.Weights.IsEmpty ]
        let checkDated (argument: string, isGiven: bool) =
            let cure = "leave it out, or give each life's date of birth"
            Check.that (gathered.IsDated || not isGiven) argument "the records have ages and no dates" cure
        let checkLevels (factor: RatingFactor, (_: ResizeArray<byte>, names: string[])) =
            let cause = $"%s{Levels.quote factor.Name} has more than the limit of %d{Observation.MostLevels} levels"
            Check.that
                (names.Length <= Observation.MostLevels)
                "factors"
                cause
                "join levels, or give a number its bands"
        let checkAmounts (argument: string) (isUsed: bool) =
            Check.that
                (gathered.HasAmounts || not isUsed)
                argument
                "the records have no amounts"
                "give each life's pension"
        result {
            do! Check.that (gathered.Count > 0) "records" "there are no spells" "give at least one"
            do! Check.all checkDated needsDates
            do!
                Check.that
                    (gathered.Spells.Exists(fun spell -> spell.Life.End - spell.Life.Start > 2.0 * Lexis.Instant))
                    (if observation.From.IsSome then "from" else "records")
                    "no life is observed for any time in the period and at the ages studied"
                    "check from, to, ages and weights against the records"
            do! checkAmounts "factors" (observation.Factors |> Array.exists _.IsAmount)
            do! checkAmounts "bands" observation.AmountCuts.IsSome
            return! Array.zip observation.OwnFactors gathered.Levels |> Check.all checkLevels
        }

    let private spans (spells: ObservedSpell[]) : IntRange * IntRange =
        let widen (span: IntRange) (first: int) (last: int) =
            { First = min span.First first; Last = max span.Last last }
        let mutable ages = { First = System.Int32.MaxValue; Last = 0 }
        let mutable years = ages
        for spell in spells do
            let life, own = spell.Life, Lexis.ages spell.Life
            ages <- widen ages own.First own.Last
            if life.End - life.Start > Lexis.Instant then
                years <- widen years (int life.Start) (int (life.End - Lexis.Instant))
            if life.Died then
                years <- widen years life.DeathYear life.DeathYear
        ages, years

    let private notes (observation: Observation) (factors: CodedFactor[]) (years: IntRange) : string list =
        [ for coded in factors do
              if coded.Labels.Length = 1 then
                  $"The factor %s{Levels.quote coded.Factor.Name} has only one level, so it has no coefficient."
          for year in observation.Weights.Keys do
              // A year of no weight may have been all that some spells had.
              let isNext = year = years.First - 1 || year = years.Last + 1
              if not (years.Contains year) && not (observation.Weights[year] = 0.0 && isNext) then
                  let period = Lexis.period observation
                  if observation.To.IsNone || float year >= period.High || float (year + 1) <= period.Low then
                      $"The weight of %d{year} is not used, since no life is observed in that year." ]

    /// The records, once every spell has been added and none was at fault.
    let internal ofGathered
        (noun: string)
        (observation: Observation)
        (gathered: Gathering)
        (isFollowed: bool[])
        : Result<MemberRecords, Problem> =
        result {
            do! checkGathered observation gathered
            let spells, weights = gathered.Spells.ToArray(), YearWeights observation.Weights
            let exposures = spells |> Array.map (fun spell -> weights.Between(spell.Life.Start, spell.Life.End))
            let cuts =
                observation.Factors
                |> Array.tryPick (fun factor -> if factor.IsAmount then factor.Cuts else None)
                |> Option.orElse observation.AmountCuts
                |> Option.defaultWith (fun () ->
                    Levels.fifths spells.Length (fun i -> spells[i].Amount) (fun i -> exposures[i]))
            let size (i: int) : int = Levels.band cuts spells[i].Amount
            let coded, levels =
                observation.Factors |> Array.map (code (observation, gathered) (cuts, size)) |> Array.unzip
            let tooMany = $"together they have more than the limit of %d{MostLevels} levels"
            do! Check.that (coded |> Array.sumBy _.Labels.Length <= MostLevels) "factors" tooMany "join some levels"
            let stratum (i: int) : int = 3 * gathered.Groups[i] + int gathered.Sexes[i]
            let classOf, examples = classify spells.Length [ stratum; size; yield! levels ]
            let withReference (factor: CodedFactor, level: int -> int) =
                let byLevel = Array.zeroCreate factor.Labels.Length
                exposures |> Array.iteri (fun i exposure -> byLevel[level i] <- byLevel[level i] + exposure)
                Levels.withReference byLevel factor
            let! factors = Array.zip coded levels |> traverse withReference
            let classAt (i: int) : RiskClass =
                { Sex = sexes[int gathered.Sexes[i]]
                  Group = gathered.Groups[i]
                  Size = size i
                  Levels = levels |> Array.map (fun level -> level i) }
            let lives =
                if Array.contains true isFollowed then
                    [| for i in 0 .. spells.Length - 1 do
                           if not isFollowed[i] then
                               spells[i] |]
                else
                    spells
            let ages, years = spans spells
            let checks = RecordChecks.all noun (if gathered.IsDated then Some weights else None) spells lives
            return
                { Spells = spells
                  ClassOf = classOf
                  Classes = Array.map classAt examples
                  Factors = factors
                  GroupNames = gathered.GroupNames
                  Sizes = if gathered.HasAmounts then Levels.bandLabels cuts else [||]
                  Weights = weights
                  AgeSpan = ages
                  YearSpan = years
                  IsDated = gathered.IsDated
                  Noun = noun
                  LifeCount = lives.Length
                  Checks = checks
                  Notes = notes observation factors years }
        }

    let private subject (field: SpellField) : string =
        match field with
        | SpellField.Birth -> "the birth"
        | SpellField.Entry -> "the entry"
        | SpellField.Exit -> "the exit"
        | SpellField.Amount -> "the amount"
        | _ -> "the spell"

    /// Reads the spells once, as a stream. The problem counts every bad spell, and names the first 50 by their places.
    let create (observation: Observation) (spells: seq<Spell>) : Result<MemberRecords, Problem> =
        let faults = SortedDictionary<int, SpellFault>()
        let describe (pair: KeyValuePair<int, SpellFault>) : string =
            $"\n  row %d{pair.Key}: %s{subject pair.Value.Field} %s{pair.Value.Fault}; %s{pair.Value.Cure}"
        result {
            do! Observation.check observation
            let gathered = Gathering(observation, None, (fun row fault -> faults.TryAdd(row, fault) |> ignore))
            Seq.iter gathered.Add spells
            let isFollowed = gathered.CompareLives "row"
            let listed = faults |> Seq.truncate 50 |> Seq.map describe |> String.concat ""
            let cause = if faults.Count = 1 then "1 spell is bad:" else $"%d{faults.Count} spells are bad:"
            do! Check.that (faults.Count = 0) "records" (cause + listed) "no spell is ever left out, so mend each"
            return! ofGathered "row" observation gathered isFollowed
        }
