namespace Longevity.Core

open System

/// The terms of ln m = α(x) + β(x)(t - t̄) + κ(t) + γ(t - x), each from its first age, year or year of birth.
[<NoEquality; NoComparison>]
type internal ApciTerms = { Alpha: float[]; Beta: float[]; Kappa: float[]; Gamma: float[] }

/// Fits the age-period-cohort-improvement model by penalised Poisson likelihood (Richards and others, 2019). κ has no
/// constant or linear part, and γ none up to quadratic.
module internal Apci =
    /// One term's place among the parameters, and its penalty: a weight on its squared differences of an order.
    type private Term = { Start: int; Length: int; Order: int; Smoothing: float }

    /// The penalty's matrix, by rows.
    let private penalty (size: int) (terms: Term[]) : float[] =
        let matrix = Array.zeroCreate (size * size)
        for term in terms do
            let difference = if term.Order = 2 then [| 1.0; -2.0; 1.0 |] else [| -1.0; 3.0; -3.0; 1.0 |]
            for first in term.Start .. term.Start + term.Length - difference.Length do
                for i in 0 .. term.Order do
                    Kernel.addScaled
                        (term.Smoothing * difference[i])
                        difference
                        0
                        matrix
                        ((first + i) * size + first)
                        difference.Length
        matrix

    /// Unit vectors for the polynomials that a term must have no part of: those that its penalty does not see.
    let private constraints (size: int) (term: Term) : float[][] =
        Array.init term.Order (fun power ->
            let vector = Array.zeroCreate size
            for k in 0 .. term.Length - 1 do
                vector[term.Start + k] <- pown (2.0 * float k / float (term.Length - 1) - 1.0) power
            vector |> Array.map ((*) (1.0 / sqrt (Matrix.dot vector vector))))

    /// Adds the score and the information of the weighted cells, in the lower triangle.
    let private addCells
        (data: Experience)
        (terms: Term[])
        (theta: float[])
        (score: float[])
        (information: float[])
        : unit =
        let ages, years, size = data.Ages.Count, data.Years.Count, theta.Length
        let places, factors = Array.zeroCreate<int> 4, Array.create 4 1.0
        for t in 0 .. years - 1 do
            factors[1] <- float t - 0.5 * float (years - 1)
            for x in 0 .. ages - 1 do
                places[0] <- x
                places[1] <- terms[1].Start + x
                places[2] <- terms[2].Start + t
                places[3] <- terms[3].Start + t - x + ages - 1
                let logRate = theta[x] + factors[1] * theta[places[1]] + theta[places[2]] + theta[places[3]]
                let expected = data.Weights[t] * data.Exposure[t * ages + x] * exp logRate
                let residual = data.Weights[t] * data.Deaths[t * ages + x] - expected
                for i in 0..3 do
                    score[places[i]] <- score[places[i]] + factors[i] * residual
                    for j in 0..i do
                        let at = places[i] * size + places[j]
                        information[at] <- information[at] + factors[i] * factors[j] * expected

    /// The logarithm of each age's pooled rate, kept finite where it has no deaths.
    let private pooledLogRates (data: Experience) : float[] =
        let pooled (values: float[]) (x: int) =
            data.Weights |> Array.mapi (fun t weight -> weight * values[t * data.Ages.Count + x]) |> Array.sum
        Array.init data.Ages.Count (fun x -> log ((pooled data.Deaths x + 0.5) / (pooled data.Exposure x + 1.0)))

    /// `periodSmoothing` is the common logarithm of the weight on κ's second differences.
    let fit (periodSmoothing: float) (data: Experience) : Result<ApciTerms, Problem> =
        let ages, years = data.Ages.Count, data.Years.Count
        let terms =
            [| { Start = 0; Length = ages; Order = 3; Smoothing = 1e7 }
               { Start = ages; Length = ages; Order = 3; Smoothing = 1e9 }
               { Start = 2 * ages; Length = years; Order = 2; Smoothing = 10.0 ** periodSmoothing }
               { Start = 2 * ages + years; Length = ages + years - 1; Order = 3; Smoothing = 1e7 } |]
        let size = 3 * ages + 2 * years - 1
        let roughness, bound = penalty size terms, terms[2..] |> Array.collect (constraints size)
        // Adding the constraints' squares changes no step that keeps them, and makes the information positive definite.
        let stiffened = Array.copy roughness
        for vector in bound do
            for i in terms[2].Start .. size - 1 do
                Kernel.addScaled (1e6 * vector[i]) vector 0 stiffened (i * size) size
        let theta = Array.append (pooledLogRates data) (Array.zeroCreate (size - ages))
        let cholesky, work = PivotedCholesky(size, Pivoting.LastFirst), Array.zeroCreate size
        /// Takes one Newton step within the constraints, and gives the most that it moved a parameter.
        let step () : float =
            let change, information =
                Array.init size (fun i -> -(Kernel.dot roughness (i * size) theta 0 size)), Array.copy stiffened
            addCells data terms theta change information
            cholesky.Factor(information, Array.init size (fun i -> information[i * size + i]))
            let responses = Array.map Array.copy bound
            for vector in Array.append [| change |] responses do
                cholesky.Solve(vector, work)
            let multipliers = Bounded.solve (Matrix.timesTransposed bound responses) (Matrix.apply bound change)
            Array.iter2
                (fun multiplier response -> Kernel.addScaled -multiplier response 0 change 0 size)
                multipliers
                responses
            let largest = change |> Array.map abs |> Array.max
            Kernel.addScaled (1.0 / max 1.0 largest) change 0 theta 0 size
            if cholesky.Rank < size then nan else largest
        let rec iterate (left: int) : Result<ApciTerms, Problem> =
            match step () with
            | moved when moved < 1e-6 ->
                let part (k: int) = Array.sub theta terms[k].Start terms[k].Length
                Ok { Alpha = part 0; Beta = part 1; Kappa = part 2; Gamma = part 3 }
            | moved when left = 0 || Double.IsNaN moved ->
                Error(
                    NotConverged("The CMI-style fit", "its likelihood reached no maximum; give data with more deaths")
                )
            | _ -> iterate (left - 1)
        iterate 50
