namespace Noma.Radio;

/// <summary>
/// Takes steady tones off the stream. Frames overlap by half under a Hann window, and a bin that stands far above its neighbourhood in several
/// frames in a row is subtracted. That costs the bursts a third of a subcarrier.
/// </summary>
internal sealed class ToneRemover(int antennas)
{
    public const int Frame = LongFft.Points;

    private const int Hop = Frame / 2;

    /// <summary>The bins whose power is added up for a neighbourhood. A preamble has a line in each such group.</summary>
    private const int Group = 16;

    /// <summary>How far above its neighbourhood a bin must be. A weaker tone does less harm than its notch would.</summary>
    private const float Above = 7;

    /// <summary>The frames in a row that make a tone steady. A preamble is shorter.</summary>
    private const float Steady = 3;

    private readonly LongFft _fft = new();
    private readonly Vector<float>[] _window = MemoryMarshal.Cast<float, Vector<float>>([.. Enumerable.Range(0, Frame).Select(index => float.SinPi((index + 0.5f) / Frame)).Select(sine => sine * sine)]).ToArray();
    private readonly Phasors[] _frame = new Phasors[Frame / Phasors.Count];
    private readonly Plane _powers = new(1, Frame + (2 * Group));

    // For each antenna: each bin's count of frames, and what the last frame takes off the next hop.
    private readonly Plane _counts = new(antennas, Frame);
    private readonly Grid _tails = new(antennas, Hop);

    public void Reset()
    {
        Array.Clear(_counts.Values);
        _tails.All.Clear();
    }

    /// <summary>Writes the first hop of a frame without its tones.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Clean(int antenna, Wave input, Wave output, int start)
    {
        Span<Phasors> frame = _frame, tail = _tails[antenna];
        for (int index = 0; index < frame.Length; index++)
        {
            frame[index] = input[index * Phasors.Count] * _window[index];
        }

        Span<Phasors> bins = _fft.Forward(frame);
        if (Count(bins, _counts[antenna]))
        {
            // The conjugates' transform is the conjugate of the inverse.
            Pick(bins, _counts.Row(antenna), frame);
            frame = _fft.Forward(frame);
        }
        else
        {
            frame.Clear();
        }

        for (int index = 0; index < tail.Length; index++)
        {
            output.Store(start + (index * Phasors.Count), input[index * Phasors.Count] - (tail[index] + frame[index]).Conjugate());
            tail[index] = frame[tail.Length + index];
        }
    }

    /// <summary>Counts this frame for or against each bin, and tells whether any holds a steady tone.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private bool Count(ReadOnlySpan<Phasors> bins, Span<Vector<float>> counts)
    {
        const int Groups = Frame / Group;
        Span<float> padded = _powers.Values;
        Span<Vector<float>> powers = _powers[0][(Group / Phasors.Count)..];
        Span<float> sums = stackalloc float[Groups];
        int width = Group / Phasors.Count;
        for (int group = 0; group < Groups; group++)
        {
            Vector<float> sum = default;
            for (int index = group * width; index < (group + 1) * width; index++)
            {
                sum += powers[index] = bins[index].Energy;
            }

            sums[group] = Vector.Sum(sum);
        }

        padded.Slice(Frame, Group).CopyTo(padded);
        padded.Slice(Group, Group).CopyTo(padded[(Frame + Group)..]);
        Vector<float> most = default;
        for (int group = 0; group < Groups; group++)
        {
            // The higher side counts, or else the edge of a signal's band would look like a tone.
            float below = sums[(group - 2) & (Groups - 1)] + sums[(group - 3) & (Groups - 1)], above = sums[(group + 2) % Groups] + sums[(group + 3) % Groups];
            var limit = new Vector<float>(float.MaxNative(below, above) * (Above / (2 * Group)));
            for (int index = group * width; index < (group + 1) * width; index++)
            {
                // A count rises past what it needs, so that one miss does not end a tone.
                Vector<int> isTone = Vector.GreaterThan(powers[index], limit);
                isTone = isTone == Vector<int>.Zero ? isTone : isTone & Vector.GreaterThan(powers[index], Beside(padded, index * Phasors.Count) * Above);
                Vector<float> step = Vector.ConditionalSelect(isTone, Vector<float>.One, -Vector<float>.One);
                counts[index] = Vector.ClampNative(counts[index] + step, default, new(Steady + 2));
                most = Vector.MaxNative(most, counts[index]);
            }
        }

        return Vector.GreaterThanOrEqualAny(most, new(Steady));
    }

    /// <summary>
    /// Gives the mean power just beside some bins, on the lower side. The peaks between the notches of a late echo
    /// stand far above their neighbourhood too, but they are wide.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<float> Beside(ReadOnlySpan<float> padded, int bin)
    {
        // The window ties each bin to the next, so every second one is taken.
        (Vector<float> below, Vector<float> above) = (default, default);
        for (int away = 3; away < Group; away += 2)
        {
            (below, above) = (below + new Vector<float>(padded[(Group + bin - away)..]), above + new Vector<float>(padded[(Group + bin + away)..]));
        }

        return Vector.MinNative(below, above) / ((Group / 2) - 1);
    }

    /// <summary>Keeps the conjugates of the steady bins and of those next to them, scaled for the inverse transform.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Pick(ReadOnlySpan<Phasors> bins, ReadOnlySpan<float> counts, Span<Phasors> picked)
    {
        Span<float> shares = _powers.Row(0);
        shares.Clear();
        for (int bin = 0; bin < counts.Length; bin++)
        {
            if (counts[bin] >= Steady)
            {
                shares[(bin - 1) & (Frame - 1)] = shares[bin] = shares[(bin + 1) % Frame] = 1f / Frame;
            }
        }

        for (int index = 0; index < picked.Length; index++)
        {
            picked[index] = bins[index].Conjugate() * _powers[0][index];
        }
    }
}
