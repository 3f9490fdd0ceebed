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

    /// The ages held.
    let ages (table: LifeTable) : IntRange = table.TableAges

    /// The q at each age, in order.
    let rates (table: LifeTable) : float list = List.ofArray table.Q
