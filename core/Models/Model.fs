namespace Longevity.Core

/// How a period index or the cohort effect bears on each age.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type AgeFunction =
    /// A free value at each age, estimated with the rest of the model.
    | Fitted
    /// A known shape: a name for reports, and a function of the fitted ages and the age.
    | Given of name: string * shape: (IntRange -> int -> float)

    /// The name in reports.
    member ageFunction.Name: string =
        match ageFunction with
        | Fitted -> "fitted"
        | Given(name, _) -> name

/// Where the period indices are zero, in a model whose static age term leaves that open.
[<RequireQualifiedAccess>]
type IndexLevel =
    /// Each index sums to zero over the used years.
    | SumToZero
    /// Each index is zero in the last used year.
    | ZeroInLastYear

/// The size of a fitted age function.
[<RequireQualifiedAccess>]
type AgeScale =
    /// Its values sum to 1. One whose values nearly cancel is given unit length instead.
    | SumToOne
    /// Its squares sum to 1.
    | UnitLength

/// Which of the parameter sets with the same rates a fit reports. The fitter finds every other invariance itself.
type Constraints =
    {
        /// Where the period indices are zero.
        IndexLevel: IndexLevel
        /// The size of each fitted age function.
        AgeScale: AgeScale
        /// Holds the cohort effect to no linear trend where the model has a fitted age function (Hunt and Villegas,
        /// 2015). Unlike the others, this constraint changes the rates: it gives up a little fit for steadier trends.
        NoCohortTrend: bool
    }

/// An age-period-cohort model: link(rate at age x in year t) = a(x) + Σ b(i)(x) k(i)(t) + b(0)(x) g(t - x).
[<NoEquality; NoComparison>]
type Model =
    {
        /// The name in reports and messages.
        Name: string
        /// The link, and so the likelihood.
        Link: Link
        /// Whether there is a static age term a(x).
        StaticAge: bool
        /// The age function of each period index.
        PeriodTerms: AgeFunction list
        /// The age function of the cohort effect, if there is one.
        CohortTerm: AgeFunction option
        /// Which of the equivalent parameter sets is reported.
        Constraints: Constraints
        /// For the fitted ages, the shapes from which further period terms are chosen by BIC. Usually none.
        Toolkit: IntRange -> AgeFunction list
    }

/// The usual age functions. The mean age is that of the fitted ages.
[<RequireQualifiedAccess>]
module AgeFunctions =
    let private centred (ages: IntRange) (age: int) : float = float age - float (ages.First + ages.Last) / 2.0

    /// 1 at every age.
    let constant: AgeFunction = AgeFunction.Given("constant", fun _ _ -> 1.0)

    /// The age less the mean age.
    let linear: AgeFunction = AgeFunction.Given("linear", centred)

    /// The square of the age less the mean age, less the mean of that square.
    let quadratic: AgeFunction =
        AgeFunction.Given("quadratic", fun ages age -> centred ages age ** 2.0 - (float ages.Count ** 2.0 - 1.0) / 12.0)

    /// The years by which the age falls short of the mean age, or zero.
    let belowMean: AgeFunction = AgeFunction.Given("below the mean age", fun ages age -> max -(centred ages age) 0.0)

    /// The years by which the age falls short of the knot, or zero.
    let below (knot: int) : AgeFunction = AgeFunction.Given($"below %d{knot}", fun _ age -> float (max (knot - age) 0))

    /// The years by which the age exceeds the knot, or zero.
    let above (knot: int) : AgeFunction = AgeFunction.Given($"above %d{knot}", fun _ age -> float (max (age - knot) 0))

    /// exp(-((age - centre) / width)²), with the width in years.
    let hump (centre: int) (width: int) : AgeFunction =
        let shape (_: IntRange) (age: int) : float = exp -((float (age - centre) / float width) ** 2.0)
        AgeFunction.Given($"hump at %d{centre}, width %d{width}", shape)

    /// The shapes of the general procedure: polynomials, hinges and humps spread over the ages, and, where the ages
    /// start in childhood, shapes for infants and young adults.
    let toolkit (ages: IntRange) : AgeFunction list =
        let knots = List.distinct [ for i in 1..7 -> ages.First + i * (ages.Count - 1) / 8 ]
        [ yield! [ constant; linear; quadratic ]
          yield! List.map below knots
          yield! List.map above knots
          for width in List.distinct [ max 2 (ages.Count / 12); max 2 (ages.Count / 6) ] do
              yield! knots |> List.map (fun centre -> hump centre width)
          if ages.First < 5 then
              yield! [ below (ages.First + 1); hump ages.First 4; hump 20 5 ] ]

/// The named models, and ways to specify others.
[<RequireQualifiedAccess>]
module Model =
    /// A log-link model with a static age term, the given period terms and no cohort term.
    let create (name: string) (periodTerms: AgeFunction list) : Model =
        { Name = name
          Link = Log
          StaticAge = true
          PeriodTerms = periodTerms
          CohortTerm = None
          Constraints = { IndexLevel = IndexLevel.SumToZero; AgeScale = AgeScale.SumToOne; NoCohortTrend = false }
          Toolkit = fun _ -> [] }

    /// The same model with another link.
    let withLink (link: Link) (model: Model) : Model = { model with Link = link }

    /// The same model with a cohort term of the given age function.
    let withCohort (ageFunction: AgeFunction) (model: Model) : Model = { model with CohortTerm = Some ageFunction }

    /// The same model without a static age term.
    let withoutStaticAge (model: Model) : Model = { model with StaticAge = false }

    /// The same model with `NoCohortTrend` among its constraints.
    let withoutCohortTrend (model: Model) : Model = { model with Model.Constraints.NoCohortTrend = true }

    let private line = [ AgeFunctions.constant; AgeFunctions.linear ]

    let private cairns (name: string) (terms: AgeFunction list) : Model =
        create name terms |> withLink Logit |> withoutStaticAge

    /// Lee and Carter (1992): ln m = a(x) + b(x) k(t).
    let leeCarter: Model = create "lc" [ AgeFunction.Fitted ]

    /// Cairns, Blake and Dowd (2006): logit q = k1(t) + (x - mean age) k2(t).
    let cbd: Model = cairns "cbd" line

    /// The classic age-period-cohort model: ln m = a(x) + k(t) + g(t - x).
    let apc: Model = create "apc" [ AgeFunctions.constant ] |> withCohort AgeFunctions.constant

    /// Renshaw and Haberman (2006): Lee-Carter plus g(t - x). `withCohort AgeFunction.Fitted` frees its age weight.
    let renshawHaberman: Model = create "rh" [ AgeFunction.Fitted ] |> withCohort AgeFunctions.constant

    /// CBD plus g(t - x) (Cairns et al., 2009).
    let m6: Model = cairns "m6" line |> withCohort AgeFunctions.constant

    /// M6 plus a quadratic period term (Cairns et al., 2009).
    let m7: Model = cairns "m7" (line @ [ AgeFunctions.quadratic ]) |> withCohort AgeFunctions.constant

    /// CBD plus (cohortAge - x) g(t - x), a cohort effect that vanishes at that age (Cairns et al., 2009).
    let m8 (cohortAge: float) : Model =
        cairns "m8" line
        |> withCohort (AgeFunction.Given($"%g{cohortAge} less the age", fun _ age -> cohortAge - float age))

    /// A static age term plus CBD's two terms, with the log link.
    let cbdx: Model = create "cbdx" line

    /// CBDX plus g(t - x).
    let reducedPlat: Model = create "reduced-plat" line |> withCohort AgeFunctions.constant

    /// Plat (2009): reduced Plat plus a period term for the ages below the mean.
    let plat: Model = create "plat" (line @ [ AgeFunctions.belowMean ]) |> withCohort AgeFunctions.constant

    /// The general procedure of Hunt and Blake: period terms from the toolkit while BIC improves, then g(t - x).
    let general: Model =
        { create "general" [] with Toolkit = AgeFunctions.toolkit } |> withCohort AgeFunctions.constant

    let private smoothShapes (ages: IntRange) : AgeFunction list =
        [ for i, values in Array.indexed (AdaptivePriors.shapes ages) ->
              let shape (_: IntRange) (age: int) : float = if ages.Contains age then values[age - ages.First] else nan
              AgeFunction.Given(AdaptivePriors.shapeName i, shape) ]

    /// A model whose trend can change, and which takes a year such as 2020 for a passing shock. It has a cohort effect
    /// and a few smooth period terms, and is fitted together with its own dynamics by a Kalman filter. So it needs no
    /// window, and its scenarios always carry the error in the trend. Only its name can be changed.
    let adaptive: Model =
        { create "adaptive" [] with
            CohortTerm = Some(AgeFunction.Given("full at 50-70", fun _ age -> AdaptivePriors.cohortWeight age))
            Model.Constraints.IndexLevel = IndexLevel.ZeroInLastYear
            Toolkit = smoothShapes }

    /// The adaptive model is known by its toolkit, which no other model can have.
    let internal isAdaptive (model: Model) : bool = obj.ReferenceEquals(model.Toolkit, adaptive.Toolkit)
