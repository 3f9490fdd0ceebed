namespace Longevity.Core

/// One-year death probabilities q at consecutive ages.
[<NoEquality; NoComparison>]
type LifeTable = internal { TableAges: IntRange; Q: float[] }

/// Makes and reads life tables.
[<RequireQualifiedAccess>]
module LifeTable =
    /// A table from its first age and the q, as fractions, at that age and each one after.
    let create (firstAge: int) (q: seq<float>) : Result<LifeTable, Problem> =
        let rates = Array.ofSeq q
        let ages = { First = firstAge; Last = firstAge + rates.Length - 1 }
        result {
            do! Check.that (rates.Length > 0) "rates" "the table is empty" "give a rate for at least one age"
            do! Check.ages "rates" ages
            do! rates |> Check.all (Check.fraction "rates" 0.0 1.0)
            return { TableAges = ages; Q = rates }
        }

    /// A table from central rates m, with q = 1 - exp(-m).
    let ofCentralRates (firstAge: int) (m: seq<float>) : Result<LifeTable, Problem> =
        let rates = Array.ofSeq m
        rates
        |> Check.all (Check.between "rates" 0.0 10.0)
        |> Result.bind (fun () -> create firstAge (Array.map Rates.qOfM rates))

    /// A table from the survivors at its first age and each one after. The last of them only ends the year before.
    let ofSurvivors (firstAge: int) (survivors: seq<float>) : Result<LifeTable, Problem> =
        let years = survivors |> Seq.pairwise |> Array.ofSeq
        match years |> Array.tryFindIndex (fun (opening, closing) -> not (0.0 <= closing && closing <= opening)) with
        | Some i ->
            let cause = $"they go from %g{fst years[i]} at age %d{firstAge + i} to %g{snd years[i]} a year later"
            Error(InvalidInput("survivors", cause, "give numbers that never rise and are not negative"))
        | None ->
            years
            |> Array.takeWhile (fun (opening, _) -> opening > 0.0)
            |> Array.map (fun (opening, closing) -> Rates.qOfSurvivors opening closing)
            |> create firstAge

    /// Checks a multiplier and an age rating, and gives the true ages that a table's ages then serve.
    let internal ratedAges (multiplier: float) (ageRating: int) (ages: IntRange) : Result<IntRange, Problem> =
        let rated = { First = max 0 (ages.First - ageRating); Last = min Check.FinalAge (ages.Last - ageRating) }
        result {
            do! Check.fraction "multiplier" 0.05 10.0 multiplier
            do! Check.whole "age-rating" -20 20 ageRating
            do! Check.that (rated.Count > 0) "age-rating" $"it leaves none of the ages %O{ages}" "give a smaller one"
            return rated
        }

    /// q(x) = multiplier × table q(x + rating), at most 1. A q of 1 stays 1. The multiplier is from 0.05 to 10, and the
    /// rating from -20 to 20 years.
    let adjust (multiplier: float) (ageRating: int) (table: LifeTable) : Result<LifeTable, Problem> =
        ratedAges multiplier ageRating table.TableAges
        |> Result.map (fun ages ->
            let q = Array.sub table.Q (ages.First + ageRating - table.TableAges.First) ages.Count
            { TableAges = ages; Q = Array.map (Rates.multiplied multiplier) q })

    /// The ages held.
    let ages (table: LifeTable) : IntRange = table.TableAges

    /// The q at each age, in order.
    let rates (table: LifeTable) : float list = List.ofArray table.Q
