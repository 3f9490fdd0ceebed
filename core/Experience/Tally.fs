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

    /// Visits each cell in which a spell has some weighted time, with that time and the deaths expected in it.
    let inline private cellsOf
        (records: MemberRecords)
        (forces: Forces)
        (spell: int)
        ([<InlineIfLambda>] visit: int -> float -> float -> unit)
        : unit =
        let life, own, weights = records.Spells[spell].Life, records.ClassOf[spell], records.Weights
        let years = records.YearSpan.Count
        let origin = records.AgeSpan.First * years + records.YearSpan.First
        match forces with
        | Forces.Table byClass ->
            let table = byClass[own]
            Lexis.cells life (fun age year _ length ->
                let time, at = weights.Of year * length, age * years + year - origin
                if time > 0.0 then
                    visit at time (time * table[at]))
        | Forces.Gompertz(levels, slope) ->
            Lexis.cells life (fun age year start length ->
                let time, middle = weights.Of year * length, start + 0.5 * length - life.Born
                if time > 0.0 then
                    let force = levels[own] * Math.Exp(slope * middle) * Gompertz.meanGrowth (0.5 * slope * length)
                    visit (age * years + year - origin) time (time * force))

    /// The tally of each class, where the fit expects just the forces.
    let byClass (work: Work) (records: MemberRecords) (forces: Forces) : Tally[] =
        let sums = Array.zeroCreate<Tally> records.Classes.Length
        let life = Array.zeroCreate<float> 2
        for i in 0 .. records.Spells.Length - 1 do
            work.Cancellation.ThrowIfCancellationRequested()
            life[0] <- 0.0
            life[1] <- 0.0
            cellsOf records forces i (fun _ time deaths ->
                life[0] <- life[0] + time
                life[1] <- life[1] + deaths)
            let amount, own = records.Spells[i].Amount, records.ClassOf[i]
            expose &sums[own] life[0] life[1] amount 1.0
            die &sums[own] (records.Weights.Death records.Spells[i].Life) amount
        sums

    /// A class's tally, where the fit expects a multiple of the forces.
    let withMultiplier (multiplier: float) (tally: Tally) : Tally =
        { tally with
            Fitted = multiplier * tally.Expected
            FittedAmount = multiplier * tally.ExpectedAmount }

    /// The tally of each cell of each sex, where the fit expects each class's multiplier times the forces.
    let byCell (work: Work) (records: MemberRecords) (forces: Forces) (multipliers: float[]) : Map<Sex, Tally[]> =
        let bySex = Map [ for sex in records.Sexes -> sex, Array.zeroCreate<Tally> (cellCount records) ]
        let grids = records.Classes |> Array.map (fun lives -> bySex[lives.Sex])
        for i in 0 .. records.Spells.Length - 1 do
            work.Cancellation.ThrowIfCancellationRequested()
            let life, amount = records.Spells[i].Life, records.Spells[i].Amount
            let cells, multiplier = grids[records.ClassOf[i]], multipliers[records.ClassOf[i]]
            cellsOf records forces i (fun at time deaths -> expose &cells[at] time deaths amount multiplier)
            if life.Died then
                die &cells[cell records life.DeathAge life.DeathYear] (records.Weights.Death life) amount
        bySex
