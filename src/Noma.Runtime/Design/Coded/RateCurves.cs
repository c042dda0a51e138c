namespace Noma;

/// <summary>
/// The bits in a symbol that each user of a regular sum can carry under an ideal code, against d²/N0: the sum of its bits' mutual information.
/// With a silent fine user, the coarse one's curve is that of plain QAM. A pair's tables are filled when they are first needed.
/// </summary>
internal sealed class RateCurves
{
    // A float's exponent and its first two bits pick an entry, and its other bits interpolate. Four entries an octave err by about 0.01 bit.
    private const int FractionBits = 21;
    private const int Lowest = (127 - 36) << 23, Highest = (127 + 6) << 23;
    private const int Entries = ((Highest - Lowest) >> FractionBits) + 2;

    /// <summary>The noise beyond this many σ is left out.</summary>
    private const double Reach = 6;

    private static RateCurves?[]? _all;

    private readonly float[] _coarse = new float[Entries];
    private readonly float[] _fine = new float[Entries];

    private RateCurves(int coarseLevels, int fineLevels)
    {
        for (int entry = 1; entry < Entries; entry++)
        {
            (_coarse[entry], _fine[entry]) = Integrate(coarseLevels, fineLevels, Math.Sqrt(0.5 / BitConverter.Int32BitsToSingle(Lowest + (entry << FractionBits))));
        }
    }

    /// <summary>Threads that race may each fill the tables, which then hold the same values.</summary>
    public static RateCurves Of(int coarseLevels, int fineLevels) =>
        (_all ??= new RateCurves?[81])[(9 * int.PopCount(coarseLevels - 1)) + int.PopCount(fineLevels - 1)] ??= new(coarseLevels, fineLevels);

    /// <summary>Gives the coarse user's rate. A ratio that is NaN or negative gives 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public float Coarse(float ratio) => At(_coarse, ratio);

    [MethodImpl(AggressiveInlining)]
    public float Fine(float ratio) => At(_fine, ratio);

    /// <summary>Gives the least ratio at which the coarse user has a rate, or the table's last.</summary>
    [MethodImpl(AggressiveOptimization)]
    public float RatioFor(float rate)
    {
        (int low, int high) = (0, Entries - 2);
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = _coarse[middle] < rate ? (middle, high) : (low, middle);
        }

        float fraction = _coarse[high] > rate ? (rate - _coarse[low]) / (_coarse[high] - _coarse[low]) : 1;
        return BitConverter.Int32BitsToSingle(Lowest + (low << FractionBits) + (int)(fraction * (1 << FractionBits)));
    }

    [MethodImpl(AggressiveInlining)]
    private static float At(float[] table, float ratio)
    {
        int place = ratio > 0 ? Math.Clamp(BitConverter.SingleToInt32Bits(ratio), Lowest, Highest) - Lowest : 0;
        ref float below = ref Raw.At<float>(table.AsSpan(), (uint)place >> FractionBits);
        return below + ((Unsafe.Add(ref below, 1) - below) * (place & ((1 << FractionBits) - 1)) * (1f / (1 << FractionBits)));
    }

    /// <summary>Integrates each bit's entropy given a sample of one axis, whose levels are the odd numbers. Both axes carry as much.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static (float Coarse, float Fine) Integrate(int coarseLevels, int fineLevels, double sigma)
    {
        (int levels, int fineBits, int bits) = (coarseLevels * fineLevels, int.PopCount(fineLevels - 1), int.PopCount((coarseLevels * fineLevels) - 1));
        (double step, double coarse, double fine) = (sigma / 2, 0, 0);
        Span<double> ones = stackalloc double[bits];

        // Gray labels are symmetric about 0 but for complements, which have the same entropy. So half the axis is enough.
        for (double y = step / 2; y < levels + (Reach * sigma); y += step)
        {
            double total = 0;
            ones.Clear();
            for (int level = (int)Math.Max((y - (Reach * sigma) + levels) / 2, 0); level < Math.Min(((y + (Reach * sigma) + levels) / 2) + 1, levels); level++)
            {
                double miss = (y - ((2 * level) + 1 - levels)) / sigma, weight = Math.Exp(-miss * miss / 2);
                int label = (Pam.Label(level >> fineBits, coarseLevels) << fineBits) | Pam.Label(level & (fineLevels - 1), fineLevels);
                total += weight;
                for (int bit = 0; bit < bits; bit++)
                {
                    ones[bit] += weight * ((label >> bit) & 1);
                }
            }

            for (int bit = 0; bit < bits; bit++)
            {
                double entropy = Term(ones[bit], total) + Term(total - ones[bit], total);
                (coarse, fine) = bit < fineBits ? (coarse, fine + entropy) : (coarse + entropy, fine);
            }
        }

        double density = 2 * step / (levels * sigma * Math.Sqrt(Math.Tau));
        return ((float)Math.Max(2 * (bits - fineBits - (density * coarse)), 0), (float)Math.Max(2 * (fineBits - (density * fine)), 0));

        static double Term(double part, double total) => part > 1e-12 * total ? part * Math.Log2(total / part) : 0;
    }
}
