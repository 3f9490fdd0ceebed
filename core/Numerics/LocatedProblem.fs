namespace Longevity.Core

/// The kinds of named thing in a study. A later release may add more.
type SubjectKind =
    | Projection = 0
    | Contract = 1
    | Method = 2
    | Hedge = 3
    | Stress = 4

/// One of a study's projections, contracts, methods, hedges or stresses.
[<RequireQualifiedAccess>]
type Subject =
    {
        /// Which of those it is.
        Kind: SubjectKind
        /// Its name in the study.
        Name: string
    }

/// A problem, with where it was met as data, so that no caller needs to search its words.
[<RequireQualifiedAccess>]
type LocatedProblem =
    internal
        { Found: Problem
          MetIn: Subject list
          MetInRow: int option }

    /// What went wrong. Its words name the place too.
    member located.Problem: Problem = located.Found

    /// What was being valued, and then the projection that it was valued on; empty if the problem is not theirs.
    member located.Subjects: Subject list = located.MetIn

    /// The row of a list of lives, from 1.
    member located.Row: int option = located.MetInRow

/// Part of a study, as a message names it and as data.
[<RequireQualifiedAccess>]
type internal StudyPart = { InWords: string; Subjects: Subject list }

/// Names the parts of a study.
[<RequireQualifiedAccess>]
module internal StudyPart =
    let named (kind: SubjectKind) (name: string) : StudyPart =
        { InWords = $"'%s{name}'"; Subjects = [ { Kind = kind; Name = name } ] }

    let book: StudyPart = { InWords = "the book"; Subjects = [] }

    /// The same part, as it is valued on a projection.
    let on (projection: string) (part: StudyPart) : StudyPart =
        { InWords = $"%s{part.InWords} on '%s{projection}'"
          Subjects = part.Subjects @ [ { Kind = SubjectKind.Projection; Name = projection } ] }

/// Says where problems were met.
[<RequireQualifiedAccess>]
module internal Locate =
    let private located (subjects: Subject list) (row: int option) (problem: Problem) : LocatedProblem =
        { Found = problem; MetIn = subjects; MetInRow = row }

    /// For a problem that belongs to no one part or row.
    let nowhere (outcome: Result<'T, Problem>) : Result<'T, LocatedProblem> = Result.mapError (located [] None) outcome

    let inRow (row: int) (problem: Problem) : LocatedProblem =
        match problem with
        | InvalidInput(argument, cause, cure) -> InvalidInput(argument, $"in row %d{row}, %s{cause}", cure)
        | other -> other
        |> located [] (Some row)

    let within (part: StudyPart) (outcome: Result<'T, Problem>) : Result<'T, LocatedProblem> =
        let worded (problem: Problem) : Problem =
            match problem with
            | InvalidInput(argument, cause, cure) -> InvalidInput(argument, $"for %s{part.InWords}, %s{cause}", cure)
            | OutOfRange(argument, asked, available) ->
                let cause = $"%s{part.InWords} needs %O{asked}, which is not within the %O{available} available"
                InvalidInput(argument, cause, $"choose %s{argument} in that range, or give data that covers them")
            | other -> other
        Result.mapError (worded >> located part.Subjects None) outcome

    /// Bad input stops the study. Any other problem belongs to its row alone.
    let stopOnBadInput (part: StudyPart) (outcome: Result<'T, Problem>) : Result<Result<'T, Problem>, LocatedProblem> =
        match within part outcome with
        | Error found when found.Problem.IsInvalidInput -> Error found
        | _ -> Ok outcome

    /// The problem alone, for the functions that give no more.
    let forget (outcome: Result<'T, LocatedProblem>) : Result<'T, Problem> =
        outcome |> Result.mapError (fun found -> found.Problem)
