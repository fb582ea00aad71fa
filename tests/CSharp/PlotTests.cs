using System.Text.RegularExpressions;

namespace Kernels.CSharp.Tests;

/// <summary>The façade's part in plotting. What the figures hold is tested in tests/Plots.</summary>
public class PlotTests : Workspace
{
    private static readonly Spectrum Truth = new(Model.Energies, Model.Weights);

    [Fact]
    public void EachFigureGetsItsArguments()
    {
        var scan = Model.CorrelatorData().Scan(Smearing.Gaussian(0.3), [0.5, 1.2], new() { Method = Method.Hlt }).Value;
        var map = Family.Cauchy(1).To(Family.Cauchy(2));
        var page = Page.Html(
            "All of them",
            Plot.Band(scan).WithTruth(Truth).WithTitle("Mine").WithNote("A note.").WithLabels("E [GeV]", "R(E)"),
            Plot.AroundTruth(Truth, ("first", scan)),
            Plot.Proof(scan, row: 0),
            Plot.Weights(scan, row: 1),
            Plot.Transitions([map], x: 0, [-1, 0, 1]),
            Plot.Splitting(map, lower: _ => 2, upper: _ => 3, x: 0.25, [-1, 0, 1]));

        Assert.Equal(
            [
                "Mine", "Bounds on ρ[gaussian(x,0.3)]", "Why the bound on ρ[gaussian(0.5,0.3)] holds",
                "The weights of hlt for ρ[gaussian(1.2,0.3)]", "Transition kernels", "RK sign splitting for cauchy(1) → cauchy(2) at x = 0.25",
            ],
            Regex.Matches(page, "<h2>(.*?)</h2>").Select(found => found.Groups[1].Value));
        Assert.All(["<p>A note.</p>", "E [GeV]", "R(E)", "first: proved", "are about 2 and 3"], text => Assert.Contains(text, page));
    }

    [Fact]
    public void APageNamesItsDataFileAndNeverOverwritesIt()
    {
        var input = Save("band.csv", Model.BandFile());
        var figure = Plot.Band(SpectralData.Read(input).Scan(Smearing.Gaussian(1), [0.5, 1.2]).Value).WithTitle("Mine");

        Assert.Throws<InputException>(() => Page.Save(input, "Bounds", figure));
        Assert.Equal(Model.BandFile(), File.ReadAllText(input));
        Page.Save(Save("old.html", "old"), "Bounds", figure);
        Assert.Contains("Data: band.csv", File.ReadAllText(PathOf("old.html")));
    }

    [Fact]
    public void ANullIsRefusedByName()
    {
        Assert.Equal("scan", Assert.Throws<ArgumentNullException>(() => Plot.Band(null!)).ParamName);
        Assert.Equal("scans", Assert.Throws<ArgumentNullException>(() => Plot.Bands(("name", null!))).ParamName);
        Assert.Equal("figures", Assert.Throws<ArgumentNullException>(() => Page.Html("title", [null!])).ParamName);
    }
}
