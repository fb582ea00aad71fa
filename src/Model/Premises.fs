/// What data take for granted, in words.
module internal Spectral.Kernels.Premises

let private named (kernels: Kernel[]) : string =
    if kernels.Length = 1 then
        $"{kernels[0]}"
    else
        $"the {kernels.Length} inputs from {kernels[0]} to {Array.last kernels}"

let private signsInWords (signs: int list) : string =
    let shown = List.map (fun sign -> if sign > 0 then "+" else "−") >> String.concat " "

    if signs.Length > 4 && List.pairwise signs |> List.forall (fun (a, b) -> a <> b) then
        shown (List.take 4 signs) + " …"
    else
        shown signs

let private ofMeasures (all: RowSet[]) (set: RowSet) : string list =
    [ for measure, own in Array.zip (RowSet.measures all set) set.Contributions do
          let positive =
              if set.Size = 1 then
                  $"{measure} ≥ 0"
              else
                  $"{measure} is a positive semidefinite {set.Size} × {set.Size} matrix"

          if own.Support.Parts[0].Low = -infinity && own.Support.Parts[0].IsOpen then
              $"{positive} for {own.Support.InWords}"
          else
              $"{positive}, and it vanishes unless {own.Support.InWords}"

          if not measure.IsFirst && set.Inputs.Length > 0 then
              let ofOneElement = Array.zip own.Signs set.Elements |> Array.filter (snd >> (=) set.Elements[0])
              $"{measure} enters the measured values with the signs {signsInWords [ for sign, _ in ofOneElement -> sign ]}" ]

let private ofValues (all: RowSet[]) (region: Blocks) (holdout: Holdout option) : string list =
    let values =
        match all with
        | [| only |] when only.Inputs.Length = 0 -> ""
        | [| only |] -> $"the true values of {named only.Inputs}"
        | _ -> $"the true values of the {region.Count} inputs of all {all.Length} data sets"

    [ match holdout with
      | Some held ->
          if held.IsOfMeans then
              $"{values} are {held.InWords}, up to Gaussian noise whose covariance is known"
              "the coefficients were chosen without that part"
          else
              $"{values} are the means of {held.InWords}, up to their noise"
              "the coefficients were chosen without those samples"

          $"each row holds by itself, at %.12g{100.0 * held.Confidence}%% confidence"
      | None when region.Correlated > 0 -> $"{values} lie within χ² ≤ %.6g{region.Chi2}"
      | None when region.Count > 0 -> $"{values} lie within their limits"
      | None -> () ]

let private ofEnsembles (all: RowSet[]) : string list =
    let ensembles = all |> Array.groupBy _.Ensemble

    [ for ensemble, sets in ensembles do
          if sets.Length > 1 then
              $"""{String.concat " and " [ for set in sets -> set.Name ]} share the configurations of {ensemble}"""

      if ensembles.Length > 1 then
          $"""the ensembles {String.concat ", " (Array.map fst ensembles)} are independent""" ]

let private ofHardLimits (all: RowSet[]) (set: RowSet) : string list =
    let first = (RowSet.measures all set)[0]

    [ if set.BandInputs.Length > 0 then
          $"{first} keeps the limits of a band on {named set.BandInputs}"

      for assumption in set.Assumptions do
          if all.Length + set.Contributions.Length > 2 then
              $"{assumption}, for {first}"
          else
              $"{assumption}" ]

/// One clause for each premise.
let clauses (all: RowSet[]) (region: Blocks) (holdout: Holdout option) : string[] =
    [| yield! Seq.collect (ofMeasures all) all
       yield! ofValues all region holdout
       yield! ofEnsembles all
       yield! Seq.collect (ofHardLimits all) all |]

/// The same in one short line.
let summary (all: RowSet[]) (region: Blocks) (holdout: Holdout option) : string =
    String.concat
        ", "
        [ match holdout with
          | Some held -> $"{held.InWords} of {region.Count} values, for single intervals"
          | None when region.Correlated = 0 -> $"a band of {region.Count} rows"
          | None -> $"{region.Count} values within χ² ≤ %.6g{region.Chi2}"

          for set in all do
              let name = if all.Length = 1 then "" else RowSet.label all "" set + " with "

              if set.Size > 1 then
                  $"{name}{set.Size} operators"

              for own in set.Contributions do
                  if own.Alternates then
                      $"oscillating support {own.Support}"
                  else
                      $"{name}support {own.Support}"

              if set.BandInputs.Length > 0 then
                  $"beside a band of {set.BandInputs.Length} rows"

              for assumption in set.Assumptions do
                  $"assuming {assumption}" ]
