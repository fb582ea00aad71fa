using System.Xml;
using System.Xml.Linq;

namespace Spectral.Kernels.Files;

/// <summary>
/// The XML of Hadrons, where a vector is a run of elem elements and a complex number is (re,im). A vector is named as
/// in its HDF5: the second elem of meson is meson/meson_1.
/// </summary>
internal static class HadronsXml
{
    private const string Item = "elem";

    /// <summary>Results nest a few levels. A limit keeps a damaged file from overflowing the stack.</summary>
    private const int Deepest = 32;

    public static bool Matches(ReadOnlySpan<byte> text) => text.StartsWith("<?xml"u8) || text.StartsWith("<grid>"u8);

    public static SampleTable Read(string name, ReadOnlyMemory<byte> text, ReadOptions options)
    {
        var all = new List<Series>();
        try
        {
            using var reader = XmlReader.Create(new StringReader(System.Text.Encoding.UTF8.GetString(text.Span)));
            Collect(XDocument.Load(reader, LoadOptions.SetLineInfo).Root!, [], all);
        }
        catch (XmlException error)
        {
            throw new InputException(
                $"{name}, line {error.LineNumber}: the XML is damaged or cut short. Copy or write it again.",
                error
            );
        }

        Cell Parse(string value, int line) =>
            value is ['(', .. var inner, ')'] && inner.Split(',') is [var real, var imaginary]
                ? new(CellKind.Complex, SeriesSet.Number(name, line, real), SeriesSet.Number(name, line, imaginary))
                : new(CellKind.Real, SeriesSet.Number(name, line, value), 0);
        return SeriesSet.ToSamples(name, "Hadrons XML", SeriesSet.Choose(name, all, options), null, options, series =>
            [.. series.Rows.Select(value => Parse(value, series.Line))]
        );
    }

    private static void Collect(XElement element, string[] path, List<Series> all)
    {
        List<XElement> children = [.. element.Elements()];
        if (children.Count > 1 && children.TrueForAll(child => child.Name == Item && !child.HasElements))
        {
            all.Add(new(string.Join('/', path), ((IXmlLineInfo)element).LineNumber, children.ConvertAll(child => child.Value.Trim())));
            return;
        }

        for (var k = 0; k < children.Count && path.Length < Deepest; k++)
        {
            var part = children[k].Name == Item ? $"{path.LastOrDefault(Item)}_{k}" : children[k].Name.LocalName;
            Collect(children[k], [.. path, part], all);
        }
    }
}
