namespace Longevity.Core

open System
open System.Collections.Generic
open System.Text

/// Names that look the same are one name. `String.Normalize` cannot tell, because it does nothing in a process with
/// invariant globalization, so the same answer everywhere needs a table of our own.
module internal Name =
    /// Each combining mark, with pairs of a letter that holds it and that letter without it. These are the Unicode
    /// Standard's canonical decompositions of lower-case Latin, modern Greek and Cyrillic letters, and of kana.
    let private marks () : (char * string) list =
        [ '\u0300', "àaèeìiòoùuǜüǹnѐеѝиḕēṑōẁwầâằăềêồôờơừưỳy"
          '\u0301', "áaéeíióoúuýyćcĺlńnŕrśsźzǘüǵgǻåǽæǿøΐϊάαέεήηίιΰϋόούυώωϓϒѓгќкḉçḗēḯïḱkḿmṍõṓōṕpṹũẃwấâ"
          '\u0301', "ắăếêốôớơứư"
          '\u0302', "âaêeîiôoûuĉcĝgĥhĵjŝsŵwŷyẑzậạệẹộọ"
          '\u0303', "ãañnõoĩiũuṽvẫâẵăẽeễêỗôỡơữưỹy"
          '\u0304', "āaēeīiōoūuǖüǟäǡȧǣæǭǫȫöȭõȱȯȳyӣиӯуḡgḹḷṝṛ"
          '\u0306', "ăaĕeğgĭiŏoŭuйиўуӂжӑаӗеḝȩặạ"
          '\u0307', "ċcėeġgİiżzȧaȯoḃbḋdḟfḣhṁmṅnṗpṙrṡsṥśṧšṩṣṫtẇwẋxẏyẛſ"
          '\u0308', "äaëeïiöoüuÿyϊιϋυϔϒёеїіӓаӛәӝжӟзӥиӧоӫөӭэӱуӵчӹыḧhṏõṻūẅwẍxẗt"
          '\u0309', "ảaẩâẳăẻeểêỉiỏoổôởơủuửưỷy"
          '\u030A', "åaůuẘwẙy"
          '\u030B', "őoűuӳу"
          '\u030C', "čcďděeľlňnřršsťtžzǎaǐiǒoǔuǚüǧgǩkǯʒǰjȟh"
          '\u030F', "ȁaȅeȉiȍoȑrȕuѷѵ"
          '\u0311', "ȃaȇeȋiȏoȓrȗu"
          '\u031B', "ơoưu"
          '\u0323', "ḅbḍdḥhḳkḷlṃmṇnṛrṣsṭtṿvẉwẓzạaẹeịiọoợơụuựưỵy"
          '\u0324', "ṳu"
          '\u0325', "ḁa"
          '\u0326', "șsțt"
          '\u0327', "çcģgķkļlņnŗrşsţtȩeḑdḩh"
          '\u0328', "ąaęeįiųuǫo"
          '\u032D', "ḓdḙeḽlṋnṱtṷu"
          '\u032E', "ḫh"
          '\u0330', "ḛeḭiṵu"
          '\u0331', "ḇbḏdḵkḻlṉnṟrṯtẕzẖh"
          '\u3099', "がかぎきぐくげけごこざさじしずすぜせぞそだたぢちづつでてどとばはびひぶふべへぼほ"
          '\u3099', "ゔうゞゝガカギキグクゲケゴコザサジシズスゼセゾソダタヂチヅツデテドトバハビヒブフ"
          '\u3099', "ベヘボホヴウヷワヸヰヹヱヺヲヾヽ"
          '\u309A', "ぱはぴひぷふぺへぽほパハピヒプフペヘポホ" ]

    let private composed: Lazy<IDictionary<char, char * char>> =
        lazy
            (dict
                [ for mark, pairs in marks () do
                      for i in 0..2 .. pairs.Length - 1 -> pairs[i], (pairs[i + 1], mark) ])

    let rec private spell (text: StringBuilder) (letter: char) : unit =
        let add (part: string) : unit = text.Append part |> ignore
        match letter with
        | _ when Char.IsWhiteSpace letter -> add (if text.Length = 0 || text[text.Length - 1] = ' ' then "" else " ")
        | _ when Char.IsAscii letter -> text.Append letter |> ignore
        | 'ß' -> add "ss"
        | 'ς' -> add "σ"
        | '\u2018'
        | '\u2019' -> add "'"
        | _ when letter >= '\u2010' && letter <= '\u2014' -> add "-"
        // Soft hyphens, byte-order marks and the like are invisible.
        | _ when Char.GetUnicodeCategory letter = Globalization.UnicodeCategory.Format -> ()
        // Full-width forms of ASCII.
        | _ when letter >= '\uFF01' && letter <= '\uFF5E' -> spell text (char (int letter - 0xFEE0))
        // A Hangul syllable is a leading consonant, a vowel and perhaps a final consonant.
        | _ when letter >= '\uAC00' && letter <= '\uD7A3' ->
            let place = int letter - 0xAC00
            let parts = [| char (0x1100 + place / 588); char (0x1161 + place % 588 / 28); char (0x11A7 + place % 28) |]
            add (String(parts, 0, (if place % 28 = 0 then 2 else 3)))
        | _ ->
            match composed.Value.TryGetValue letter with
            | true, (bare, mark) ->
                spell text bare
                spell text mark
            | _ ->
                // Two accents on one letter may be stored in either order.
                let isAccent (each: char) = each >= '\u0300' && each <= '\u036F'
                let mutable at = text.Length
                while isAccent letter
                      && at > 0
                      && text.Length - at < 8
                      && isAccent text[at - 1]
                      && text[at - 1] > letter do
                    at <- at - 1
                text.Insert(at, letter) |> ignore

    /// The name in lower case, with single spaces, and with each accent as a mark after its letter.
    let key (name: string) : string =
        let text = StringBuilder()
        for letter in name do
            spell text (Char.ToLowerInvariant letter)
        text.ToString().TrimEnd()

    let same (first: string) (second: string) : bool = key first = key second

    /// A function that gives each name as it was first spelt.
    let firstSpellings () : string -> string =
        let byKey, bySpelling = Dictionary<string, string>(), Dictionary<string, string>()
        fun name ->
            match bySpelling.TryGetValue name with
            | true, first -> first
            | _ ->
                byKey.TryAdd(key name, name) |> ignore
                bySpelling[name] <- byKey[key name]
                bySpelling[name]
