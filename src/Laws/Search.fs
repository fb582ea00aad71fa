namespace Spectral.Kernels.Laws

open System
open System.Globalization
open FsCheck
open FsCheck.FSharp

/// A named number of a case. Shrinking keeps it between Low and High, both included.
[<NoComparison>]
type internal Variable = { Name: string; Low: float; High: float }

/// A law over cases, each a list with a number for every variable.
[<NoEquality; NoComparison>]
type internal Search =
    {
        Law: string
        Variables: Variable list
        Cases: Gen<float list>
        /// A case needs an integral or a proof, so fewer are drawn.
        IsCostly: bool
        /// From the tolerance and a case, what is wrong.
        Fault: float -> float list -> string option
    }

module internal Draw =
    let uniform (low: float) (high: float) : Gen<float> =
        Gen.choose (1, 999_999_999) |> Gen.map (fun k -> low + (high - low) * (float k / 1e9))

    let logUniform (low: float) (high: float) : Gen<float> =
        uniform (log low) (log high) |> Gen.map exp

    let anyValueOf (variable: Variable) : Gen<float> = uniform variable.Low variable.High

module internal Search =
    let private rounded (digits: int) (value: float) : float =
        Double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)

    /// Zero is the simplest number. Then come those with the fewest digits, and of those the nearest to 1.
    let private complexity (value: float) : int * float =
        if value = 0.0 then
            0, 0.0
        else
            Seq.find (fun digits -> digits = 17 || rounded digits value = value) (seq { 1..17 }), abs (log (abs value))

    /// Each candidate is strictly simpler, so shrinking ends.
    let private simpler (variable: Variable) (value: float) : float list =
        [ 0.0
          Math.CopySign(1.0, value)
          rounded 1 (0.5 * value)
          for digits in 1..8 do
              let halfStep = 0.5 * 10.0 ** (floor (log10 (abs value)) + 1.0 - float digits)
              yield! [ rounded digits (value - halfStep); rounded digits (value + halfStep) ] ]
        |> List.distinct
        |> List.filter (fun v -> variable.Low <= v && v <= variable.High && complexity v < complexity value)

    let private shrink (variables: Variable list) (case: float list) : seq<float list> =
        seq {
            for index, variable in List.indexed variables do
                for value in simpler variable case[index] -> List.updateAt index value case
        }

    /// The number of cases tried, and the shrunk case that breaks the law with its fault, if there is one.
    let run (seed: int) (cases: int) (tolerance: float) (search: Search) : int * (float list * string) option =
        let fault (case: float list) =
            try
                search.Fault tolerance case
            with error ->
                Some $"it threw {error.GetType().Name}: {error.Message}"

        let tried, simplest = ref 0, ref None

        // FsCheck moves to a shrunk case only if that fails too, so the last fault seen is the simplest.
        let holds (case: float list) =
            if simplest.Value.IsNone then
                tried.Value <- tried.Value + 1

            let found = fault case
            found |> Option.iter (fun message -> simplest.Value <- Some(case, message))
            found.IsNone

        let silent =
            { new IRunner with
                member _.OnStartFixture _ = ()
                member _.OnArguments(_, _, _) = ()
                member _.OnShrink(_, _) = ()
                member _.OnFinished(_, _) = () }

        let config =
            Config.Quick
                .WithMaxTest(if search.IsCostly then 1 + (cases - 1) / 10 else cases)
                .WithReplay(Some { Rnd = Rnd(uint64 seed); Size = None })
                .WithRunner(silent)

        Check.One(config, Prop.forAll (Arb.fromGenShrink (search.Cases, shrink search.Variables)) holds)
        tried.Value, simplest.Value
