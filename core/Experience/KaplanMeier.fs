namespace Longevity.Core

open System

/// The chance of living to a birthday from the first one of its curve.
[<RequireQualifiedAccess>]
type SurvivalPoint =
    internal
        {
            Birthday: int
            Estimate: float
            /// The variance of the estimate's logarithm (Greenwood, 1926).
            LogVariance: float
            OnBaseline: float
        }

    /// The exact age.
    member point.Age: int = point.Birthday

    /// The estimate of Kaplan and Meier (1958), where a life is at risk from its entry.
    member point.Observed: float = point.Estimate

    /// Its 95% interval.
    member point.Interval: Interval =
        let factor = exp (1.959963984540054 * sqrt point.LogVariance)
        { Low = point.Estimate / factor; High = min 1.0 (point.Estimate * factor) }

    /// The same chance on the mean expected force of the lives at each age.
    member point.Expected: float = point.OnBaseline

/// Survival by age, given only at birthdays so that it shows no one's own age at death.
module internal KaplanMeier =
    /// The years of exposure that an age needs. With fewer, one death could take the curve to zero for good.
    [<Literal>]
    let private FewestYears = 10.0

    /// The steps in a year of the index by which ages are looked up.
    [<Literal>]
    let private Steps = 1024.0

    /// A function that counts the sorted ages up to and including a given one. It searches only within one step of age.
    let private counter (ages: float[]) : float -> int =
        let before = Array.zeroCreate<int> ((Check.FinalAge + 3) * int Steps)
        for age in ages do
            before[int (age * Steps) + 1] <- before[int (age * Steps) + 1] + 1
        for step in 1 .. before.Length - 1 do
            before[step] <- before[step] + before[step - 1]
        fun age ->
            let mutable low, high = before[int (age * Steps)], before[int (age * Steps) + 1]
            while low < high do
                let middle = (low + high) / 2
                if ages[middle] <= age then low <- middle + 1 else high <- middle
            low

    /// The distinct ages at death, with the weight that dies and the weight at risk at each.
    let private riskSets (records: MemberRecords) (sex: Sex) : float[] * float[] * float[] =
        let isOwn, weights = records.Classes |> Array.map (fun lives -> lives.Sex = sex), records.Weights
        let inline each (visit: LifeLine -> unit) : unit =
            for i in 0 .. records.Spells.Length - 1 do
                if isOwn[records.ClassOf[i]] then
                    visit records.Spells[i].Life
        // Ages that differ by rounding alone are tied.
        let rounded (age: float) : float = Math.Round(age * 1e8) / 1e8
        let found = Collections.Generic.HashSet<float>()
        each (fun life ->
            if weights.Death life > 0.0 then
                found.Add(rounded (life.End - life.Born)) |> ignore)
        let ages = Array.ofSeq found
        Array.Sort ages
        let upTo = counter ages
        let died, joining = Array.zeroCreate<float> (ages.Length + 1), Array.zeroCreate<float> (ages.Length + 1)
        let atRisk (first: int) (next: int) (weight: float) : unit =
            joining[first] <- joining[first] + weight
            joining[next] <- joining[next] - weight
        each (fun life ->
            weights.Runs(life, fun from until weight -> atRisk (upTo (rounded from)) (upTo (rounded until)) weight)
            if weights.Death life > 0.0 then
                let death = upTo (rounded (life.End - life.Born)) - 1
                died[death] <- died[death] + weights.Death life
                // A life that dies as it enters was at risk for that moment.
                if life.End - life.Start <= Lexis.Instant then
                    atRisk death (death + 1) (weights.Death life))
        ages, died, joining |> Array.scan (+) 0.0 |> Array.tail

    /// The longest run of consecutive ages that each have enough exposure.
    let private longestRun (byAge: (int * Tally)[]) : (int * Tally)[] =
        byAge
        |> Array.filter (fun (_, sums) -> sums.Exposure >= FewestYears)
        |> Array.indexed
        |> Array.groupBy (fun (place, (age, _)) -> age - place)
        |> Array.map (snd >> Array.map snd)
        |> Array.fold (fun best run -> if run.Length > best.Length then run else best) [||]

    let curve (records: MemberRecords) (sex: Sex) (byAge: (int * Tally)[]) : SurvivalPoint list =
        let ages, died, atRisk = riskSets records sex
        let next (point: SurvivalPoint) (age: int, sums: Tally) : SurvivalPoint =
            let mutable estimate, variance = point.Estimate, point.LogVariance
            for k in Levels.band ages (float age) .. Levels.band ages (float (age + 1)) - 1 do
                let left = atRisk[k] - died[k]
                estimate <- if left > 1e-9 then estimate * left / atRisk[k] else 0.0
                variance <- if left > 1e-9 then variance + died[k] / (atRisk[k] * left) else variance
            { Birthday = age + 1
              Estimate = estimate
              LogVariance = variance
              OnBaseline = point.OnBaseline * exp (-sums.Expected / sums.Exposure) }
        match longestRun byAge with
        | [||] -> []
        | run ->
            let first: SurvivalPoint = { Birthday = fst run[0]; Estimate = 1.0; LogVariance = 0.0; OnBaseline = 1.0 }
            Array.scan next first run |> List.ofArray
