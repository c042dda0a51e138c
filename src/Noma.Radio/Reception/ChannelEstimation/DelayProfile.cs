using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Measures a burst's power delay profile on its preamble, and from it places the FFT window and the taps.</summary>
internal sealed class DelayProfile
{
    /// <summary>The delays on each side of the origin that may hold a path. Those past <see cref="Quiet"/> show the noise.</summary>
    private const int Reach = Prefix + 1, Quiet = 22;

    /// <summary>How far above the noise a path must be. Less spends taps on noise, and more leaves an echo uncancelled.</summary>
    private const float AboveNoise = 16;

    /// <summary>How far below the strongest a path may be, which is just above the window's side lobes.</summary>
    private const float BelowPeak = 2e-3f;

    /// <summary>
    /// How far from the origin the profile may reach before the FFTs move. They have 8 samples on each side, and the window widens a path by 2.
    /// </summary>
    private const int Slack = 6;

    private readonly Fft _fft = new(Size);
    private readonly Grid _bins = new(Size, 1);
    private readonly float[] _hann = [.. Enumerable.Range(0, Tones).Select(tone => MathF.Pow(float.CosPi(Subcarrier(tone) / (Tones + 2f)), 2))];
    private readonly float[] _powers = new float[Size];

    /// <summary>Writes the taps' delays, and gives the samples by which the origin should move. The delays count from there.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public int Choose(Pattern pattern, Grid[] cells, Span<int> delays)
    {
        Measure(pattern, cells);
        (float peak, float noise) = (0, 0);
        for (int delay = -Size / 2; delay < Size / 2; delay++)
        {
            (peak, noise) = (Math.Max(peak, At(delay)), noise + (Math.Abs(delay) >= Quiet ? At(delay) / (Size + 1 - (2 * Quiet)) : 0));
        }

        // The origin counts as a path, so that a burst whose profile is all noise gets the taps around it.
        float least = Math.Max(AboveNoise * noise, BelowPeak * peak);
        Span<float> scores = stackalloc float[Size];
        (int first, int last) = (0, 0);
        for (int path = -Reach; path <= Reach; path++)
        {
            if (At(path) > least || path == 0)
            {
                // A path between two samples needs taps on both sides, and a stronger one needs more.
                (first, last, float size) = (Math.Min(first, path), Math.Max(last, path), MathF.Sqrt(At(path)) + float.Epsilon);
                for (int index = 0; index < Size; index++)
                {
                    scores[index] += size / (1 + ((index - (Size / 2) - path) * (index - (Size / 2) - path)));
                }
            }
        }

        int later = last - first > 2 * Slack ? (first + last) / 2 : Math.Clamp(0, last - Slack, first + Slack);
        Span<float> near = scores.Slice((Size / 2) + later - Channel.MostDelay, (2 * Channel.MostDelay) + 1);
        Span<int> order = stackalloc int[near.Length];
        for (int index = 0; index < order.Length; index++)
        {
            order[index] = index - Channel.MostDelay;
        }

        near.Sort(order);
        order[^Channel.Taps..].CopyTo(delays);
        delays.Sort();
        return later;
    }

    private float At(int delay) => _powers[delay & (Size - 1)];

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Measure(Pattern pattern, Grid[] cells)
    {
        Array.Clear(_powers);
        foreach (Grid antenna in cells)
        {
            _bins.All.Clear();
            for (int tone = 0; tone < Tones; tone++)
            {
                Iq sum = default;
                for (int column = Symbols; column < Pattern.Used; column++)
                {
                    sum += antenna[tone, column];
                }

                _bins[_fft.Row(Subcarrier(tone)), 0] = sum * pattern.Preamble[tone].Conjugate() * _hann[tone];
            }

            // The empty subcarrier at DC would spread every path over all delays.
            _bins[0, 0] = (_bins[_fft.Row(-1), 0] + _bins[_fft.Row(1), 0]) / 2;
            _fft.Inverse(_bins);
            for (int delay = 0; delay < Size; delay++)
            {
                _powers[delay] += _bins[delay, 0].MagnitudeSquared();
            }
        }
    }
}
