namespace Longevity.Core

open System

/// One projection's prices, with every term frozen, to be found again on its refits.
[<NoEquality; NoComparison>]
type internal Repricing =
    {
        Market: Market
        Terms: ResolvedContract[]
        Methods: (Method * (Quote * ResolvedContract)[])[]
        /// By contract and method: whether the original price stands, and so needs an interval.
        Priced: bool[][]
    }

/// The parametric bootstrap of Barrieu and Veraart (2014): redraw deaths, refit, re-estimate the dynamics, reprice.
module internal Bootstrap =
    /// `prices` is how many figures each refit gives.
    let check (refits: int) (simulation: Simulation) (prices: int) : Result<unit, Problem> =
        let within (count: int) (limit: float) (what: string) =
            let cause = $"%d{refits} refits of %d{count} %s{what} pass the limit of %.0f{limit} in all"
            Check.that (float refits * float count <= limit) "bootstrap" cause $"use fewer refits or %s{what}"
        result {
            do! Check.whole "bootstrap" 0 100_000 refits
            do! Check.that (refits <> 1) "bootstrap" "one refit gives no interval" "give 0, or about 1,000"
            do! within simulation.Paths 1e10 "paths"
            return! within prices 5e7 "prices"
        }

    /// Writes each price under a refitted projection. A price that fails is left as it was.
    let private reprice (job: Repricing) (projection: Projection) (write: int -> int -> float -> unit) : unit =
        let market =
            { Market.under projection job.Market with
                Work = { Work.serial with Cancellation = job.Market.Work.Cancellation } }
        let prepare (method: Method, quotes: (Quote * ResolvedContract)[]) : Lazy<Result<Rule, Problem>> =
            lazy
                quotes
                |> traverse (fun (quote, terms) ->
                    PricingContext.create market terms
                    |> Result.map (fun context -> { Quote = quote; Context = context }))
                |> Result.bind (method.Prepare market)
                |> Result.map fst
        let rules = Array.map prepare job.Methods
        for contract in 0 .. job.Terms.Length - 1 do
            let context = PricingContext.create market job.Terms[contract]
            for method in 0 .. rules.Length - 1 do
                if job.Priced[contract][method] then
                    result {
                        let! context = context
                        let! rule = rules[method].Value
                        let! estimate = rule context
                        return! Pricer.finitePrice context estimate
                    }
                    |> Result.iter (write contract method)

    /// For each job, contract and method: the prices of the refits that succeeded. One refit of a fit serves them all.
    let run (work: Work) (seed: int) (refits: int) (jobs: Repricing[]) : float[][][][] =
        let kept =
            jobs
            |> Array.map (fun job ->
                job.Priced |> Array.map (Array.map (fun priced -> Array.create (if priced then refits else 0) nan)))
        let fits =
            Array.ofSeq (Linq.Enumerable.Distinct(Seq.collect _.Market.Projection.Fits jobs, HashIdentity.Reference))
        let starts = Array.map Refit.start fits
        Work.run work refits (fun () ->
            let workers = starts |> Array.map (fun start -> start ())
            fun index ->
                let refitted = workers |> Array.map (fun refit -> refit seed index)
                let refitOf (fit: Fit) =
                    refitted[fits |> Array.findIndex (fun known -> obj.ReferenceEquals(known, fit))]
                for j in 0 .. jobs.Length - 1 do
                    let write (contract: int) (method: int) (price: float) =
                        kept.[j].[contract].[method].[index] <- price
                    jobs[j].Market.Projection.Refit
                    |> Option.iter (fun refit ->
                        refit seed index refitOf |> Result.iter (fun projection -> reprice jobs[j] projection write)))
        kept |> Array.map (Array.map (Array.map (Array.filter Double.IsFinite)))
