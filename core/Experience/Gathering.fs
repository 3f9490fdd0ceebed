namespace Longevity.Core

open System

/// A spell that has some time or a death in what is studied.
[<Struct; NoEquality; NoComparison>]
type internal ObservedSpell =
    {
        Life: LifeLine
        /// 1 where the records have no amounts.
        Amount: float
        /// Its line in the file, or its place among the spells.
        Line: int
    }

/// What is kept of every spell that has an id, to compare it with the life's others.
[<Struct; NoEquality; NoComparison>]
type private WholeSpell =
    {
        Born: float
        Start: float
        End: float
        Line: int
        /// Its place among the observed spells, or -1.
        Observed: int
        SexTag: byte
        Died: bool
    }

/// Takes spells one at a time, reports each that is at fault, and keeps what a study needs of the others.
[<Sealed>]
type internal Gathering(observation: Observation, covered: IntRange option, reject: int -> SpellFault -> unit) =
    let period, weights, factors = Lexis.period observation, YearWeights observation.Weights, observation.OwnFactors
    let spells, wholes, ids = ResizeArray<ObservedSpell>(), ResizeArray<WholeSpell>(), ResizeArray<uint64>()
    let sexes, groups, groupNames = ResizeArray<byte>(), ResizeArray<int>(), LevelNames()
    let levels = factors |> Array.map (fun _ -> ResizeArray<byte>())
    let names = factors |> Array.map (fun _ -> LevelNames())
    let mutable first: Spell option = None
    let mutable count = 0

    let fault (field: SpellField) (what: string) (cure: string) : SpellFault option =
        Some { Field = field; Fault = what; Cure = cure }

    let isDated (spell: Spell) : bool =
        match spell.Timing with
        | SpellTiming.Ages(_, _, born) -> born.IsSome
        | SpellTiming.Dates _ -> true

    let isBanded = factors |> Array.map _.IsBanded

    let rec fitFrom (factor: int) (values: FactorValue[]) : bool =
        factor = values.Length
        || (match values[factor] with
            | FactorValue.Level name -> not isBanded[factor] && not (String.IsNullOrWhiteSpace name)
            | FactorValue.Number number -> isBanded[factor] && Double.IsFinite number)
           && fitFrom (factor + 1) values

    let checkValues (spell: Spell) : SpellFault option =
        if spell.Amount.IsSome <> first.Value.Amount.IsSome then
            fault SpellField.Amount "is given for only some spells" "give it for all or for none"
        elif spell.Amount |> Option.exists (fun amount -> not (amount >= 0.0 && amount <= 1e15)) then
            fault SpellField.Amount "is outside 0 to 1e15" "correct it"
        elif isDated spell <> isDated first.Value then
            fault SpellField.Birth "is given for only some spells" "give it for all or for none"
        elif spell.Values.Length <> factors.Length || not (fitFrom 0 spell.Values) then
            let cure = "give a level for each category and a number for each banded factor, but for sex and amount"
            fault SpellField.Factors "does not match the factors" cure
        else
            None

    let checkAges (spell: Spell) (line: LifeLine) : SpellFault option =
        let ages = Lexis.ages line
        let blamed (ofAges: SpellField) = if spell.Timing.IsAges then ofAges else SpellField.Birth
        let lacking (age: int) (table: IntRange) =
            fault
                (blamed (if age < table.First then SpellField.Entry else SpellField.Exit))
                $"gives an age of %d{age} while observed, and the table has ages %O{table}"
                "correct it, or narrow the study with ages"
        match covered with
        | _ when ages.Last > Check.FinalAge ->
            fault SpellField.Birth "gives an age above 130 while observed" "correct it, or record the death or the exit"
        | Some table when ages.First < table.First -> lacking ages.First table
        | Some table when ages.Last > table.Last -> lacking ages.Last table
        | _ -> None

    /// FNV-1a in 64 bits, so that a million ids need not be kept.
    let fingerprint (id: string) : uint64 =
        let mutable hash = 14695981039346656037UL
        for letter in id do
            hash <- (hash ^^^ uint64 letter) * 1099511628211UL
        hash

    let tagOf (sex: Sex) : byte =
        if sex.IsMale then 0uy
        elif sex.IsFemale then 1uy
        else 2uy

    let keep (spell: Spell) (line: int) (life: LifeLine) : unit =
        spells.Add { Life = life; Amount = defaultArg spell.Amount 1.0; Line = line }
        sexes.Add(tagOf spell.Sex)
        groups.Add(groupNames.Of spell.Group)
        for k in 0 .. factors.Length - 1 do
            match spell.Values[k] with
            | FactorValue.Number value -> levels[k].Add(byte (Levels.band factors[k].Cuts.Value value))
            | FactorValue.Level name ->
                // A factor past the limit is refused, so its further names need not be kept.
                levels[k].Add(if names[k].Count > Observation.MostLevels then 0uy else byte (names[k].Of name))

    let take (spell: Spell) (line: int) (whole: LifeLine) : unit =
        let life = Lexis.within period observation.Ages spell whole
        let counts = weights.Death life > 0.0 || weights.Between(life.Start, life.End) > 2.0 * Lexis.Instant
        let wrongAge = if counts then checkAges spell life else None
        if spell.Id.Length > 0 then
            ids.Add(fingerprint spell.Id)
            wholes.Add
                { Born = whole.Born
                  Start = whole.Start - whole.Born
                  End = whole.End - whole.Born
                  Line = line
                  Observed = if counts && wrongAge.IsNone then spells.Count else -1
                  SexTag = tagOf spell.Sex
                  Died = spell.Died }
        match wrongAge with
        | Some found -> reject line found
        | None when counts -> keep spell line life
        | None -> ()

    /// Compares a life's spells, which are in order of time.
    let compare (noun: string) (life: WholeSpell[]) : unit =
        let refuse (spell: WholeSpell) (other: WholeSpell) (what: string) (cure: string) =
            reject spell.Line { Field = SpellField.Life; Fault = $"%s{what} %s{noun} %d{other.Line}"; Cure = cure }
        let mutable latest = life[0]
        for spell in Array.tail life do
            // A birth that is found from an entry's date and age is only as exact as that age.
            if spell.SexTag <> latest.SexTag || abs (spell.Born - latest.Born) > 1.0 then
                refuse
                    spell
                    latest
                    "differs in sex or birth from the same id at"
                    "correct it, or give each life its own id"
            elif min spell.End latest.End - spell.Start > Lexis.Instant then
                refuse spell latest "overlaps the spell of the same id at" "keep one row for any time in a life"
            elif latest.Died && (spell.Died || spell.End > latest.End + Lexis.Instant) then
                refuse spell latest "follows the death of the same id at" "record a death only in a life's last spell"
            elif spell.Died && spell.End < latest.End - Lexis.Instant then
                refuse spell latest "ends in death within the spell of the same id at" "correct one of them"
            if spell.End > latest.End || spell.Died then
                latest <- spell

    /// How many spells were given.
    member _.Count: int = count

    member _.HasAmounts: bool = first |> Option.exists _.Amount.IsSome
    member _.IsDated: bool = first |> Option.exists isDated
    member _.Spells: ResizeArray<ObservedSpell> = spells

    /// By observed spell: 0 for male, 1 for female and 2 for neither.
    member _.Sexes: ResizeArray<byte> = sexes

    member _.Groups: ResizeArray<int> = groups
    member _.GroupNames: string[] = groupNames.Names

    /// By factor other than sex and amount: each observed spell's level, and the names of a category's levels.
    member _.Levels: (ResizeArray<byte> * string[])[] = Array.zip levels (names |> Array.map _.Names)

    member _.Add(spell: Spell) : unit =
        count <- count + 1
        if first.IsNone then
            first <- Some spell
        let line = if spell.Line > 0 then spell.Line else count
        match checkValues spell, Lexis.whole observation spell with
        | Some found, _
        | _, Error found -> reject line found
        | None, Ok whole -> take spell line whole

    /// Reports the spells that conflict with another of their life's, and marks the observed spells that a later one
    /// of the same life follows. Messages call the place of a spell by the noun.
    member _.CompareLives(noun: string) : bool[] =
        let keys, order = ids.ToArray(), Array.init ids.Count id
        Array.Sort(keys, order)
        let isFollowed = Array.create spells.Count false
        let mutable start = 0
        for next in 1 .. keys.Length do
            if next = keys.Length || keys[next] <> keys[start] then
                if next - start > 1 then
                    let life = order[start .. next - 1] |> Array.map (fun i -> wholes[i])
                    life |> Array.sortInPlaceBy (fun spell -> struct (spell.Start, spell.End, spell.Died, spell.Line))
                    compare noun life
                    for earlier, _ in life |> Array.filter (fun spell -> spell.Observed >= 0) |> Array.pairwise do
                        isFollowed[earlier.Observed] <- true
                start <- next
        isFollowed
