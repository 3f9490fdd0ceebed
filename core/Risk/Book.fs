namespace Longevity.Core

open System
open System.Collections.Generic

/// A row of a book: one life, or several equal ones.
type Life =
    {
        /// The benefits of each.
        Pension: Pension
        /// How many they are.
        Count: int
        /// The group that they are reported in; empty for none.
        Group: string
    }

/// The lives who read the same rates: one sex and whole age, with one multiplier and one table.
[<Struct>]
type internal LifeClass =
    {
        Gender: int
        WholeAge: int
        Multiplier: float
        /// 0 for a basis's main table, or else a place among the roles that have another.
        Role: int
    }

/// A row, cut down to what values it.
[<Struct>]
type internal BookEntry =
    {
        GroupIndex: int
        /// The places of the member's class and the spouse's; -1 with no spouse.
        Member: int
        Spouse: int
        /// The place of its payment schedule.
        Schedule: int
        Lives: float
        Yearly: float
        /// The fraction of a year since the member's last birthday, and since the spouse's.
        AgeFraction: float
        SpouseAgeFraction: float
    }

/// A book of pensions. It is immutable, and safe to share between threads.
[<NoEquality; NoComparison>]
type Book =
    internal
        {
            /// In the order of their group, classes and schedule.
            Entries: BookEntry[]
            Classes: LifeClass[]
            Schedules: PaymentSchedule[]
            Groups: string[]
            Notes: string list
        }

/// Numbers distinct values in the order that they are first met.
[<Sealed>]
type internal Numbering<'T when 'T: equality and 'T: not null>() =
    let numbers = Dictionary<'T, int>()
    let values = ResizeArray<'T>()
    member _.Values: ResizeArray<'T> = values

    member _.Of(value: 'T) : int =
        match numbers.TryGetValue value with
        | true, number -> number
        | _ ->
            numbers[value] <- values.Count
            values.Add value
            values.Count - 1

/// Makes books.
[<RequireQualifiedAccess>]
module Book =
    [<Literal>]
    let private MostRows = 5_000_000

    [<Literal>]
    let private MostGroups = 200

    /// A scenario costs in proportion to the classes, and to the pairs of classes in each group.
    [<Literal>]
    let private MostClasses = 2_000

    [<Literal>]
    let private MostPairs = 100_000

    let internal sexes: Sex[] = [| Male; Female; Total |]

    /// The exact age in years at a date: whole years, and the share of the days between two birthdays. On 31 December
    /// it is the age on the 1 January that follows.
    let ageOn (date: DateOnly) (birth: DateOnly) : float =
        let date = YearsOfAge.instantOf date
        let years = date.Year - birth.Year - (if birth.AddYears(date.Year - birth.Year) > date then 1 else 0)
        let last, next = birth.AddYears years, birth.AddYears(years + 1)
        float years + float (date.DayNumber - last.DayNumber) / float (next.DayNumber - last.DayNumber)

    let private pairs (rows: ResizeArray<BookEntry>) : int =
        HashSet(rows |> Seq.map (fun row -> struct (row.GroupIndex, row.Member, row.Spouse))).Count

    /// Splits each life between the two nearest multipliers on a grid, in proportion on the scale of their logarithms.
    let private onGrid (rows: ResizeArray<BookEntry>) (classes: LifeClass[]) : ResizeArray<BookEntry> * LifeClass[] =
        let gridded, split = Numbering<LifeClass>(), ResizeArray<BookEntry>(2 * rows.Count)
        for row in rows do
            let position = 20.0 * log classes[row.Member].Multiplier
            let spouse = if row.Spouse < 0 then -1 else gridded.Of classes[row.Spouse]
            for node, share in
                [| floor position, floor position + 1.0 - position
                   floor position + 1.0, position - floor position |] do
                if share > 0.0 then
                    let own = gridded.Of { classes[row.Member] with Multiplier = exp (node / 20.0) }
                    split.Add { row with Member = own; Spouse = spouse; Lives = share * row.Lives }
        split, gridded.Values.ToArray()

    /// Sorts rows in place, by their group, classes and schedule.
    let private sorted (entries: BookEntry[]) : BookEntry[] =
        let key (row: BookEntry) =
            ((int64 row.GroupIndex * 65536L + int64 row.Member) * 65536L + int64 (row.Spouse + 1)) * 8388608L
            + int64 row.Schedule
        Array.Sort(Array.map key entries, entries)
        entries

    /// The book with its classes split by the table that each life has on a basis, and the role behind each table.
    let internal withTables (basis: BasisParts) (book: Book) : Result<Book * LifeRole[], Problem> =
        let roles, classes = Numbering<LifeRole>(), Numbering<LifeClass>()
        let main = roles.Of(LifeRole.Member(None, 0))
        let groups =
            book.Groups |> Array.map (fun name -> basis.Groups |> List.map fst |> List.tryFind (Name.same name))
        let reclass (row: BookEntry) : BookEntry =
            let own = book.Classes[row.Member]
            let retires =
                PaymentSchedule.retirementAge book.Schedules[row.Schedule] (float own.WholeAge + row.AgeFraction)
            let role =
                roles.Of(LifeRole.Member(groups[row.GroupIndex], if basis.BeforeRetirement.IsSome then retires else 0))
            let ofSpouse () =
                classes.Of
                    { book.Classes[row.Spouse] with
                        Role = if basis.Spouses.IsSome then roles.Of LifeRole.Spouse else main }
            { row with
                Member = classes.Of { own with Role = role }
                Spouse = if row.Spouse < 0 then -1 else ofSpouse () }
        let entries = Array.map reclass book.Entries
        let cause =
            $"on this basis it has %d{classes.Values.Count} classes of sex, age, multiplier and table, past the limit \
              of 20000"
        Check.that (classes.Values.Count <= 20_000) "book" cause "use fewer multipliers, tables or retirement ages"
        |> Result.map (fun () ->
            { book with Entries = sorted entries; Classes = classes.Values.ToArray() }, roles.Values.ToArray())

    let private finish
        (read: ResizeArray<BookEntry>)
        (exact: LifeClass[])
        (schedules: PaymentSchedule[])
        (groups: string[])
        : Result<Book, Problem> =
        let multipliers = (exact |> Array.distinctBy _.Multiplier).Length
        let isGridded = multipliers > 16 && (exact.Length > MostClasses || pairs read > MostPairs / 5)
        let rows, classes = if isGridded then onGrid read exact else read, exact
        let combinations = pairs rows
        let note =
            $"The book has %d{multipliers} different mortality multipliers, so each is interpolated between grid \
              points 5%% apart."
        let cause =
            $"it has %d{combinations} combinations of group, sex, age, multiplier and spouse's age, past the limit \
              of %d{MostPairs}"
        Check.that (combinations <= MostPairs) "book" cause "use fewer groups or multipliers"
        |> Result.map (fun () ->
            { Entries = sorted (rows.ToArray())
              Classes = classes
              Schedules = schedules
              Groups = groups
              Notes = if isGridded then [ note ] else [] })

    let internal check (life: Life) : Result<unit, LifeField * Problem> =
        Pension.checkFields life.Pension
        |> Result.bind (fun () ->
            Check.positive "count" (float life.Count)
            |> Result.mapError (fun problem -> LifeField.Count, problem))

    /// As `create`, with the row of any life that is refused.
    let createLocated (lives: seq<Life>) : Result<Book, LocatedProblem> =
        let rows, classes, schedules, groups =
            ResizeArray<BookEntry>(), Numbering<LifeClass>(), Numbering<PaymentSchedule>(), Numbering<string>()
        let spelling = Name.firstSpellings ()
        let classOf (sex: Sex) (age: float) (multiplier: float) =
            classes.Of
                { Gender =
                    (if sex.IsMale then 0
                     elif sex.IsFemale then 1
                     else 2)
                  WholeAge = int age
                  Multiplier = multiplier
                  Role = 0 }
        let add (life: Life) : unit =
            let pension = life.Pension
            let own = classOf pension.Sex pension.Age pension.MortalityMultiplier
            let spouse = pension.Spouse |> Option.filter (fun spouse -> spouse.Fraction > 0.0)
            let spouseClass, spouseAge =
                match spouse with
                | Some some -> classOf some.Sex some.Age 1.0, some.Age
                | None -> -1, 0.0
            rows.Add
                { GroupIndex = groups.Of(spelling life.Group)
                  Member = own
                  Spouse = spouseClass
                  Schedule = schedules.Of(PaymentSchedule.ofPension pension)
                  Lives = float life.Count
                  Yearly = pension.Amount
                  AgeFraction = pension.Age % 1.0
                  SpouseAgeFraction = spouseAge % 1.0 }
        let admit (life: Life) : Result<unit, LocatedProblem> =
            match check life with
            | Error(_, problem) -> Error(Locate.inRow (rows.Count + 1) problem)
            | Ok() ->
                add life
                if rows.Count > MostRows then
                    Error(InvalidInput("book", $"it has more than %d{MostRows} rows", "merge equal lives with a count"))
                    |> Locate.nowhere
                elif groups.Values.Count > MostGroups then
                    Error(InvalidInput("group", $"there are more than %d{MostGroups}", "use fewer")) |> Locate.nowhere
                else
                    Ok()
        match lives |> Seq.map admit |> Seq.tryFind Result.isError with
        | Some(Error found) -> Error found
        | _ when rows.Count = 0 -> Error(InvalidInput("book", "it has no lives", "give at least one")) |> Locate.nowhere
        | _ ->
            finish rows (classes.Values.ToArray()) (schedules.Values.ToArray()) (groups.Values.ToArray())
            |> Locate.nowhere

    /// Reads the lives once, as a stream. A book holds at most 5,000,000 rows and 200 groups.
    let create (lives: seq<Life>) : Result<Book, Problem> = createLocated lives |> Locate.forget

    /// The names of the groups, in the order in which they first appear.
    let groups (book: Book) : string list = List.ofArray book.Groups

    /// The sexes of the members and their spouses.
    let sexesOf (book: Book) : Sex list =
        book.Classes
        |> Seq.map _.Gender
        |> Seq.distinct
        |> Seq.sort
        |> Seq.map (Array.get sexes)
        |> List.ofSeq
