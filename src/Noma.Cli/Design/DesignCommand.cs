using System.CommandLine;
using Noma.Cli.Host;
using Noma.Cli.IO;
using Noma.Cli.Links;
using Noma.Cli.Options;
using Noma.Cli.Plots;
using Noma.Cli.Reports;

namespace Noma.Cli.Design;

internal sealed class DesignCommand : ToolCommand
{
    private readonly Setting<string> _plot = PlotSetting("both constellations and their sum");

    public DesignCommand()
        : base("design", "Find the power and phase of both users for given channels.", "--m1 4 --m2 8 --h1 0.8+0.3j --h2 0.1-0.2j") => Take([.. Link.ForDesign, _plot]);

    protected override void Run(ParseResult line, Format format, Terminal terminal)
    {
        DesignedLink link = Link.Design(line);
        (Split split, (Complex h1, Complex h2, double power1, double power2)) = (link.Split, link.Channels);

        // When the rates are free, TDMA picks its own.
        Split tdmaSplit = Link.SumSize.IsGiven(line) ? RateAllocation.TdmaOptimum(split.M1 * split.M2, RateAllocation.Lambda(h1, h2, power1, power2)) : split;
        double tdma = RateAllocation.TdmaDistance(tdmaSplit, h1, h2, power1, power2);
        if (_plot.IsGiven(line))
        {
            using var files = new OutputFiles();
            files.WriteText(_plot.Name, _plot.Of(line), ConstellationPlot.Design(link));
            files.Commit();
        }

        Report.WriteOne(
            terminal.Output,
            format,
            ("m1", split.M1),
            ("m2", split.M2),
            ("weight1", link.Precoder1.Magnitude),
            ("weight2", link.Precoder2.Magnitude),
            ("precoder1_re", link.Precoder1.Real),
            ("precoder1_im", link.Precoder1.Imaginary),
            ("precoder2_re", link.Precoder2.Real),
            ("precoder2_im", link.Precoder2.Imaginary),
            ("power_used1", Math.Pow(link.Precoder1.Magnitude * Qam.Rms(split.M1), 2)),
            ("power_used2", Math.Pow(link.Precoder2.Magnitude * Qam.Rms(split.M2), 2)),
            ("case", link.Stepped is null ? link.Ideal.Case : null),
            ("coarse_user", link.Stepped is null ? (int)link.Ideal.Coarse : null),
            ("distance", link.Distance),
            ("tdma_distance", tdma),
            ("gain_over_tdma_db", 20 * Math.Log10(link.Distance / tdma)),
            ("steps1", link.Stepped?.Steps1),
            ("steps2", link.Stepped?.Steps2),
            ("gain1", link.Stepped?.Gain1),
            ("gain2", link.Stepped?.Gain2),
            ("step_loss_db", link.Stepped is null ? null : 20 * Math.Log10(link.Ideal.Distance / link.Distance)),
            ("shared_gain_db", link.Stepped is null ? SharedGainDb(split, h1.Magnitude / link.Distance * Math.Sqrt(power1), h2.Magnitude / link.Distance * Math.Sqrt(power2)) : null));
    }

    /// <summary>
    /// Finds what sharing power over 1,200 symbols adds, from the users' amplitudes over the distance.
    /// They are limited to what single precision holds.
    /// </summary>
    private static double SharedGainDb(Split split, double amplitude1, double amplitude2)
    {
        const int Symbols = 1200;
        float[] distances = new float[Symbols];
        Noma.Link.DesignShared<AnyPair>(split, Math.Min(amplitude1, 1e9), Math.Min(amplitude2, 1e9), new Iq[Symbols], new Iq[Symbols], distances, new User[Symbols]);
        return Math.Round(Math.Max(0, 20 * Math.Log10(distances[0])), 3);
    }
}
