namespace Longevity.Core

open System
open System.Collections.Generic

/// Gathers the terms of one group and member's class into products of rows of survivors.
[<Sealed>]
type internal ProductBuilder(own: ClassRows, years: int) =
    let bySurvivors = Dictionary<SurvivorPair, float[]>()

    /// By year and the member's row: the spouses' rows, each with its factor.
    let byProduct = Dictionary<struct (int * int), ResizeArray<struct (int * float)>>()

    let add (year: int) (left: int) (right: int) (factor: float) : unit =
        if factor <> 0.0 then
            if not (byProduct.ContainsKey(struct (year, left))) then
                byProduct[struct (year, left)] <- ResizeArray()
            byProduct[struct (year, left)].Add(struct (right, factor))

    /// Adds terms whose spouses are of the class that is closed next.
    member _.Add(terms: (SurvivorPair * float[])[]) : unit =
        for pair, figures in terms do
            match bySurvivors.TryGetValue pair with
            | true, sums -> Row.AddScaled(1.0, ReadOnlySpan figures, Span sums)
            | _ -> bySurvivors[pair] <- Array.copy figures

    member _.Close(spouse: ClassRows) : unit =
        let row (lives: ClassRows) (birthday: int) = if birthday < 0 then 0 else lives.FirstRow + birthday
        for KeyValue(pair, figures) in bySurvivors do
            for year in 0 .. years - 1 do
                let left, right = BenefitWeights.birthday pair.OfMember year, BenefitWeights.birthday pair.OfSpouse year
                // Nobody reaches the last birthday of a class.
                if left < own.Alive.Length - 1 && right < spouse.Alive.Length - 1 then
                    add year (row own left) (row spouse right) (YearFigures.presentValue figures year)
        bySurvivors.Clear()

    /// The products, with a present value for each year that is the same on every path.
    member _.Build(group: int, constants: float[]) : Products =
        constants |> Array.iteri (fun year value -> add year 0 0 value)
        let items, rights, factors = ResizeArray<Product>(), ResizeArray<int>(), ResizeArray<float>()
        for KeyValue(struct (year, left), terms) in byProduct do
            let from = rights.Count
            terms.Sort(fun (struct (a, _)) (struct (b, _)) -> a - b)
            for struct (right, factor) in terms do
                if rights.Count > from && rights[rights.Count - 1] = right then
                    factors[factors.Count - 1] <- factors[factors.Count - 1] + factor
                else
                    rights.Add right
                    factors.Add factor
            items.Add { PaidIn = year; Left = left; From = from; Until = rights.Count }
        { Owner = group; Items = items.ToArray(); Rights = rights.ToArray(); Factors = factors.ToArray() }
