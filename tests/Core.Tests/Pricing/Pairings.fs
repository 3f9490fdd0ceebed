/// The manual's table of which methods go with which projections and contracts.
module Longevity.Core.Tests.Pairings

open System.IO
open System.Text.RegularExpressions
open Longevity.Core
open Xunit

/// A method under its name in that table. It is made for a projection, to have as many prices of risk as that needs.
[<NoEquality; NoComparison>]
type NamedMethod = { Name: string; For: Projection -> Method }

let named name method = { Name = name; For = fun _ -> method }

let private withPrices name create (count: Gaussian -> int) =
    { Name = name
      For =
        fun projection ->
            let size = projection.Gaussian |> Option.fold (fun _ (gaussian, _) -> count gaussian) 1
            ok (create (Given(List.replicate size 0.1))) }

/// The methods with one parameter, each with a large value of it for a notional of 100.
let families =
    [ "improvement-spread", ImprovementSpread.create, 0.02
      "discount-spread", DiscountSpread.create, 0.01
      "standard-deviation", StandardDeviation.create, 1.0
      "zero-utility", ZeroUtility.create, 0.3
      "wang on survival", Wang.create WangTarget.Survival, 0.5
      "wang on one-year rates", Wang.create WangTarget.OneYearRates, 0.2 ]

let otherMethods =
    [ named "best-estimate" Method.bestEstimate
      named "forward-surface" Esscher.forwardSurface
      withPrices "esscher" (Esscher.create None) ForwardSurface.riskCount
      withPrices "drift-shift" (DriftShift.create None) _.Predictor.Loadings.Length
      named "canonical" (ok (Canonical.create []))
      named "cost-of-capital" (CostOfCapital.create Regime.Solvency2) ]

/// For each method, what the manual says of its projections and of its contracts.
let private manual =
    File.ReadLines(Path.Combine(root, "docs", "methods.md"))
    |> Seq.skipWhile ((<>) "## What goes with what")
    |> Seq.skipWhile (fun line -> not (line.StartsWith "| `"))
    |> Seq.takeWhile _.StartsWith('|')
    |> Seq.collect (fun line ->
        let cells = line.Replace("`", "").Split '|' |> Array.map _.Trim()
        cells[1].Split ", " |> Seq.map (fun name -> name, (cells[2], cells[3])))
    |> Map

let private takesProjection (words: string) (projection: Projection) =
    let isFitted = Regex.IsMatch(projection.Model, @"\((log|logit) link")
    match words with
    | "All" -> true
    | "All but a table" -> projection.Model <> "table"
    | "One fitted model" -> isFitted
    | "One fitted model with the log link" -> projection.Model.Contains "(log link"
    | _ -> failwith $"The manual has new words for projections: %s{words}"

let private takesContract (words: string) (kind: string) =
    let toSurvivors = [ "longevity-zero"; "survivor-bond"; "annuity"; "s-forward"; "longevity-swap" ]
    let onCohort = toSurvivors @ [ "life-assurance"; "layered-bond" ]
    match words with
    | "All"
    | "All. On a table an option has only its intrinsic value." -> true
    | "Zeros, survivor bonds, annuities, S-forwards and swaps" -> List.contains kind toSurvivors
    | "Contracts on a cohort" -> List.contains kind onCohort
    | "Those, and q-, e- and k-forwards" -> List.contains kind (onCohort @ [ "q-forward"; "e-forward"; "k-forward" ])
    | "All but option spreads and layered bonds" -> kind <> "option-spread" && kind <> "layered-bond"
    | _ -> failwith $"The manual has new words for contracts: %s{words}"

/// Whether the manual says that the three go together. Asserts a price if so, and Unavailable if not.
let goTogether (projection: Projection) (method: NamedMethod) (contract: Contract) : bool =
    let projections, contracts = manual[method.Name]
    let listed = takesProjection projections projection && takesContract contracts (Contract.kind contract)
    match listed, tryPrice projection (method.For projection) contract with
    | true, Ok _
    | false, Error(Unavailable _) -> listed
    | _, found -> failwith $"%s{method.Name} on %s{projection.Model} gave for a %s{Contract.kind contract}: %A{found}"

[<Fact>]
let ``a method prices just the projections and contracts that the manual lists for it`` () =
    let methods = otherMethods @ [ for name, create, most in families -> named name (given create (0.1 * most)) ]
    Assert.Equal<string>(manual.Keys, methods |> List.map _.Name |> List.sort)
    let cohort, ages = cohortOf 70 5, range 70 71
    let contracts =
        [ ok (QForward.create ages 2025 1.0 None)
          ok (KForward.create ages 2028 3 1.0 None)
          ok (EForward.create 90 2025 1.0 None)
          sForward 70 5 1.0
          ok (LongevitySwap.create cohort 1.0 1 None None)
          zero 70 5
          ok (SurvivorBond.create cohort 1.0 SurvivorIndex.Survival)
          annuity 70 (Some 5)
          ok (LifeAssurance.create 70 (Some 5) None 1.0)
          ok (
              LayeredBond.create
                  { Cohort = cohort; Lives = 100; Amount = 0.1; Layer = 5.0; Face = 1.0; StrikeImprovements = [] }
          )
          ok (OptionSpread.create (sForward 70 5 1.0) 0.8 0.95 1.0) ]
    let mixture = ok (Mixture.create [ 0.5, leeCarter.Value; 0.5, cohortModel.Value ])
    for projection in [ improving; leeCarter.Value; cairns.Value; cohortModel.Value; blocks.Value; mixture ] do
        for method in methods do
            for contract in contracts do
                goTogether projection method contract |> ignore
