namespace Longevity.Core

/// How rating factors are fitted: on which baseline, and with which weights.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type RatingModel =
    internal
        {
            /// None for Gompertz's law.
            Table: Projection option
            IsByAmounts: bool
            IsBlended: bool
        }

/// Chooses a model of proportional hazards.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module RatingModel =
    /// The force is exp(b·x + slope × age), which needs no table and no dates.
    let gompertz: RatingModel = { Table = None; IsByAmounts = false; IsBlended = false }

    /// The force is a table projection's times exp(b·x), and each sex has a level of its own. Of a basis it takes the
    /// best estimate for members in payment, with their groups' tables.
    let onTable (table: Projection) : RatingModel = { gompertz with Table = Some table }

    /// Weights each life by its pension, and takes the sandwich variance (White, 1982).
    let byAmounts (model: RatingModel) : RatingModel = { model with IsByAmounts = true }

    /// Blends the fitted multipliers with the table as it is, by the credibility of the deaths.
    let withCredibility (model: RatingModel) : RatingModel = { model with IsBlended = true }
