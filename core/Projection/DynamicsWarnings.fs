namespace Longevity.Core

/// What a user should know before trusting a projection.
module internal DynamicsWarnings =
    let pandemic (data: Experience) (estimates: DynamicsEstimates) : string list =
        let counts (year: int) : bool = year >= 2020 && year <= 2022 && data.Weights[year - data.Years.First] = 1.0
        let last, origin = estimates.Window.Last, estimates.StartYear
        let cure = "Consider a weight below 1 for the pandemic years."
        [ if counts last then
              let sets = if last = origin then "both the drift and the starting level" else "the drift"
              $"The window ends in %d{last} at full weight, so that pandemic year sets %s{sets}. %s{cure}"
          if counts origin && origin <> last then
              $"The data end in %d{origin} at full weight, so that pandemic year sets the starting level. %s{cure}" ]

    /// `years` is the number of used years in the window.
    let processes (window: IntRange) (years: int) (indices: IndexProcess[]) : string list =
        [ if years - 2 < indices.Length then
              $"The window %O{window} is too short to estimate how %d{indices.Length} indices move together, "
              + "so their covariance is singular."
          if indices |> Array.exists (fun index -> Arma.leastRoot index.Fit.Arma < 1.01) then
              "An ARIMA process has a root of modulus below 1.01, so its order does not suit the window." ]

    let unmoved (origin: int) (ages: int list) : string list =
        [ if not ages.IsEmpty then
              let listed = ages |> List.distinct |> List.map (fun age -> $"%d{age}") |> String.concat ", "
              $"These ages start from the fitted rate, as their observed rate in %d{origin} is 0, 1 or missing: "
              + $"%s{listed}." ]

    /// Period and cohort terms can carry large trends that cancel in the data and not in the future. That shows as
    /// a yearly change over the next 20 years that is, on average over the ages, 2 points from the window's.
    let departure (fit: Fit) (period: PeriodProcess) (predictor: Predictor) (window: IntRange) : string list =
        match predictor.Cohort with
        | None -> []
        | Some cohort ->
            let ages, layout = fit.Data.Ages, fit.Design.Layout
            let effect (x: int) (year: int) : float = cohort.Loading[x] * cohort.Process.Effect(year - ages.First - x)
            let past (x: int) (year: int) : float =
                layout.Period(fit.Theta, x, year - fit.Data.Years.First) + effect x year
            let future (x: int) (year: int) : float =
                Matrix.dot (predictor.Loadings |> Array.map (Array.item x)) (period.Mean year) + effect x year
            let fall (at: int -> float) (first: int) (last: int) : float =
                100.0 * (at first - at last) / float (last - first)
            let falls =
                Array.init ages.Count (fun x ->
                    x, fall (past x) window.First window.Last, fall (future x) period.Origin (period.Origin + 20))
            let gap (_: int, before: float, after: float) : float = abs (after - before)
            let x, before, after = Array.maxBy gap falls
            [ if Array.averageBy gap falls > 2.0 then
                  $"%s{fit.Name} projects trends far from the past ones: at age %d{ages.First + x}, an improvement of "
                  + $"%.1f{after}%% a year over 20 years, against %.1f{before}%% in %O{window}. Check it against "
                  + "another model before you rely on it." ]
