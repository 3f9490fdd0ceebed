namespace Longevity.Core

/// A change of assumptions, under which a book and its hedges are valued again. Its parts apply together.
type Stress =
    internal
        { MortalityFactor: float
          AgeRating: int
          ExtraImprovement: float
          LongTermRise: float
          InterestRise: float
          InflationRise: float }

/// Makes stresses.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Stress =
    /// No change.
    let none: Stress =
        { MortalityFactor = 1.0
          AgeRating = 0
          ExtraImprovement = 0.0
          LongTermRise = 0.0
          InterestRise = 0.0
          InflationRise = 0.0 }

    /// Every future q below 1 is multiplied by this, from 0.1 to 5.
    let withMultiplier (multiplier: float) (stress: Stress) : Stress = { stress with MortalityFactor = multiplier }

    /// Every life has the base rates of this many years older, from -10 to 10. Improvements follow the true age.
    let withAgeRating (years: int) (stress: Stress) : Stress = { stress with AgeRating = years }

    /// Each q is multiplied by one less this rate for every year that it is after the valuation year.
    let withImprovement (rate: float) (stress: Stress) : Stress = { stress with ExtraImprovement = rate }

    /// The long-term rate of improvement rises by this. It is unavailable on a projection that has none.
    let withLongTermRate (rise: float) (stress: Stress) : Stress = { stress with LongTermRise = rise }

    /// Every spot rate of interest rises by this.
    let withInterest (rise: float) (stress: Stress) : Stress = { stress with InterestRise = rise }

    /// Every spot rate of inflation rises by this.
    let withInflation (rise: float) (stress: Stress) : Stress = { stress with InflationRise = rise }

    /// The usual six, each of which raises a liability: q 10% lower, every life a year younger, 0.25% more improvement
    /// in every year, a long-term rate 0.25% higher, interest one basis point lower, and inflation one higher.
    let standard: (string * Stress) list =
        [ "mortality", withMultiplier 0.9 none
          "age", withAgeRating -1 none
          "improvement", withImprovement 0.0025 none
          "long-term-rate", withLongTermRate 0.0025 none
          "interest", withInterest -0.0001 none
          "inflation", withInflation 0.0001 none ]

    let internal check (stress: Stress) : Result<unit, Problem> =
        result {
            do! Check.fraction "multiplier" 0.1 5.0 stress.MortalityFactor
            do! Check.whole "age-rating" -10 10 stress.AgeRating
            do! Check.fraction "improvement" -0.05 0.05 stress.ExtraImprovement
            do! Check.fraction "long-term-rate" -0.05 0.05 stress.LongTermRise
            do! Check.fraction "interest" -0.1 0.1 stress.InterestRise
            return! Check.fraction "inflation" -0.1 0.1 stress.InflationRise
        }

    let internal movesMortality (stress: Stress) : bool =
        { stress with InterestRise = 0.0; InflationRise = 0.0 } <> none

    /// The ratio of the base rate at the rated age to that at the true one. With no base table, each year's own rates
    /// stand for one. Below the first age, the slope of the first ages continues.
    let private ofAgeRating (rating: int) (table: Projection) (cells: Cell[]) : Result<float[], Problem> =
        let atBase (shift: int) (cell: Cell) : Cell =
            { cell with
                Age = shift + max cell.Age ((table.Covered cell.Population).First - min 0 rating)
                Year = table.Improved cell.Population |> Option.map fst |> Option.defaultValue cell.Year }
        let wanted = Array.append (Array.map (atBase 0) cells) (Array.map (atBase rating) cells) |> Array.distinct
        (Projection.nearest table).Modelled wanted
        |> Result.map (fun found ->
            let q = dict (Array.zip wanted found.Central.Value)
            cells
            |> Array.map (fun cell -> if q[atBase 0 cell] > 0.0 then q[atBase rating cell] / q[atBase 0 cell] else 1.0))

    /// The ratio of the improvement since the base year with a higher long-term rate, to that without.
    let private ofLongTermRate (rise: float) (table: Projection) (cells: Cell[]) : Result<float[], Problem> =
        let lastYear = (cells |> Array.maxBy _.Year).Year
        let ratiosOf (population: Population) : Result<Population * (Cell -> float), Problem> =
            match table.Improved population with
            | Some(baseYear, ({ WithLongTermRise = Some raised } as scale)) ->
                let higher = raised rise
                let sinceBase (age: int) : float[] =
                    [| baseYear + 1 .. lastYear |]
                    |> Array.scan (fun ratio year -> ratio * (1.0 - higher age year) / (1.0 - scale.Rate age year)) 1.0
                let byAge = Array.init (Check.FinalAge + 1) (fun age -> lazy sinceBase (max age scale.Youngest))
                Ok(population, fun cell -> byAge[min cell.Age Check.FinalAge].Value[max 0 (cell.Year - baseYear)])
            | _ -> Error(Unavailable "This projection has no long-term rate of improvement to change.")
        traverse ratiosOf (cells |> Array.map _.Population |> Array.distinct)
        |> Result.map (dict >> fun ratios -> cells |> Array.map (fun cell -> ratios[cell.Population]cell))

    /// What a stress multiplies a table's q by at each of some future cells, in a valuation year.
    let internal factors (stress: Stress) (year: int) (table: Projection) (cells: Cell[]) : Result<float[], Problem> =
        let unless (isUnused: bool) (ratios: Projection -> Cell[] -> Result<float[], Problem>) =
            if isUnused || cells.Length = 0 then Ok(Array.create cells.Length 1.0) else ratios table cells
        result {
            let! byAge = unless (stress.AgeRating = 0) (ofAgeRating stress.AgeRating)
            let! byRate = unless (stress.LongTermRise = 0.0) (ofLongTermRate stress.LongTermRise)
            let factor (cell: Cell) (ofAge: float) (ofRate: float) =
                stress.MortalityFactor
                * ofAge
                * ofRate
                * pown (1.0 - stress.ExtraImprovement) (max 0 (cell.Year - year))
            return Array.map3 factor cells byAge byRate
        }

    /// A life's q in each year of age under a stress, from the scales and the main table's q that it has, and the
    /// stress's factors. An age rating moves the end of the table too.
    let internal rates (stress: Stress) (scales: float[], q: float[]) (factors: float[]) : float[] =
        let hasEnded (year: int) = year >= q.Length || q[year] >= 1.0 || scales[year] >= 1e8
        let ending = Seq.initInfinite id |> Seq.find hasEnded
        Array.init (max 1 (ending + 1 - stress.AgeRating)) (fun year ->
            let rated = year + stress.AgeRating
            if rated >= ending || ending = 0 then
                1.0
            elif year < ending then
                Rates.multiplied (scales[year] * factors[year]) q[year]
            else
                let factor = stress.MortalityFactor * pown (1.0 - stress.ExtraImprovement) year
                Rates.multiplied (scales[max 0 rated] * factor) q[max 0 rated])
