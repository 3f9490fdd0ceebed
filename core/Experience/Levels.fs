namespace Longevity.Core

open System
open System.Collections.Generic
open System.Globalization

/// A factor with the levels that the records have.
[<NoEquality; NoComparison>]
type internal CodedFactor =
    {
        Factor: RatingFactor
        Labels: string[]
        /// Empty for a category.
        Cuts: float[]
        Reference: int
    }

/// Numbers the names of a category as they are met, where names that look the same are one.
[<Sealed>]
type internal LevelNames() =
    let bySpelling, byKey, names = Dictionary<string, int>(), Dictionary<string, int>(), ResizeArray<string>()

    member _.Count: int = names.Count

    /// Each as it was first spelt.
    member _.Names: string[] = names.ToArray()

    member _.Of(name: string) : int =
        match bySpelling.TryGetValue name with
        | true, code -> code
        | _ ->
            if byKey.TryAdd(Name.key name, names.Count) then
                names.Add name
            bySpelling[name] <- byKey[Name.key name]
            bySpelling[name]

/// The levels of factors, and the bands of numbers.
module internal Levels =
    let ofSex (sex: Sex) : string =
        match sex with
        | Male -> "male"
        | Female -> "female"
        | Total -> "total"

    let private number (text: string) : float option =
        match Double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture) with
        | true, value when Double.IsFinite value -> Some value
        | _ -> None

    /// Numbers come first, by size, and then words.
    let order (name: string) : float * string = defaultArg (number name) infinity, Name.key name

    /// A name as a message shows it.
    let quote (name: string) : string =
        let shown = name |> String.map (fun letter -> if Char.IsControl letter then ' ' else letter)
        if shown.Length > 40 then $"'%s{shown[..39]}...'" else $"'%s{shown}'"

    let list (names: seq<string>) : string =
        let shown = names |> Seq.truncate 21 |> Seq.mapi (fun i name -> if i < 20 then quote name else "and more")
        String.Join(", ", shown)

    let band (cuts: float[]) (value: float) : int =
        let found = Array.BinarySearch(cuts, value)
        if found >= 0 then found + 1 else ~~~found

    let bandLabels (cuts: float[]) : string[] =
        match cuts |> Array.map _.ToString("#,##0.##########", CultureInfo.InvariantCulture) with
        | [||] -> [| "any" |]
        | shown ->
            [| $"under %s{shown[0]}"
               for low, high in Array.pairwise shown do
                   $"%s{low} to under %s{high}"
               $"%s{Array.last shown} and over" |]

    /// Cuts, of two significant figures, that leave about a fifth of the exposure in each band.
    let fifths (count: int) (amount: int -> float) (exposure: int -> float) : float[] =
        let byRounded = Dictionary<float, float>()
        for i in 0 .. count - 1 do
            let unit = if amount i < 100.0 then 1.0 else 10.0 ** (floor (log10 (amount i)) - 1.0)
            let rounded = floor (amount i / unit) * unit
            byRounded[rounded] <- exposure i + (if byRounded.ContainsKey rounded then byRounded[rounded] else 0.0)
        let rounded = byRounded.Keys |> Seq.sort |> Array.ofSeq
        let below = rounded |> Array.scan (fun total each -> total + byRounded[each]) 0.0
        let cut (fifth: int) : float option =
            seq { 1 .. rounded.Length - 1 }
            |> Seq.tryFind (fun k -> below[k] >= (0.2 * float fifth - 1e-9) * Array.last below)
            |> Option.map (Array.get rounded)
        [| 1..4 |] |> Array.choose cut |> Array.distinct

    /// The level that a life's value is in; None if the records have no such level.
    let find (coded: CodedFactor) (value: FactorValue) : int option =
        match value with
        | FactorValue.Number amount when coded.Factor.IsBanded && Double.IsFinite amount -> Some(band coded.Cuts amount)
        | FactorValue.Level name when not coded.Factor.IsBanded ->
            Array.tryFindIndex ((=) name) coded.Labels
            |> Option.orElseWith (fun () -> Array.tryFindIndex (Name.same name) coded.Labels)
        | _ -> None

    /// Chooses the reference level, given each level's exposure.
    let withReference (exposures: float[]) (coded: CodedFactor) : Result<CodedFactor, Problem> =
        let most = Array.max exposures
        match coded.Factor.Referred with
        | None -> Ok { coded with Reference = exposures |> Array.findIndex (fun each -> each >= most * (1.0 - 1e-9)) }
        | Some name ->
            let inBand = number name |> Option.bind (FactorValue.Number >> find coded)
            match coded.Labels |> Array.tryFindIndex (Name.same name) |> Option.orElse inBand with
            | Some level -> Ok { coded with Reference = level }
            | None ->
                let cause = $"the records observed have no level %s{quote name} of %s{quote coded.Factor.Name}"
                Error(InvalidInput("reference", cause, $"choose one of %s{list coded.Labels}"))
