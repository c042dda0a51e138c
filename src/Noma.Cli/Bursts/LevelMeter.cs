using System.Numerics.Tensors;
using Noma.Cli.Links;

namespace Noma.Cli.Bursts;

/// <summary>
/// Measures a recording's level, and counts its samples on the converter's rails. The rails are its highest and lowest values,
/// so they are also found in floats, and where 12 bits are stored in 16.
/// </summary>
internal sealed class LevelMeter(double? fullScale)
{
    /// <summary>The share of samples on the rails from which clipping matters. At this, it leaves an SINR of about 25 dB.</summary>
    private const double ClippedShare = 0.01;

    /// <summary>The power over one rail's square that leaves OFDM room for its peaks. Less would waste a converter's bits.</summary>
    private const double AimDb = -12;

    /// <summary>The smallest rail of an integer type. Below it, the highest value is just the largest of a few steps.</summary>
    private const float LeastRail = 127;

    private (float Low, float High) _rails;
    private long _samples;
    private long _onRails;
    private double _worstShare;
    private double _loudestDb = double.NegativeInfinity;

    /// <summary>Gets the last block's power in dB, over full scale or over 1.</summary>
    public double LevelDb { get; private set; } = double.NegativeInfinity;

    public double Share => _onRails / Math.Max(_samples, 1.0);

    public bool IsClipped => Share > ClippedShare;

    public void Add(Span<Iq> samples)
    {
        Span<float> parts = Parts.Of(samples);
        (float low, float high) = (TensorPrimitives.MinNumber(parts), TensorPrimitives.MaxNumber(parts));
        if (low < _rails.Low || high > _rails.High)
        {
            (_rails, _onRails, _worstShare) = ((Math.Min(low, _rails.Low), Math.Max(high, _rails.High)), 0, 0);
        }

        int count = 0;
        if ((low == _rails.Low || high == _rails.High) && Math.Min(-_rails.Low, _rails.High) >= (fullScale is null ? float.Epsilon : LeastRail))
        {
            foreach (Iq sample in samples)
            {
                count += sample.I == _rails.Low || sample.I == _rails.High || sample.Q == _rails.Low || sample.Q == _rails.High ? 1 : 0;
            }
        }

        LevelDb = 10 * Math.Log10(Parts.Power(samples) / Math.Pow(fullScale ?? 1, 2));
        (_samples, _onRails) = (_samples + samples.Length, _onRails + count);
        (_worstShare, _loudestDb) = (Math.Max(_worstShare, (double)count / samples.Length), double.MaxNumber(_loudestDb, LevelDb));
    }

    /// <summary>
    /// Gives the change of the receiver's gain, 0 or less, at which a signal that grows by some dB does not clip.
    /// Floats that do not clip need none.
    /// </summary>
    public double GainChangeDb(double growthDb)
    {
        // A Gaussian part of power P/2 passes the rail with the chance erfc(1/√P), and a sample has two parts.
        double levelDb = IsClipped ? -20 * Math.Log10(MathNet.Numerics.SpecialFunctions.ErfcInv(1 - Math.Sqrt(1 - Math.Min(_worstShare, 0.99))))
            : fullScale is null ? double.NegativeInfinity
            : _loudestDb;
        return Math.Min(AimDb - levelDb - growthDb, 0);
    }
}
