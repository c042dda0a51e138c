using System.Numerics;

namespace Noma;

/// <summary>Two gains for all samples of one antenna, in units of the larger.</summary>
internal readonly struct FixedGains
{
    /// <summary>The larger gain's magnitude, or 1 if both are 0.</summary>
    public readonly float Unit;

    public readonly float InverseUnit;
    public readonly Iq Small;
    public readonly Iq Large;
    public readonly bool IsInPhase;

    /// <summary>Takes the gains. A silent user's is 0.</summary>
    public FixedGains(Split split, Complex gain1, Complex gain2)
    {
        (Complex large, Complex small) = split.M1 >= split.M2 ? (gain1, gain2) : (gain2, gain1);
        double unit = large == 0 && small == 0 ? 1 : Math.Max(Channels.Magnitude(large), Channels.Magnitude(small));
        (Unit, InverseUnit, Small, Large) = ((float)unit, (float)(1 / unit), (Iq)(small / unit), (Iq)(large / unit));

        // A phase that a float sample could not show counts as none.
        Complex cross = Complex.Conjugate(large / unit) * (small / unit);
        IsInPhase = Math.Abs(cross.Imaginary) <= 6e-8 * Math.Abs(cross.Real);
    }
}
