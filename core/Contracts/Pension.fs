namespace Longevity.Core

/// The figure of a life that a problem is in, so that a file's reader can name its column.
type internal LifeField =
    | Age = 0
    | Amount = 1
    | Count = 2
    | Frequency = 3
    | Escalation = 4
    | StartAge = 5
    | Guarantee = 6
    | MortalityMultiplier = 7
    | SpouseFraction = 8
    | SpouseAge = 9
    | ProportionMarried = 10
    | TrancheAmounts = 11
    | FactorValues = 12

/// When in its period a payment falls.
type Timing =
    /// At the end.
    | Arrears
    /// At the start.
    | Advance

/// A pension for the spouse who outlives the member. It follows any guarantee, and never starts before the member's
/// would.
type Spouse =
    {
        /// The share of the member's pension.
        Fraction: float
        /// The spouse's exact age.
        Age: float
        /// The spouse's sex.
        Sex: Sex
    }

/// The benefits of one life.
type Pension =
    {
        /// The member's exact age.
        Age: float
        /// The member's sex.
        Sex: Sex
        /// The yearly amount, before any rise.
        Amount: float
        /// Payments a year. They fall at exact multiples of one period.
        Frequency: int
        /// When in its period each payment falls.
        Timing: Timing
        /// The rise at each anniversary, in deferment too, as a fraction.
        Escalation: float
        /// The first period starts on the first payment date at or after this age. None is at once.
        StartAge: float option
        /// Years of payments that are certain once the member has reached the start.
        Guarantee: float
        /// The spouse's pension, if there is one.
        Spouse: Spouse option
        /// Multiplies the member's q below 1, up to 1. The spouse has the plain rates.
        MortalityMultiplier: float
    }

/// Makes pensions.
[<RequireQualifiedAccess>]
module Pension =
    /// A level pension for life, paid yearly in arrears from now.
    let level (age: float) (sex: Sex) (amount: float) : Pension =
        { Age = age
          Sex = sex
          Amount = amount
          Frequency = 1
          Timing = Arrears
          Escalation = 0.0
          StartAge = None
          Guarantee = 0.0
          Spouse = None
          MortalityMultiplier = 1.0 }

    /// The first benefit that is out of range, and why.
    let internal checkFields (pension: Pension) : Result<unit, LifeField * Problem> =
        let oldest = float Check.FinalAge
        let inField (field: LifeField) (outcome: Result<unit, Problem>) =
            match outcome with
            | Ok() -> Ok()
            | Error problem -> Error(field, problem)
        result {
            do! Check.between "age" 0.0 oldest pension.Age |> inField LifeField.Age
            do! Check.between "amount" 0.0 1e15 pension.Amount |> inField LifeField.Amount
            do! Survival.checkFrequency pension.Frequency |> inField LifeField.Frequency
            do! Check.fraction "escalation" -0.2 0.25 pension.Escalation |> inField LifeField.Escalation
            do! Check.between "start-age" 0.0 oldest (defaultArg pension.StartAge 0.0) |> inField LifeField.StartAge
            do! Check.between "guarantee" 0.0 50.0 pension.Guarantee |> inField LifeField.Guarantee
            do!
                Check.between "mortality-multiplier" 0.01 20.0 pension.MortalityMultiplier
                |> inField LifeField.MortalityMultiplier
            match pension.Spouse with
            | None -> return ()
            | Some spouse ->
                do! Check.fraction "spouse-fraction" 0.0 1.0 spouse.Fraction |> inField LifeField.SpouseFraction
                return! Check.between "spouse-age" 0.0 oldest spouse.Age |> inField LifeField.SpouseAge
        }

    /// The benefits as a contract's terms.
    let internal stated (pension: Pension) : (string * ContractTerm) list =
        [ yield! ContractTerm.number "age" pension.Age
          yield! ContractTerm.sex "sex" pension.Sex
          yield! ContractTerm.number "amount" pension.Amount
          yield! ContractTerm.number "frequency" pension.Frequency
          yield "timing", ContractTerm.Word(if pension.Timing.IsAdvance then "advance" else "arrears")
          yield! ContractTerm.number "escalation" pension.Escalation
          yield! ContractTerm.optional "start-age" pension.StartAge
          yield! ContractTerm.number "guarantee" pension.Guarantee
          yield! ContractTerm.number "mortality-multiplier" pension.MortalityMultiplier
          for spouse in Option.toList pension.Spouse do
              yield! ContractTerm.number "spouse-fraction" spouse.Fraction
              yield! ContractTerm.number "spouse-age" spouse.Age
              yield! ContractTerm.sex "spouse-sex" spouse.Sex ]

    let internal check (pension: Pension) : Result<unit, Problem> = checkFields pension |> Result.mapError snd
