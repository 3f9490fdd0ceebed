namespace Longevity.Core

/// What the reader of a risk study must be told.
module internal RiskWarnings =
    /// A hedge whose best size is below this share of its own is too large.
    [<Literal>]
    let private TooLarge = 0.9

    /// A hedge at over twice its best size leaves more risk than no hedge.
    let addsRisk (bestSize: float option) : bool = bestSize |> Option.exists (fun share -> share < 0.5)

    /// `bestSize` is the multiple of the hedge that would leave the least trend risk.
    let ofHedge (name: string) (isSized: bool) (bestSize: float option) : string list =
        match bestSize with
        | Some share when share <= 0.0 ->
            [ $"The hedge '%s{name}' adds risk: it does not gain when the book loses. Check its ages, years and side." ]
        | Some share when addsRisk bestSize ->
            [ $"The hedge '%s{name}' adds risk: it is %.3g{1.0 / share} times the size that would leave the least \
                risk. The standard formula tests only longer lives, so the capital that it frees is no reason to buy \
                it." ]
        | Some share when share < TooLarge && not isSized ->
            [ $"The hedge '%s{name}' is %.3g{1.0 / share} times the size that would leave the least risk. The excess \
                loses if lives shorten, which the standard formula does not test." ]
        | _ -> []

    /// The settings that no hedge has a use for.
    let ofSettings (study: RiskStudy) (rows: HedgeRow list) : string list =
        let outcomes = rows |> List.collect (_.Outcome >> Result.toList)
        [ if study.Assets.IsSome && outcomes |> List.forall _.Transfer.IsNone then
              "The assets are not used: only a buy-in, a buy-out or a sidecar has a balance sheet."
          if study.ShortRate.IsSome && outcomes |> List.forall _.Swaps.IsEmpty then
              "The short rate is not used: only a swap has a covariance term." ]

    let private unusedTables (book: Book) (basis: BasisParts) : string list =
        [ for group, _ in basis.Groups do
              if not (Array.exists (Name.same group) book.Groups) then
                  $"The book has no group '%s{group}', so the table for it is not used."
          if basis.Spouses.IsSome && book.Entries |> Array.forall (fun row -> row.Spouse < 0) then
              "The book has no spouses, so the table for them is not used." ]

    /// The warnings of a book under one projection, and of the hedges that are priced there.
    let ofBook (book: Book) (simulated: SimulatedBook) (hedges: (string * PricedHedge) list) : string list =
        let context = simulated.Whole.Context
        let projection = context.Market.Projection
        [ if not projection.BySex && (Book.sexesOf book).Length > 1 then
              yield "The book holds both sexes, and the projection does not have rates for each."
          if not (Projection.hasTrendRisk projection) then
              yield
                  $"A %s{projection.Model} has one trend, so there is no trend risk in the standard deviation, the \
                    quantiles or the one-year capital. Trend risk is most of a large book's risk: take it from a \
                    fitted model with risk-from."
          yield! projection.Basis |> Option.toList |> List.collect (unusedTables book)
          if context.Projected.OneYearUpdate.IsNone then
              yield
                  "These scenarios do not say how one more year of data would revise them, so the one-year capital is \
                   a regression on their paths. That is less accurate, and allows for a revised trend only if the \
                   trend differs between paths."
          yield! projection.Warnings
          yield! context.Projected.Warnings
          yield! Pricer.cautions context
          yield! simulated.Notes
          for name, hedge in hedges do
              yield! hedge.Cautions
              for note in hedge.Notes -> $"In the hedge '%s{name}', %s{note}" ]
        |> List.distinct
