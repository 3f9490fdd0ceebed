namespace Longevity.Core

open System

/// The sums over some lives and times, with the years' weights.
[<Struct>]
type internal Tally =
    {
        mutable Exposure: float
        mutable Actual: float
        mutable Expected: float
        mutable ActualAmount: float
        mutable ExpectedAmount: float
        /// The expected deaths, each times the square of its amount.
        mutable ExpectedSquare: float
        /// The deaths that the fit expects.
        mutable Fitted: float
        mutable FittedAmount: float
    }

/// The force of mortality that deaths are expected by.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Forces =
    /// By class, the force in each cell. It is NaN where the table has none.
    | Table of byClass: float[][]
    /// By class, the force at age 0; and the slope of its logarithm.
    | Gompertz of levels: float[] * slope: float

/// The tallies of each class, and of each cell of each sex.
[<NoEquality; NoComparison>]
type internal Tallies = { ByClass: Tally[]; ByCell: Map<Sex, Tally[]> }

/// Adds up exposures, deaths and expected deaths.
module internal Tally =
    let zero: Tally = Unchecked.defaultof<Tally>

    let add (a: Tally) (b: Tally) : Tally =
        { Exposure = a.Exposure + b.Exposure
          Actual = a.Actual + b.Actual
          Expected = a.Expected + b.Expected
          ActualAmount = a.ActualAmount + b.ActualAmount
          ExpectedAmount = a.ExpectedAmount + b.ExpectedAmount
          ExpectedSquare = a.ExpectedSquare + b.ExpectedSquare
          Fitted = a.Fitted + b.Fitted
          FittedAmount = a.FittedAmount + b.FittedAmount }

    let sum (tallies: seq<Tally>) : Tally = Seq.fold add zero tallies

    /// A cell's place among those of the records.
    let inline cell (records: MemberRecords) (age: int) (year: int) : int =
        (age - records.AgeSpan.First) * records.YearSpan.Count + year - records.YearSpan.First

    let cellCount (records: MemberRecords) : int = records.AgeSpan.Count * records.YearSpan.Count

    let inline private expose (tally: byref<Tally>) (time: float) (deaths: float) (amount: float) (multiplier: float) =
        tally.Exposure <- tally.Exposure + time
        tally.Expected <- tally.Expected + deaths
        tally.ExpectedAmount <- tally.ExpectedAmount + amount * deaths
        tally.ExpectedSquare <- tally.ExpectedSquare + amount * amount * deaths
        tally.Fitted <- tally.Fitted + multiplier * deaths
        tally.FittedAmount <- tally.FittedAmount + multiplier * amount * deaths

    let private die (tally: byref<Tally>) (weight: float) (amount: float) : unit =
        tally.Actual <- tally.Actual + weight
        tally.ActualAmount <- tally.ActualAmount + weight * amount

    /// The tallies, where the fit expects each class's multiplier times the forces.
    let all (work: Work) (records: MemberRecords) (forces: Forces) (multipliers: float[]) : Tallies =
        let byClass = Array.zeroCreate<Tally> records.Classes.Length
        let byCell = Map [ for sex in records.Sexes -> sex, Array.zeroCreate<Tally> (cellCount records) ]
        let cellsOf = records.Classes |> Array.map (fun lives -> byCell[lives.Sex])
        let tables, levels, slope =
            match forces with
            | Forces.Table tables -> tables, [||], 0.0
            | Forces.Gompertz(levels, slope) -> [||], levels, slope
        let weights = records.Weights
        for i in 0 .. records.Spells.Length - 1 do
            work.Cancellation.ThrowIfCancellationRequested()
            let life, amount, own = records.Spells[i].Life, records.Spells[i].Amount, records.ClassOf[i]
            let cells, multiplier = cellsOf[own], multipliers[own]
            Lexis.cells life (fun age year start length ->
                let time, at = weights.Of year * length, cell records age year
                if time > 0.0 then
                    let force =
                        if tables.Length > 0 then
                            tables[own][at]
                        else
                            let middle = start + 0.5 * length - life.Born
                            levels[own] * Math.Exp(slope * middle) * Gompertz.meanGrowth (0.5 * slope * length)
                    expose &cells[at] time (time * force) amount multiplier
                    expose &byClass[own] time (time * force) amount multiplier)
            if life.Died then
                die &cells[cell records life.DeathAge life.DeathYear] (weights.Death life) amount
                die &byClass[own] (weights.Death life) amount
        { ByClass = byClass; ByCell = byCell }
