/// Reads kernel text by recursive descent.
module internal Spectral.Kernels.Parser

open System
open System.Globalization

[<Literal>]
let MostCharacters = 10_000

[<Literal>]
let MostLevels = 200

exception private TextException of position: int * reason: string

let private constants (variable: string) : (string * Expression) list =
    [ variable, Expression.Energy
      "x", Expression.Parameter
      "pi", Expression.Pi
      "inf", Expression.Number infinity ]

/// Levenshtein's distance, with a swap of neighbours as one edit.
let private distance (a: string) (b: string) : int =
    let table = Array2D.init (a.Length + 1) (b.Length + 1) max

    for i in 1 .. a.Length do
        for j in 1 .. b.Length do
            let replaced = table[i - 1, j - 1] + (if a[i - 1] = b[j - 1] then 0 else 1)
            table[i, j] <- min replaced (1 + min table[i - 1, j] table[i, j - 1])

            if i > 1 && j > 1 && a[i - 1] = b[j - 2] && a[i - 2] = b[j - 1] then
                table[i, j] <- min table[i, j] (table[i - 2, j - 2] + 1)

    table[a.Length, b.Length]

/// What people write for a name that is not near it in spelling.
let private synonyms: (string * string) list =
    [ "omega", "w"
      "ω", "w"
      "e", "w"
      "π", "pi"
      "ln", "log"
      "arctan", "atan"
      "infinity", "inf"
      "gauss", "gaussian"
      "lorentzian", "cauchy"
      "lorentz", "cauchy"
      "theta", "window"
      "heaviside", "window" ]

let private unknownName (variable: string) (word: string) : string =
    let names = List.map fst (constants variable) @ [ for _, text, _ in Name.all -> text ]
    let written = word.Substring(0, min word.Length 40)

    let known =
        [ for name in names -> name, name ]
        @ List.filter (fun (_, name) -> List.contains name names) synonyms

    let spelling, nearest = known |> List.minBy (fst >> distance (written.ToLowerInvariant()))

    if distance (written.ToLowerInvariant()) spelling <= min 2 (written.Length / 2) then
        $"Unknown name '{written}'. Did you mean '{nearest}'?"
    else
        $"""Unknown name '{written}'. The names are {String.concat ", " names}."""

/// Reads a word of a wider language at an index of the text, if one stands there, and gives the index after it.
type Words = int -> (Expression * int) option

let fail (position: int) (reason: string) : 'T = raise (TextException(position, reason))

let isReserved (word: string) : bool =
    List.map fst (constants "w") @ [ for _, text, _ in Name.all -> text ]
    |> List.exists (fun name -> name.Equals(word, StringComparison.OrdinalIgnoreCase))

type private Reader(variable: string, words: Words, text: string) =
    let constants = constants variable
    let mutable position = 0

    let at (index: int) : char =
        if index >= text.Length then '\000'
        elif text[index] = '−' then '-'
        else text[index]

    let peek () : char =
        while Char.IsWhiteSpace(at position) do
            position <- position + 1

        at position

    let take (symbol: char) : bool =
        let found = peek () = symbol
        position <- position + (if found then 1 else 0)
        found

    /// Python and Fortran write a power as **.
    let takePower () : bool =
        take '^' || peek () = '*' && at (position + 1) = '*' && take '*' && take '*'

    let skipWhile (belongs: char -> bool) : unit =
        while belongs (at position) do
            position <- position + 1

    let unexpected (wanted: string) : exn =
        let next = peek ()

        if position >= text.Length then
            TextException(position, $"The formula ends where {wanted} should follow.")
        else
            let shown = if Char.IsControl next || Char.IsSurrogate next then $"U+%04X{int next}" else $"'{next}'"

            let startsFactor =
                wanted.StartsWith("an operator", StringComparison.Ordinal)
                && (Char.IsLetterOrDigit next || next = '(')

            let hint =
                if startsFactor then
                    $" A product needs its *: write 2*{variable}, not 2{variable}."
                else
                    ""

            TextException(position, $"Expected {wanted}, but found {shown}.{hint}")

    /// Puts a constructor's complaint at the place where its text starts.
    let built (start: int) (build: unit -> Expression) : Expression =
        try
            build ()
        with :? ArgumentException as error ->
            raise (TextException(start, error.Message))

    let number () : Expression =
        let start = position
        skipWhile (fun c -> Char.IsAsciiDigit c || c = '.')
        let signed = if at (position + 1) = '-' || at (position + 1) = '+' then 1 else 0

        if (at position = 'e' || at position = 'E') && Char.IsAsciiDigit(at (position + 1 + signed)) then
            position <- position + 1 + signed
            skipWhile Char.IsAsciiDigit

        let digits = text.Substring(start, position - start).Replace('−', '-')

        match Double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture) with
        | true, 0.0 when digits.Split('e', 'E').[0].Trim('0', '.') <> "" ->
            raise (TextException(start, "This number is too small for a double."))
        | true, value when Double.IsFinite value -> Expression.Number value
        | true, _ -> raise (TextException(start, "This number is too large for a double."))
        | _ -> raise (TextException(start, "This is not a number."))

    let chain (plain: char, inverse: char) (build: Expression -> (bool * Expression) list -> Expression) operand =
        peek () |> ignore
        let start = position
        let first: Expression = operand ()
        let mutable rest = []

        while peek () = plain || peek () = inverse do
            let isInverse = peek () = inverse
            position <- position + 1
            rest <- (isInverse, operand ()) :: rest

        let later = List.rev rest
        if later.IsEmpty then first else built start (fun () -> build first later)

    let rec sum (depth: int) : Expression =
        chain ('+', '-') Meaning.sum (fun () -> chain ('*', '/') Meaning.product (fun () -> signed depth))

    and signed (depth: int) : Expression =
        if depth > MostLevels then
            raise (TextException(position, $"The formula is nested more than {MostLevels} levels deep."))
        elif take '-' then
            Meaning.negation (signed (depth + 1))
        elif take '+' then
            signed (depth + 1)
        else
            let start = position
            let left = atom depth

            if takePower () then
                let right = signed (depth + 1)
                built start (fun () -> Meaning.power left right)
            else
                left

    and atom (depth: int) : Expression =
        let next = peek ()

        if take '(' then
            let inner = sum (depth + 1)
            if take ')' then inner else raise (unexpected "an operator or ')'")
        elif Char.IsAsciiDigit next || next = '.' then
            number ()
        elif Char.IsLetter next then
            match words position with
            | Some(word, after) ->
                position <- after
                word
            | None -> named depth
        else
            raise (unexpected "a number, a name or '('")

    and named (depth: int) : Expression =
        let start = position
        skipWhile (fun c -> Char.IsLetterOrDigit c || c = '_')
        let word = text.Substring(start, position - start)

        let matches (name: string) =
            name.Equals(word, StringComparison.OrdinalIgnoreCase)

        match List.tryFind (fst >> matches) constants, Name.all |> List.tryFind (fun (_, text, _) -> matches text) with
        | Some(_, constant), _ -> constant
        | None, None when word = "e" && takePower () ->
            raise (TextException(start, "There is no constant e: write e^z as exp(z)."))
        | None, None -> raise (TextException(start, unknownName variable word))
        | None, Some(name, text, parameters) ->
            if not (take '(') then
                raise (
                    TextException(start, $"""{text} needs its arguments: {text}({String.concat ", " parameters}).""")
                )

            let arguments =
                [ sum (depth + 1)
                  while take ',' do
                      sum (depth + 1) ]

            if take ')' then
                built start (fun () -> Meaning.call name arguments)
            else
                raise (unexpected "an operator, ',' or ')'")

    member _.Whole() : Expression =
        let expression = sum 0
        peek () |> ignore

        if position < text.Length then
            raise (unexpected "an operator, such as *")

        built 0 (fun () -> Meaning.finite expression)

/// The expression, or the index of the character at fault and the reason.
let parseWith (variable: string) (words: Words) (text: string) : Result<Expression, int * string> =
    if text.Length > MostCharacters then
        Error(MostCharacters, $"The formula has {text.Length} characters, and the most allowed is {MostCharacters}.")
    else
        try
            Ok(Reader(variable, words, text).Whole())
        with TextException(position, reason) ->
            Error(position, reason)

let parseIn (variable: string) (text: string) : Result<Expression, int * string> =
    parseWith variable (fun _ -> None) text

let parse (text: string) : Result<Expression, int * string> = parseIn "w" text
