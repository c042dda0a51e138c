using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>
/// Rebuilds a burst as it arrived, so that it can be taken off the stream. It sends the soft symbols through the fitted taps in time, so the
/// replica also holds at the edges of the symbols, which lie within the FFTs of a user at another delay.
/// </summary>
internal sealed class ReplicaBuilder
{
    /// <summary>The samples of a replica. It starts before the channel's origin, so that its blocks are the symbols.</summary>
    public const int Length = 98 * Symbol;

    public const int Before = Prefix;

    private const int Margin = Before + Channel.MostDelay + 1;

    private readonly Fft _fft = new(Size);
    private readonly Grid _bins = new(Size, Pattern.Columns);
    private readonly Grid _turns = new(Tones, Pattern.Columns);
    private readonly Grid _period = new(1, Size);
    private readonly Wave _sent = new(Length + (2 * Margin));
    private readonly Phasors[] _scales = [.. Enumerable.Repeat(Phasors.All(new(1 / MathF.Sqrt(Tones), 0)), Pattern.Columns / Phasors.Count)];
    private readonly Phasors[] _taps = new Phasors[Channel.Taps];
    private readonly Iq[] _gains = new Iq[Length / Phasors.Count];

    /// <summary>
    /// Writes a row for each antenna, from a channel that is retuned.
    /// Given the equalized cells of a known burst, it fits both mixers' I/Q images too.
    /// </summary>
    public void Build(Samples stream, in Observation seen, Channel channel, Equalized? known, Grid replica)
    {
        Modulate(seen, channel, known is null ? default : SentImage(seen, known));
        Interpolate(seen.Pattern, channel);
        for (int antenna = 0; antenna < stream.Antennas; antenna++)
        {
            Convolve(channel, antenna, replica[antenna]);
            if (known is not null)
            {
                AddReceivedImage(stream.From(antenna, channel.Origin - Before), replica[antenna]);
            }
        }
    }

    /// <summary>Finds how much of each symbol's conjugate the transmitter put on the opposite subcarrier.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static Iq SentImage(in Observation seen, Equalized cells)
    {
        (Phasors match, Vector<float> energy) = (default, default);
        Span<Vector<float>> weights = seen.Noise.Weights[0];
        for (int tone = 0; tone < Tones; tone++)
        {
            Span<Phasors> means = seen.Symbols.Means[tone], opposite = seen.Symbols.Means[Tones - 1 - tone], estimates = cells.Estimates[tone];
            Span<Vector<float>> precisions = cells.Precisions[tone];
            for (int index = 0; index < means.Length; index++)
            {
                match += opposite[index] * (estimates[index] - means[index]) * (precisions[index] * weights[index]);
                energy += opposite[index].Energy * precisions[index] * weights[index];
            }
        }

        return match.Sum() / Vector.Sum(energy);
    }

    /// <summary>Finds how much of the replica's conjugate the receiver added, and adds as much.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void AddReceivedImage(ReadOnlyWave wave, Span<Phasors> replica)
    {
        (Phasors match, Vector<float> energy) = (default, new(float.Epsilon));
        for (int index = 0; index < replica.Length; index++)
        {
            match += replica[index] * (wave[index * Phasors.Count] - replica[index]);
            energy += replica[index].Energy;
        }

        var share = Phasors.All(match.Sum() / Vector.Sum(energy));
        foreach (ref Phasors values in replica)
        {
            values += values.Match(share);
        }
    }

    /// <summary>Makes the samples that were sent, on the receiver's clock.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Modulate(in Observation seen, Channel channel, Iq image)
    {
        channel.WriteTurns(seen.Pattern, 0, _scales, _turns);
        _bins.All.Clear();
        for (int tone = 0; tone < Tones; tone++)
        {
            Span<Phasors> means = seen.Symbols.Means[tone], opposite = seen.Symbols.Means[Tones - 1 - tone], turns = _turns[tone], bins = _bins[_fft.Row(Subcarrier(tone))];
            for (int index = 0; index < bins.Length; index++)
            {
                bins[index] = (means[index] + opposite[index].Match(Phasors.All(image))) * turns[index];
            }
        }

        _fft.Inverse(_bins);
        _sent.Clear(Margin, DataStart);
        Span<Phasors> period = _period[0];
        for (int column = 0; column < Symbols + Periods; column++)
        {
            _bins.CopyColumn(Math.Min(column, Symbols), period);
            int body = Margin + (column < Symbols ? DataStart + (column * Symbol) + Prefix : seen.Pattern.PreambleStart + ((column - Symbols) * Size));
            for (int index = column < Symbols ? -Prefix / Phasors.Count : 0; index < period.Length; index++)
            {
                _sent.Store(body + (index * Phasors.Count), period[index & ((Size / Phasors.Count) - 1)]);
            }
        }
    }

    /// <summary>Finds a gain for each vector of samples, between those of the columns.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Interpolate(Pattern pattern, Channel channel)
    {
        (float[] times, Grid gains, int index) = (pattern.Times.Values, channel.Gains, 0);
        for (int place = 1; place < Pattern.Used; place++)
        {
            (int earlier, int later) = (Pattern.InTime(place - 1), Pattern.InTime(place));
            (Iq first, Iq slope) = (gains[0, earlier], (gains[0, later] - gains[0, earlier]) / (times[later] - times[earlier]));
            for (float time = ((index + 0.5f) * Phasors.Count) - Before; index < _gains.Length && (time < times[later] || place == Pattern.Used - 1); index++, time += Phasors.Count)
            {
                _gains[index] = first + (slope * (float.ClampNative(time, times[earlier], times[later]) - times[earlier]));
            }
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Convolve(Channel channel, int antenna, Span<Phasors> replica)
    {
        ReadOnlySpan<Iq> terms = channel.TapsOf(antenna);
        Span<Phasors> taps = _taps;
        var carrier = new Oscillator(-channel.Carrier * Before, channel.Carrier, channel.Unit);
        for (int start = 0; start < Length; start += Symbol)
        {
            Vector<float> linear = Channel.Linear(new(start - Before + (Symbol / 2))), quadratic = Channel.Quadratic(linear);
            for (int tap = 0; tap < taps.Length; tap++)
            {
                taps[tap] = Phasors.All(terms[tap]) + (Phasors.All(terms[Channel.Taps + tap]) * linear) + (Phasors.All(terms[(2 * Channel.Taps) + tap]) * quadratic);
            }

            for (int sample = start; sample < start + Symbol; sample += Phasors.Count)
            {
                replica[sample / Phasors.Count] =
                    Filter(sample - Before + Margin, channel.Delays, taps) * Phasors.All(_gains[sample / Phasors.Count]) * carrier.Next();
            }
        }
    }

    /// <summary>Sums each tap times the samples that lie its delay before an index.</summary>
    [MethodImpl(AggressiveInlining)]
    private Phasors Filter(int index, ReadOnlySpan<int> delays, ReadOnlySpan<Phasors> taps)
    {
        ref float i = ref _sent.I.AsSpan(index - Channel.MostDelay, (2 * Channel.MostDelay) + Phasors.Count)[Channel.MostDelay];
        ref float q = ref _sent.Q[index];
        ref int delay = ref MemoryMarshal.GetReference(delays);
        (Vector<float> straight, Vector<float> crossed, Vector<float> up, Vector<float> down) = (default, default, default, default);
        foreach (ref readonly Phasors tap in taps)
        {
            (Vector<float> real, Vector<float> imaginary) =
                (Vector.LoadUnsafe(ref Unsafe.Subtract(ref i, delay)), Vector.LoadUnsafe(ref Unsafe.Subtract(ref q, delay)));
            (straight, crossed) = (Vector.MultiplyAddEstimate(real, tap.I, straight), Vector.MultiplyAddEstimate(imaginary, tap.Q, crossed));
            (up, down) = (Vector.MultiplyAddEstimate(real, tap.Q, up), Vector.MultiplyAddEstimate(imaginary, tap.I, down));
            delay = ref Unsafe.Add(ref delay, 1);
        }

        return new(straight - crossed, up + down);
    }
}
