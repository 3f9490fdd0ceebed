namespace Longevity.Core

open System

/// The one-year value at risk on scenarios that come with no model of a year's news. A path's loss in a year is what it
/// pays then, plus the rise in what it is expected to pay later, by least-squares Monte Carlo. The trend is learnt only
/// as far as the scenarios themselves carry an uncertain one.
module internal OneYearByRegression =
    /// By year and path: the rise in a holding's best estimate, as a present value.
    let private losses (context: PricingContext) : Result<float[][], Problem> =
        let paid = YearlyValues.floating context context.Projected
        let found = Array.map Array.copy paid
        let note (t: int) (remaining: float[]) : unit =
            Row.AddScaled(-1.0, ReadOnlySpan remaining, Span found[t])
            if t > 0 then
                Row.AddScaled(1.0, ReadOnlySpan remaining, Span found[t - 1])
        LeastSquaresMonteCarlo.remaining context.Market context.Terms.Cells paid None note
        |> Result.map (fun () -> found)

    /// For each portfolio and each year t from 0, the 99.5% rise in today's value in that year.
    let rises (years: int) (holdings: Holding[]) (portfolios: Portfolio[]) : Result<float[][], Problem> =
        let paths = holdings[0].Context.Market.Simulation.Paths
        traverse (_.Context >> losses) holdings
        |> Result.map (fun each ->
            Matrix.init portfolios.Length years (fun place t ->
                let net = Array.zeroCreate paths
                for multiple, own in Array.zip portfolios[place].Multiples each do
                    if t < own.Length then
                        Row.AddScaled(multiple, ReadOnlySpan own[t], Span net)
                let trend = pown (max 0.0 (List.head (Sample.quantilesInPlace [ 0.995 ] net)) / DeathStrain.reach) 2
                DeathStrain.reach * sqrt (trend + portfolios[place].StrainVariance t trend)))
