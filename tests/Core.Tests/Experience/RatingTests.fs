/// Rating factors, their errors, and their blend by credibility.
module Longevity.Core.Tests.RatingTests

open FsCheck.FSharp
open Longevity.Core
open Longevity.Core.Tests.Records
open Xunit

let private seeds = Gen.choose (1, 9999)

let private unrated (lives: Member list) =
    ok (MemberRecords.create Observation.all [ for life in lives -> spellOf life |> Spell.withFactors [] ])

let private bySex (result: ExperienceResult) = result.Rows |> List.filter (fun row -> row.By = "sex")

[<Seeded(MaxTest = 8)>]
let ``with no factor, the fitted multiplier is actual over expected`` () =
    forAll seeds (fun seed ->
        let records = unrated (simulate seed 300)
        let byLives, byAmounts = fitOf onTable records, fitOf (RatingModel.byAmounts onTable) records
        for row in bySex (studyOf onTable records) do
            let plain, weighted = termOf row.Level byLives, termOf row.Level byAmounts
            close 1e-10 row.Ratio.Value plain.Multiplier
            close 1e-6 (1.0 / sqrt row.Actual) plain.StandardError.Value
            close 1e-10 row.RatioByAmounts.Value weighted.Multiplier
            close 1e-6 (row.StandardErrorByAmounts.Value / row.RatioByAmounts.Value) weighted.StandardError.Value)

[<Seeded(MaxTest = 8)>]
let ``after a fit, the ratio is 1 at each level of each factor`` () =
    let models = Gen.elements [ onTable; RatingModel.byAmounts onTable; RatingModel.gompertz ]
    forAll (Gen.zip seeds models) (fun (seed, model) ->
        let factors = List.map RatingFactor.named [ "sex"; "grade"; "amount" ]
        let records =
            ok (
                MemberRecords.create
                    (Observation.withFactors factors Observation.all)
                    (List.map spellOf (simulate seed 400))
            )
        let rows = (studyOf model records).Rows |> List.filter (fun row -> row.By <> "age" && row.By <> "year")
        Assert.Equal(10, rows.Length)
        for row in rows do
            near 1e-9 1.0 row.RatioToFit.Value)

[<Seeded(MaxTest = 8)>]
let ``with equal amounts, the figures by amounts are those by lives`` () =
    forAll (Gen.zip seeds (Gen.elements [ onTable; RatingModel.gompertz ])) (fun (seed, model) ->
        let records = recordsOf [ for life in simulate seed 300 -> { life with Amount = 7300.0 } ]
        let figures (fit: RatingFit) =
            [ fit.LogLikelihood
              fit.Aic
              fit.Tests.Head.Statistic
              yield! Array.concat (RatingFit.covariance fit) ]
            @ List.ofArray (RatingFit.coefficients fit)
        List.iter2 (near 1e-7) (figures (fitOf model records)) (figures (fitOf (RatingModel.byAmounts model) records))
        for row in (studyOf model records).Rows do
            near 1e-10 row.Ratio.Value row.RatioByAmounts.Value
            near 1e-6 row.Interval.Value.High row.IntervalByAmounts.Value.High
            near 1e-10 row.Credibility row.CredibilityByAmounts.Value)

[<Fact>]
let ``on records simulated from known multipliers, 95% intervals hold them about 95% of the time`` () =
    let trials = 400
    let holds (truth: float) (interval: Interval option) = interval.Value.Low <= truth && truth <= interval.Value.High
    let outcomes =
        [ for seed in 1..trials do
              let lives = simulate seed 400
              let records = recordsOf lives
              for name, model in [ "lives", onTable; "amounts", RatingModel.byAmounts onTable ] do
                  let fit = fitOf model records
                  $"staff by %s{name}", holds ofStaff (termOf "staff" fit).Interval
                  $"men by %s{name}", holds ofMen (termOf "male" fit).Interval
              let men = lives |> List.filter (fun life -> life.Sex.IsMale && life.Grade = "works")
              let total = (studyOf onTable (unrated men)).Rows.Head
              "ratio by lives", holds ofMen total.Interval
              "ratio by amounts", holds ofMen total.IntervalByAmounts ]
    for name, each in List.groupBy fst outcomes do
        let share = float (List.filter snd each).Length / float trials
        // Three standard errors of a share of 400 trials.
        Assert.True(abs (share - 0.95) < 0.033, $"The interval of %s{name} held %.3f{share} of the time.")

[<Fact>]
let ``a factor's test is twice the fall in the log-likelihood without it`` () =
    let lives = simulate 3 1000
    for model, parameters in [ onTable, 3.0; RatingModel.gompertz, 3.0 ] do
        let rated, plain = fitOf model (recordsOf lives), fitOf model (unrated lives)
        let test = Assert.Single rated.Tests
        near 1e-6 (2.0 * (rated.LogLikelihood - plain.LogLikelihood)) test.Statistic
        near 1e-9 (MathNet.Numerics.SpecialFunctions.Erfc(sqrt (test.Statistic / 2.0))) test.PValue
        near 1e-9 (2.0 * (parameters - rated.LogLikelihood)) rated.Aic

[<Fact>]
let ``credibility moves each sex's multiplier from 1 towards its ratio, and leaves a full one alone`` () =
    let few = unrated (simulate 4 500)
    let blended = fitOf (RatingModel.withCredibility onTable) few
    for k, row in List.indexed (bySex (studyOf onTable few)) do
        let z = row.Credibility
        near 1e-10 (z * row.Ratio.Value + 1.0 - z) (termOf row.Level blended).BlendedMultiplier.Value
        close 1e-6 (z / row.Actual) ((RatingFit.covariance blended).[k].[k])
    let many = recordsOf (simulate 4 8000)
    Array.iter2
        (near 1e-9)
        (RatingFit.coefficients (fitOf onTable many))
        (RatingFit.coefficients (fitOf (RatingModel.withCredibility onTable) many))

[<Fact>]
let ``a level with no deaths, and factors that cannot be told apart, are named`` () =
    let lives = simulate 5 300
    let refusal changed = problem (ExperienceStudy.fit Work.serial onTable (recordsOf changed))
    Assert.Contains(
        "no deaths at 'staff' of 'grade'",
        refusal [ for life in lives -> { life with Died = life.Died && life.Grade = "works" } ]
    )
    let confounded =
        refusal [ for life in lives -> { life with Grade = if life.Sex.IsMale then "staff" else "works" } ]
    Assert.Contains("cannot tell apart the baseline of the sex 'male' and 'staff' of 'grade'", confounded)
