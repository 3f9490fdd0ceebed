namespace Longevity.Core

open System

/// What one life has in a rating factor's column.
[<RequireQualifiedAccess>]
type FactorValue =
    /// A category. Names that differ only in letter case or spacing are the same.
    | Level of name: string
    /// A number, for a factor that is cut into bands.
    | Number of value: float

/// Something that mortality is rated by: a category, or a number that is cut into bands.
[<RequireQualifiedAccess>]
type RatingFactor =
    internal
        { Called: string
          Cuts: float[] option
          Referred: string option }

    /// Its name. "sex" and "amount" stand for a life's sex and pension, and any other for a value of its own.
    member factor.Name: string = factor.Called

    member internal factor.IsSex: bool = Name.same factor.Called "sex"
    member internal factor.IsAmount: bool = Name.same factor.Called "amount"

    /// Whether it is a number that is cut into bands.
    member factor.IsBanded: bool = factor.Cuts.IsSome || factor.IsAmount

/// Makes rating factors.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module RatingFactor =
    /// A category. The factor "amount" has the observation's bands of pension.
    let named (name: string) : RatingFactor = { Called = name; Cuts = None; Referred = None }

    /// A number, cut into bands. Each cut starts a band, and there is one more below the first.
    let banded (name: string) (cuts: seq<float>) : RatingFactor = { named name with Cuts = Some(Array.ofSeq cuts) }

    /// The level that has no coefficient: its name, or a number within its band. By default it is the one with most
    /// exposure.
    let withReference (level: string) (factor: RatingFactor) : RatingFactor = { factor with Referred = Some level }

/// Which part of member records is studied, and how the lives are classified.
[<RequireQualifiedAccess>]
type Observation =
    internal
        { From: DateOnly option
          To: DateOnly option
          Ages: IntRange option
          Weights: Map<int, float>
          AmountCuts: float[] option
          Factors: RatingFactor[] }

    /// The factors that need a value from each spell.
    member internal observation.OwnFactors: RatingFactor[] =
        observation.Factors |> Array.filter (fun factor -> not factor.IsSex && not factor.IsAmount)

/// Chooses what is studied.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Observation =
    [<Literal>]
    let internal MostFactors = 12

    /// The most levels or bands of one factor.
    [<Literal>]
    let internal MostLevels = 100

    /// Every spell in full, with no factor.
    let all: Observation =
        { From = None; To = None; Ages = None; Weights = Map.empty; AmountCuts = None; Factors = [||] }

    /// The first day of the period.
    let withFrom (date: DateOnly) (observation: Observation) : Observation = { observation with From = Some date }

    /// The last day of the period, which is inside it.
    let withTo (date: DateOnly) (observation: Observation) : Observation = { observation with To = Some date }

    /// Only the time and the deaths at these ages last birthday.
    let withAges (ages: IntRange) (observation: Observation) : Observation = { observation with Ages = Some ages }

    /// Weights from 0 to 1 by calendar year. A year of weight 0.5 counts as half as much data.
    let withWeights (weights: Map<int, float>) (observation: Observation) : Observation =
        { observation with Weights = weights }

    /// The pensions at which the bands of size start. By default each band has about a fifth of the exposure.
    let withAmountBands (cuts: seq<float>) (observation: Observation) : Observation =
        { observation with AmountCuts = Some(Array.ofSeq cuts) }

    /// The factors to rate by.
    let withFactors (factors: seq<RatingFactor>) (observation: Observation) : Observation =
        { observation with Factors = Array.ofSeq factors }

    let private checkCuts (cuts: float[]) : Result<unit, Problem> =
        let rises = Array.forall Double.IsFinite cuts && cuts |> Array.pairwise |> Array.forall (fun (a, b) -> a < b)
        let cure = $"give from 1 to %d{MostLevels - 1} numbers in rising order"
        Check.that (rises && cuts.Length > 0 && cuts.Length < MostLevels) "bands" "the cuts cannot be used" cure

    let private checkFactor (observation: Observation) (factor: RatingFactor) : Result<unit, Problem> =
        let namesakes = observation.Factors |> Array.filter (fun other -> Name.same other.Name factor.Name)
        let isReserved = List.exists (Name.same factor.Name) [ ""; "all"; "age"; "year"; "baseline" ]
        let reserved = $"'%s{factor.Name}' cannot name a factor, since the results use all, age, year and baseline"
        let isCutTwice = factor.IsAmount && factor.Cuts.IsSome && observation.AmountCuts.IsSome
        result {
            do! Check.that (not isReserved) "factors" reserved "leave it out, or rename its column"
            do! Check.that (namesakes.Length = 1) "factors" $"'%s{factor.Name}' is given twice" "give it once"
            do! Check.that (not (factor.IsSex && factor.IsBanded)) "bands" "sex is not a number" "leave it out"
            do! Check.that (not isCutTwice) "bands" "the amount's bands are given twice" "give them once"
            return! factor.Cuts |> Option.toList |> Check.all checkCuts
        }

    let internal check (observation: Observation) : Result<unit, Problem> =
        let isBackwards = observation.To.IsSome && observation.From > observation.To
        let tooMany = $"there are more than the limit of %d{MostFactors}"
        let checkYear (argument: string) (date: DateOnly option) =
            date |> Option.toList |> Check.all (_.Year >> Check.year argument)
        result {
            do! checkYear "from" observation.From
            do! checkYear "to" observation.To
            do! Check.that (not isBackwards) "to" "the period ends before it starts" "give a later date"
            do! observation.Ages |> Option.toList |> Check.all (Check.ages "ages")
            do! observation.Weights.Keys |> Check.all (Check.year "weights")
            do! observation.Weights.Values |> Check.all (Check.between "weights" 0.0 1.0)
            do! observation.AmountCuts |> Option.toList |> Check.all checkCuts
            do! Check.that (observation.Factors.Length <= MostFactors) "factors" tooMany "give fewer"
            return! observation.Factors |> Check.all (checkFactor observation)
        }
