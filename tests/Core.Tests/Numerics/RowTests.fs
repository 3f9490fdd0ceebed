module Longevity.Core.Tests.RowTests

open System
open FsCheck.FSharp
open Longevity.Core
open Xunit

/// Rows of every length, so that the last, part-filled vector is tried too.
let private rows low high = Gen.choose (0, 40) |> Gen.bind (fun length -> Gen.arrayOfLength length (uniform low high))

let private expOf (values: float[]) =
    let found = Array.copy values
    Row.Exp(ReadOnlySpan found, Span found)
    found

let private logOf (values: float[]) =
    let found = Array.copy values
    Row.Log(ReadOnlySpan found, Span found)
    found

[<Seeded>]
let ``exponentials and logarithms are within a few units in the last place`` () =
    forAll (Gen.oneof [ rows -700.0 700.0; rows -1.0 1.0; rows -1e-9 1e-9 ]) (fun powers ->
        let exact = Array.map exp powers
        Array.iter2 (close 5e-16) exact (expOf powers)
        Array.iter2 (close 7e-16) (Array.map log exact) (logOf exact))

[<Fact>]
let ``extreme values have the results of the scalar functions, and spoil no neighbour`` () =
    let values = [| 0.0; -1.0; 1.0; nan; infinity; -infinity; 5e-324; 1e308; -745.0; 709.5; 710.0; -1e6 |]
    let rounded = Array.map (fun (value: float) -> value.ToString "E13")
    Assert.Equal<string>(rounded (Array.map exp values), rounded (expOf values))
    Assert.Equal<string>(rounded (Array.map log values), rounded (logOf values))

[<Fact>]
let ``a rate that is not a number stays so through the kernels`` () =
    let q, sums = [| nan |], [| 0.0 |]
    Rates.qOfPredictors Logit (Span q)
    Row.AddScaledLog(1.0, 1e-12, ReadOnlySpan q, Span sums)
    Assert.True(Double.IsNaN sums[0])

[<Seeded>]
let ``sums equal plain loops`` () =
    forAll (rows -1.0 1.0) (fun values ->
        let other = Array.rev values
        near 1e-13 (Array.sum values) (Row.Sum(ReadOnlySpan values))
        near
            1e-13
            (Array.fold2 (fun sum a b -> sum + (a - 0.25) * (b + 0.5)) 0.0 values other)
            (Row.DotAbout(ReadOnlySpan values, 0.25, ReadOnlySpan other, -0.5)))

[<Seeded>]
let ``quantiles by selection are those of a sort, with ties too`` () =
    forAll (Gen.zip (Gen.nonEmptyListOf (Gen.choose (-9, 9))) (rows 0.0 1.0)) (fun (whole, levels) ->
        let values, rising = Array.ofList (List.map float whole), List.sort [ 0.0; 1.0; yield! levels ]
        let sorted = Array.sort values
        Assert.Equal<float>(
            [ for level in rising -> Sample.quantile level sorted ],
            Sample.quantilesInPlace rising values
        ))
