namespace Longevity.Core

/// Sizes a list of contracts against a book. Each result is the multiple of each contract as written.
module internal Notionals =
    /// The multiples that leave the least variance in the book's values less the contracts'.
    let leastVariance (book: float[]) (contracts: float[][]) : float[] =
        let centred =
            contracts
            |> Array.map (fun values ->
                if Sample.deviation values > 1e-12 * abs values[0] then
                    Sample.centred values
                else
                    Array.zeroCreate values.Length)
        Bounded.solve (Matrix.timesTransposed centred centred) (Matrix.apply centred book)

    /// A contract's present value on the scenarios that size hedges, which are not those that judge them.
    let sizingValues (context: PricingContext) : float[] =
        let other = { context.Market with Market.Pricer.Simulation.Seed = ~~~context.Market.Simulation.Seed }
        PricingContext(other, context.Terms, context.Discounts, context.Projected).Scenarios

    /// Where a q-forward reads the index: the middle of its ages, and their year of birth.
    type private Key = { Sex: Sex; Age: float; Born: float }

    /// 1 at a key, falling linearly to 0 at the keys on either side, and staying 1 beyond the first and the last.
    let private tent (keys: float[]) (key: float) (at: float) : float =
        let beside = keys |> Array.filter (fun other -> (other - key) * (at - key) > 0.0)
        if beside.Length = 0 then
            1.0
        else
            max 0.0 (1.0 - abs (at - key) / (beside |> Array.map (fun other -> abs (other - key)) |> Array.min))

    /// For each q-forward, how far its key q-duration shifts a cell: by year of birth between the key cohorts, and by
    /// age within its own. A sex with keys of its own is shifted by those alone.
    let private shifts (contracts: PricingContext[]) : int -> Cell -> float =
        let sex (cell: Cell) = cell.Population.Sex
        let keys =
            contracts
            |> Array.map (fun context ->
                let cells = context.Terms.Cells
                let age = cells |> Array.averageBy (fun cell -> float cell.Age)
                { Sex = sex cells[0]; Age = age; Born = float cells[0].Year - age })
        let peers (own: Sex) =
            if keys |> Array.exists (fun key -> key.Sex = own) then
                keys |> Array.filter (fun key -> key.Sex = own)
            else
                keys
        fun place cell ->
            let key, among = keys[place], peers (sex cell)
            if Array.contains key among then
                let ages = among |> Array.filter (fun other -> other.Born = key.Born) |> Array.map _.Age
                tent (among |> Array.map _.Born) key.Born (float (cell.Year - cell.Age))
                * tent ages key.Age (float cell.Age)
            else
                0.0

    let private keyQDuration (book: Holding) (contracts: PricingContext[]) : Result<float[], Problem> =
        let isForward (context: PricingContext) = context.Terms.Payoff = Payoff.Rates
        result {
            do!
                Check.that
                    (Array.forall isForward contracts)
                    "size"
                    "key q-durations can size only q-forwards"
                    "list only q-forwards, or choose minimum-variance"
            let! held = traverse Capital.hold contracts
            let shift, step = shifts contracts, 1e-6
            let durations (holding: Holding) : float[] =
                let cells = holding.Context.Terms.Cells
                let isOpen = cells |> Array.map (holding.Context.Market.Projection.Observed >> Option.isNone)
                let moved =
                    Capital.rises holding (2 * contracts.Length) (fun k cell q ->
                        if isOpen[cell] then q + (if k % 2 = 0 then step else -step) * shift (k / 2) cells[cell] else q)
                Array.init contracts.Length (fun key -> (moved[2 * key] - moved[2 * key + 1]) / (2.0 * step))
            let each = Array.map durations held
            return Bounded.solve (Matrix.timesTransposed each each) (Matrix.apply each (durations book))
        }

    let multiples
        (sizing: Sizing)
        (book: Holding)
        (bookValues: Lazy<float[]>)
        (contracts: PricingContext[])
        : Result<float[], Problem> =
        match sizing with
        | _ when contracts.Length = 0 -> Ok [||]
        | Sizing.AsWritten -> Ok(Array.create contracts.Length 1.0)
        | Sizing.MinimumVariance ->
            PricingContext.needScenarios "minimum-variance" book.Context.Market
            |> Result.map (fun () -> leastVariance bookValues.Value (Array.map sizingValues contracts))
        | Sizing.KeyQDuration -> keyQDuration book contracts
