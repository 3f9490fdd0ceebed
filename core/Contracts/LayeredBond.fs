namespace Longevity.Core

open MathNet.Numerics.Distributions

/// The bond of Lin and Cox (2005). Each year the insurer, who is the hedger, receives the pensions of the survivors
/// above a strike, up to a layer. Investors receive the rest of the layer, and the face value at the end.
type LayeredBond =
    {
        /// The annuitants.
        Cohort: Cohort
        /// How many they are at the start.
        Lives: int
        /// The yearly pension of each.
        Amount: float
        /// The most survivors covered in a year.
        Layer: float
        /// The principal.
        Face: float
        /// Spans of years, in order, each with a yearly rate. The strike is the best-estimate survivors times
        /// the exponential of the rates accumulated so far. The last rate continues; with none the rate is zero.
        StrikeImprovements: (int * float) list
    }

/// Makes layered bonds. The price is the present value to investors.
[<RequireQualifiedAccess>]
module LayeredBond =
    /// The expected excess of binomial survivors over a level, by the normal approximation (Kunaver, 2023, equation
    /// 37).
    let private excess (mean: float) (deviation: float) (level: float) : float =
        if deviation <= 0.0 then
            max 0.0 (mean - level)
        else
            let a = (level - mean) / deviation
            deviation * (Normal.PDF(0.0, 1.0, a) - a * Normal.CDF(0.0, 1.0, -a))

    let private strikes (bond: LayeredBond) (survival: float[]) : float[] =
        let rates =
            [| for years, rate in bond.StrikeImprovements do
                   yield! Array.create years rate |]
        let rate (year: int) = if rates.Length = 0 then 0.0 else rates[min year (rates.Length - 1)]
        let accumulated = Array.init survival.Length rate |> Array.scan (+) 0.0
        survival |> Array.mapi (fun year alive -> float bond.Lives * alive * exp accumulated[year + 1])

    let private benefits (bond: LayeredBond) (strikes: float[]) (q: Block) (flows: Block) : unit =
        Survival.pay 1.0 (Survival.years bond.Cohort.Term) q flows
        for year in 0 .. flows.Rows - 1 do
            for path in 0 .. flows.Width - 1 do
                let alive = flows[year, path]
                let mean = float bond.Lives * alive
                let deviation = sqrt (mean * (1.0 - alive))
                let covered = excess mean deviation strikes[year] - excess mean deviation (strikes[year] + bond.Layer)
                flows[year, path] <- bond.Amount * covered

    /// The strikes are settled on the projection that first prices the bond.
    let create (bond: LayeredBond) : Result<Contract, Problem> =
        let settle (setting: Setting) (cells: Cell[]) : Result<ResolvedContract, Problem> =
            let last = bond.Cohort.Term - 1
            let straight =
                Array.init (last + 1) (fun k -> bond.Amount * bond.Layer + if k = last then bond.Face else 0.0)
            setting.Survival cells
            |> Result.map (fun survival ->
                { Survival.terms cells 1.0 (Survival.years bond.Cohort.Term) (Investors straight) with
                    Floating = benefits bond (strikes bond survival)
                    Payoff = Payoff.Layer
                    StruckOnBestEstimate = true })
        result {
            do! Check.positive "lives" (float bond.Lives)
            do! Check.positive "amount" bond.Amount
            do! Check.positive "layer" bond.Layer
            do! Check.between "face" 0.0 1e18 bond.Face
            do! bond.StrikeImprovements |> Check.all (fst >> Check.whole "strike-improvements" 1 Check.FinalAge)
            do! bond.StrikeImprovements |> Check.all (snd >> Check.fraction "strike-improvements" -0.25 0.25)
            let spans = bond.StrikeImprovements |> List.collect (fun (years, rate) -> [ float years; rate ])
            let stated =
                [ ContractTerm.number "lives" bond.Lives
                  ContractTerm.number "amount" bond.Amount
                  ContractTerm.number "layer" bond.Layer
                  ContractTerm.number "face" bond.Face
                  [ "strike-improvements", ContractTerm.Numbers spans ] ]
            return! Survival.contract "layered-bond" bond.Amount bond.Cohort stated settle
        }
