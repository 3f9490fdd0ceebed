namespace Longevity.Core

/// The figures of a hedge that its `HedgeOutcome` does not hold.
type internal HedgeDetail = { AddsRisk: bool; BelowRiskFree: float option; Judged: HedgeVerdict }

/// The figures of a book that its `BookRisk` does not hold.
type internal BookDetail = { OfLevel: float; OfLevelByGroup: Map<string, float>; LevelRevealed: float }

/// All that a risk study found: its `RiskResult`, and further figures, which the functions of this name give.
[<NoEquality; NoComparison>]
type RiskAnalysis =
    internal
        { Found: RiskResult
          Details: Map<string * string, HedgeDetail>
          BookDetails: Map<string, BookDetail>
          Valued: ValuedBook list }

/// Reads what a risk study found.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module RiskAnalysis =
    /// The books, the hedges and the warnings.
    let result (analysis: RiskAnalysis) : RiskResult = analysis.Found

    let private detail (row: HedgeRow) (analysis: RiskAnalysis) : HedgeDetail option =
        analysis.Details.TryFind(row.Projection, row.Hedge)

    /// Whether a hedge leaves more trend risk than the book has alone. On a projection with one path, it is judged by
    /// the standard formula's shock. Such a hedge is never unbeaten.
    let addsRisk (row: HedgeRow) (analysis: RiskAnalysis) : bool = detail row analysis |> Option.exists _.AddsRisk

    /// What a hedge's price implies, where it breaks even, and the outcomes that it leaves. None where it has no
    /// result.
    let verdict (row: HedgeRow) (analysis: RiskAnalysis) : HedgeVerdict option =
        detail row analysis |> Option.map _.Judged

    /// For a sidecar, the chance that its investors earn less than the discount curve would have paid them.
    let chanceBelowRiskFree (row: HedgeRow) (analysis: RiskAnalysis) : float option =
        detail row analysis |> Option.bind _.BelowRiskFree

    /// The standard deviation that level risk gives to the present value of a book, or of one of its groups. It is zero
    /// where the projection has none.
    let levelRisk (book: BookRisk) (group: string option) (analysis: RiskAnalysis) : float =
        let found = analysis.BookDetails[book.Projection]
        match group with
        | Some name -> found.OfLevelByGroup[name]
        | None -> found.OfLevel

    /// The share of the level's variance that the book's deaths in the first year reveal, and so put into the one-year
    /// capital.
    let levelRevealed (book: BookRisk) (analysis: RiskAnalysis) : float =
        analysis.BookDetails[book.Projection].LevelRevealed
