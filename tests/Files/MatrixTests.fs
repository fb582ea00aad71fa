/// Every way to store a correlator matrix gives the same rows, and a matrix that cannot be positive is refused.
module Spectral.Kernels.Files.Tests.MatrixTests

open System
open Expecto
open Spectral.Kernels
open Spectral.Kernels.Files

let private overlaps: float[][] = [| [| 1.0; 0.8; 0.5 |]; [| -0.6; 0.7; 0.2 |]; [| -0.3; -0.4; 0.9 |] |]

let private exact (time: int) (i: int) (j: int) : float =
    [ 0.3; 0.7; 1.2 ]
    |> List.mapi (fun k energy -> overlaps[i][k] * overlaps[j][k] * exp (-energy * float time))
    |> List.sum

/// By sample, time from 1, row and column. The two triangles have their own noise.
let private noisy: float[,,,] =
    let random = Random 4

    Array4D.init 60 4 3 3 (fun _ t i j ->
        exact (t + 1) i j + 0.2 * exp (-0.3 * float (t + 1)) * (random.NextDouble() - 0.5))

let private value (k: int) (t: int) (i: int) (j: int) : float = noisy[k, t, i, j]

let private upper (operators: int list) : (int * int) list =
    List.allPairs (List.indexed operators) (List.indexed operators)
    |> List.filter (fun ((a, _), (b, _)) -> a <= b)
    |> List.map (fun ((_, i), (_, j)) -> i, j)

let private rowsOf (operators: int list) (element: int -> int -> int -> int -> float) : float[][] =
    Array.init 60 (fun k ->
        [| for t in 0..3 do
               for i, j in upper operators -> element k t i j |])

let private averaged (k: int) (t: int) (i: int) (j: int) : float = (value k t i j + value k t j i) / 2.0

let private all: int list = [ 0; 1; 2 ]

let private table (header: string) (pairs: (int * int) list) (element: int -> int -> int -> int -> float) : string =
    [ yield header
      for k in 0..59 do
          for t in 0..3 do
              for i, j in pairs -> $"{k},{t + 1},{i},{j},{element k t i j}" ]
    |> Disk.lines
    |> Disk.save

let private named: string = "cfg,t,row,column,value"

let private tagged (pairs: (int * int) list) : string =
    [ for i, j in pairs do
          for k in 0..59 -> $"""C.{"abc"[i]}{"abc"[j]} {Disk.row " " [ for t in 0..3 -> value k t i j ]}""" ]
    |> Disk.lines
    |> Disk.save

let private matrix: ReadOptions = ReadOptions(Matrix = true, FirstTime = 1)

let private withTag (operators: string) : ReadOptions =
    ReadOptions(Matrix = true, FirstTime = 1, Tag = "C.{}{}", Operators = operators.Split ',')

let private array () : string =
    Disk.npy [ 60; 4; 3; 3 ] (fun i -> value i[0] i[1] i[2] i[3])

let private layouts: Test list =
    [ for name, save, options, expected in
          [ "an array", array, matrix, rowsOf all averaged
            "an array with its axes in another order",
            (fun () -> Disk.npy [ 3; 4; 3; 60 ] (fun i -> value i[3] i[1] i[2] i[0])),
            ReadOptions(Matrix = true, FirstTime = 1, Axes = [ "column"; "time"; "row"; "sample" ]),
            rowsOf all averaged
            "an array with one triangle",
            (fun () -> Disk.npy [ 60; 4; 3; 3 ] (fun i -> if i[2] < i[3] then nan else value i[0] i[1] i[3] i[2])),
            matrix,
            rowsOf all value
            "two operators of an array",
            array,
            ReadOptions(Matrix = true, FirstTime = 1, Operators = [ "2"; "0" ]),
            rowsOf [ 2; 0 ] averaged
            "a table", (fun () -> table named (List.allPairs all all) value), matrix, rowsOf all averaged
            "a table of one triangle with other names",
            (fun () -> table "cfg,t,sink,source,value" (upper all) value),
            ReadOptions(Matrix = true, Columns = readOnlyDict [ "row", "3"; "column", "source" ]),
            rowsOf all value
            "a data set for each element",
            (fun () -> tagged (List.allPairs all all)),
            withTag "c,a",
            rowsOf [ 2; 0 ] averaged
            "data sets of one triangle", (fun () -> tagged (upper all)), withTag "a,b,c", rowsOf all value ] ->
          test name { (read options (save ())).Data |> isMeanOf expected } ]

let private meanRows (entry: int -> int -> int -> string) (pairs: (int * int) list) : string list =
    [ for i, j in pairs do
          for t in 1..2 -> $"{t},{i},{j},{entry t i j}" ]

let private means: Test list =
    [ test "a mean's covariance is in the order of the file's rows" {
          let rows = meanRows (fun t i j -> $"{exact t i j}") (upper all)

          let entry a b =
              1e-6 * float (a + 1) * float (b + 1) * 0.5 ** float (abs (a - b))

          let covariance = Disk.saveRows (Array.init 12 (fun a -> Array.init 12 (entry a)))
          let options = ReadOptions(Matrix = true, Covariance = covariance, Operators = [ "0"; "2" ])
          let order = [| 0; 4; 10; 1; 5; 11 |]

          (read options (Disk.save (Disk.lines ("t,row,column,value" :: rows)))).Data
          |> hasMoments
              [| for t in 1..2 do
                     for i, j in upper [ 0; 2 ] -> exact t i j |]
              (order |> Array.map (fun a -> Array.map (entry a) order))
      }

      test "triangles with errors alone are not taken for independent measurements, and must agree" {
          let save (skew: float) =
              List.allPairs [ 0; 1 ] [ 0; 1 ]
              |> meanRows (fun t i j -> $"{exact t i j + skew * float (i - j)},0.01")
              |> List.append [ "t,row,column,value,error" ]
              |> Disk.lines
              |> Disk.save

          let _, covariance, _ = ellipsoid (read matrix (save 0.0)).Data
          near 1e-12 1e-4 (covariance[1][1])
          refused [ "not symmetric"; "C(0,1) at t = 1" ] matrix (save 0.1)
      } ]

let private refusals: Test list =
    [ test "a matrix that is not symmetric is refused with its element and time" {
          let skewed k t i j =
              value k t i j + (if (t, i, j) = (2, 2, 1) then 0.05 else 0.0)

          refused [ "not symmetric"; "C(1,2) at t = 3" ] matrix (table named (List.allPairs all all) skewed)
      }

      test "what is missing or out of range is named" {
          let holed k t i j =
              if (k, t, i, j) = (7, 1, 2, 0) then nan else value k t i j

          refused [ "time 2 of C(2,0) is missing" ] matrix (table named (List.allPairs all all) holed)
          refused [ "lacks its element 0,2" ] matrix (table named (List.except [ 0, 2 ] (upper all)) value)
          refused [ "no data set"; "C.dd" ] (withTag "a,d") (tagged (upper all))
          refused [ "--matrix needs a matrix" ] matrix (Disk.saveRows Mock.samples)
          refused [ "from 0 to 2" ] (ReadOptions(Matrix = true, Operators = [ "0"; "3" ])) (array ())
          refused [ "0,0 to 2,2" ] (ReadOptions(Matrix = true, Element = MatrixElement(0, 3))) (array ())
          refused [ "--matrix" ] (ReadOptions(Element = MatrixElement(0, 1))) (array ())
          refused [ "--where" ] defaults (table named (upper all) value)
      }

      test "more rows than samples call for single intervals, and too many are refused" {
          let save (times: int) =
              let random = Random 1
              Disk.npy [ 20; times; 3; 3 ] (fun i -> exact (i[1] + 1) i[2] i[3] * (0.9 + 0.2 * random.NextDouble()))

          let single = ReadOptions(Matrix = true, FirstTime = 1, Interval = IntervalKind.Single)
          refused [ "24 values"; "try --interval single" ] matrix (save 4)
          Expect.equal (read single (save 4)).Data.MeasuredCount 24 "the rows"
          refused [ "1206 values"; "limit of 1200"; "--operators" ] single (save 201)
      }

      test "a conflict that no diagonal element shows names an element off the diagonal, and no sign is blamed" {
          let doubled k t i j =
              if i = j then value k t i j else 2.0 * value k t i j

          let set = read matrix (table named (upper all) doubled)

          match Solve.fit set.Data with
          | Error(BoundsError.NoFit conflict) ->
              Expect.isLessThan conflict.Value.Value 0.0 "it is proved"

              Expect.exists
                  conflict.Inputs
                  (fun i -> fst set.Data.Elements[i] <> snd set.Data.Elements[i])
                  "the element"

              Expect.equal set.Labels[7] "C(0,1) at t = 2" "a label"
              Expect.all (set.Advise()) (fun advice -> not (advice.Contains "--scale")) "the advice"
          | other -> failtest $"No conflict: {other}"
      } ]

[<Tests>]
let tests: Test = testList "matrices" (layouts @ means @ refusals)
