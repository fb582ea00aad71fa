/// The output of HiRep, MILC, sfcf and Hadrons, laid out as their writers do.
module Spectral.Kernels.Files.Tests.ProgramOutputTests

open Expecto
open Spectral.Kernels.Files

let private rows: float[][] = Mock.samples

let private doubled: float[] -> float[] = Array.map ((*) 2.0)

let private hiRep (k: int) (row: float[]) : string =
    let line (mass: string) (channel: string) (values: float[]) =
        $"""[MAIN][0]conf #{k + 1} mass={mass} DEFAULT_SEMWALL TRIPLET {channel}= {Disk.row " " values} """

    Disk.lines
        [ $"[IO][0]Configuration [run1n{k}] read"
          $"[MAIN][0]conf #{k + 1} <p> = 0.6"
          line "-0.900000" "g5" row
          line "-0.900000" "g5_g0g5_re" (doubled row)
          line "-0.800000" "g5" (doubled row) ]

let private timeRows (first: int) (row: float[]) : string =
    Disk.lines [ for t in first..7 -> $"{t}\t{row[t]}\t+0.000000e+00" ]

let private milc (_: int) (row: float[]) : string =
    "---\nJobID: 7\ndate: \"Mon: 1\"\nlattice_size: 4,4,4,8\n...\n"
    + $"---\ncorrelator: PION\ncorrelator_key: PION_p100\n...\n{timeRows 0 (doubled row)}"
    + $"---\ncorrelator: PION\ncorrelator_key: PION_p000\n...\n{timeRows 0 row}"

let private sfcf (k: int) (row: float[]) : string =
    let block (name: string) (wave: int) =
        $"[correlator]\n\nname      {name}\nquarks    l l\noffset    0\nwf        {wave}\n"

    $"[run]\n\nversion     2.1\ngauge_name  /a_r0_n{k + 1}\n\n"
    + (block "f_P" 0 + $"corr_t\n{timeRows 1 row}\n")
    + (block "f_P" 1 + $"corr_t\n{timeRows 1 (doubled row)}\n")
    + (block "f_1" 0 + "wf_2      0\ncorr\n+3.5e+02 +0.0e+00\n\n")

let private hadrons (_: int) (row: float[]) : string =
    let meson (values: float[]) =
        let items = Disk.lines [ for value in values -> $"<elem>({value},0)</elem>" ]
        $"<elem><gamma_snk>Gamma5</gamma_snk><corr>\n{items}</corr></elem>"

    $"<?xml version=\"1.0\"?>\n<grid><meson>{meson (doubled row)}{meson row}</meson></grid>\n"

let private appended (text: int -> float[] -> string) : string = String.concat "" (Array.mapi text rows)

let private apart (text: int -> float[] -> string) : string list =
    let folder = Disk.folder ()
    [ for k in 0..39 -> Disk.saveIn folder $"run.{k}.out" (Disk.utf8 (text k rows[k])) ]

/// The writer, a tag that singles out the samples, and one that does not.
let private formats: (string * (int -> float[] -> string) * string * string) list =
    [ "HiRep log", hiRep, "g5 mass=-0.900000", "g5"
      "MILC", milc, "PION_p000", "PION"
      "sfcf", sfcf, "f_P wf=0", "f_P"
      "Hadrons XML", hadrons, "meson/meson_1/corr", "meson" ]

[<Tests>]
let tests: Test =
    testList
        "programs' output"
        [ for format, text, tag, vague in formats do
              test $"{format}, a file for each configuration" {
                  let set = DataReader.Read(apart text, ReadOptions(Tag = tag))
                  isMeanOf (Mock.fromOne rows) set.Data
                  Expect.stringStarts set.Format format "the format"
                  refusedAll [ "--tag" ] (ReadOptions(Tag = vague)) (apart text)
                  refusedAll [ "--axes does not apply" ] (ReadOptions(Tag = tag, Axes = [| "time" |])) (apart text)
              }

          for format, text, tag, _ in List.take 3 formats do
              test $"{format}, appended to one file" {
                  let set = (appended text).Replace("\n", "\r\n") |> Disk.save |> read (ReadOptions(Tag = tag))
                  isMeanOf (Mock.fromOne rows) set.Data
                  // MILC's blocks do not number their configurations.
                  let doubts = [ for warning in set.Warnings -> warning.Contains "the key occurs 40 times" ]

                  Expect.equal
                      doubts
                      [ if format = "MILC" then
                            true ]
                      "it states its times"
              }

              test $"{format}, cut short" {
                  let whole = appended text
                  let cut = whole.Substring(0, whole.LastIndexOf(string rows[39].[6]))
                  refused [ "data.txt, line" ] (ReadOptions(Tag = tag)) (Disk.save cut)
              }

          test "a configuration that HiRep measured twice" {
              appended (fun k -> hiRep (k / 2))
              |> Disk.save
              |> refused [ "20 configuration numbers"; "try --bin 2." ] (ReadOptions(Tag = "g5_g0g5_re"))
          }

          test "XML that is cut short, or defines entities" {
              refused [ "line 4"; "cut short" ] defaults (Disk.save "<?xml version=\"1.0\"?>\n<grid>\n<meson>\n")

              refused
                  [ "damaged" ]
                  defaults
                  (Disk.save "<?xml version=\"1.0\"?><!DOCTYPE a [<!ENTITY b \"c\">]><a>&b;</a>")
          } ]
