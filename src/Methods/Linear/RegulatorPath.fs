namespace Spectral.Kernels.Methods.Linear

open Spectral.Kernels
open Spectral.Kernels.Methods

/// The stability analysis of a path.
[<NoEquality; NoComparison>]
type internal Analysis =
    {
        /// The regulator that it chooses, and then any with which that one is compared.
        Chosen: float list
        /// How far a regulator is from the balance that is sought. Less is better.
        Imbalance: float -> float
        At: float -> Stability
    }

/// A linear method's weights for one target, as a function of its regulator.
[<NoEquality; NoComparison>]
type internal RegulatorPath =
    {
        InputWidth: float option
        /// Where to try the regulator, from the most damping to the least. Empty where there is none.
        Settings: float[]
        /// Whether the regulator may also lie between two settings.
        IsContinuous: bool
        /// One number for every input.
        Weights: float -> float[]
        Analysis: Analysis option
    }

/// The paths to choose among, or why the method does not suit the target.
type internal Proposer = Request -> Result<RegulatorPath list, string>

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal RegulatorPath =
    let unregulated (inputWidth: float option) (weights: float[]) : RegulatorPath =
        { InputWidth = inputWidth
          Settings = [||]
          IsContinuous = false
          Weights = fun _ -> weights
          Analysis = None }

    /// The regulator counts terms, up to so many.
    let counting (most: int) (weights: int -> float[]) : RegulatorPath =
        { InputWidth = None
          Settings = Array.init (max 1 most) (fun n -> float (n + 1))
          IsContinuous = false
          Weights = fun n -> weights (int (min n (float most)))
          Analysis = None }

    /// From first to last, or just past it, by a constant ratio.
    let geometric (ratio: float) (first: float) (last: float) : float[] =
        let steps = ceil (log (last / first) / log ratio)
        Array.init (if steps >= 0.0 then 1 + int (min steps 400.0) else 1) (fun k -> first * ratio ** float k)
