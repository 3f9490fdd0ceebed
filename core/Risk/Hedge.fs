namespace Longevity.Core

/// How the notionals of a list of contracts are set.
[<RequireQualifiedAccess>]
type Sizing =
    /// As the contracts have them.
    | AsWritten
    /// To leave the least variance, on scenarios other than those that judge the hedge.
    | MinimumVariance
    /// To match the book's key q-durations (Li and Luo, 2012). The contracts must be q-forwards.
    | KeyQDuration

/// The part of a book that is covered on its own lives.
type Cover =
    {
        /// The share of each payment, above 0 and at most 1.
        Share: float
        /// The groups covered; none means all.
        Groups: string list
        /// A charge on top of the method's premium, as a share of the covered best estimate.
        Expenses: float
    }

/// A fully funded quota share that a reinsurer passes on to investors.
type Sidecar =
    {
        /// The share of the reinsurer's payments that it takes, above 0 and at most 1.
        Quota: float
        /// The investors' capital. With the sidecar's premium, it is all that the sidecar can pay.
        Limit: float
        /// The years for which it pays.
        Term: int
    }

/// A way to take risk off a book.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type Instrument =
    /// Named contracts on an index.
    | Contracts of contracts: (string * Contract) list * sizing: Sizing
    /// A swap of the book's own payments for fixed ones.
    | IndemnitySwap of Cover
    /// A policy that pays the book's own payments. The book stays on the balance sheet.
    | BuyIn of Cover
    /// A transfer of the book's payments, which leave the balance sheet.
    | BuyOut of Cover
    /// A buy-in, part of which the reinsurer passes on to a sidecar.
    | Sidecar of cover: Cover * sidecar: Sidecar

/// An instrument, and the method by which its provider prices it.
[<NoEquality; NoComparison>]
type Hedge =
    {
        /// What is bought.
        Instrument: Instrument
        /// How it is priced, where no price was agreed.
        Method: Method
    }

/// Makes covers.
[<RequireQualifiedAccess>]
module Cover =
    /// All of the book, with no expenses.
    let whole: Cover = { Share = 1.0; Groups = []; Expenses = 0.0 }

module internal Instrument =
    let cover (instrument: Instrument) : Cover option =
        match instrument with
        | Instrument.Contracts _ -> None
        | Instrument.IndemnitySwap cover
        | Instrument.BuyIn cover
        | Instrument.BuyOut cover
        | Instrument.Sidecar(cover, _) -> Some cover

    let private checkCover (book: Book) (cover: Cover) : Result<unit, Problem> =
        let known = String.concat ", " book.Groups
        result {
            do! Check.fraction "share" 1e-9 1.0 cover.Share
            do! Check.fraction "expenses" 0.0 0.5 cover.Expenses
            return!
                cover.Groups
                |> Check.all (fun group ->
                    Check.that
                        (Array.exists (Name.same group) book.Groups)
                        "groups"
                        $"the book has no group '%s{group}'"
                        $"name one of: %s{known}")
        }

    let check (book: Book) (instrument: Instrument) : Result<unit, Problem> =
        result {
            do! cover instrument |> Option.toList |> Check.all (checkCover book)
            match instrument with
            | Instrument.Contracts(contracts, _) -> return! Study.checkNames "contracts" contracts
            | Instrument.Sidecar(_, sidecar) ->
                do! Check.fraction "quota" 1e-9 1.0 sidecar.Quota
                do! Check.positive "limit" sidecar.Limit
                return! Check.whole "term" 1 Check.FinalAge sidecar.Term
            | _ -> return ()
        }

    /// The places of the covered groups in the book.
    let groups (book: Book) (cover: Cover) : int[] =
        [| 0 .. book.Groups.Length - 1 |]
        |> Array.filter (fun group -> cover.Groups.IsEmpty || List.exists (Name.same book.Groups[group]) cover.Groups)
