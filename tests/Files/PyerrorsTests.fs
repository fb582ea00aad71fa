module Spectral.Kernels.Files.Tests.PyerrorsTests

open Expecto
open Spectral.Kernels
open Spectral.Kernels.Files

let private list (items: seq<string>) : string = "[" + String.concat ", " items + "]"

let private numbers (values: seq<float>) : string = list (Seq.map string values)

let private ensemble (replicas: float[][] list) : string =
    let mean = Mock.mean (Array.concat replicas)

    let replica (r: int) (rows: float[][]) =
        let deltas = rows |> Array.mapi (fun k row -> numbers [ float (10 * (k + 1)); yield! Array.map2 (-) row mean ])
        $"""{{"name": "A|r{r}", "deltas": {list deltas}}}"""

    $"""{{"id": "A", "replica": {list (List.mapi replica replicas)}}}"""

/// An entry of obsdata, whose values are the mean of its first ensemble.
let private entry (fields: string) (ensembles: float[][] list list) : string =
    let value = numbers (Mock.mean (Array.concat ensembles.Head))
    $"""{{{fields}, "value": {value}, "data": {list (List.map ensemble ensembles)}}}"""

let private file (entries: string list) : byte[] =
    Disk.utf8 $"""{{"description": "NaN \"in\" a string", "obsdata": {list entries}}}""" |> Disk.gzip

let private save (entries: string list) : string =
    Disk.saveBytes "corr.json.gz" (file entries)

let private corr: string = "\"type\": \"Corr\", \"layout\": \"8, 1\""

let private rows: float[][] = Mock.samples

let private used: float[][] = Mock.fromOne rows

let private without (time: int) : float[][] =
    rows |> Array.map (Array.updateAt time nan)

/// A whole file, for the tests of damage.
let whole: byte[] = file [ entry corr [ [ without 0 ] ] ]

[<Tests>]
let tests: Test =
    testList
        "pyerrors"
        [ test "a list" {
              isMeanOf used (save [ entry "\"type\": \"List\", \"layout\": \"8\"" [ [ rows ] ] ] |> read defaults).Data
          }

          test "a Corr states its times, and a list does not" {
              let warnings (fields: string) =
                  (save [ entry fields [ [ rows ] ] ] |> read defaults).Warnings |> String.concat " "

              Expect.equal (warnings corr) "" "a Corr"
              let shifted = save [ entry corr [ [ rows ] ] ] |> read (ReadOptions(FirstTime = 1))
              mentions [ "starts at time 0" ] (String.concat " " shifted.Warnings)
              mentions [ "no times are stated" ] (warnings "\"type\": \"List\", \"layout\": \"8\"")
          }

          test "a Corr without its odd times is told the times that work" {
              let even = rows |> Array.map (Array.mapi (fun t value -> if t % 2 = 1 then nan else value))
              let path = save [ entry corr [ [ even ] ] ]
              refused [ "try --times 2:6:2." ] defaults path
              isMeanOf (Mock.columns [ 2; 4; 6 ] rows) (read (ReadOptions(Times = TimeRange(2.0, 6.0, 2.0))) path).Data
          }

          test "replicas join" {
              isMeanOf used (save [ entry corr [ [ rows[..14]; rows[15..] ] ] ] |> read defaults).Data
          }

          test "bins move the mean by what they leave out" {
              let bins = used[..38] |> Array.chunkBySize 3 |> Array.map Mock.mean
              isMeanOf bins (save [ entry corr [ [ rows ] ] ] |> read (ReadOptions(Bin = 3))).Data
          }

          test "a matrix is row-major" {
              let matrices = rows |> Array.map (Array.collect (fun value -> [| 3.0 * value; 5.0; 7.0; value |]))
              let path = save [ entry "\"type\": \"Corr\", \"layout\": \"8, 2, 2\"" [ [ matrices ] ] ]
              isMeanOf used (read (ReadOptions(Element = MatrixElement(1, 1))) path).Data
              isMeanOf (Mock.scaled 3.0 used) (read (ReadOptions(Element = MatrixElement(0, 0))) path).Data
              refused [ "--element" ] defaults path
          }

          test "ensembles add their covariances, and the smallest sets the limit" {
              let other = Mock.noisy 2 15 8 0.02 Mock.decaying
              let set = save [ entry corr [ [ rows ]; [ other ] ] ] |> read defaults
              let sum = Array.map2 (Array.map2 (+)) (Mock.covariance used) (Mock.covariance (Mock.fromOne other))
              hasMoments (Mock.mean used) sum set.Data
              Expect.equal set.Chi2.Value (Confidence.hotelling 0.95 7 15) "χ₀²"
          }

          test "cdata add their covariance" {
              let first, second = Array.init 8 (fun t -> 0.01 * float t), Array.create 8 0.02

              let cdata =
                  $""", "cdata": [{{"id": "Z", "layout": "2, 2", "cov": [4, 1, 1, 9], "grad": [{numbers first}, {numbers second}]}}]"""

              let added (i: int) (j: int) =
                  4.0 * first[i] * first[j]
                  + first[i] * second[j]
                  + second[i] * first[j]
                  + 9.0 * second[i] * second[j]

              let sum =
                  Mock.covariance used |> Array.mapi (fun i -> Array.mapi (fun j own -> own + added (i + 1) (j + 1)))

              hasMoments (Mock.mean used) sum (save [ entry (corr + cdata) [ [ rows ] ] ] |> read defaults).Data
          }

          test "a missing slice matters only where it is used" {
              isMeanOf used (Disk.saveBytes "corr" whole |> read defaults).Data

              refused
                  [ "time 6, the other half of 2,"; "--times" ]
                  (ReadOptions(Period = 8.0))
                  (save [ entry corr [ [ without 6 ] ] ])
          }

          test "an entry is chosen by its tag or its index" {
              let tagged = corr + """, "tag": {"tag": ["pion"]}"""
              let path = save [ entry corr [ [ Mock.scaled 2.0 rows ] ]; entry tagged [ [ rows ] ] ]
              isMeanOf used (read (ReadOptions(Tag = "pion")) path).Data
              isMeanOf used (read (ReadOptions(Tag = "1")) path).Data
              refused [ "0, pion"; "--tag" ] defaults path
          }

          test "a dictionary's key wins over an index, and may be nested" {
              let entries = [ for factor in 1.0 .. 3.0 -> entry corr [ [ Mock.scaled factor rows ] ] ]
              let keys = """{"1": "DICTOBS0", "light": {"pion": "DICTOBS1", "rho": ["DICTOBS2"]}, "beta": 6.0}"""
              let path = Disk.save $"""{{"description": {{"OBSDICT": {keys}}}, "obsdata": {list entries}}}"""

              for tag, factor in [ "1", 1.0; "light/pion", 2.0; "light/rho/0", 3.0; "2", 3.0 ] do
                  isMeanOf (Mock.scaled factor used) (read (ReadOptions(Tag = tag)) path).Data

              refused [ "1, light/pion, light/rho/0" ] defaults path
          }

          test "a plain list of Obs has an entry for each time" {
              let obs (samples: float[][]) (time: int) =
                  entry "\"type\": \"Obs\", \"layout\": \"1\"" [ [ Mock.columns [ time ] samples ] ]

              isMeanOf used (save [ for time in 0..7 -> obs rows time ] |> read defaults).Data
              refused [ "configurations" ] defaults (save [ obs rows 0; obs rows[1..] 1 ])
          }

          test "a matrix is projected in each sample" {
              let matrices = rows |> Array.map (Array.collect (fun value -> [| 3.0 * value; value; 0.0; value |]))
              let path = save [ entry "\"type\": \"Corr\", \"layout\": \"8, 2, 2\"" [ [ matrices ] ] ]
              isMeanOf (Mock.scaled 9.0 used) (read (ReadOptions(Project = [| 1.0; 2.0 |])) path).Data
          }

          test "what is not a correlator is refused" {
              refused
                  [ "2000000000" ]
                  defaults
                  (save [ entry "\"type\": \"List\", \"layout\": \"2000000000\"" [ [ rows ] ] ])

              refused
                  [ "(2, 4)"; "--axes" ]
                  defaults
                  (save [ entry "\"type\": \"Array\", \"layout\": \"2, 4\"" [ [ rows ] ] ])

              refused [ "--samples" ] (ReadOptions(Samples = SampleKind.Jackknife)) (save [ entry corr [ [ rows ] ] ])
              refused [ "obsdata" ] defaults (Disk.save """{"format": 1}""")
              refused [ "line 2"; "cut short" ] defaults (Disk.save "{\n\"obsdata\": [")
          } ]
