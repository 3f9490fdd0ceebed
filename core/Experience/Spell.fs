namespace Longevity.Core

open System

/// When a spell starts and ends.
[<RequireQualifiedAccess>]
type internal SpellTiming =
    | Dates of born: DateOnly * entry: DateOnly option * exit: DateOnly option
    /// With the calendar time of the birth, if that is known.
    | Ages of entryAge: float * exitAge: float * birthTime: float option

/// An unbroken time for which one life was observed.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type Spell =
    internal
        {
            /// Its line in a file; 0 if it came from none.
            Line: int
            /// Empty for a life that has only this spell.
            Id: string
            Sex: Sex
            Timing: SpellTiming
            Died: bool
            Amount: float option
            Group: string
            Values: FactorValue[]
        }

/// Makes spells. They are checked when they are gathered into member records.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Spell =
    let private create (sex: Sex) (timing: SpellTiming) (died: bool) : Spell =
        { Line = 0
          Id = ""
          Sex = sex
          Timing = timing
          Died = died
          Amount = None
          Group = ""
          Values = [||] }

    /// From the start of the day of entry to the start of the day of exit, where 31 December is the end of its year.
    /// With no entry or no exit it runs from the start or to the end of the period. A death is at the exit.
    let ofDates (sex: Sex) (born: DateOnly) (entry: DateOnly option) (exit: DateOnly option) (died: bool) : Spell =
        create sex (SpellTiming.Dates(born, entry, exit)) died

    /// From one exact age to another. The birth is a calendar time, such as 1950.5, and is needed for a period, for
    /// weights and for a table that improves. A death is at the exit.
    let ofAges (sex: Sex) (born: float option) (entry: float) (exit: float) (died: bool) : Spell =
        create sex (SpellTiming.Ages(entry, exit, born)) died

    /// Spells of one id belong to one life, and may not overlap.
    let withId (id: string) (spell: Spell) : Spell = { spell with Id = id }

    /// The yearly pension. Either every spell has one, or none.
    let withAmount (amount: float) (spell: Spell) : Spell = { spell with Amount = Some amount }

    /// The life's group, where a basis has a table for it.
    let withGroup (group: string) (spell: Spell) : Spell = { spell with Group = group }

    /// A value for each of the observation's factors other than sex and amount, in their order.
    let withFactors (values: seq<FactorValue>) (spell: Spell) : Spell = { spell with Values = Array.ofSeq values }

    /// The calendar time at the start of a day, on 31 December too.
    let internal startOfDay (date: DateOnly) : float =
        float date.Year
        + float (date.DayOfYear - 1) / (if DateTime.IsLeapYear date.Year then 366.0 else 365.0)

    /// The calendar time of the birth of a life that entered at an age on a date.
    let internal birthTime (entry: DateOnly) (age: float) : float = YearsOfAge.calendarTime entry - age

/// The part of a spell that a fault is in.
type internal SpellField =
    /// It does not agree with another spell of the life. This is found only once all the spells are read.
    | Life = 0
    | Birth = 1
    | Entry = 2
    | Exit = 3
    | Amount = 4
    | Factors = 5

/// Why a spell cannot be used. The fault follows the field as its subject, as in "is before the entry".
[<RequireQualifiedAccess>]
type internal SpellFault = { Field: SpellField; Fault: string; Cure: string }
