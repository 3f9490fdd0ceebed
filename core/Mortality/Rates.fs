namespace Longevity.Core

open System
open System.Runtime.CompilerServices

/// The sex of a life or a population.
type Sex =
    /// Males.
    | Male
    /// Females.
    | Female
    /// Both sexes together, or no sex stated.
    | Total

/// How a model's predictor gives a rate, and so which likelihood fits it.
type Link =
    /// The predictor is ln m. Deaths are Poisson on central exposure.
    | Log
    /// The predictor is logit q. Deaths are binomial on central exposure plus half the deaths.
    | Logit

/// Conversions between q, the one-year death probability, and m, the central rate: q = 1 - exp(-m).
module internal Rates =
    /// Stands in for the infinite central rate of q = 1; exp(-m) then rounds to nothing beside 1.
    [<Literal>]
    let private CertainDeath = 40.0

    let qOfM (m: float) : float = 1.0 - exp -m

    let mOfQ (q: float) : float = min CertainDeath -(log (1.0 - q))

    /// A multiple of q, at most 1. A q of 1 stays 1.
    let inline multiplied (multiplier: float) (q: float) : float =
        if q >= 1.0 || multiplier * q >= 1.0 then 1.0 else multiplier * q

    let qOfSurvivors (opening: float) (closing: float) : float = (opening - closing) / opening

    let qOfPredictor (link: Link) (predictor: float) : float =
        match link with
        | Log -> qOfM (exp predictor)
        | Logit -> 1.0 / (1.0 + exp -predictor)

    /// Turns central rates into q, in place.
    [<MethodImpl(Elementary.Loop)>]
    let qOfMs (values: Span<float>) : unit =
        Elementary.map (fun m -> Lanes.all 1.0 - Elementary.exp -m) (Span.op_Implicit values) values

    [<MethodImpl(Elementary.Loop)>]
    let private qOfLogits (values: Span<float>) : unit =
        Elementary.map (fun x -> Lanes.all 1.0 / (Lanes.all 1.0 + Elementary.exp -x)) (Span.op_Implicit values) values

    /// Turns predictors into q, in place.
    let qOfPredictors (link: Link) (values: Span<float>) : unit =
        match link with
        | Log ->
            Row.BoundedExp(Span.op_Implicit values, values)
            qOfMs values
        | Logit -> qOfLogits values
