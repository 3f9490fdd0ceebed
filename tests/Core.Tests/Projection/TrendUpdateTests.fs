module Longevity.Core.Tests.TrendUpdateTests

open Longevity.Core
open Longevity.Core.Tests.ModelCases
open Xunit

let private series = [ 0.0; -1.0; -4.0; -4.0; -6.0; -10.0; -11.0; -14.5; -15.0; -18.0 ]

let private expectedIndex (gaussian: GaussianModel) year = (gaussian.Period.Mean year)[0]

/// Compares the update of the 2030 index with the projection from a longer history, whose last year is one standard
/// deviation above what was expected.
let private agreesWithRefit dynamics weights (variance: float -> float) =
    let fit = withIndex 2019 weights series
    let gaussian, shock = gaussianOf dynamics fit, (estimatesOf dynamics fit).Covariance.Head.Head
    let moves = (TrendUpdate.moves gaussian.Period 2020 2030 2020)[0]
    let news = moves[2020 - gaussian.Period.Origin][0]
    close 1e-6 (variance shock) (news * news)
    // A fit fixes its index only up to a constant, so measure from a year that both fits share.
    let fromStart (gaussian: GaussianModel) (fit: Fit) year =
        expectedIndex gaussian year - fit.Theta[fit.Design.Layout.Index 0]
    let longer = withIndex 2020 weights (series @ [ fromStart gaussian fit 2020 + news ])
    let refitted = fromStart (gaussianOf dynamics longer) longer 2030
    close 1e-6 (refitted - fromStart gaussian fit 2030) (moves[2030 - gaussian.Period.Origin][0])

[<Fact>]
let ``a year's news moves a random walk as estimating its drift again does`` () =
    agreesWithRefit Dynamics.defaults [] id
    agreesWithRefit { Dynamics.defaults with DriftUncertainty = true } [] ((*) (1.0 + 1.0 / 9.0))

[<Fact>]
let ``after years of weight zero the news holds all of their shocks`` () =
    agreesWithRefit Dynamics.defaults [ 2017, 0.0; 2018, 0.0; 2019, 0.0 ] ((*) 4.0)

[<Fact>]
let ``after a year of half weight the news also holds the error in the start`` () =
    agreesWithRefit Dynamics.defaults [ 2019, 0.5 ] ((*) 1.5)

[<Fact>]
let ``under a linear drift the news moves the slope too`` () =
    agreesWithRefit { Dynamics.defaults with Trend = Trend.LinearDrift } [] id

[<Fact>]
let ``the news moves the years of a gap along a straight line, and later news moves the drift less`` () =
    let period = (gaussianOf Dynamics.defaults (withIndex 2019 [ 2018, 0.0; 2019, 0.0 ] series)).Period
    let shares year =
        (TrendUpdate.moves period 2020 2030 year)[0]
        |> Array.map (fun index -> index[0] / period.Shock[0][0])
    List.iter2 (near 1e-9) [ 0.0; 1.0; 2.0; 3.0; 3.3 ] [ for share in (shares 2020)[..4] -> share * sqrt 3.0 ]
    List.iter2 (near 1e-9) [ 0.0; 1.0; 1.0 + 1.0 / 12.0 ] (List.ofArray (shares 2022).[4..6])

[<Fact>]
let ``a block bootstrap's news spans the years since its last data too`` () =
    let size weights =
        let data = ok (Experience.withWeights weights (sample Male))
        let settings = { BlockBootstrap.defaults with Window = Some(range 1985 2016) }
        let projected =
            ok (Projection.read (ok (BlockBootstrap.create settings Closure.None data)) [| Cell.at 70 2020 |])
        let news = (projected.OneYearUpdate.Value 2020 2020).Head
        let normals, q = Block(news.Size, news.Size + 1), Block(1, news.Size + 1)
        for k in 0 .. news.Size - 1 do
            normals[k, k] <- 1.0
        news.Rates normals q
        q.Data |> Array.sumBy (fun rate -> log (Rates.mOfQ rate / Rates.mOfQ (Array.last q.Data)) ** 2.0)
    close 1e-8 (4.0 * size []) (size [ 2017, 0.0; 2018, 0.0; 2019, 0.0 ])
