/// The tuned loops against their plain versions.
module Kernels.Tests.VectorTests

open System
open Expecto
open MathNet.Numerics.LinearAlgebra
open Spectral.Kernels.Numerics
open Spectral.Kernels.Methods
open Kernels.Tests.Generators
open Kernels.Tests.Problems

/// Changes a matrix and its factors alike, by a random row or column.
let private change (random: Random) (qr: UpdatedQr) (matrix: Matrix<float>) =
    let fresh count =
        Array.init count (fun _ -> random.Normal())

    match random.Next 4 with
    | 0 when matrix.RowCount > 1 ->
        let row = random.Next matrix.RowCount
        qr.RemoveRow row
        matrix.RemoveRow row
    | 1 when matrix.ColumnCount > 1 ->
        let column = random.Next matrix.ColumnCount
        qr.RemoveColumn column
        matrix.RemoveColumn column
    | 2 ->
        let row = fresh matrix.ColumnCount
        qr.AddRow row
        matrix.InsertRow(matrix.RowCount, CreateVector.DenseOfArray row)
    | _ ->
        let column = fresh matrix.RowCount
        qr.AddColumn column
        matrix.InsertColumn(matrix.ColumnCount, CreateVector.DenseOfArray column)

[<Tests>]
let tests =
    testList
        "tuned loops"
        [ forAll "vector loops agree with plain ones, and stop at their count" 200 seeds (fun seed ->
              let random = Random seed
              let count = random.Next 12
              let a, b = Array.init 12 (fun _ -> random.Normal()), Array.init 12 (fun _ -> random.Normal())

              let plain f (rest: float[]) =
                  Array.init 12 (fun i -> if i < count then f a[i] b[i] else rest[i])

              let sum, product, first, second = Array.copy b, Array.copy b, Array.copy a, Array.copy b
              Vectors.addScaled count 0.3 a sum
              Vectors.multiply count 0.3 a product
              Vectors.rotate count 0.6 0.8 first second
              Expect.equal sum (plain (fun x y -> y + 0.3 * x) b) "addScaled"
              Expect.equal product (plain (fun x y -> y * x * 0.3) b) "multiply"
              Expect.equal first (plain (fun x y -> 0.6 * x + 0.8 * y) a) "rotate, first"
              Expect.equal second (plain (fun x y -> 0.6 * y - 0.8 * x) b) "rotate, second"
              Expect.isLessThan (abs (Vectors.dot count a b - Array.sum (plain (*) (Array.zeroCreate 12)))) 1e-13 "dot"
              Expect.throws (fun () -> Vectors.addScaled 13 1.0 a b) "past the end")

          forAll "so do the loops that search, and the sum of many rows" 300 seeds (fun seed ->
              let random = Random seed
              let count, weights = random.Next(1, 50), Array.init (random.Next 6) (fun _ -> random.Normal())

              let fresh _ =
                  Array.init 50 (fun _ -> Math.Round(3.0 * random.Normal()) / 3.0)

              let rows, a, b, sum = Array.map fresh weights, fresh (), fresh (), Array.create 50 7.0
              Vectors.combine count weights.Length weights rows sum

              let plain i =
                  if i < count then
                      Array.fold2 (fun total w (row: float[]) -> total + w * row[i]) 0.0 weights rows
                  else
                      7.0

              let isPeak i =
                  (i = 0 || a[i] > a[i - 1]) && (i = count - 1 || a[i] >= a[i + 1])

              let start = random.Next(count + 1)
              Expect.equal sum (Array.init 50 plain) "combine"

              Expect.equal
                  (Vectors.largestProduct count a b)
                  (Array.max (Array.init count (fun i -> abs (a[i] * b[i]))))
                  "largest"

              Expect.equal
                  (Vectors.nextPeak count a start)
                  (List.tryFind isPeak [ start .. count - 1 ] |> Option.defaultValue count)
                  "peak"

              let widths, values = b |> Array.map exp, Array.zeroCreate (max 4 count)
              Sampler.cauchyAt 0.3 a widths values

              Expect.equal
                  values
                  (Array.init values.Length (fun i -> (Sampler.at 0.3 (Sampler.Cauchy(a[i], widths[i]))).Value))
                  "Cauchy")

          forAll "so do many dot products, the sizes, and the search for a value past its limits" 300 seeds (fun seed ->
              let random = Random seed
              let count, terms = random.Next 20, random.Next 10

              let fresh _ =
                  Array.init count (fun _ -> random.Normal())

              let rows, a, b, products = Array.init terms fresh, fresh (), fresh (), Array.zeroCreate terms
              Vectors.dots count terms rows a products
              Expect.equal products (rows |> Array.map (fun row -> Vectors.dot count row a)) "dots"

              Expect.equal
                  (Vectors.dotOfSizes count a b)
                  (Vectors.dot count (Array.map abs a) (Array.map abs b))
                  "sizes"

              Expect.equal (Vectors.largestSize a) (Array.fold (fun most x -> max most (abs x)) 0.0 a) "largest"
              let start = random.Next(count + 1)
              let outside = List.tryFind (fun i -> a[i] < b[i] - 2.0 || a[i] > b[i] + 2.0) [ start .. count - 1 ]
              let found = Vectors.nextOutside (Array.map ((+) -2.0) b) (Array.map ((+) 2.0) b) a start
              Expect.equal found (defaultArg outside count) "outside")

          forAll "kernels sampled four at a time agree with single samples" 300 seeds (fun seed ->
              let random = Random seed
              let count, reach = random.Next(4, 20), random.LogBetween(0.1, 2000.0)

              let fresh low high =
                  Array.init count (fun _ -> random.Between(low, high))

              let expectSame (found: float[]) (single: int -> float) =
                  for i in 0 .. count - 1 do
                      let own = single i

                      Expect.isTrue
                          (found[i] = own || abs (found[i] - own) <= 7e-16 * abs own + 1e-320)
                          $"{found[i]}, {own}"

              let logs, sizes, values = fresh -reach reach, fresh 0.5 2.0, Array.create count 3.0
              Exponentials.scale count logs 0.25 values
              expectSame values (fun i -> Scaled(3.0, logs[i]).Over 0.25)
              let times, lags = fresh 0.0 30.0, fresh 0.0 60.0
              Expect.isTrue (Sampler.decaysAt 1.3 -2.0 times (Some lags) values) "in range"
              expectSame values (fun i -> (Sampler.at 1.3 (Sampler.Periodic(times[i], lags[i]))).Over -2.0)
              Expect.isFalse (Sampler.decaysAt 1.3 -800.0 times None values) "out of range"

              for peak in [ Sampler.Gaussian(1.0, 0.7); Sampler.Cauchy(1.0, 0.7) ] do
                  Sampler.overAll (sizes, logs) times peak values
                  expectSame values (fun i -> Sampler.over (Scaled(sizes[i], logs[i])) times[i] peak))

          forAll "updated factors still multiply to the matrix" 100 seeds (fun seed ->
              let random, qr = Random seed, UpdatedQr()
              qr.Reset 1
              qr.AddColumn [| 2.0 |]
              let matrix = List.fold (fun m _ -> change random qr m) (CreateMatrix.Dense(1, 1, 2.0)) [ 1..60 ]

              for j in 0 .. matrix.ColumnCount - 1 do
                  let column = qr.Unrotated(Array.init matrix.RowCount (fun i -> if i <= j then qr.R(i, j) else 0.0))
                  Expect.isLessThan ((CreateVector.DenseOfArray column - matrix.Column j).L2Norm()) 1e-12 $"column {j}") ]
