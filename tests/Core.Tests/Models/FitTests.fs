module Longevity.Core.Tests.FitTests

open FsCheck.FSharp
open Longevity.Core
open Longevity.Core.Tests.ModelCases
open Xunit

/// The figures are those of R's gnm on the same cells.
[<Theory>]
[<InlineData("lc", 68, 1127.952133, -3671.95643, 1124.679541)>]
[<InlineData("cbd", 60, 1233.998431, -3724.979579, 1141.799306)>]
[<InlineData("apc", 90, 583.5311049, -3399.745916, 572.2731844)>]
[<InlineData("rh", 110, 471.4580221, -3343.709375, 471.7230052)>]
[<InlineData("m6", 101, 494.7245151, -3355.342621, 503.3268839)>]
[<InlineData("m7", 130, 430.0075144, -3322.984121, 430.5818065)>]
[<InlineData("m8", 102, 472.9669509, -3344.463839, 475.031186)>]
[<InlineData("cbdx", 78, 1078.075246, -3647.017987, 1064.561166)>]
[<InlineData("reduced-plat", 118, 460.4755976, -3338.218163, 460.9678674)>]
[<InlineData("plat", 147, 421.6202393, -3318.790483, 422.1859155)>]
[<InlineData("two-fitted", 114, 836.8156328, -3526.38818, 837.2619118)>]
[<InlineData("mixed", 96, 882.2257408, -3549.093234, 881.2342421)>]
let ``each model agrees with gnm`` (name: string, count: int, poisson: float, logLikelihood: float, binomial: float) =
    let goodness = Diagnostics.goodness (clipped (Model.withLink Log (named name)) small)
    Assert.Equal((count, 588), (goodness.ParameterCount, goodness.ObservationCount))
    near 1e-5 poisson goodness.Deviance
    near 1e-5 logLikelihood goodness.LogLikelihood
    near 1e-4 (2.0 * float count - 2.0 * logLikelihood) goodness.Aic
    near 1e-4 (float count * log 588.0 - 2.0 * logLikelihood) goodness.Bic
    near 1e-6 (poisson / float (588 - count)) goodness.Dispersion
    near 1e-5 binomial (deviance (clipped (Model.withLink Logit (named name)) small))

[<Seeded>]
let ``fitted to its own expected deaths, a model returns its rates`` () =
    forAll (Gen.zip anyPreset selections) (fun (model, data) ->
        let first = fitOf model data
        let rate q = if model.Link = Log then -log(1.0 - q) else q / (1.0 - q / 2.0)
        let expected age year (_, exposure) = Fit.q age year first |> Option.map (fun q -> exposure * rate q, exposure)
        let second = fitOf model (altered expected data)
        for cell in Diagnostics.residuals first do
            close 1e-6 (Fit.q cell.Age cell.Year first).Value (Fit.q cell.Age cell.Year second).Value)

[<Seeded>]
let ``a richer nested model never has a higher deviance`` () =
    let nested =
        [ "lc", "rh"
          "apc", "rh"
          "cbd", "m6"
          "cbd", "m8"
          "m6", "m7"
          "cbd", "cbdx"
          "cbdx", "reduced-plat"
          "apc", "reduced-plat"
          "reduced-plat", "plat"
          "lc", "two-fitted"
          "cbdx", "mixed" ]
    forAll
        (Gen.zip3 (Gen.elements nested) (Gen.elements [ Log; Logit ]) selections)
        (fun ((simple, rich), link, data) ->
            let of' name = deviance (clipped (Model.withLink link (named name)) data)
            Assert.True(of' rich <= of' simple + 1e-6))

[<Fact>]
let ``a fitted cohort age function improves on Renshaw-Haberman and sums to one`` () =
    let fit = fitOf (Model.withCohort AgeFunction.Fitted Model.renshawHaberman) small
    Assert.InRange(deviance fit, 400.0, 471.458)
    near 1e-9 1.0 (List.sum (Fit.parameters fit).CohortEffect.Value.ByAge)

[<Fact>]
let ``the parameters meet the presets' constraints and give the fitted rates`` () =
    let leeCarter = fitOf Model.leeCarter small
    let parameters = Fit.parameters leeCarter
    let term = parameters.Periods.Head
    near 1e-12 1.0 (List.sum term.ByAge)
    near 1e-10 0.0 (List.sumBy snd term.Series)
    let m = exp (parameters.StaticByAge[5] + term.ByAge[5] * (Map term.Series)[2000])
    close 1e-12 (1.0 - exp -m) (Fit.q 70 2000 leeCarter).Value
    let plat, m7 = Fit.parameters (fitOf Model.plat small), Fit.parameters (fitOf Model.m7 small)
    Assert.Equal<float>([ 1.0; -9.5; 9.5 ], plat.Periods |> List.map _.ByAge.Head)
    near 1e-12 (9.5 * 9.5 - 33.25) m7.Periods[2].ByAge.Head
    Assert.Equal(45.0, (Fit.parameters (fitOf (Model.m8 110.0) small)).CohortEffect.Value.ByAge.Head)

[<Theory>]
[<InlineData("apc", 1)>]
[<InlineData("rh", 0)>]
[<InlineData("m6", 1)>]
[<InlineData("m7", 2)>]
[<InlineData("m8", 0)>]
[<InlineData("reduced-plat", 2)>]
[<InlineData("plat", 2)>]
let ``exactly the trends that a model absorbs leave its cohort effect`` (name: string, degree: int) =
    let effects = (Fit.parameters (fitOf (named name) small)).CohortEffect.Value.Series
    Assert.Equal<int>([ 1909..1951 ], List.map fst effects)
    let moment power = effects |> List.sumBy (fun (born, effect) -> pown (float (born - 1930) / 21.0) power * effect)
    for power in 0..degree do
        near 1e-9 0.0 (moment power)
    Assert.True(abs (moment (degree + 1)) > 1e-5)

[<Fact>]
let ``a trend that is no polynomial is found too`` () =
    let growth = AgeFunction.Given("exponential", fun _ age -> exp (0.1 * float (age - 75)))
    let fit = fitOf (Model.create "own" [ growth ] |> Model.withCohort AgeFunctions.constant) small
    let effects = (Fit.parameters fit).CohortEffect.Value.Series
    near 1e-8 0.0 (effects |> List.sumBy (fun (born, effect) -> exp (-0.1 * float (born - 1930)) * effect))
    Assert.Equal(20 + 30 + 43 - 3, (Diagnostics.goodness fit).ParameterCount)

[<Fact>]
let ``the constraint of Hunt and Villegas costs one parameter and some fit`` () =
    let fit = fitOf (Model.withoutCohortTrend Model.renshawHaberman) small
    let effects = (Fit.parameters fit).CohortEffect.Value.Series
    near 1e-8 0.0 (effects |> List.sumBy (fun (born, effect) -> float (born - 1930) * effect))
    Assert.Equal(109, (Diagnostics.goodness fit).ParameterCount)
    Assert.InRange(deviance fit, 471.459, 583.5)
    Assert.False(Fit.fellBack fit)

[<Fact>]
let ``Renshaw-Haberman falls back, and says so, where its optimum is at infinity`` () =
    // An age-specific linear trend beside a common index is the limit of the model, and not a member of it.
    let limit age year (_, exposure) =
        let x, t = float (age - 75), float (year - 2005)
        let predictor = -3.5 + 0.1 * x + 0.05 * sin t + (0.01 * cos (x / 2.0) - 0.02) * t + 0.03 * cos (0.7 * (t - x))
        Some(exposure * exp predictor, exposure)
    let fit = fitOf Model.renshawHaberman (altered limit small)
    Assert.True(Fit.fellBack fit)
    Assert.Contains("Hunt and Villegas", String.concat " " (Fit.warnings fit))

[<Fact>]
let ``the general procedure finds the shapes that made the data`` () =
    let stream = RandomStream(1, Purpose.Synthetic, 0, 0)
    let made age year (_, exposure) =
        let t = float (year - 2005)
        let period = 0.03 * cos (t * t) - 0.02 * t + 0.02 * sin t * float (max 0 (age - 76))
        let cohort = 0.02 * cos (2.0 * float (year - age))
        Some(PoissonSampler(exposure * exp (-3.5 + 0.1 * float (age - 75) + period + cohort)).Draw stream, exposure)
    let fit = fitOf Model.general (altered made small)
    let chosen = Fit.model fit
    Assert.Equal<string>([ "above 76"; "constant" ], chosen.PeriodTerms |> List.map _.Name |> List.sort)
    Assert.True chosen.CohortTerm.IsSome
    Assert.Equal(2, (Fit.parameters (ok (Refit.start fit () 1 0))).Periods.Length)

[<Seeded>]
let ``the deaths in a year of weight zero change no parameter and no dynamics`` () =
    forAll (Gen.zip3 anyPreset selections (Gen.choose (0, 13))) (fun (model, data, back) ->
        let gap = data.Years.Last - back
        let fit data = fitOf model (weighted [ gap, 0.0 ] data)
        let tripled _ year (deaths, exposure) = Some((if year = gap then 3.0 * deaths else deaths), exposure)
        let before, after = fit data, fit (altered tripled data)
        let dynamics = { Dynamics.defaults with JumpOff = JumpOff.Observed; Cohort = CohortDynamics.Bayesian }
        Assert.Equal(Fit.parameters before, Fit.parameters after)
        sameLaw 0.0 (gaussianOf dynamics before) (gaussianOf dynamics after)
        Assert.Equal(None, Fit.q data.Ages.First gap before))

[<Fact>]
let ``a weight counts as that share of the deaths and the exposure`` () =
    let shrunk _ year (deaths, exposure) = Some(if year = 2010 then 0.3 * deaths, 0.3 * exposure else deaths, exposure)
    for model in [ Model.leeCarter; Model.m6 ] do
        close
            1e-9
            (deviance (fitOf model (altered shrunk small)))
            (deviance (fitOf model (weighted [ 2010, 0.3 ] small)))

[<Fact>]
let ``missing cells are left out with a warning, and cells without deaths count`` () =
    let holed age year cell =
        match age, year with
        | 70, 2000 -> None
        | 71, 2001 -> Some(0.0, 50.0)
        | _ -> Some cell
    let fit = fitOf Model.leeCarter (altered holed small)
    Assert.Equal(599, (Diagnostics.goodness fit).ObservationCount)
    Assert.Contains("1, the first at age 70 in 2000", Assert.Single(Fit.warnings fit))
    let residual = Diagnostics.residuals fit |> List.find (fun cell -> cell.Age = 71 && cell.Year = 2001)
    near 1e-9 -(sqrt (2.0 * 50.0 * -log(1.0 - (Fit.q 71 2001 fit).Value))) residual.Residual

[<Fact>]
let ``more deaths than lives count as all the lives under the logit link`` () =
    let with' exposure =
        altered (fun age year cell -> Some(if (age, year) = (84, 2000) then 3.0, exposure else cell)) small
    let fit = fitOf Model.cbd (with' 0.4)
    close 1e-12 (deviance (fitOf Model.cbd (with' 1.5))) (deviance fit)
    Assert.Contains("everyone died", Assert.Single(Fit.warnings fit))

[<Fact>]
let ``a cohort without deaths gets no effect, and the rest project`` () =
    let fit =
        fitOf Model.apc (altered (fun age year cell -> Some(if year - age = 1909 then 0.0, 1.0 else cell)) small)
    Assert.Contains("born 1909", Assert.Single(Fit.warnings fit))
    Assert.Equal(1910, fst (Fit.parameters fit).CohortEffect.Value.Series.Head)
    near
        0.05
        (fst (moments (gaussianOf Dynamics.defaults (fitOf Model.apc small)) 80 2030))
        (fst (moments (gaussianOf Dynamics.defaults fit) 80 2030))

[<Fact>]
let ``a rate that runs off to zero is a failure and not a fit`` () =
    let thin age year cell = Some(if age = 84 then (if year = 1990 then 1.0 else 0.0), 5.0 else cell)
    let data = altered thin small |> Experience.select (range 65 84) (range 1990 1999) |> ok
    let steep age year (deaths, exposure) = Some((if age < 84 && year = 1990 then 1.3 * deaths else deaths), exposure)
    Assert.Contains("age 84", problem (Fit.estimate FitOptions.defaults Model.leeCarter (altered steep data)))

[<Fact>]
let ``too little to fit is refused with its cause`` () =
    let refusal clip model data = problem (Fit.estimate { Clip = clip } model data)
    let part ages years = ok (Experience.select ages years small)
    let none key =
        altered (fun age year (deaths, exposure) -> Some((if key age year then 0.0 else deaths), exposure)) small
    let nothing = weighted [ for year in 1990..2019 -> year, 0.0 ] small
    let shaped value = Model.create "own" [ AgeFunction.Given("odd", fun _ _ -> value) ]
    Assert.Contains("ages 70-71 are too few", refusal (Some 0) Model.plat (part (range 70 71) small.Years))
    Assert.Contains("too few for the 60 parameters", refusal None Model.cbd (part (range 70 71) small.Years))
    Assert.Contains("too few to fit", refusal None Model.leeCarter (part small.Ages (range 2000 2000)))
    Assert.Contains("leaves none", refusal (Some 25) Model.apc small)
    Assert.Contains("too few cells", refusal None Model.m7 (part (range 70 74) small.Years))
    Assert.Contains("cohorts are too few", refusal None Model.apc (part (range 70 74) (range 2000 2005)))
    Assert.Contains("nothing to fit", refusal None Model.leeCarter nothing)
    Assert.Contains("age 80 has no deaths", refusal None Model.leeCarter (none (fun age _ -> age = 80)))
    Assert.Contains("2001 has no deaths", refusal None Model.cbd (none (fun _ year -> year = 2001)))
    Assert.Contains("clip", refusal (Some -1) Model.apc small)
    Assert.Contains("'odd'", refusal None (shaped nan) small)
    Assert.Contains("'odd'", refusal None (shaped 0.0) small)
    Assert.Contains("0 period terms", refusal None (Model.create "own" []) small)
    Assert.Contains("too alike", refusal None (Model.create "own" [ AgeFunctions.linear; AgeFunctions.linear ]) small)

[<Fact>]
let ``each model's fit and projection of the built-in population`` () =
    snapshot
        "models"
        [ "Synthetic males, ages 50-100, 1970-2019. The last two columns are the mean and deviation of the predictor at"
          "age 75 in 2039."
          "model         link   deviance parameters      BIC    mean deviation"
          for model in presets do
              let fit = fitOf model males
              let goodness, (mean, variance) =
                  Diagnostics.goodness fit, moments (gaussianOf Dynamics.defaults fit) 75 2039
              $"%-13s{model.Name} %-5O{model.Link} %9.1f{goodness.Deviance} %10d{goodness.ParameterCount} "
              + $"%8.1f{goodness.Bic} %7.3f{mean} %9.4f{sqrt variance}" ]
