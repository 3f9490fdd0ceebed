namespace Longevity.Core

/// Makes methods of your own. Each has one parameter within limits that hold zero, at which it should charge no
/// premium. Like a built-in method, it gives a standard error and can be calibrated to a quote.
[<RequireQualifiedAccess>]
module CustomMethod =
    let private create
        (kind: string)
        (low: float, high: float)
        (rule: float -> Rule)
        (parameter: Parameters)
        : Result<Method, Problem> =
        result {
            do! Check.between "limits" -1e18 0.0 low
            do! Check.positive "limits" high
            return! Calibrator.method (Calibrator.single kind "parameter" (low, high) (high / 16.0) rule) parameter
        }

    /// The paths are cut into this many batches, whose spread gives the standard error of any principle.
    [<Literal>]
    let private Batches = 20

    /// A premium principle. It maps the parameter and the present values of what the hedger receives, on equally
    /// likely scenarios, to what those payments cost.
    let ofPrinciple
        (kind: string)
        (limits: float * float)
        (principle: float -> float list -> float)
        (parameter: Parameters)
        : Result<Method, Problem> =
        let rule (level: float) (context: PricingContext) : Result<Estimate, Problem> =
            PricingContext.needScenarios kind context.Market
            |> Result.map (fun () ->
                let values = context.Scenarios
                let influence () : float[] =
                    let batches = Array.splitInto Batches values
                    let gaps = Sample.centred (batches |> Array.map (List.ofArray >> principle level))
                    let spread (batch: float[]) (gap: float) =
                        Array.create batch.Length (gap * sqrt (float values.Length / float (Batches - 1)))
                    Array.concat (Array.map2 spread batches gaps)
                { Value = principle level (List.ofArray values)
                  Influence = lazy influence ()
                  Flows = lazy context.BestEstimate.Flows.Value
                  Baseline = Some(Sample.mean values)
                  Measure = None
                  Warnings = context.Projected.Warnings })
        create kind limits rule parameter

    /// A change of the projected rates. It maps the parameter, a cell and its q on one path to a new q from 0 to 1.
    /// The price is the expectation under the changed rates.
    let ofRates
        (kind: string)
        (limits: float * float)
        (change: float -> Cell -> float -> float)
        (parameter: Parameters)
        : Result<Method, Problem> =
        let changed (level: float) (cells: Cell[]) (given: Block) (target: Block) : unit =
            for cell in 0 .. cells.Length - 1 do
                for path in 0 .. given.Width - 1 do
                    let q = if given[cell, path] < 1.0 then change level cells[cell] given[cell, path] else 1.0
                    target[cell, path] <- if 0.0 <= q && q <= 1.0 then q else nan
        let rule (level: float) (context: PricingContext) : Result<Estimate, Problem> =
            let adjust (cells: Cell[]) (projected: RateScenarios) =
                Ok(RateScenarios.map cells.Length (changed level cells) projected)
            PricingContext.expectationUnder (Projection.adjust adjust context.Market.Projection) context
        create kind limits rule parameter
