using static Spectral.Kernels.Files.Takers;
using static Spectral.Kernels.Files.ValueKind;

namespace Spectral.Kernels.Files;

// Every option of every command. Rows share a name where commands mean different things by it.
// A help text mentions another option as `name`.
internal sealed partial class Option
{
    private static readonly List<Option> Table = [];

    // What to bound.
    public static readonly Option
        Target = new("target", Word, Scans | Takers.Plan, "KERNEL", "gaussian, cauchy or pv with `width`, or kernel text in the energy w and the scanned x"),
        Width = new("width", Number, Scans | Takers.Plan, "W", "The width of a gaussian, cauchy or pv target"),
        At = new("at", Numbers, Scans | Takers.Plan, "A,B,C|LO:HI:N", "The values of x: a list, or N from LO to HI"),
        OscillatingTarget = new("oscillating-target", Word, Takers.Bound, "KERNEL", "With `oscillating`, bound ρ₊[target] + ρ₋[this]. Default: 0"),
        Weight = new("weight", Word, Takers.Bound, "TEXT", "In place of a target, bound Σ w(t)C(t) out to infinite time. TEXT is w, a formula in t and the scanned x"),
        Observable = new("observable", Word, Takers.Bound, "amu|amu-sd|amu-window|amu-ld", "The same with the weight of the muon's g − 2, or of one of its windows"),
        SumFrom = new("sum-from", Number, Takers.Bound, "N", "The first slice of that sum. Default: 1"),
        Quantity = new("quantity", Word, Takers.Bound, "TEXT", "A sum of terms such as rho[KERNEL], or a ratio of two sums. A name without brackets stands for the target"),
        Continuum = new("continuum", Repeated, Takers.Bound, "TERM", "For a study, bound q₀ in q₀ + Σ qₖfₖ(a). TERM is an fₖ, such as a^2. It may repeat");

    // A data set: its premises, its layout and its errors.
    public static readonly Option
        Support = new("support", Intervals, "LO:HI,…", "Where the spectrum may be non-zero. Default: 0:inf, or -inf:inf for a fermion",
            (read, given) => read with { Support = null, Supports = given.Energies() }),
        Oscillating = new("oscillating", Number, "1|-1", "Staggered quarks: the sign S in C(t) = ρ₊[φ_t] + S(−1)^t ρ₋[φ_t]",
            (read, given) => read with { Oscillating = given.Integer() }),
        OscillatingSupport = new("oscillating-support", Intervals, "LO:HI,…", "Where ρ₋ may be non-zero. Default: the same support",
            (read, given) => read with { OscillatingSupport = given.Energies() }),
        Thermal = new("thermal", Word, "fermion|boson", "Data at finite temperature, with β as `period`, or at Matsubara frequencies",
            (read, given) => read with { Thermal = given.Choice<ThermalKind>() }),
        Assume = new("assume", Repeated, "'rho[KERNEL] <= V'", "A hard limit beside the data, also with >= or =. It may repeat",
            (read, given) => read with { Assume = [.. read.Assume ?? [], given.Text] }),
        Period = new("period", Number, "T", "The time extent of a periodic correlator. Samples are folded",
            (read, given) => read with { Period = given.Number() }),
        Times = new("times", Steps, "A:B[:STEP]", "The times to use, inclusive. Default: from 1 to T/2, or to the last",
            (read, given) => read with { Times = given.Times() }),
        Every = new("every", Number, "N", "Keep the first of those times, and each Nth after it",
            (read, given) => read with { Every = given.Integer() }),
        Frequencies = new("frequencies", Number, "N", "Keep the N lowest Matsubara frequencies that are not negative",
            (read, given) => read with { Frequencies = given.Integer() }),
        FirstTime = new("first-time", Number, "N", "The time of the first column. Default: 0",
            (read, given) => read with { FirstTime = given.Integer() }),
        SourceTime = new("source-time", Number, "N", "The source is at time N of a periodic lattice: times wrap round",
            (read, given) => read with { SourceTime = given.Integer() }),
        Covariance = new("covariance", ValueKind.Array, "FILE", "The covariance matrix, for a file with a value column",
            (read, given) => read with { Covariance = given.Text }),
        ErrorFile = new("error-file", ValueKind.Array, "FILE", "The errors, row by row, with or without the times or frequencies",
            (read, given) => read with { ErrorFile = given.Text }),
        Error = new("error", Number, "V", "One standard deviation for every value",
            (read, given) => read with { Error = given.Number() }),
        Confidence = new("confidence", Number, "P", "The chance that the intervals hold the truth. Default: 0.95",
            (read, given) => read with { Confidence = given.Number() }),
        Interval = new("interval", Word, "joint|single", "All rows hold together (the default), or each by itself, which is narrower",
            (read, given) => read with { Interval = given.Choice<IntervalKind>() }),
        Chi2 = new("chi2", Number, "X", "The ellipsoid's χ₀², in place of a confidence",
            (read, given) => read with { Chi2 = given.Number() }),
        Tag = new("tag", Word, "KEY", "Which data set, in a file that holds several",
            (read, given) => read with { Tag = given.Text }),
        Matrix = new("matrix", Switch, "", "Every element of the correlator matrix is data, and ρ is positive semidefinite",
            (read, _) => read with { Matrix = true }),
        Operators = new("operators", Words, "A,B,…", "With `matrix`, the rows and columns to keep, from 0; or the names for each {} in `tag`",
            (read, given) => read with { Operators = given.Text.Split(',') }),
        Element = new("element", Numbers, "I,J", "Which diagonal element of a matrix correlator, from 0. With `matrix`, the element of ρ to bound",
            (read, given) => read with { Element = given.Element() }),
        Project = new("project", Numbers, "V1,V2,…", "Use the scalar correlator vᵀCv of a matrix. With `matrix`, bound vᵀρv",
            (read, given) => read with { Project = given.Numbers() }),
        Axes = new("axes", Words, "A,B,…", "What each axis of an array is: sample, time, row, column, mean, or an index from 0",
            (read, given) => read with { Axes = given.Text.Split(',') }),
        Columns = new("columns", Words, "ROLE=COLUMN,…", "The columns of time, value, error, sample, row and column, or frequency, re, im, re-error and im-error, by name or from 1",
            (read, given) => read with { Columns = Given.Pairs(null, given.Split(','), "time=1,value=2") }),
        Where = new("where", Repeated, "COLUMN=VALUE", "Keep only these rows. It may repeat",
            (read, given) => read with { Where = Given.Pairs(read.Where, [given], "mu=1") }),
        Samples = new("samples", Word, "raw|jackknife|bootstrap", "What the samples are. Default: raw",
            (read, given) => read with { Samples = given.Choice<SampleKind>() }),
        Bin = new("bin", Number, "N", "Average N consecutive raw samples into one",
            (read, given) => read with { Bin = given.Integer() }),
        Errors = new("errors", Word, "hard|sigma", "Whether an error column is a limit or a standard deviation",
            (read, given) => read with { Errors = given.Choice<ErrorKind>() }),
        SvdCut = new("svd-cut", Number, "X", "Raise the correlation matrix's eigenvalues to X times the largest",
            (read, given) => read with { SvdCut = given.Number() }),
        Scale = new("scale", Number, "X", "Multiply the data by X. With its error, as in 0.7512(38), bound gives an error budget",
            (read, given) => read with { Scale = given.Central().Number(), ScaleSpread = given.Spread() }),
        InverseSpacing = new("inverse-spacing", Number, "X", "Divide the times by X, so that energies are in X's unit. It may have an error, as in 1.6280(86)",
            (read, given) => read with { InverseSpacing = given.Central().Number(), InverseSpacingSpread = given.Spread() }),
        InputWidth = new("input-width", Number, "W", "Use only the rows of a band that have this width",
            (read, given) => read with { InputWidth = given.Number() });

    // What proposes the coefficients.
    public static readonly Option
        Method = new("method", Word, Takers.Bound, "NAME", $"{MethodNames}. Default: sip, the tightest"),
        Methods = new("method", Words, Compare, "A,B,C", $"{MethodNames}. Default: all that suit"),
        Regulator = new("regulator", Numbers, Scans, "V", "Fix ξ, n or T, or list values to tune among. Default: tuned"),
        Tune = new("tune", Word, Scans, "sides|symmetric|stability", "Tune for each end on its own, once for both, or by the stability analysis of hlt. Default: sides"),
        HltAlpha = new("alpha", Number, Scans, "A", "For the method hlt, weigh the mismatch with exp(Aω). Default: 0"),
        Cutoff = new("cutoff", Word, Scans, "hard|smooth", "For the method fourier. Default: hard"),
        Trials = new("trials", Switch, Takers.Bound, "", "Give a row for every regulator and input width that is tuned over"),
        Via = new("via", Repeated, Takers.Bound, "SMEARING", "A smearing on the way, such as 'gaussian(0.8)'. It may repeat. Says which maps exist, and changes no bound"),
        Coefficients = new("coefficients", Rows, Takers.Bound, "FILE", "Prove bounds from weights made elsewhere. A row is x, then one number per input"),
        EachWidth = new("each-width", Switch, Compare, "", "Make each width of a band a route of its own");

    // Forecasts.
    public static readonly Option
        Precision = new("precision", Number, Takers.Plan, "P", "The goal for an interval's half-width over its middle. Default: 0.1"),
        Factor = new("factor", Number, Takers.Plan, "F", "Forecast for F times the present statistics. Default: 1");

    // Maps between smearings.
    public static readonly Option
        MapRegulator = new("regulator", Number, Chains, "T", "Cut the fused map's Fourier symbol off at T"),
        MapCutoff = new("cutoff", Word, Chains, "hard|smooth", "How it is cut off. Default: hard"),
        Fourier = new("fourier", Word, Chains, "TEXT", "The real part of the last kernel's Fourier transform, with w for the frequency"),
        FourierImaginary = new("fourier-imaginary", Word, Chains, "TEXT", "Its imaginary part. Default: 0"),
        Singularity = new("singularity", Number, Chains, "D", "The distance from the real axis to that kernel's nearest singularity, or inf"),
        Mass = new("mass", Number, Explain, "M", "A known limit on ∫ρ, for the bias of a hard cutoff"),
        MapAt = new("at", Numbers, Map, "A,B,C|LO:HI:N", "The values of x in the last smearing"),
        Alpha = new("alpha", Numbers, Map, "A,B,C|LO:HI:N", "The inputs' centres, widths or times"),
        Weights = new("weights", Switch, Map, "", "Give the map on the inputs at `alpha`, as a file for bound `coefficients`"),
        Through = new("through", Numbers, Map, "A,B,C|LO:HI:N", "With `weights`, multiply the steps' matrices, which meet at these centres"),
        Lower = new("lower", Word, Map, "TEXT", "The lower limit of a band at every input, with w for its centre, width or time"),
        Upper = new("upper", Word, Map, "TEXT", "Its upper limit. The result is by quadrature, and not proved");

    // The output, and the run.
    public static readonly Option
        Format = new("format", Word, Takers.Bound | Demo, "table|csv|json|band|latex", FormatHelp),
        CheckFormat = new("format", Word, Check, "table|json", FormatHelp),
        BestFit = new("best-fit", Switch, Check, "", "List the atoms of the spectrum that fits best. It is no estimate of ρ"),
        CompareFormat = new("format", Word, Compare | Takers.Plan, "table|csv", FormatHelp),
        MapFormat = new("format", Word, Map, "csv", "The only format"),
        Output = new("output", Destination, Scans | Takers.Plan | Check | Map | Demo, "FILE", "Write here. An old file is replaced only once the new one is whole"),
        Plot = new("plot", Destination, Scans | Map | Demo, "FILE.html", "Also draw the result, in one page that works offline"),
        Threads = new("threads", Number, Scans | Verify, "N", "The most threads to use. Default: one per core");

    private const string MethodNames = "sip, rk, tikhonov, svd, fourier, hlt, backus-gilbert, chebyshev";
    private const string FormatHelp = "Default: table, or what the ending of `output` says";
}
