namespace Longevity.Core

open System

/// Asks whether numbers from a file could be human mortality from all causes. The bounds are wide, to admit disabled
/// lives, past centuries and distant projections.
module internal HumanMortality =
    /// A rough q for adults today: 1.2% at age 65, and 10% more for each year of age.
    let private usual (age: int) : float = min 0.5 (0.012 * 1.1 ** float (age - 65))

    let private median (values: float[]) : float = (Array.sort values)[values.Length / 2]

    /// Whether values by age grow by 3% a year or more through adult life, as death rates do.
    let risesWithAge (values: seq<int * float>) : bool =
        let positive = values |> Seq.filter (fun (_, value) -> value > 0.0) |> Array.ofSeq
        let adult = positive |> Array.filter (fun (age, _) -> 40 <= age && age <= 95)
        match (if adult.Length > 1 then adult else positive) with
        | [||]
        | [| _ |] -> false
        | run ->
            let (youngest, low), (oldest, high) = run[0], Array.last run
            high >= low * 1.03 ** float (oldest - youngest)

    /// Whether values by age fall from a radix of 1 or another power of ten, as no death rate does.
    let areSurvivors (values: seq<float>) : bool =
        let run = values |> Seq.skipWhile ((=) 0.0) |> Array.ofSeq
        run.Length > 2
        && List.contains run[0] [ for power in 0..9 -> pown 10.0 power ]
        && run |> Array.pairwise |> Array.forall (fun (opening, closing) -> closing <= opening)
        && run |> Array.exists (fun alive -> 0.0 < alive && alive < run[0])

    /// How many rates, q or else central ones, come before the table turns thin. That is at its first zero from age 80,
    /// at its first gap (NaN) or central rate over 10 from age 90, or at an adult age from which it holds zeros alone.
    /// At younger ages a gap is a slip.
    let soundCount (firstAge: int) (central: bool) (rates: float[]) : int =
        let lastPositive = Array.FindLastIndex(rates, (fun rate -> rate > 0.0))
        let isThin (i: int) =
            let age, rate = firstAge + i, rates[i]
            let isPadding = i > lastPositive && (age >= 60 || (not central && rates[lastPositive] = 1.0))
            isPadding || (age >= 80 && rate = 0.0) || (age >= 90 && (Double.IsNaN rate || rate > 10.0))
        let candidates = if lastPositive < 0 then [] else [ 1 .. rates.Length - 1 ]
        candidates |> List.tryFind isThin |> Option.defaultValue rates.Length

    /// Refuses a table that cannot be such mortality, and otherwise gives a sentence for each doubt about it.
    /// A table of a few ages shows too little to judge, and one rate at every age is someone's own choice.
    let check (table: LifeTable) : Result<string list, Problem> =
        let between (low: int) (high: int) =
            table.Q
            |> Array.mapi (fun i q -> table.TableAges.First + i, q)
            |> Array.filter (fun (age, _) -> low <= age && age <= high)
        let inner (low: int) (high: int) = between low high |> Array.filter (fun (_, q) -> 0.0 < q && q < 1.0)
        let younger, adult, oldest = between 0 85 |> Array.map snd, inner 50 95, inner 90 Check.FinalAge
        let rates = Array.map snd adult
        let varies = (Array.distinct rates).Length > 1
        let level = if adult.Length < 5 then 1.0 else median (adult |> Array.map (fun (age, q) -> q / usual age))
        let growth =
            if adult.Length < 20 then
                infinity
            else
                median rates[adult.Length / 2 ..] / median rates[.. adult.Length / 2]
        let span = if adult.Length = 0 then "" else $"ages %d{fst adult[0]}-%d{fst (Array.last adult)}"
        let refuse (cause: string) =
            let cure = "check that these are death rates from all causes, and their unit; label survivors \"lx\""
            Error(InvalidInput("table", $"it cannot be human mortality, since %s{cause}", cure))
        if younger.Length >= 10 && median younger > 0.5 then
            refuse "q is over 0.5 at most ages up to 85, as if these were factors or chances of survival"
        elif varies && oldest.Length >= 5 && oldest |> Array.forall (fun (_, q) -> q < 0.03) then
            refuse "q stays below 0.03 past age 90"
        elif varies && level < 0.02 then
            refuse $"q at %s{span} is under a fiftieth of the usual"
        elif growth < 0.7 && rates |> Array.pairwise |> Array.forall (fun (q, next) -> next <= q) then
            refuse $"q falls throughout %s{span}"
        else
            let zeros = between 20 Check.FinalAge |> Array.filter (fun (_, q) -> q = 0.0)
            Ok
                [ if level < 0.1 || level > 8.0 then
                      $"At %s{span}, q is about %.2g{level} times the usual for adults. Check that it is mortality \
                        from all causes, and its unit."
                  elif growth < 1.2 then
                      $"At %s{span}, q hardly rises with age. Check that it is mortality from all causes."
                  if zeros.Length >= 5 then
                      $"Nobody dies at %d{zeros.Length} ages from %d{fst zeros[0]} to %d{fst (Array.last zeros)}, \
                        where q is 0." ]
