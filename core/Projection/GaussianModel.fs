namespace Longevity.Core

/// The future of a model's period indices: a mean path, plus the first entries of a state with mean zero.
/// The state starts in the origin year at Start z and moves by s <- Transition s + Shock e, with z and each
/// year's e independent standard normals. A random walk, an ARIMA and an uncertain drift all have this form.
[<NoEquality; NoComparison>]
type internal PeriodProcess =
    {
        /// The year from which the projection starts.
        Origin: int
        /// The expected indices in a year, from the origin on.
        Mean: int -> float[]
        /// State by state.
        Transition: float[][]
        /// State by index. Its first rows are the upper triangular root of the innovations' covariance.
        Shock: float[][]
        /// State by starting error; its rows are empty where the start is known.
        Start: float[][]
        /// The index that each entry of the state belongs to.
        Owners: int[]
        /// The same process with the error in its estimated drift. None where it has that error already.
        WithDriftError: Lazy<PeriodProcess> option
    }

    /// How many period indices there are.
    member period.Indices: int = period.Shock[0].Length

/// The cohort effect by year of birth: a mean, plus a weighted sum of independent standard normals.
[<NoEquality; NoComparison>]
type internal CohortProcess =
    {
        /// The year of birth that the first of those normals belongs to.
        FirstUncertain: int
        /// The expected effect, for any year of birth from the oldest in the data on.
        Effect: int -> float
        /// The weights on the normals of FirstUncertain up to this year of birth; empty for a known effect.
        Weights: int -> float[]
    }

/// A model's cohort term.
[<NoEquality; NoComparison>]
type internal CohortTermModel =
    {
        /// By age.
        Loading: float[]
        /// The process that the user chose.
        Process: CohortProcess
        /// The process of Hunt and Blake (2020), which the forward surface always uses.
        Bayesian: Lazy<Result<CohortProcess, Problem>>
    }

/// One population's predictor: Static(x) + Σ Loadings(i)(x) index(i)(t) + Loading(x) effect(t - x).
[<NoEquality; NoComparison>]
type internal Predictor =
    {
        Link: Link
        FittedAges: IntRange
        /// By age, with any jump-off adjustment.
        Static: float[]
        /// By index of the period process, then by age.
        Loadings: float[][]
        Cohort: CohortTermModel option
    }

/// The Gaussian model of the predictors of one or more populations that share a period process.
[<NoEquality; NoComparison>]
type internal GaussianModel = { Predictors: Predictor[]; Period: PeriodProcess }
