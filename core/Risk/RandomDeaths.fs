namespace Longevity.Core

open System

/// The random deaths of one group of a book.
[<NoEquality; NoComparison>]
type internal GroupDeaths =
    {
        /// By year: the variance that its deaths give to the present value.
        YearVariances: float[]
        /// The lives whose deaths are drawn, and by year the variance of the others, whose sum is nearly normal.
        Drawn: LargeLife[]
        OtherVariances: float[]
        /// By year: the reserves that its deaths release, by size.
        Releases: Release[][]
    }

/// What a year's deaths reveal of a book's level of mortality, as a present value.
[<Struct>]
type internal LevelNews =
    {
        /// The fall in the value of the survivors' pensions for each member who dies, in any group.
        PerDeath: float
        NewsVariance: float
    }

/// Sampling risk for the scenarios and for the one-year capital, where it need not be normal.
module internal RandomDeaths =
    /// A life is drawn if it holds this share of its group's variance. Two hundred equal lives, which just escape that,
    /// have a 99.5% run-off loss within 5% of the normal one at any age to 100.
    [<Literal>]
    let private LargeShare = 0.005

    /// The most lives that are drawn in a whole book.
    [<Literal>]
    let private MostDrawn = 2_000

    /// The rows that stand for a larger group's sizes of release.
    [<Literal>]
    let private SampledRows = 256

    /// No level risk.
    let noNews: LevelNews = { PerDeath = 0.0; NewsVariance = 0.0 }

    /// No sampling risk.
    let none (reduced: Reduced) : GroupDeaths[] =
        let zeros = Array.zeroCreate reduced.Years
        Array.create
            reduced.Values.Length
            { YearVariances = zeros
              Drawn = [||]
              OtherVariances = zeros
              Releases = Array.create reduced.Years [||] }

    /// Some rows of a group, each with the lives that it stands for. A row's chance is in proportion to its shares of
    /// the group's variance and of its standard deviations, so every large life is taken.
    let private sample (book: Book) (reduced: Reduced) (rows: int[]) : (int * float)[] =
        let lives (row: int) = book.Entries[row].Lives
        let variances = rows |> Array.map (fun row -> lives row * reduced.LifeVariances[row])
        let deviations = rows |> Array.map (fun row -> lives row * sqrt reduced.LifeVariances[row])
        let variance, deviation = Array.sum variances, Array.sum deviations
        let taken = ResizeArray()
        let mutable reached = 0.5
        for k in 0 .. rows.Length - 1 do
            if variances[k] > 0.0 then
                let chance = 0.5 * float SampledRows * (variances[k] / variance + deviations[k] / deviation)
                if chance >= 1.0 || rows.Length <= SampledRows then
                    taken.Add(rows[k], lives rows[k])
                else
                    reached <- reached + chance
                    if reached >= 1.0 then
                        reached <- reached - 1.0
                        taken.Add(rows[k], lives rows[k] / chance)
        taken.ToArray()

    let private ofGroup (book: Book) (reduced: Reduced) (group: int) (rows: int[]) (large: int[]) : GroupDeaths =
        let couple (row: BookEntry) : Couple =
            Sampling.couple
                (reduced.Discounting, reduced.Benefits)
                book.Schedules[row.Schedule]
                (row, book.AmountsOf row)
                (Reduction.survivorsOf reduced.Rates row)
        let others = Array.copy reduced.Variances[group]
        let drawn (row: BookEntry) : LargeLife =
            let copies, own = round row.Lives, couple row
            Row.AddScaled(-copies, ReadOnlySpan(Sampling.variances own), Span others)
            LargeLives.create (int copies) own
        let releases (row: int, lives: float) : Release[][] =
            let scaled (each: Release) = { each with ExpectedDeaths = lives * each.ExpectedDeaths }
            Sampling.releases (couple book.Entries[row]) |> Array.map (Array.map scaled)
        let lives, sampled =
            large |> Array.map (Array.get book.Entries >> drawn), sample book reduced rows |> Array.map releases
        { YearVariances = reduced.Variances[group]
          Drawn = lives
          // Where every life is drawn, only rounding is left.
          OtherVariances =
            Array.map2 (fun left all -> if left > 1e-12 * all then left else 0.0) others reduced.Variances[group]
          Releases = Array.init reduced.Years (fun year -> DeathStrain.merge (Seq.collect (Array.item year) sampled)) }

    /// The deaths of each group, and any warning.
    let create (book: Book) (reduced: Reduced) : GroupDeaths[] * string list =
        let rowsOf = Array.init book.Groups.Length (fun _ -> ResizeArray<int>())
        let least, large = reduced.Variances |> Array.map (fun years -> LargeShare * Array.sum years), ResizeArray()
        for row in 0 .. book.Entries.Length - 1 do
            let group = book.Entries[row].GroupIndex
            rowsOf[group].Add row
            // The margin keeps rounding from deciding the case of exactly 200 equal lives.
            if reduced.LifeVariances[row] > 1.000001 * least[group] then
                large.Add row
        let ranked = large.ToArray() |> Array.sortByDescending (Array.get reduced.LifeVariances)
        let counted = ranked |> Array.scan (fun count row -> count + book.Entries[row].Lives) 0.0
        let chosen =
            ranked
            |> Array.truncate ((counted |> Array.filter (fun count -> count <= float MostDrawn)).Length - 1)
        let groups = Array.zeroCreate book.Groups.Length
        Work.run (Work.quiet reduced.Market.Work) groups.Length (fun () group ->
            let own = chosen |> Array.filter (fun row -> book.Entries[row].GroupIndex = group)
            groups[group] <- ofGroup book reduced group (rowsOf[group].ToArray()) own)
        groups,
        [ if chosen.Length < ranked.Length then
              $"The book has many small groups, and the deaths of only its %d{MostDrawn} largest lives are drawn. The \
                other groups' quantiles take sampling risk to be normal, and are rough. Use fewer groups." ]

    /// For the share of each group that is kept, a year and the variance of that year's loss from the trend: the
    /// variance of a normal strain with the same 99.5% loss as the year's deaths have, with their news of the level.
    let strainVariance
        (groups: GroupDeaths[])
        (kept: float[])
        (news: LevelNews)
        (year: int)
        (trendVariance: float)
        : float =
        if year >= groups[0].YearVariances.Length then
            0.0
        else
            let covariance (each: Release) =
                news.PerDeath * each.OfMembers * each.ExpectedDeaths * (1.0 - each.DeathChance) * each.Released
            let variance (share: float) (own: GroupDeaths) =
                share * share * own.YearVariances[year] + 2.0 * share * Array.sumBy covariance own.Releases[year]
            let releases (share: float) (own: GroupDeaths) =
                let part (fraction: float) (extra: float) (each: Release) : Release =
                    { each with
                        ExpectedDeaths = fraction * each.ExpectedDeaths
                        Released = share * each.Released + extra }
                [| for each in own.Releases[year] do
                       if news.PerDeath > 0.0 then
                           part each.OfMembers news.PerDeath each
                           part (1.0 - each.OfMembers) 0.0 each
                       else
                           part 1.0 0.0 each |]
            let merged = DeathStrain.merge (Array.concat (Array.map2 releases kept groups))
            let total = Array.sum (Array.map2 variance kept groups) + news.NewsVariance
            total * DeathStrain.normalEquivalent trendVariance merged
