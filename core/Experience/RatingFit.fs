namespace Longevity.Core

/// One level of a factor, or a part of the baseline, as it was fitted.
[<RequireQualifiedAccess>]
type RatingTerm =
    internal
        {
            FactorName: string
            LevelName: string
            /// The estimate and its standard error.
            Fitted: (float * float) option
            Blended: float option
        }

    /// The factor's name, or "baseline".
    member term.Factor: string = term.FactorName

    /// The level. A table's baseline has each sex, or "all" where sex is a factor. Gompertz's has "intercept", the
    /// logarithm of the force at age 0, and "age", its slope.
    member term.Level: string = term.LevelName

    /// The estimate, before any blend; None for a reference level.
    member term.Coefficient: float option = Option.map fst term.Fitted

    /// Its standard error; by amounts, the sandwich one.
    member term.StandardError: float option = Option.map snd term.Fitted

    /// The exponential of the coefficient; 1 for a reference level.
    member term.Multiplier: float = exp (defaultArg term.Coefficient 0.0)

    /// The multiplier's 95% interval.
    member term.Interval: Interval option =
        let z = 1.959963984540054
        term.Fitted
        |> Option.map (fun (value, error) -> { Low = exp (value - z * error); High = exp (value + z * error) })

    /// The multiplier after the blend by credibility; None if none was asked for.
    member term.BlendedMultiplier: float option = Option.map exp term.Blended

/// The likelihood-ratio test of leaving one factor out.
[<RequireQualifiedAccess>]
type FactorTest =
    internal
        { FactorName: string
          ChiSquare: float
          Freedom: int }

    /// The factor's name.
    member test.Factor: string = test.FactorName

    /// Twice the fall in the log-likelihood. By amounts it is divided by the mean design effect (Rao and Scott, 1984).
    member test.Statistic: float = test.ChiSquare

    /// The coefficients that the factor has.
    member test.DegreesOfFreedom: int = test.Freedom

    /// The chance of so large a statistic if the factor had no effect.
    member test.PValue: float =
        MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(0.5 * float test.Freedom, 0.5 * test.ChiSquare)

/// The columns of the design: the baseline's, and then each factor's levels but its reference.
[<NoEquality; NoComparison>]
type internal RatingDesign =
    {
        /// The sexes of the records.
        Sexes: Sex[]
        /// Whether each has a baseline column of its own. Otherwise there is one for all.
        IsBySex: bool
        Factors: CodedFactor[]
    }

    /// The first column of each factor, and then the number of columns.
    member design.Starts: int[] =
        let baseline = if design.IsBySex then design.Sexes.Length else 1
        design.Factors |> Array.scan (fun start coded -> start + coded.Labels.Length - 1) baseline

    /// A function from a sex and each factor's level to the columns that are 1.
    member design.Ones() : Sex -> int[] -> int[] =
        let starts = design.Starts
        fun sex levels ->
            [| if design.IsBySex then System.Array.IndexOf(design.Sexes, sex) else 0
               for k in 0 .. levels.Length - 1 do
                   if levels[k] <> design.Factors[k].Reference then
                       starts[k] + levels[k] - (if levels[k] > design.Factors[k].Reference then 1 else 0) |]

    /// The factor and the level of each column.
    member design.Names: (string * string)[] =
        [| for level in (if design.IsBySex then Array.map Levels.ofSex design.Sexes else [| "all" |]) do
               "baseline", level
           for coded in design.Factors do
               for level in Array.removeAt coded.Reference coded.Labels do
                   coded.Factor.Name, level |]

/// Rating factors, fitted to member records. A life's force is the baseline's times exp(b·x), where x is its design
/// vector. It is immutable, and safe to share between threads.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type RatingFit =
    internal
        {
            Design: RatingDesign
            /// The maximum likelihood estimates of the design's columns.
            Estimates: float[]
            /// Those and their covariance, after any blend.
            Applied: float[]
            AppliedCovariance: float[][]
            /// By sex, the mean design vector of the deaths that the fit expects.
            MeanDesigns: Map<Sex, float[]>
            AgeSlope: float option
            FittedTerms: RatingTerm list
            FactorTests: FactorTest list
            Maximum: float
            /// The number of parameters, or by amounts their effective number.
            Penalty: float
            Notes: string list
        }

    /// The baseline's terms, and then every level of every factor.
    member fit.Terms: RatingTerm list = fit.FittedTerms

    /// A test of each factor that has a coefficient.
    member fit.Tests: FactorTest list = fit.FactorTests

    /// The sum of ln μ at the deaths, less the integral of μ. By amounts, each life is weighted by its amount over the
    /// mean amount of the deaths.
    member fit.LogLikelihood: float = fit.Maximum

    /// Akaike's criterion, where lower is better. By amounts it has the penalty of Takeuchi (1976).
    member fit.Aic: float = 2.0 * (fit.Penalty - fit.Maximum)

    /// The slope of ln μ on age under Gompertz's law, whose baseline is exp(slope × age); None on a table.
    member fit.Slope: float option = fit.AgeSlope

    /// What a user should know about the table that it is on.
    member fit.Warnings: string list = fit.Notes

/// Applies a fit to a life.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module RatingFit =
    /// The factors other than sex and amount, in the order in which a life gives their values.
    let factors (fit: RatingFit) : RatingFactor list =
        [ for coded in fit.Design.Factors do
              if not coded.Factor.IsSex && not coded.Factor.IsAmount then
                  coded.Factor ]

    /// The coefficients b, after any blend by credibility.
    let coefficients (fit: RatingFit) : float[] = Array.copy fit.Applied

    /// Their covariance, after any blend by credibility.
    let covariance (fit: RatingFit) : float[][] = Array.map Array.copy fit.AppliedCovariance

    let private lacks (factor: string) (level: string) (known: seq<string>) : Problem =
        let cause = $"the member records have no level %s{Levels.quote level} of %s{Levels.quote factor}"
        InvalidInput(factor, cause, $"use one of %s{Levels.list known}, or add such lives to the records")

    let private checkSex (sex: Sex) (fit: RatingFit) : Result<unit, Problem> =
        if Array.contains sex fit.Design.Sexes then
            Ok()
        else
            Error(lacks "sex" (Levels.ofSex sex) (Seq.map Levels.ofSex fit.Design.Sexes))

    /// A life's design vector x, from its sex, its yearly pension and its value of each of `factors`. The problem's
    /// argument is the factor whose level the records lack. A fit to records that state no sex serves both sexes.
    let design (sex: Sex) (amount: float) (values: FactorValue list) (fit: RatingFit) : Result<float[], Problem> =
        let own, sex = factors fit, (if fit.Design.Sexes = [| Total |] then Total else sex)
        let level (coded: CodedFactor) : Result<int, Problem> =
            let value =
                if coded.Factor.IsSex then FactorValue.Level(Levels.ofSex sex)
                elif coded.Factor.IsAmount then FactorValue.Number amount
                else values[own |> List.findIndex (fun factor -> factor.Name = coded.Factor.Name)]
            match Levels.find coded value, value with
            | Some found, _ -> Ok found
            | None, FactorValue.Level name when not coded.Factor.IsBanded ->
                Error(lacks coded.Factor.Name name coded.Labels)
            | None, _ ->
                let cure = if coded.Factor.IsBanded then "give a finite number" else "give the name of a level"
                Error(InvalidInput(coded.Factor.Name, "the value is not of the factor's kind", cure))
        result {
            let cure = "give one for each factor other than sex and amount"
            do! Check.that (values.Length = own.Length) "factors" "the life has too few or too many values" cure
            do! checkSex sex fit
            let! levels = traverse level fit.Design.Factors
            let x = Array.zeroCreate fit.Applied.Length
            fit.Design.Ones () sex levels |> Array.iter (fun column -> x[column] <- 1.0)
            return x
        }

    /// A life's multiplier on the baseline's force, exp(b·x).
    let multiplier (sex: Sex) (amount: float) (values: FactorValue list) (fit: RatingFit) : Result<float, Problem> =
        design sex amount values fit |> Result.map (Matrix.dot fit.Applied >> exp)
