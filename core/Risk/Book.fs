namespace Longevity.Core

open System
open System.Collections.Generic

/// Makes books.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Book =
    [<Literal>]
    let private MostRows = 5_000_000

    [<Literal>]
    let private MostGroups = 200

    [<Literal>]
    let private MostTranches = 20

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

    let private pairs (rows: seq<BookEntry>) : int =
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

    /// Puts the rows in order, and on a grid if they have too many multipliers.
    let private finish (read: ResizeArray<BookEntry>) (book: Book) : Result<Book, Problem> =
        let multipliers = (book.Classes |> Array.distinctBy _.Multiplier).Length
        let isGridded = multipliers > 16 && (book.Classes.Length > MostClasses || pairs read > MostPairs / 5)
        let rows, classes = if isGridded then onGrid read book.Classes else read, book.Classes
        let combinations = pairs rows
        let note =
            $"The book has %d{multipliers} different mortality multipliers, so each is interpolated between grid \
              points 5%% apart."
        let cause =
            $"it has %d{combinations} combinations of group, sex, age, multiplier and spouse's age, past the limit \
              of %d{MostPairs}"
        Check.that (combinations <= MostPairs) "book" cause "use fewer groups or multipliers"
        |> Result.map (fun () ->
            { book with
                Entries = BookEntry.sorted (rows.ToArray())
                Classes = classes
                Notes = if isGridded then note :: book.Notes else book.Notes })

    /// A study's memory grows with its paths times the book's groups, and its time with its paths times the
    /// combinations. Every book is within these limits on the default 10,000 paths.
    let internal checkPaths (book: Book) (paths: int) : Result<unit, Problem> =
        let within (count: int) (what: string) (limit: int) : Result<unit, Problem> =
            let most = limit / count
            let cause = $"a book with %d{count} %s{what} can be valued on at most %d{most} paths, not %d{paths}"
            Check.that (paths <= most) "paths" cause "use fewer paths, or merge some groups"
        within book.Groups.Length "groups" 10_000_000
        |> Result.bind (fun () ->
            if paths <= 10_000 then
                Ok()
            else
                within
                    (pairs book.Entries)
                    "combinations of group, sex, age, multiplier and spouse's age"
                    1_000_000_000)

    let internal check (life: Life) : Result<unit, LifeField * Problem> =
        SchemeMember.check 0 0 (SchemeMember.ofLife life)

    /// A member's spouse, if any slice of the pension goes on to one.
    let private pensionedSpouse (tranches: Tranche[]) (row: SchemeMember) : Spouse option =
        let hasOwnShare (tranche: Tranche) = tranche.OwnSpouseFraction |> Option.exists (fun share -> share > 0.0)
        row.AsLife.Pension.Spouse
        |> Option.filter (fun spouse ->
            row.ProportionMarried > 0.0 && (spouse.Fraction > 0.0 || Array.exists hasOwnShare tranches))

    let private checkNames (tranches: Tranche[]) (factors: string[]) : Result<unit, Problem> =
        let distinct (argument: string) (names: string[]) : Result<unit, Problem> =
            let isEachOnce = (Array.distinctBy Name.key names).Length = names.Length
            Check.that isEachOnce argument "a name is given twice" "give each its own"
        result {
            do!
                Check.that
                    (tranches.Length <= MostTranches)
                    "tranche"
                    $"there are more than %d{MostTranches}"
                    "use fewer"
            do! distinct "tranche" (Array.map Tranche.name tranches)
            return! distinct "factors" factors
        }

    /// Takes rows one at a time, and numbers what they share.
    [<Sealed>]
    type private Builder(tranches: Tranche[], factors: string[]) =
        let rows, amounts = ResizeArray<BookEntry>(), ResizeArray<float>()
        let classes, schedules, groups = Numbering<LifeClass>(), Numbering<PaymentSchedule>(), Numbering<string>()
        let profiles, spelling = Numbering<string[]>(BookEntry.sameTexts), Name.firstSpellings ()
        let lastEndAge = tranches |> Array.choose _.EndAge |> Array.fold max 0

        /// By tranche: the rows with an amount in it that ends before their first payment.
        let unpaid: int[] = Array.zeroCreate tranches.Length

        let noteUnpaid (schedule: PaymentSchedule) (yearly: float[]) : unit =
            for k in 0 .. tranches.Length - 1 do
                match tranches[k].EndAge with
                | Some age when yearly[k] > 0.0 ->
                    if age * schedule.Frequency - schedule.AgeInPeriods <= schedule.FirstPeriod then
                        unpaid[k] <- unpaid[k] + 1
                | _ -> ()

        let unpaidNotes () : string list =
            [ for tranche, count in Array.zip tranches unpaid do
                  if count > 0 then
                      $"The tranche '%s{tranche.TrancheName}' ends at age %d{tranche.EndAge.Value}, before the next \
                        payment of some members who have an amount in it (%d{count} in all). Those amounts are not \
                        used." ]

        let classOf (sex: Sex) (age: float) (multiplier: float) : int =
            classes.Of
                { Gender =
                    (if sex.IsMale then 0
                     elif sex.IsFemale then 1
                     else 2)
                  WholeAge = int age
                  Multiplier = multiplier
                  Role = 0
                  Rating = 0 }

        member _.Rows: int = rows.Count
        member _.Groups: int = groups.Values.Count

        member _.Add(row: SchemeMember) : unit =
            let pension, spouse = row.AsLife.Pension, pensionedSpouse tranches row
            let own = classOf pension.Sex pension.Age pension.MortalityMultiplier
            let spouseClass, spouseAge =
                match spouse with
                | Some some -> classOf some.Sex some.Age 1.0, some.Age
                | None -> -1, 0.0
            let plain, periodsLived = PaymentSchedule.ofPension pension, pension.Age * float pension.Frequency + 1e-9
            let schedule =
                { plain with
                    SpouseFraction = if spouse.IsSome then plain.SpouseFraction else 0.0
                    Married = if spouse.IsSome then row.ProportionMarried else 0.0
                    AgeInPeriods = Math.Min(int periodsLived, lastEndAge * pension.Frequency) }
            rows.Add
                { GroupIndex = groups.Of(spelling row.AsLife.Group)
                  Member = own
                  Spouse = spouseClass
                  Schedule = schedules.Of schedule
                  FirstAmount = amounts.Count
                  Profile = profiles.Of row.FactorValues
                  Id = BookEntry.fingerprint row.MemberId
                  Lives = float row.AsLife.Count
                  Yearly = pension.Amount + Array.sum row.TrancheAmounts
                  AgeFraction = pension.Age % 1.0
                  SpouseAgeFraction = spouseAge % 1.0 }
            if tranches.Length > 0 then
                amounts.Add pension.Amount
                amounts.AddRange row.TrancheAmounts
                noteUnpaid schedule row.TrancheAmounts

        member _.Build() : Result<Book, Problem> =
            finish
                rows
                { Entries = [||]
                  Classes = classes.Values.ToArray()
                  Schedules = schedules.Values.ToArray()
                  Groups = groups.Values.ToArray()
                  Tranches = tranches
                  Amounts = amounts.ToArray()
                  FactorNames = factors
                  Profiles = profiles.Values.ToArray()
                  TextFactors = [||]
                  Notes = unpaidNotes () }

    let internal withTextFactors (names: string[]) (book: Book) : Book = { book with TextFactors = names }

    /// A scheme's book, with at most 20 tranches, and the names of the rating factors that its members have values of.
    /// The members are read once, as a stream. An error has the row of any that is refused.
    let ofMembers
        (tranches: Tranche list)
        (factors: string list)
        (members: seq<SchemeMember>)
        : Result<Book, LocatedProblem> =
        let slices, names = Array.ofList tranches, Array.ofList factors
        let builder = Builder(slices, names)
        let refuse (argument: string) (cause: string) (cure: string) =
            Locate.nowhere (Error(InvalidInput(argument, cause, cure)))
        let admit (row: SchemeMember) : Result<unit, LocatedProblem> =
            match SchemeMember.check slices.Length names.Length row with
            | Error(_, problem) -> Error(Locate.inRow (builder.Rows + 1) problem)
            | Ok() ->
                builder.Add row
                if builder.Rows > MostRows then
                    refuse "book" $"it has more than %d{MostRows} rows" "merge equal lives with a count"
                elif builder.Groups > MostGroups then
                    refuse "group" $"there are more than %d{MostGroups}" "use fewer"
                else
                    Ok()
        result {
            do! checkNames slices names |> Locate.nowhere
            do! defaultArg (members |> Seq.map admit |> Seq.tryFind Result.isError) (Ok())
            do! Check.that (builder.Rows > 0) "book" "it has no lives" "give at least one" |> Locate.nowhere
            return! builder.Build() |> Locate.nowhere
        }

    /// As `create`, with the row of any life that is refused.
    let createLocated (lives: seq<Life>) : Result<Book, LocatedProblem> =
        ofMembers [] [] (Seq.map SchemeMember.ofLife lives)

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
