namespace Longevity.Core

/// What one year's data did to the value of an annuity, beside what the one-year capital allowed for. Each figure is a
/// share of the value before that year.
type Revaluation =
    {
        /// The year whose data came in. The annuity starts on its 1 January.
        NewsYear: int
        /// The rise in value once the year's rate is known and the model is fitted again.
        ActualRise: float
        /// The rise that the earlier fit gave a chance of 5% of being passed.
        Rise95: float
        /// The same for a chance of 0.5%: the one-year capital.
        Rise995: float
    }

/// Tests the one-year capital against a year that has happened.
module internal Revaluation =
    [<Literal>]
    let private Interest = 0.03

    /// An annuity of 1 at the end of each year survived.
    let private annuity (q: float[]) : float =
        Array.foldBack (fun rate later -> (1.0 - rate) * (1.0 + later) / (1.0 + Interest)) q 0.0

    /// The value once the year's news lies some standard deviations out in the worst direction, as the capital finds
    /// it.
    let private stressed (count: int) (news: Factors) : float -> float =
        let at (normals: float[]) : float =
            let q = Block(count, 1)
            news.Rates (Block.OfPath normals) q
            annuity q.Data
        let slopes = Matrix.identity news.Size |> Array.map (fun axis -> at axis - at (Array.map (~-) axis))
        let length = max 1e-300 (sqrt (Matrix.dot slopes slopes))
        fun reach -> at (slopes |> Array.map (fun slope -> reach * slope / length))

    /// The annuity reads these cells of one cohort, whose first is in the year between the two fits' data.
    let between (before: Projection) (after: Projection) (cells: Cell[]) : Result<Revaluation, Problem> =
        let year, point = cells[0].Year, fun level -> MathNet.Numerics.Distributions.Normal.InvCDF(0.0, 1.0, level)
        result {
            let! expected = Projection.read before cells
            let! revised = Projection.read after cells
            match expected.OneYearUpdate |> Option.map (fun update -> update year year) with
            | Some [ news ] ->
                let value, worst = annuity expected.Central.Value, stressed cells.Length news
                return
                    { NewsYear = year
                      ActualRise = annuity revised.Central.Value / value - 1.0
                      Rise95 = worst (point 0.95) / value - 1.0
                      Rise995 = worst (point 0.995) / value - 1.0 }
            | _ -> return! Error(Unavailable $"A %s{before.Model} has no single one-year update to test.")
        }
