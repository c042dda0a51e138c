using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>
/// Takes a burst off the stream, and puts it back. It sends the points through the fitted taps in time, so the estimate also holds at the
/// edges of the symbols, which lie within the FFTs of a user at another delay.
/// </summary>
internal sealed class ReplicaBuilder(Residual stream)
{
    /// <summary>The samples of an estimate. It starts before its burst, so that its blocks are the symbols.</summary>
    public const int Samples = 98 * Symbol;

    public const int Before = Prefix;

    private const int Margin = Before + Channel.Taps;

    private readonly Fft _fft = new(Size);
    private readonly Grid _bins = new(Size, Pattern.Columns);
    private readonly Grid _turns = new(Tones, Pattern.Columns);
    private readonly Grid _period = new(1, Size);
    private readonly Wave _sent = new(Samples + (2 * Margin));
    private readonly Phasors[] _scales = [.. Enumerable.Repeat(Phasors.All(new(1 / MathF.Sqrt(Tones), 0)), Pattern.Columns / Phasors.Count)];
    private readonly Phasors[] _taps = new Phasors[Channel.Taps];
    private readonly Iq[] _gains = new Iq[Samples / Phasors.Count];

    /// <summary>Puts a cancelled burst back.</summary>
    public void Restore(BurstContext flight)
    {
        for (int antenna = 0; flight.IsCancelled && antenna < stream.Antennas.Length; antenna++)
        {
            Add(flight, antenna, default, 1);
        }

        flight.IsCancelled = false;
    }

    /// <summary>Takes off the burst that the demodulator holds, as the flight's points. For one that is known, it fits both mixers' images too.</summary>
    public void Cancel(BurstContext flight, ChannelEstimator demodulator)
    {
        Synthesise(flight, flight.IsKnown ? SentImage(flight, demodulator) : default);
        flight.Channel.Retune(flight.Pattern);
        Interpolate(flight);
        for (int antenna = 0; antenna < stream.Antennas.Length; antenna++)
        {
            Convolve(flight, antenna);
            Add(flight, antenna, flight.IsKnown ? ReceivedImage(flight, antenna) : default, -1);
        }

        flight.IsCancelled = true;
    }

    /// <summary>Finds how much of each point's conjugate the transmitter put on the opposite subcarrier.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static Iq SentImage(BurstContext flight, ChannelEstimator demodulator)
    {
        (Phasors match, Vector<float> energy) = (default, default);
        Span<Vector<float>> weights = flight.Noise.Weights[0];
        for (int tone = 0; tone < Tones; tone++)
        {
            Span<Phasors> means = flight.SoftSymbols.Means[tone], opposite = flight.SoftSymbols.Means[Tones - 1 - tone], estimates = demodulator.Equalizer.Estimates[tone];
            Span<Vector<float>> precisions = demodulator.Equalizer.Precisions[tone];
            for (int index = 0; index < means.Length; index++)
            {
                match += opposite[index] * (estimates[index] - means[index]) * (precisions[index] * weights[index]);
                energy += opposite[index].Energy * precisions[index] * weights[index];
            }
        }

        return match.Sum() / Vector.Sum(energy);
    }

    /// <summary>Finds how much of the estimate's conjugate the receiver added.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private Iq ReceivedImage(BurstContext flight, int antenna)
    {
        (Phasors match, Vector<float> energy, Wave wave, int start) = (default, new(float.Epsilon), stream.Antennas[antenna], stream.Index(flight.Start - Before));
        Span<Phasors> estimate = flight.Estimate[antenna];
        for (int index = 0; index < estimate.Length; index++)
        {
            match += estimate[index] * (wave[start + (index * Phasors.Count)] - estimate[index]);
            energy += estimate[index].Energy;
        }

        return match.Sum() / Vector.Sum(energy);
    }

    /// <summary>Gives the estimate an image, and adds it to the stream with a sign.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Add(BurstContext flight, int antenna, Iq image, float sign)
    {
        (Wave wave, int start, Phasors share) = (stream.Antennas[antenna], stream.Index(flight.Start - Before), Phasors.All(image));
        Span<Phasors> estimate = flight.Estimate[antenna];
        for (int index = 0; index < estimate.Length; index++, start += Phasors.Count)
        {
            estimate[index] += estimate[index].Match(share);
            wave.Store(start, wave[start] + (estimate[index] * sign));
        }
    }

    /// <summary>Makes the samples that were sent, on the receiver's clock.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Synthesise(BurstContext flight, Iq image)
    {
        flight.Channel.WriteTurns(flight.Pattern, 0, _scales, _turns);
        _bins.All.Clear();
        for (int tone = 0; tone < Tones; tone++)
        {
            Span<Phasors> means = flight.SoftSymbols.Means[tone], opposite = flight.SoftSymbols.Means[Tones - 1 - tone], turns = _turns[tone], bins = _bins[_fft.Row(Subcarrier(tone))];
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
            int body = Margin + (column < Symbols ? DataStart + (column * Symbol) + Prefix : flight.Pattern.PreambleStart + ((column - Symbols) * Size));
            for (int index = column < Symbols ? -Prefix / Phasors.Count : 0; index < period.Length; index++)
            {
                _sent.Store(body + (index * Phasors.Count), period[index & ((Size / Phasors.Count) - 1)]);
            }
        }
    }

    /// <summary>Finds a gain for each vector of samples, between those of the columns.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Interpolate(BurstContext flight)
    {
        (float[] times, Grid gains, int index) = (flight.Pattern.Times.Values, flight.Channel.Gains, 0);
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
    private void Convolve(BurstContext flight, int antenna)
    {
        ReadOnlySpan<Iq> terms = flight.Channel.TapsOf(antenna);
        Span<Phasors> estimate = flight.Estimate[antenna], taps = _taps;
        var carrier = new Oscillator(-flight.Channel.Carrier * Before, flight.Channel.Carrier, flight.Unit);
        for (int start = 0; start < Samples; start += Symbol)
        {
            Vector<float> linear = Channel.Linear(new(start - Before + (Symbol / 2))), quadratic = Channel.Quadratic(linear);
            for (int tap = 0; tap < taps.Length; tap++)
            {
                taps[tap] = Phasors.All(terms[tap]) + (Phasors.All(terms[Channel.Taps + tap]) * linear) + (Phasors.All(terms[(2 * Channel.Taps) + tap]) * quadratic);
            }

            for (int sample = start; sample < start + Symbol; sample += Phasors.Count)
            {
                estimate[sample / Phasors.Count] = Filter(sample - Before + Margin + Channel.Centre, taps) * Phasors.All(_gains[sample / Phasors.Count]) * carrier.Next();
            }
        }
    }

    /// <summary>Sums each tap times the samples that lie as many places before the newest.</summary>
    [MethodImpl(AggressiveInlining)]
    private Phasors Filter(int newest, ReadOnlySpan<Phasors> taps)
    {
        ref float i = ref _sent.I.AsSpan(newest - Channel.Taps + 1, Channel.Taps + Phasors.Count)[Channel.Taps - 1];
        ref float q = ref _sent.Q[newest];
        (Vector<float> straight, Vector<float> crossed, Vector<float> up, Vector<float> down) = (default, default, default, default);
        foreach (ref readonly Phasors tap in taps)
        {
            (Vector<float> real, Vector<float> imaginary) = (Vector.LoadUnsafe(ref i), Vector.LoadUnsafe(ref q));
            (straight, crossed) = (Vector.MultiplyAddEstimate(real, tap.I, straight), Vector.MultiplyAddEstimate(imaginary, tap.Q, crossed));
            (up, down) = (Vector.MultiplyAddEstimate(real, tap.Q, up), Vector.MultiplyAddEstimate(imaginary, tap.I, down));
            i = ref Unsafe.Subtract(ref i, 1);
            q = ref Unsafe.Subtract(ref q, 1);
        }

        return new(straight - crossed, up + down);
    }
}
