module Longevity.Core.Tests.DiagnosticsTests

open Longevity.Core
open Longevity.Core.Tests.ModelCases
open MathNet.Numerics.Distributions
open Xunit

let private compare models = Diagnostics.compare { Work.serial with Threads = 2 } FitOptions.defaults models small

let private sumOver (fit: Fit) (term: float -> float -> float -> float) =
    Diagnostics.residuals fit
    |> List.sumBy (fun cell ->
        let deaths, exposure = (Experience.cell cell.Age cell.Year fit.Data).Value
        term deaths exposure (Fit.q cell.Age cell.Year fit).Value)

[<Fact>]
let ``the binomial log-likelihood is on central exposure plus half the deaths`` () =
    let whole = small |> altered (fun _ _ (deaths, exposure) -> Some(deaths, round exposure - deaths / 2.0))
    let fit = fitOf Model.cbd whole
    let expected = sumOver fit (fun deaths exposure q -> Binomial.PMFLn(q, int (exposure + deaths / 2.0), int deaths))
    near 1e-5 expected (Diagnostics.goodness fit).LogLikelihood

[<Fact>]
let ``residuals make up the deviance, in every grouping`` () =
    let fit = fitOf Model.leeCarter small
    for grouping, keys in
        [ Diagnostics.byAge, [ 65..84 ]
          Diagnostics.byYear, [ 1990..2019 ]
          Diagnostics.byCohort, [ 1906..1954 ] ] do
        let groups = grouping fit
        Assert.Equal<int>(keys, groups |> List.map _.Key)
        close
            1e-12
            (deviance fit)
            (groups |> List.sumBy (fun group -> float group.CellCount * group.RootMeanSquare ** 2.0))

[<Fact>]
let ``a cohort with extra deaths has the largest mean residual`` () =
    let data =
        small
        |> altered (fun age year (deaths, exposure) ->
            Some((if year - age = 1925 then 1.2 * deaths else deaths), exposure))
    Assert.Equal(1925, (Diagnostics.byCohort (fitOf Model.leeCarter data) |> List.maxBy _.MeanResidual).Key)

[<Fact>]
let ``models are ranked on the same cells, and on the Poisson likelihood where their links differ`` () =
    let rows = compare [ Model.leeCarter; Model.cbd; Model.apc; Model.plat ] |> List.map ok
    Assert.All(rows, fun row -> Assert.Equal((Log, 588), (row.Common.Likelihood, row.Common.ObservationCount)))
    let poisson = sumOver rows[1].Fit (fun deaths exposure q -> Poisson.PMFLn(-exposure * log (1.0 - q), int deaths))
    near 1e-5 poisson rows[1].Common.LogLikelihood
    Assert.Equal<int>([ 2; 1 ], rows[2..] |> List.map _.AicRank)
    Assert.Equal<int>([ 1; 2 ], rows[2..] |> List.map _.BicRank)
    let same = ok (compare [ Model.cbd ]).Head
    Assert.Equal((Logit, 600), (same.Common.Likelihood, same.Common.ObservationCount))

[<Fact>]
let ``one model that fails does not lose the others`` () =
    let rows = compare [ Model.create "empty" []; Model.leeCarter ]
    Assert.Contains("empty", problem rows[0])
    Assert.Equal(1, (ok rows[1]).BicRank)

[<Fact>]
let ``the synthetic sexes have realistic rates and correlated indices`` () =
    let fits = [ for sex in [ Male; Female ] -> fitOf Model.leeCarter (Synthetic.population sex) ]
    Assert.InRange((Fit.q 65 2019 fits[0]).Value, 0.009, 0.013)
    Assert.InRange((Fit.q 65 2019 fits[1]).Value, 0.005, 0.008)
    let gaussian, estimates, _ = ok (Dynamics.jointModel Dynamics.defaults fits)
    let entry i j = estimates.Covariance[i][j]
    Assert.InRange(entry 0 1 / sqrt (entry 0 0 * entry 1 1), 0.6, 0.95)
    sameLaw 1e-12 (gaussianOf Dynamics.defaults fits[1]) { gaussian with Predictors = [| gaussian.Predictors[1] |] }
    let deaths sex = fst (Experience.cell 80 2000 (Synthetic.population sex)).Value
    Assert.Equal(deaths Male + deaths Female, deaths Total)
