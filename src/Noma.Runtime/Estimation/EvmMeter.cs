using System.Numerics;

namespace Noma;

/// <summary>Measures EVM a chunk at a time. Lengths are in units of the RMS of the constellation.</summary>
internal struct EvmMeter
{
    /// <summary>The most samples in a chunk. Within one, squares are summed as floats.</summary>
    public const int Chunk = 512;

    /// <summary>The spacing of the grid on which the decisions are made.</summary>
    public readonly Spacing Spacing;

    /// <summary>From one of the coarse user's levels to the next.</summary>
    public readonly Iq CoarseStep;

    public readonly Iq FineStep;
    public readonly float InverseRms;
    private readonly Split _split;
    private readonly bool _oneIsCoarse;
    private double _sum;
    private long _counted;

    public EvmMeter(Split split, Spacing spacing, User coarse, Complex gain1, Complex gain2)
    {
        _split = Require.Constructed(split);

        // A silent user has no levels to take from a position, so the other has them all.
        _oneIsCoarse = split.M2 == 1 || (split.M1 > 1 && coarse == User.One);
        double rms = double.Hypot(Rms(gain1, split.M1), Rms(gain2, split.M2));
        Spacing = spacing;
        CoarseStep = Step(_oneIsCoarse ? gain1 : gain2);
        FineStep = Step(_oneIsCoarse ? gain2 : gain1);
        InverseRms = (float)(1 / rms);

        Iq Step(Complex gain) => (Iq)(2 * gain / rms);

        static double Rms(Complex gain, int levels) => levels == 1 ? 0 : Channels.Magnitude(gain) / Pam.UnitWeight(levels);
    }

    /// <summary>Gets the EVM so far, or NaN if no sample was finite.</summary>
    public readonly double Evm => Math.Sqrt(_sum / _counted);

    /// <summary>Adds a chunk of samples, with the values from which the grid takes their decisions.</summary>
    public void Add<TScheme, TSample, TDecided>(ReadOnlySpan<TSample> samples, ReadOnlySpan<TDecided> decided)
        where TScheme : struct, INomaScheme
    {
        if (_oneIsCoarse)
        {
            Add<TScheme, OneCoarse, TSample, TDecided>(samples, decided);
        }
        else
        {
            Add<TScheme, TwoCoarse, TSample, TDecided>(samples, decided);
        }
    }

    private void Add<TScheme, TCoarse, TSample, TDecided>(ReadOnlySpan<TSample> samples, ReadOnlySpan<TDecided> decided)
        where TScheme : struct, INomaScheme
        where TCoarse : struct, ICoarse
    {
        var pass = new EvmPass<TCoarse, TSample, TDecided>(this, samples, decided, stackalloc float[Chunk]);
        Dispatch<TScheme>.Run(_split, ref pass);
        _sum += pass.Sum;
        _counted += pass.Counted;
    }
}
