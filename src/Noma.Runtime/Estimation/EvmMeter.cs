using System.Numerics;

namespace Noma;

/// <summary>Measures EVM a chunk at a time. Lengths are in units of the RMS of the constellation.</summary>
internal struct EvmMeter
{
    /// <summary>The most samples in a chunk. Within one, squares are summed as floats.</summary>
    public const int Chunk = 512;

    /// <summary>The spacing of the grid on which the decisions are made.</summary>
    public readonly Spacing Spacing;

    /// <summary>Whether each user has a step of its own, with user 1's levels counted first. Otherwise the fine step leads through all levels.</summary>
    public readonly bool HasTwoSteps;

    /// <summary>From one of user 1's levels to the next.</summary>
    public readonly Iq CoarseStep;

    public readonly Iq FineStep;
    public readonly float InverseRms;
    private readonly Split _split;
    private double _sum;
    private long _counted;

    /// <summary>Measures against a regular QAM, whose points are its odd levels times <paramref name="gain"/>.</summary>
    public EvmMeter(Split split, Spacing spacing, Complex gain)
    {
        double rms = Rms(gain, Require.Constructed(split).M1 * split.M2);
        (_split, Spacing, FineStep, InverseRms) = (split, spacing, (Iq)(2 * gain / rms), (float)(1 / rms));
    }

    /// <summary>Measures against the sum at any two gains.</summary>
    public EvmMeter(Split split, Spacing spacing, Complex gain1, Complex gain2)
    {
        double rms = double.Hypot(Rms(gain1, Require.Constructed(split).M1), Rms(gain2, split.M2));
        (_split, Spacing, HasTwoSteps, InverseRms) = (split, spacing, split.M1 > 1 && split.M2 > 1, (float)(1 / rms));
        (CoarseStep, FineStep) = ((Iq)(2 * gain1 / rms), (Iq)(2 * (split.M2 > 1 ? gain2 : gain1) / rms));
    }

    /// <summary>Gets the EVM so far, or NaN if no sample was finite.</summary>
    public readonly double Evm => Math.Sqrt(_sum / _counted);

    /// <summary>Adds a chunk of samples, with the values from which the grid takes their decisions.</summary>
    public void Add<TScheme, TSample, TDecided>(ReadOnlySpan<TSample> samples, ReadOnlySpan<TDecided> decided)
        where TScheme : struct, INomaScheme
    {
        var pass = new EvmPass<TSample, TDecided>(this, samples, decided, stackalloc float[Chunk]);
        Dispatch<TScheme>.Run(_split, ref pass);
        _sum += pass.Sum;
        _counted += pass.Counted;
    }

    private static double Rms(Complex gain, int levels) => levels == 1 ? 0 : Channels.Magnitude(gain) / Pam.UnitWeight(levels);
}
