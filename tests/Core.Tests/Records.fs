/// Synthetic member records for the tests, whose true mortality is known.
module Longevity.Core.Tests.Records

open System
open Longevity.Core

/// A member, observed from one exact age to another.
type Member = { Sex: Sex; Born: float; Entry: float; Exit: float; Died: bool; Amount: float; Grade: string }

/// The table's force, which is constant within each year of age.
let force (age: int) = 0.02 * exp (0.09 * float (age - 60))

let table =
    let rates = ok (LifeTable.create 60 [ for age in 60..105 -> 1.0 - exp -(force age) ])
    ok (TableProjection.create rates 2010 (ok (Improvement.flat 0.0)) Closure.None)

/// The true multipliers: a man's, and that of the staff against the works.
let ofMen, ofStaff = 1.2, 0.7

/// Lives observed for up to five years from 2012 or 2013, whose deaths are drawn from the table times the multipliers.
let simulate (seed: int) (count: int) : Member list =
    let random = Random seed
    [ for i in 1..count do
          let sex, grade = (if i % 2 = 0 then Male else Female), (if random.Next 3 = 0 then "staff" else "works")
          let multiplier = (if sex.IsMale then ofMen else 1.0) * (if grade = "staff" then ofStaff else 1.0)
          let entry = 65.0 + 25.0 * random.NextDouble()
          let rec death (age: float) (left: float) =
              let rate, birthday = multiplier * force (int age), floor age + 1.0
              if left < rate * (birthday - age) then
                  age + left / rate
              else
                  death birthday (left - rate * (birthday - age))
          let dies = death entry -(log (1.0 - random.NextDouble()))
          { Sex = sex
            Born = 2012.0 + 2.0 * random.NextDouble() - entry
            Entry = entry
            Exit = min dies (entry + 5.0)
            Died = dies < entry + 5.0
            Amount = round (2000.0 * exp (2.0 * random.NextDouble()))
            Grade = grade } ]

let spellOf (life: Member) : Spell =
    Spell.ofAges life.Sex (Some life.Born) life.Entry life.Exit life.Died
    |> Spell.withAmount life.Amount
    |> Spell.withFactors [ FactorValue.Level life.Grade ]

let byGrade =
    Observation.all
    |> Observation.withFactors [ RatingFactor.named "grade" |> RatingFactor.withReference "works" ]

let recordsOf (lives: Member list) = ok (MemberRecords.create byGrade (List.map spellOf lives))

let onTable = RatingModel.onTable table

let studyOf model records = ok (ExperienceStudy.run Work.serial model records)

let fitOf model records = ok (ExperienceStudy.fit Work.serial model records)

let termOf (level: string) (fit: RatingFit) = fit.Terms |> List.find (fun term -> term.Level = level)
