namespace Spectral.Kernels.CSharp;

/// <summary>What a request asks to bound, in the façade's types.</summary>
internal static class Requested
{
    /// <summary>The quantity, on these data of a study, or else on one data set.</summary>
    public static Quantity Quantity(Request request, SpectralData? study) => new(StatedQuantity.Of(request, study?.AsRead!.Sets ?? []));

    public static Kernel Target(Request request) => new(StatedQuantity.Kernels(request).Main);

    /// <summary>Signs that data from files are not in the units that the quantity needs.</summary>
    public static IEnumerable<string> Doubts(Quantity quantity, SpectralData data) => data.AsRead!.Doubts(quantity.Inner);
}
