using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>
/// The soft demapper and mapper: from cells to the LLRs of their bits, and back to soft symbols.
/// LLRs stand in a plane with a row for each data tone and bit, in the order of a cell's label.
/// </summary>
internal static class SoftMapper
{
    public const int MostBits = 6;

    /// <summary>The share of a decoder's LLRs that is trusted. With more, two users of equal power can confirm each other's errors for good.</summary>
    private const float Trust = 0.35f;

    public static Plane NewPlane() => new(DataTones * MostBits, Pattern.Columns);

    /// <summary>Finds where the LLR of a bit stands in a plane, from its place among a burst's bits.</summary>
    public static int PlaceOf(int bit, int bitsPerCell) => (bit % (DataTones * bitsPerCell) * Pattern.Columns) + (bit / (DataTones * bitsPerCell));

    /// <summary>Gives the amplitude of level 1, for points of mean power 1.</summary>
    public static float Unit(int bitsPerCell) => MathF.Sqrt(1.5f / ((1 << bitsPerCell) - 1));

    /// <summary>Writes the max-log LLRs of the equalized cells.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Demap(Equalized cells, Noise noise, int bitsPerCell, Plane llrs)
    {
        float step = 2 * Unit(bitsPerCell);
        Span<Vector<float>> weights = noise.Weights[0], all = MemoryMarshal.Cast<float, Vector<float>>(llrs.Values.AsSpan());
        for (int tone = 0; tone < DataTones; tone++)
        {
            Span<Phasors> estimates = cells.Estimates[DataTone[tone]];
            Span<Vector<float>> precisions = cells.Precisions[DataTone[tone]];
            for (int index = 0; index < estimates.Length; index++)
            {
                (Phasors rest, Vector<float> factor) = (estimates[index] * (1 / step), precisions[index] * weights[index] * (step * step));
                for (int bit = 0, run = 1 << ((bitsPerCell / 2) - 1); bit < bitsPerCell; bit += 2, run /= 2)
                {
                    int place = (((tone * bitsPerCell) + bit) * estimates.Length) + index;
                    (all[place], all[place + estimates.Length]) = (Difference(rest.I, run) * factor, Difference(rest.Q, run) * factor);
                    rest = new(new Vector<float>(run / 2) - Vector.Abs(rest.I), new Vector<float>(run / 2) - Vector.Abs(rest.Q));
                }
            }
        }
    }

    /// <summary>Sets the data's symbols from both kinds of LLR, with a share of the cells' own. It gives their mean variance.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static float Map(Plane llrs, float share, Plane decoded, int bitsPerCell, Pattern pattern, SoftSymbols symbols)
    {
        float unit = Unit(bitsPerCell);
        Span<Vector<float>> times = pattern.Times[0], own = MemoryMarshal.Cast<float, Vector<float>>(llrs.Values.AsSpan()), known = MemoryMarshal.Cast<float, Vector<float>>(decoded.Values.AsSpan());
        Vector<float> doubt = default;
        for (int tone = 0; tone < DataTones; tone++)
        {
            Span<Phasors> means = symbols.Means[DataTone[tone]];
            Span<Vector<float>> powers = symbols.Powers[DataTone[tone]];
            for (int index = 0; index * Phasors.Count < Symbols; index++)
            {
                // From the last bit, an axis is run − sign·(what the later bits give). The first bit gives its sign alone.
                (Phasors mean, Vector<float> power) = (Phasors.All(new(1, 1)), new(2));
                for (int bit = bitsPerCell - 2, run = 2; bit >= 0; bit -= 2, run *= 2)
                {
                    int place = (((tone * bitsPerCell) + bit) * means.Length) + index, next = place + means.Length;
                    mean = new(mean.I * Sign((own[place] * share) + (known[place] * Trust)), mean.Q * Sign((own[next] * share) + (known[next] * Trust)));
                    if (bit > 0)
                    {
                        power += new Vector<float>(2 * run * run) - ((mean.I + mean.Q) * (2 * run));
                        mean = Phasors.All(new(run, run)) - mean;
                    }
                }

                var isData = Vector.GreaterThan(times[index], new Vector<float>(DataStart));
                means[index] = new(Vector.ConditionalSelect(isData, mean.I * unit, means[index].I), Vector.ConditionalSelect(isData, mean.Q * unit, means[index].Q));
                powers[index] = Vector.ConditionalSelect(isData, power * (unit * unit), powers[index]);
                doubt += powers[index] - means[index].Energy;
            }
        }

        return Vector.Sum(doubt) / Cells;
    }

    /// <summary>At a distance u from a bit's boundary, of which m are whole steps, the other value lies (m + 1)(2u − m) further off in squares.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<float> Difference(Vector<float> rest, float run)
    {
        Vector<float> away = Vector.Abs(rest), whole = Vector.Floor(Vector.MinNative(away, new(run - 1)));
        return ((whole + Vector<float>.One) * (away + away - whole)) ^ (rest ^ away);
    }

    /// <summary>Gives a bit's mean sign, tanh(LLR/2), within 0.024. It is certain from an LLR of 6 on.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<float> Sign(Vector<float> llr)
    {
        Vector<float> half = Vector.ClampNative(llr * 0.5f, new(-3), new(3)), square = half * half;
        return half * (new Vector<float>(27) + square) / (new Vector<float>(27) + (square * 9));
    }
}
