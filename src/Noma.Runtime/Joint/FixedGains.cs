using System.Numerics;

namespace Noma;

/// <summary>Two gains for all samples of one antenna, worked out in doubles. Lengths are in units of the larger gain.</summary>
internal readonly struct FixedGains
{
    /// <summary>The larger gain's magnitude, or 1 if both are 0.</summary>
    public readonly float Unit;

    public readonly float InverseUnit;
    public readonly Iq SmallGain;
    public readonly Iq LargeGain;
    public readonly Direction Small;
    public readonly Direction Large;
    public readonly bool HasSmall;
    public readonly bool HasLarge;
    public readonly float Reach;

    /// <summary>Half the side of a square that holds every point, in the unit of <see cref="Small"/>.</summary>
    public readonly float Box;

    /// <summary>Takes the gains. A silent user's is 0.</summary>
    public FixedGains(Split split, Complex gain1, Complex gain2)
    {
        (Complex large, Complex small) = split.M1 >= split.M2 ? (gain1, gain2) : (gain2, gain1);
        (double largeSize, double smallSize) = (Channels.Magnitude(large), Channels.Magnitude(small));
        double unit = largeSize + smallSize == 0 ? 1 : Math.Max(largeSize, smallSize);
        (Unit, InverseUnit, HasSmall, HasLarge, Reach) = ((float)unit, (float)(1 / unit), smallSize > 0, largeSize > 0, SearchLimits.Reach(split));
        SmallGain = (Iq)(small / unit);
        LargeGain = (Iq)(large / unit);
        Small = new(small / unit, Sliced(large / unit, largeSize / unit, small / unit));
        Large = new(large / unit, Sliced(small / unit, smallSize / unit, large / unit));
        Box = (Math.Max(split.M1, split.M2) + (Math.Abs(Small.Cross.I) * Math.Min(split.M1, split.M2))) / 2;

        static Complex Sliced(Complex gain, double size, Complex other) => size >= SearchLimits.Least ? gain : other == 0 ? 1 : other * SearchLimits.Least;
    }

    /// <summary>Gets a value indicating whether I and Q can be decided apart.</summary>
    public bool IsInPhase => Small.Cross.Q == 0;

    /// <summary>The constants of a <see cref="Reduced{T}"/>.</summary>
    internal readonly struct Direction
    {
        /// <summary>A sample's position is conj(this)·sample.</summary>
        public readonly Iq Filter;

        public readonly Iq Cross;

        /// <summary>Turns metrics into squared distances.</summary>
        public readonly float Unit;

        public Direction(Complex tried, Complex sliced)
        {
            double energy = (sliced.Real * sliced.Real) + (sliced.Imaginary * sliced.Imaginary);
            (Complex filter, Complex cross) = (sliced / (2 * energy), Complex.Conjugate(sliced) * tried / energy);
            Filter = (Iq)filter;

            // A phase that a float sample could not show counts as none.
            Cross = new((float)cross.Real, Math.Abs(cross.Imaginary) <= 6e-8 * Math.Abs(cross.Real) ? 0 : (float)cross.Imaginary);
            Unit = (float)(4 * energy);
        }
    }
}
