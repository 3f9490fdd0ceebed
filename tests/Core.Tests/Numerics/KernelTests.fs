module Longevity.Core.Tests.KernelTests

open System
open FsCheck.FSharp
open Longevity.Core
open Longevity.Core.Tests.ModelCases
open Xunit

let private vectors length = Gen.arrayOfLength length (uniform -1.0 1.0)

[<Seeded>]
let ``vector kernels equal plain loops`` () =
    forAll (Gen.zip3 (vectors 40) (vectors 40) (Gen.choose (0, 35))) (fun (a, b, count) ->
        near 1e-13 (Array.sum (Array.init count (fun k -> a[2 + k] * b[5 + k]))) (Kernel.dot a 2 b 5 count)
        let expected change =
            b |> Array.mapi (fun i value -> if i >= 3 && i < 3 + count then value + change (i - 3) else value)
        let scaled, multiplied = Array.copy b, Array.copy b
        Kernel.addScaled 0.7 a 1 scaled 3 count
        Kernel.addProduct a 1 a 4 multiplied 3 count
        Assert.Equal<float>(expected (fun k -> 0.7 * a[1 + k]), scaled)
        Assert.Equal<float>(expected (fun k -> a[1 + k] * a[4 + k]), multiplied))

[<Seeded>]
let ``a combination of rows equals the plain sum`` () =
    forAll (Gen.zip3 (vectors 300) (Gen.choose (0, 4)) (Gen.choose (1, 75))) (fun (values, count, width) ->
        let target = Array.create (width + 2) 9.0
        Kernel.combineRows values 5 2 values count width target 1
        let column k = Array.init count (fun row -> values[5 + 2 * row] * values[row * width + k]) |> Array.sum
        Assert.Equal<float>([| 9.0; yield! Array.init width column; 9.0 |], target))

[<Fact>]
let ``a kernel refuses a run that leaves its array`` () =
    Assert.Throws<ArgumentOutOfRangeException>(fun () -> Kernel.dot [| 1.0 |] 0 [| 1.0; 2.0 |] 0 2 |> ignore)

[<Seeded>]
let ``the pivoted factor finds the rank, solutions and null vectors`` () =
    forAll (Gen.choose (1, 9) |> Gen.bind (vectors >> Gen.arrayOfLength 9)) (fun root ->
        let matrix, cholesky = Matrix.timesTransposed root root, PivotedCholesky(9, Pivoting.Largest)
        cholesky.Factor(Array.concat matrix, Array.init 9 (fun i -> matrix[i][i]))
        Assert.Equal(root[0].Length, cholesky.Rank)
        let target = Matrix.apply matrix (Array.init 9 float)
        let solution = Array.copy target
        cholesky.Solve(solution, Array.zeroCreate 9)
        Array.iter2 (near 1e-8) target (Matrix.apply matrix solution)
        for dropped in cholesky.Dropped do
            Array.iter (near 1e-9 0.0) (Matrix.apply matrix (cholesky.NullVector dropped)))

/// The slope of the log-likelihood along each parameter, one cell at a time.
let private plainGradient (fit: Fit) (theta: float[]) =
    let layout, cells, gradient = fit.Design.Layout, fit.Design.Cells, Array.zeroCreate<float> theta.Length
    for t in 0 .. layout.Years - 1 do
        for x in 0 .. layout.Ages - 1 do
            let pairs =
                [ layout.Static + x, layout.One
                  layout.CohortLoading + x, layout.CohortIn t + x
                  for term in 0 .. layout.Terms - 1 do
                      layout.Loading term + x, layout.Index term + t ]
            let odds, cell = exp (pairs |> List.sumBy (fun (a, b) -> theta[a] * theta[b])), t * layout.Ages + x
            let rate = if cells.Link = Log then odds else odds / (1.0 + odds)
            for a, b in pairs do
                gradient[a] <- gradient[a] + (cells.Deaths[cell] - cells.Exposure[cell] * rate) * theta[b]
                gradient[b] <- gradient[b] + (cells.Deaths[cell] - cells.Exposure[cell] * rate) * theta[a]
    gradient

[<Fact>]
let ``the structured Newton step inverts the plain second derivative`` () =
    let full = Model.withCohort AgeFunction.Fitted Model.renshawHaberman
    for model in [ Model.leeCarter; Model.m7; Model.plat; mixed; Model.withLink Logit Model.renshawHaberman; full ] do
        let fit = fitOf model small
        let layout = fit.Design.Layout
        let shared =
            Run.Of(layout, fit.Freed) |> Array.collect (fun run -> [| run.First .. run.First + run.Count - 1 |])
        let free = Array.append shared [| layout.Index 0 .. layout.One - 1 |]
        let change (direction: float[]) =
            let at size = plainGradient fit (Array.map2 (fun value step -> value + size * step) fit.Theta direction)
            Array.map2 (fun low high -> (low - high) / 2e-6) (at -1e-6) (at 1e-6)
        let wanted =
            change (Array.init layout.Size (fun i -> if Array.contains i free then sin (float (i * i)) else 0.0))
        let curvature, step =
            Newton(fit.Design.Cells, layout, fit.Freed).CurvatureAt fit.Theta, Array.zeroCreate layout.Size
        curvature.Solve(wanted, step, curvature.Scratch())
        let reached, size = change step, free |> Array.map (fun i -> abs wanted[i]) |> Array.average
        for i in free do
            near (1e-4 * size) wanted[i] reached[i]

[<Fact>]
let ``BFGS finds the floor of a curved valley, and reports a function with none`` () =
    let point = [| -1.0; 1.0 |]
    Assert.True(Minimise.bfgs (fun p -> (1.0 - p[0]) ** 2.0 + 10.0 * (p[1] - p[0] * p[0]) ** 2.0) 1e-12 point)
    Array.iter (near 1e-4 1.0) point
    Assert.False(Minimise.bfgs (fun p -> p[0]) 1e-12 [| 0.0 |])
    Assert.False(Minimise.bfgs (fun _ -> nan) 1e-12 [| 0.0 |])
