using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace Spectral.Kernels.Files.Results;

/// <summary>The quantity of format 3, term by term. Its text is a remark.</summary>
internal static class QuantitySection
{
    private static readonly string[] TermKeys = ["factor", "set", "oscillating", "element", "projection", "kernel", "sum"];

    public static void Write(JsonLayout json, Quantity quantity) => json.Object("quantity", () =>
    {
        json.Plain.WriteString("text", quantity.ToString());
        json.Objects("terms", quantity.Terms, term => WriteTerm(json, term));
        if (quantity.IsRatio)
        {
            json.Objects("denominator", quantity.Denominator, term => WriteTerm(json, term));
        }

        if (quantity.Ansatz is { Value: var ansatz })
        {
            json.Texts("ansatz", ansatz);
        }
    });

    public static StoredQuantity Read(Fields head, Data data)
    {
        var fields = head.Object("quantity", "text", "terms", "denominator", "ansatz");
        FSharpList<QuantityTerm> Terms(string key) => fields.Objects(key, TermKeys) is [_, ..] terms
            ? ListModule.OfSeq(terms.Select(ReadTerm))
            : throw fields.Fault(key, "must be a list of at least one term");

        fields.Optional("text", fields.Text);
        try
        {
            var quantity = new Quantity(Terms("terms"), fields.Optional("denominator", Terms) ?? [], null);
            return new(fields.Has("ansatz") ? QuantityModule.continuum(fields.Texts("ansatz"), quantity) : quantity, data);
        }
        catch (ArgumentException error)
        {
            throw new MalformedResultException($"its quantity is not valid. {Fields.Printable(error.Reason())}");
        }
    }

    private static void WriteTerm(JsonLayout json, QuantityTerm term)
    {
        json.Plain.WriteString("factor", term.Factor.ToString());
        json.Plain.WriteString("set", term.Set);
        if (term.Suffix == Measure.OscillatingSuffix)
        {
            json.Plain.WriteBoolean("oscillating", true);
        }

        if (term.Component is Component.Element element)
        {
            json.Numbers("element", [element.row, element.column]);
        }
        else if (term.Component is Component.Projection projection)
        {
            json.Numbers("projection", projection.vector);
        }

        if (term.Weighting is Weighting.OfEnergy { Item: var kernel })
        {
            json.Plain.WriteString("kernel", kernel.IsProvable ? kernel.ToString() : null);
        }
        else
        {
            json.Object("sum", () => SumSection.Write(json, ((Weighting.OfTime)term.Weighting).Item));
        }
    }

    private static QuantityTerm ReadTerm(Fields term)
    {
        foreach (var (one, other) in new[] { ("element", "projection"), ("kernel", "sum") })
        {
            if (term.Has(one) && term.Has(other))
            {
                throw term.Fault(one, $"cannot stand beside \"{other}\"");
            }
        }

        var part = term.Optional("element", term.Element) is var (row, column) ? Component.NewElement(row, column)
            : term.Has("projection") ? Component.NewProjection(term.Numbers("projection"))
            : Component.Whole;
        var weighting = term.Has("sum") ? Weighting.NewOfTime(SumSection.Read(term.Object("sum", SumSection.Keys)))
            : Weighting.NewOfEnergy(term.IsNull("kernel") ? UnknownFunction : Fields.Kernel(term.Text("kernel"), "a term's kernel"));
        var suffix = term.Optional("oscillating", term.Boolean) ? Measure.OscillatingSuffix : "";
        return new(term.Text("set"), suffix, part, Fields.Kernel(term.Text("factor"), "a term's factor"), weighting);
    }

    // A plain function is not stored. Nothing can be proved of one, and this one gives no witness a value.
    private static Kernel UnknownFunction => KernelModule.ofFunction(FuncConvert.FromFunc((double _) => double.NaN));
}
