using Noma.Simulation.Sampling;

namespace Noma.Simulation.Links;

/// <summary>NOMA, shared power, TDMA or FDMA with exact power and phase. Each symbol is designed as a subcarrier, on vector instructions.</summary>
internal sealed class IdealLink(Scenario scenario, RatePlan plan, Air air) : ILink
{
    private readonly int[] _ranges = new int[Bench.Block];
    private readonly Iq[] _precoders1 = new Iq[Bench.Block];
    private readonly Iq[] _precoders2 = new Iq[Bench.Block];
    private readonly float[] _distances = new float[Bench.Block];
    private readonly User[] _coarse = new User[Bench.Block];

    public Counts Send(Fades fades, int symbolsPerFade)
    {
        for (int fade = 0; fade < fades.Count && plan.Splits.Length > 1; fade++)
        {
            _ranges[fade] = plan.RangeOf(scenario.Power2 * fades.H2[fade].Power() / (scenario.Power1 * fades.H1[fade].Power()));
        }

        // Only counts are kept, so the fades that share a split can go through its kernels together.
        Counts counts = default;
        for (int range = 0; range < plan.Splits.Length; range++)
        {
            Split split = plan.Splits[range];
            if (scenario.IsOrthogonal)
            {
                counts += Alone(split.M1, scenario.Power1, Gather(fades.H1, air.One.Channels));
                counts += Alone(split.M2, scenario.Power2, Gather(fades.H2, air.One.Channels)).Swapped;
            }
            else
            {
                Gather(fades.H1, air.One.Channels);
                counts += Together(split, scenario.Power1, scenario.Power2, Gather(fades.H2, air.Two.Channels));
            }

            int Gather(Iq[] channels, Iq[] destination)
            {
                if (plan.Splits.Length == 1 && symbolsPerFade == 1)
                {
                    channels.AsSpan(0, fades.Count).CopyTo(destination);
                    return fades.Count;
                }

                int symbols = 0;
                for (int fade = 0; fade < fades.Count; fade++)
                {
                    // Always write, and step on only for a match: a branch here would be a coin toss.
                    int match = _ranges[fade] == range ? 1 : 0;
                    for (int repeat = 0; repeat < symbolsPerFade; repeat++, symbols += match)
                    {
                        destination[symbols] = channels[fade];
                    }
                }

                return symbols;
            }
        }

        return counts;
    }

    private Counts Alone(int levels, double power, int symbols) =>
        levels == 1 ? default
        : levels * levels <= 256 ? Together(new(levels * levels, 1), power, 1, symbols)
        : PlainPam.Send(levels * levels, power, air, symbols);

    private Counts Together(Split split, double power1, double power2, int symbols)
    {
        if (symbols == 0)
        {
            return default;
        }

        Span<Iq> precoders1 = _precoders1.AsSpan(0, symbols);
        Span<Iq> precoders2 = _precoders2.AsSpan(0, symbols);
        Span<float> distances = _distances.AsSpan(0, symbols);
        Span<User> coarse = _coarse.AsSpan(0, symbols);
        ReadOnlySpan<Iq> h1 = air.One.Channels.AsSpan(0, symbols);
        ReadOnlySpan<Iq> h2 = air.Two.Channels.AsSpan(0, symbols);
        if (scenario.Scheme == Scheme.Shared)
        {
            Link.DesignShared<AnyPair>(split, h1, h2, precoders1, precoders2, distances, coarse, power1, power2);
        }
        else
        {
            Link.Design<AnyPair>(split, h1, h2, precoders1, precoders2, distances, coarse, power1, power2);
        }

        air.DrawBits(split, symbols);
        new SubcarrierTransmitter<AnyPair>(split, User.One, precoders1).Modulate(air.One.Sent, air.One.Signal.AsSpan(0, symbols));
        new SubcarrierTransmitter<AnyPair>(split, User.Two, precoders2).Modulate(air.Two.Sent, air.Two.Signal.AsSpan(0, symbols));
        new SubcarrierReceiver<AnyPair>(split, distances, coarse).Detect(air.Receive(symbols), air.One.Decided, air.Two.Decided);
        return air.Compare(split, symbols);
    }
}
