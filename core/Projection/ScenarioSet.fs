namespace Longevity.Core

open System

/// The q of one population by cell and path. Each cell keeps its paths in chunks, so that a file can be read in one
/// pass, in any order, before its size is known. A rate that has not been given is NaN.
[<Sealed>]
type internal PathStore() =
    [<Literal>]
    let Chunk = 256

    let cells: float[][][][] = Array.create (Check.FinalAge + 1) [||]
    let mutable ages: IntRange = { First = Int32.MaxValue; Last = Int32.MinValue }
    let mutable years: IntRange = ages
    let mutable paths: IntRange = ages
    let mutable room = 0L

    let widen (range: IntRange) (value: int) : IntRange =
        { First = Math.Min(range.First, value); Last = Math.Max(range.Last, value) }

    let grown (items: 'T[]) (place: int) (empty: 'T) : 'T[] =
        Array.append items (Array.create (max items.Length (place + 1 - items.Length)) empty)

    let chunkOf (age: int) (year: int) (path: int) : float[] =
        let byYear = cells[age]
        if year >= byYear.Length || path / Chunk >= byYear[year].Length then
            [||]
        else
            byYear[year][path / Chunk]

    member _.Ages: IntRange = ages
    member _.Years: IntRange = years

    /// The numbers that the paths were given.
    member _.Paths: IntRange = paths

    /// The rates that there is room for.
    member _.Room: int64 = room

    /// Sets a rate, and says whether it was still unset. The age and the year must be within the library's limits.
    member _.Add(path: int, age: int, year: int, q: float) : bool =
        let mutable chunk = chunkOf age year path
        if chunk.Length = 0 then
            if year >= cells[age].Length then
                cells[age] <- grown cells[age] year [||]
            if path / Chunk >= cells.[age].[year].Length then
                cells.[age].[year] <- grown cells.[age].[year] (path / Chunk) [||]
            chunk <- Array.create Chunk nan
            cells.[age].[year].[path / Chunk] <- chunk
            room <- room + int64 Chunk
            ages <- widen ages age
            years <- widen years year
        paths <- widen paths path
        let isNew = Double.IsNaN chunk[path % Chunk]
        chunk[path % Chunk] <- q
        isNew

    /// Fills the target with a cell's q on the paths from one, counted from 0. After the last they start again.
    member _.CopyTo(age: int, year: int, first: int, target: Span<float>) : unit =
        let mutable filled = 0
        while filled < target.Length do
            let path = paths.First + (first + filled) % paths.Count
            let count = min (min (Chunk - path % Chunk) (paths.Last + 1 - path)) (target.Length - filled)
            match chunkOf age year path with
            | [||] -> target.Slice(filled, count).Fill nan
            | chunk -> ReadOnlySpan(chunk, path % Chunk, count).CopyTo(target.Slice filled)
            filled <- filled + count

/// Death probabilities q by path, age and year, for one population or for each sex. It is immutable.
[<NoEquality; NoComparison>]
type ScenarioSet = internal { Stores: (Sex * PathStore) list }

/// Makes and reads sets of scenarios. A set holds at most 100,000,000 rates.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module ScenarioSet =
    [<Literal>]
    let internal MostRates = 100_000_000

    /// The ages that it holds.
    let ages (set: ScenarioSet) : IntRange = (snd set.Stores.Head).Ages

    /// The calendar years that it holds.
    let years (set: ScenarioSet) : IntRange = (snd set.Stores.Head).Years

    /// The number of paths.
    let paths (set: ScenarioSet) : int = (snd set.Stores.Head).Paths.Count

    /// Total alone, one sex, or both.
    let sexes (set: ScenarioSet) : Sex list = List.map fst set.Stores

    /// The q of a cell on each path. A set of one population gives it for any sex.
    let rates (sex: Sex) (age: int) (year: int) (set: ScenarioSet) : Result<float[], Problem> =
        result {
            do! Check.within "ages" (ages set) { First = age; Last = age }
            do! Check.within "years" (years set) { First = year; Last = year }
            match set.Stores |> List.tryFind (fun (own, _) -> own = sex || set.Stores.Length = 1) with
            | None -> return! Error(InvalidInput("sex", "the scenarios have rates for each sex", "name one"))
            | Some(_, store) ->
                let q = Array.zeroCreate store.Paths.Count
                store.CopyTo(age, year, 0, Span q)
                return q
        }

    let internal checkSize (sexes: int) (ages: IntRange) (years: IntRange) (paths: int) : Result<unit, Problem> =
        let count = float sexes * float ages.Count * float years.Count * float paths
        let cause = $"the scenarios would hold %.0f{count} rates, past the limit of %d{MostRates}"
        result {
            do! Check.ages "ages" ages
            do! Check.years "years" years
            do! Check.whole "paths" 100 10_000_000 paths
            return! Check.that (count <= float MostRates) "paths" cause "use fewer paths, ages or years"
        }

    let private whose (sex: Sex) : string =
        match sex with
        | Male -> " for males"
        | Female -> " for females"
        | Total -> ""

    /// Every path must have a q from 0 to 1 at every age in every year that any has.
    let private checkComplete (all: PathStore list) (sex: Sex, store: PathStore) : Result<unit, Problem> =
        let span (range: PathStore -> IntRange) : IntRange =
            { First = all |> List.map (range >> _.First) |> List.min
              Last = all |> List.map (range >> _.Last) |> List.max }
        let ages, years, paths = span _.Ages, span _.Years, span _.Paths
        let q = Array.zeroCreate store.Paths.Count
        let missing (path: int) (age: int) (year: int) : Result<unit, Problem> =
            let cause = $"path %d{path} has no rate%s{whose sex} at age %d{age} in %d{year}"
            let cure = $"give each of the paths %O{paths} every age of %O{ages} in every year of %O{years}"
            Error(InvalidInput("scenarios", cause, cure))
        let checkCell (age: int, year: int) : Result<unit, Problem> =
            store.CopyTo(age, year, 0, Span q)
            match q |> Array.tryFindIndex (fun rate -> not (0.0 <= rate && rate <= 1.0)) with
            | None -> Ok()
            | Some k when Double.IsNaN q[k] -> missing (store.Paths.First + k) age year
            | Some k ->
                let cause = $"path %d{store.Paths.First + k} has q = %g{q[k]}%s{whose sex} at age %d{age} in %d{year}"
                Error(InvalidInput("scenarios", cause, "give probabilities from 0 to 1"))
        if store.Paths <> paths then
            missing (if store.Paths.First > paths.First then paths.First else paths.Last) ages.First years.First
        else
            Seq.allPairs [ ages.First .. ages.Last ] [ years.First .. years.Last ] |> Check.all checkCell

    /// The stores must not be changed afterwards.
    let internal ofStores (stores: (Sex * PathStore) list) : Result<ScenarioSet, Problem> =
        let sorted = List.sortBy fst stores
        result {
            do!
                Check.that
                    (stores.Length = 1 || List.map fst sorted = [ Male; Female ])
                    "sex"
                    "the scenarios are not those of one population, or of each sex"
                    "give one population, or males and females"
            let first = snd stores.Head
            do! sorted |> Check.all (checkComplete (List.map snd stores))
            do! checkSize stores.Length first.Ages first.Years first.Paths.Count
            return { Stores = sorted }
        }

    /// A set from a function of the sex, the path (from 0), the age and the year. The sexes are one population, or
    /// both Male and Female.
    let create
        (sexes: Sex list)
        (ages: IntRange)
        (years: IntRange)
        (paths: int)
        (rate: Sex -> int -> int -> int -> float)
        : Result<ScenarioSet, Problem> =
        let fill (sex: Sex) : Sex * PathStore =
            let store, ofPath = PathStore(), OptimizedClosures.FSharpFunc<int, int, int, float>.Adapt(rate sex)
            for path in 0 .. paths - 1 do
                for year in years.First .. years.Last do
                    for age in ages.First .. ages.Last do
                        store.Add(path, age, year, ofPath.Invoke(path, age, year)) |> ignore
            sex, store
        checkSize sexes.Length ages years paths |> Result.bind (fun () -> ofStores (List.map fill sexes))
