namespace Longevity.Core

open System.Collections.Generic

/// A book whose classes are split by what each life has on one projection.
[<NoEquality; NoComparison>]
type internal ClassedBook =
    {
        Classed: Book
        /// What stands behind each class's table.
        Roles: LifeRole[]
        /// By rating: what multiplies the force of mortality.
        ForceMultipliers: float[]
        /// By rating: how the logarithm of that moves with each of the independent normals of the fit's error.
        Loadings: float[][]
    }

/// Gives each life its own table and its own fitted multiplier.
module internal BookClasses =
    [<Literal>]
    let private MostClasses = 20_000

    /// The rating of each row, from 1, and the design vector behind each rating.
    let private rate (ratings: Ratings) (book: Book) : Result<int[] * float[][], Problem> =
        let placeOf (column: string) : Result<int, Problem> =
            let isAmong (names: string[]) : bool = Array.exists (Name.same column) names
            match Array.tryFindIndex (Name.same column) book.FactorNames with
            | Some _ when isAmong ratings.NumberColumns && isAmong book.TextFactors ->
                let cause = $"the basis cuts '%s{column}' into bands, and the book's column was read as text"
                Error(InvalidInput("factors", cause, "name it among the book's numeric factors"))
            | Some place -> Ok place
            | None ->
                let cause = $"the basis is rated by '%s{column}', and the book has no such factor"
                Error(InvalidInput("factors", cause, "give the book that column"))
        let designs, known = Numbering<float[]>(HashIdentity.Structural), Dictionary<struct (int * int), int>()
        let ratingOf (places: int[]) (row: BookEntry) : Result<int, Problem> =
            let gender = book.Classes[row.Member].Gender
            match known.TryGetValue(struct (gender, row.Profile)) with
            | true, rating when not ratings.UsesAmount -> Ok rating
            | _ ->
                ratings.Design Book.sexes[gender] (Array.map (Array.get book.Profiles[row.Profile]) places) row.Yearly
                |> Result.map (fun design ->
                    let rating = 1 + designs.Of design
                    known[struct (gender, row.Profile)] <- rating
                    rating)
        traverse placeOf ratings.FactorColumns
        |> Result.bind (fun places -> traverse (ratingOf places) book.Entries)
        |> Result.map (fun byRow -> byRow, designs.Values.ToArray())

    let private split (basis: BasisParts) (book: Book) (byRow: int[]) : Result<Book * LifeRole[], Problem> =
        let roles, classes = Numbering<LifeRole>(), Numbering<LifeClass>()
        let main = roles.Of(LifeRole.Member(None, 0))
        let ofSpouses = if basis.Spouses.IsSome then roles.Of LifeRole.Spouse else main
        let groups =
            book.Groups |> Array.map (fun name -> basis.Groups |> List.map fst |> List.tryFind (Name.same name))
        let reclass (rating: int) (row: BookEntry) : BookEntry =
            let own, schedule = book.Classes[row.Member], book.Schedules[row.Schedule]
            let retires =
                if basis.BeforeRetirement.IsSome then
                    PaymentSchedule.retirementAge schedule (float own.WholeAge + row.AgeFraction)
                else
                    0
            let role = if basis.HasOtherTables then roles.Of(LifeRole.Member(groups[row.GroupIndex], retires)) else main
            { row with
                Member = classes.Of { own with Role = role; Rating = rating }
                Spouse = if row.Spouse < 0 then -1 else classes.Of { book.Classes[row.Spouse] with Role = ofSpouses } }
        let entries = Array.map2 reclass byRow book.Entries
        let cause =
            $"on this basis it has %d{classes.Values.Count} classes of sex, age, multiplier, table and rating, past \
              the limit of %d{MostClasses}"
        let cure = "use fewer multipliers, tables, retirement ages or rating factors"
        Check.that (classes.Values.Count <= MostClasses) "book" cause cure
        |> Result.map (fun () ->
            { book with Entries = BookEntry.sorted entries; Classes = classes.Values.ToArray() },
            roles.Values.ToArray())

    let on (projection: Projection) (book: Book) : Result<ClassedBook, Problem> =
        let unrated (classed: Book, roles: LifeRole[]) : ClassedBook =
            { Classed = classed; Roles = roles; ForceMultipliers = [| 1.0 |]; Loadings = [| [||] |] }
        match projection.Basis with
        | Some({ Ratings = Some ratings } as basis) ->
            result {
                let! byRow, designs = rate ratings book
                let! classed = split basis book byRow
                let all = Array.append [| Array.zeroCreate ratings.Estimates.Length |] designs
                let normals = Array.transpose (Cholesky.upperRoot ratings.EstimateCovariance)
                return
                    { unrated classed with
                        ForceMultipliers = all |> Array.map (Matrix.dot ratings.Estimates >> exp)
                        Loadings = all |> Array.map (Matrix.apply normals) }
            }
        | Some basis when basis.HasOtherTables ->
            split basis book (Array.zeroCreate book.Entries.Length) |> Result.map unrated
        | _ -> Ok(unrated (book, [| LifeRole.Member(None, 0) |]))
