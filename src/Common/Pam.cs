namespace Noma;

/// <summary>One axis of a square QAM. The generator and the runtime share this file.</summary>
internal static class Pam
{
    /// <summary>The weight that gives a square QAM mean power 1, or 0 for a silent user.</summary>
    public static double UnitWeight(int levels) =>
        levels == 1 ? 0 : Math.Sqrt(1.5 / (((double)levels * levels) - 1));

    /// <summary>
    /// The TS 38.211 label of a level, counted from the most negative. It is the inverted Gray code, with the
    /// first bit on top.
    /// </summary>
    public static int Label(int level, int levels) => ~(level ^ (level >> 1)) & (levels - 1);
}
