module Longevity.Core.Tests.TrancheTests

open FsCheck.FSharp
open Xunit
open Longevity.Core

let private anyScheme = Gen.elements [ true; false ] |> Gen.bind generatedScheme

let private changePeople change scheme = { scheme with People = List.map change scheme.People }

[<Seeded(MaxTest = 25)>]
let ``the engine agrees with a life-by-life, payment-by-payment calculation`` () =
    forAll anyScheme (fun scheme -> close 1e-6 (plainValue scheme) (engineValue scheme))

[<Seeded(MaxTest = 10)>]
let ``a book in tranches is worth the sum of its tranches`` () =
    forAll anyScheme (fun scheme ->
        let only slice =
            scheme
            |> changePeople (fun person ->
                { person with
                    Own.Amount = if slice < 0 then person.Own.Amount else 0.0
                    Slices = person.Slices |> List.mapi (fun k amount -> if k = slice then amount else 0.0) })
        close 1e-10 ([ -1 .. scheme.Rules.Length - 1 ] |> List.sumBy (only >> engineValue)) (engineValue scheme))

[<Seeded(MaxTest = 10)>]
let ``with no volatility and neither bound reached, a linked tranche is a fixed one`` () =
    forAll anyScheme (fun scheme ->
        let valueWith inPayment inDeferment =
            let rules =
                scheme.Rules
                |> List.map (fun terms -> { terms with InPayment = inPayment; InDeferment = inDeferment })
            engineValue { scheme with Spread = 0.0; Rules = rules }
        close
            1e-10
            (valueWith (Flat scheme.Inflation) (Flat scheme.Inflation))
            (valueWith (Yearly(-0.01, 0.07)) (OverDeferment(-0.01, 0.07))))

[<Seeded(MaxTest = 10)>]
let ``a value never falls as a floor or a cap rises, and is linear in the proportion married`` () =
    forAll anyScheme (fun scheme ->
        let raised onFloor onCap =
            let higher rise =
                match rise with
                | Flat _ -> rise
                | Yearly(floor, cap) -> Yearly(floor + onFloor, cap + onCap)
                | OverDeferment(floor, cap) -> OverDeferment(floor + onFloor, cap + onCap)
            let change (terms: Terms) =
                { terms with InPayment = higher terms.InPayment; InDeferment = higher terms.InDeferment }
            engineValue { scheme with Rules = List.map change scheme.Rules }
        let married chance = engineValue (changePeople (fun person -> { person with IsMarried = chance }) scheme)
        Assert.True(min (raised 0.004 0.0) (raised 0.0 0.01) >= engineValue scheme * (1.0 - 1e-12))
        close 1e-10 (0.7 * married 0.0 + 0.3 * married 1.0) (married 0.3))

[<Fact>]
let ``a cap over the whole deferment is worth more than the same cap in each year`` () =
    let valueWith rise =
        engineValue
            { sampleScheme with
                Inflation = 0.025
                Rules = List.replicate 3 { simpleTerms (Flat 0.0) with InDeferment = rise } }
    Assert.True(valueWith (OverDeferment(-0.2, 0.025)) > 1.001 * valueWith (Yearly(-0.2, 0.025)))

[<Fact>]
let ``a year's rise follows the curve's forward for that year`` () =
    let index = ok (InflationIndex.ofCurve (ok (DiscountCurve.ofSpotRates [ 1.0, 0.02; 2.0, 0.04 ])) 0.0)
    let capped = ok (Tranche.create "t" (ok (Increase.linked index None (Some 0.05))))
    // The second year's forward is 1.04² / 1.02, or 6.04%, and it continues.
    Array.iter2 (close 1e-12) [| 1.0; 1.02; 1.02 * 1.05; 1.02 * 1.05 * 1.05 |] (Tranche.sizes capped 4 0)

/// The exact variance of one person's present value, over every pair of times at which the two can die.
let private plainVariance scheme person =
    let due = Array.ofList (instalments scheme person)
    let ends (alive: Instalment -> float) =
        Array.concat [ [| 1.0 |]; Array.map alive due; [| 0.0 |] ]
        |> Array.pairwise
        |> Array.map (fun (a, b) -> a - b)
    let own = ends (_.MustReach >> aliveOn improvedQ 1.0 person.Own.Age)
    let spouse = ends (_.Time >> aliveOn improvedQ 1.0 person.Own.Spouse.Value.Age >> (*) person.IsMarried)
    let upTo (amount: Instalment -> float) = due |> Array.scan (fun sum each -> sum + v each.Time * amount each) 0.0
    let toMember, toSpouse = upTo _.ToMember, upTo _.ToSpouse
    let moment power =
        Seq.sum (
            seq {
                for i in 0 .. due.Length do
                    for j in 0 .. due.Length ->
                        own[i] * spouse[j] * pown (toMember[i] + toSpouse[max i j] - toSpouse[i]) power
            }
        )
    moment 2 - pown (moment 1) 2

[<Fact>]
let ``the sampling risk takes a member's tranches together, and allows for not knowing who is married`` () =
    for married in [ 1.0; 0.5 ] do
        let scheme = sampleScheme |> changePeople (fun person -> { person with IsMarried = married })
        for person in scheme.People do
            // A year's payments are taken to fall together, which loses a little of the spread at old ages.
            close 0.01 (sqrt (plainVariance scheme person)) (engineSamplingRisk { scheme with People = [ person ] })

[<Fact>]
let ``drawn lives have that same variance`` () =
    let scheme = sampleScheme |> changePeople (fun person -> { person with IsMarried = 0.5 })
    let book =
        ok (
            Scoring.simulate (ok (Market.create Work.serial (pricerOn 20000 improving))) true [||] (bookOfScheme scheme)
        )
    close
        0.02
        (sqrt (List.sumBy (plainVariance scheme) scheme.People))
        (Sample.deviation book.Simulated.SamplingError[0])

[<Fact>]
let ``a large book, whose lives are pooled, has the value and the sampling risk of its lives`` () =
    let random = System.Random 1
    let person _ =
        let age = 62.0 + 3.0 * random.NextDouble()
        { sampleScheme.People.Head with
            Own =
                { sampleScheme.People.Head.Own with
                    Age = age
                    Spouse = Some { Fraction = 0.5; Age = age - 3.0; Sex = Female } }
            Slices = List.init 3 (fun _ -> if random.Next 2 = 0 then 0.0 else 9000.0 * random.NextDouble()) }
    let people = List.init 2100 person
    let halves = people |> List.splitInto 2 |> List.map (fun half -> { sampleScheme with People = half })
    let whole = { sampleScheme with People = people }
    close 1e-5 (List.sumBy engineValue halves) (engineValue whole)
    close 0.01 (sqrt (halves |> List.sumBy (fun half -> pown (engineSamplingRisk half) 2))) (engineSamplingRisk whole)

[<Fact>]
let ``bad terms are refused by name, with their cure`` () =
    let index = ok (InflationIndex.flat 0.03 0.0)
    let words result = problem result
    Assert.Equal(
        "floor: 0.05 is above the cap of 0.03; lower it, or raise the cap.",
        words (Increase.linked index (Some 0.05) (Some 0.03))
    )
    Assert.EndsWith("write 0.05 for 5%.", words (Increase.linked index None (Some 5.0)))
    Assert.StartsWith(
        "increase: a cumulative",
        words (Tranche.create "t" (ok (Increase.linkedOverDeferment index None None)))
    )
    let tranche, row = ok (Tranche.create "t" (ok (Increase.fixedAt 0.0))), SchemeMember.ofLife (pensioners 1 65)
    let refusal tranches row = words (Locate.forget (Book.ofMembers tranches [] [ row ]))
    Assert.StartsWith("tranches: in row 1, the life has 0, and the book 1", refusal [ tranche ] row)
    Assert.StartsWith("amount: in row 1, NaN", refusal [ tranche ] (SchemeMember.withTranches [ nan ] row))
    Assert.StartsWith("tranche: a name is given twice", refusal [ tranche; tranche ] row)
    Assert.EndsWith("write 0.85 for 85%.", refusal [] (SchemeMember.withProportionMarried 85.0 row))
