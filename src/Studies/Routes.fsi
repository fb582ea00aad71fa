namespace Spectral.Kernels

open System.Collections.Generic

/// One way to a target: some data, and a method.
[<Sealed>]
type Route =
    new: name: string * data: Data * method: Method -> Route
    override ToString: unit -> string
    member Name: string
    member Data: Data
    member Method: Method

    /// The width of its inputs, for a route from Routes.overWidths.
    member InputWidth: float option

/// The same targets bounded along several routes.
[<Sealed>]
type Comparison =
    override ToString: unit -> string

    /// Each route whose method suits its data and the target, with its bounds.
    member Scans: IReadOnlyList<Route * Scan>

    /// Each other route, with the reason.
    member Unsuited: IReadOnlyList<Route * string>

    /// For each target, the route with the narrowest interval, and that interval. Of intervals that are all infinite,
    /// the one with the tightest finite end.
    member Best: IReadOnlyList<Route * Bound>

[<RequireQualifiedAccess>]
module Routes =
    /// A route for each width of Cauchy or Gaussian input, with those inputs alone, by rising width.
    val overWidths: method: Method -> data: Data -> Route list

    /// Bounds the target at each x along every route. It fails where no route suits, or no spectrum fits some route's data.
    val compare: routes: seq<Route> -> at: seq<float> -> target: Kernel -> Result<Comparison, BoundsError>

    /// As compare, with options. Progress counts the rows of all routes.
    val compareWith:
        options: ScanOptions ->
        routes: seq<Route> ->
        at: seq<float> ->
        target: Kernel ->
            Result<Comparison, BoundsError>
