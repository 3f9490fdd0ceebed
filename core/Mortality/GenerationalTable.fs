namespace Longevity.Core

open System

/// One-year death probabilities q by age and calendar year, with the improvements already in them.
[<NoEquality; NoComparison>]
type GenerationalTable =
    internal
        {
            HeldAges: IntRange
            HeldYears: IntRange
            /// By age and year, from the first year on. NaN where the table has no rate.
            RateAt: int -> int -> float
        }

/// Makes and reads generational tables.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module GenerationalTable =
    let private checkRuns (tables: (int * LifeTable)[]) : Result<IntRange, Problem> =
        let follows (place: int, (year: int, _: LifeTable)) = year = fst tables[0] + place
        result {
            do! Check.that (tables.Length > 0) "table" "it has no years" "give a life table for at least one"
            do! tables |> Check.all (fst >> Check.year "table")
            match Array.indexed tables |> Array.tryFind (follows >> not) with
            | Some(place, _) ->
                let cause = $"it has no rates for %d{fst tables[0] + place}, or has a year twice"
                return! Error(InvalidInput("table", cause, "give each year once, from the first to the last"))
            | None -> return { First = fst tables[0]; Last = fst (Array.last tables) }
        }

    /// A life table's q at an age: 1 past an end at which all have died, and NaN at any other age that it lacks.
    let private rateIn (table: LifeTable) (age: int) : float =
        if table.TableAges.Contains age then table.Q[age - table.TableAges.First]
        elif age > table.TableAges.Last && Array.last table.Q >= 1.0 then 1.0
        else nan

    /// The ages from the youngest of any table to the oldest that all of them reach, or have ended by.
    let private agesOf (tables: LifeTable[]) : IntRange =
        let oldest (among: LifeTable[]) = among |> Array.map _.TableAges.Last
        let unended = tables |> Array.filter (fun table -> Array.last table.Q < 1.0)
        { First = tables |> Array.map _.TableAges.First |> Array.min
          Last = if unended.Length > 0 then Array.min (oldest unended) else Array.max (oldest tables) }

    /// A table from the life table of each calendar year. Its last year continues.
    let byCalendarYear (tables: seq<int * LifeTable>) : Result<GenerationalTable, Problem> =
        let sorted = tables |> Seq.sortBy fst |> Array.ofSeq
        checkRuns sorted
        |> Result.map (fun years ->
            let inYear (year: int) = snd sorted[Math.Clamp(year, years.First, years.Last) - years.First]
            { HeldAges = agesOf (Array.map snd sorted)
              HeldYears = years
              RateAt = fun age year -> rateIn (inYear year) age })

    /// A table from the life table of each year of birth. Earlier generations have the rates of its first, and later
    /// ones those of its last. It starts in the first calendar year in which its oldest generation has a rate.
    let byYearOfBirth (tables: seq<int * LifeTable>) : Result<GenerationalTable, Problem> =
        let sorted = tables |> Seq.sortBy fst |> Array.ofSeq
        checkRuns sorted
        |> Result.map (fun births ->
            let ages, generation =
                agesOf (Array.map snd sorted), fun (born: int) -> Math.Clamp(born, births.First, births.Last)
            { HeldAges = ages
              HeldYears = { First = births.First + (snd sorted[0]).TableAges.First; Last = births.Last + ages.Last }
              RateAt = fun age year -> rateIn (snd sorted[generation (year - age) - births.First]) age })

    /// The ages held.
    let ages (table: GenerationalTable) : IntRange = table.HeldAges

    /// The calendar years that have rates of their own.
    let years (table: GenerationalTable) : IntRange = table.HeldYears

    /// q(x, y) = multiplier × table q(x + rating, y), at most 1. A q of 1 stays 1.
    let adjust (multiplier: float) (ageRating: int) (table: GenerationalTable) : Result<GenerationalTable, Problem> =
        LifeTable.ratedAges multiplier ageRating table.HeldAges
        |> Result.map (fun ages ->
            { table with
                HeldAges = ages
                RateAt = fun age year -> Rates.multiplied multiplier (table.RateAt (age + ageRating) year) })

    /// The life table of those born in a year, from the first age at which they have a rate.
    let cohort (born: int) (table: GenerationalTable) : Result<LifeTable, Problem> =
        let held =
            [ max table.HeldAges.First (table.HeldYears.First - born) .. table.HeldAges.Last ]
            |> List.map (fun age -> age, table.RateAt age (born + age))
            |> List.skipWhile (snd >> Double.IsNaN)
        let ended = held |> List.tryFindIndex (fun (_, q) -> q >= 1.0) |> Option.defaultValue held.Length
        let cause = $"those born in %d{born} are past its last age by %d{table.HeldYears.First}, when the table starts"
        result {
            do! Check.year "born" born
            do! Check.that (not held.IsEmpty) "born" cause "choose a later year of birth"
            return! LifeTable.create (fst held.Head) (List.map snd held[..ended])
        }
