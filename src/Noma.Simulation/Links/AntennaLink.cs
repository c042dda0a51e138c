using Noma.Simulation.Sampling;

namespace Noma.Simulation.Links;

/// <summary>NOMA on several antennas, or without control of phase. A <see cref="MimoReceiver{TScheme}"/> is given the true gains.</summary>
internal sealed class AntennaLink(Scenario scenario, RatePlan plan, Air air) : ILink
{
    /// <summary>The step of a search for the best back-off when power is exact.</summary>
    private const double FineStepDb = 0.25;

    /// <summary>Brings the stronger user's mean power to 1, since a scenario's range is wider than the receiver's.</summary>
    private readonly double _unit = 1 / Math.Max(
        scenario.Split.M1 == 1 && scenario.Rates == Rates.Fixed ? 0 : scenario.Channel.H1.Magnitude * Math.Sqrt(scenario.Power1),
        scenario.Split.M2 == 1 && scenario.Rates == Rates.Fixed ? 0 : scenario.Channel.H2.Magnitude * Math.Sqrt(scenario.Power2));

    private readonly int[] _ranges = new int[Bench.Block];
    private readonly (Complex One, Complex Two)[] _precoders = new (Complex, Complex)[Bench.Block];
    private readonly Iq[] _gains1 = new Iq[scenario.Antennas * Bench.Block];
    private readonly Iq[] _gains2 = new Iq[scenario.Antennas * Bench.Block];
    private readonly Iq[] _received = new Iq[scenario.Antennas * Bench.Block];

    public Counts Send(Fades fades, int symbolsPerFade)
    {
        for (int fade = 0; fade < fades.Count; fade++)
        {
            Design(fades, fade);
        }

        // Only counts are kept, so the fades that share a split can go through its kernels together.
        Counts counts = default;
        for (int range = 0; range < plan.Splits.Length; range++)
        {
            Split split = plan.Splits[range];
            int symbols = _ranges.AsSpan(0, fades.Count).Count(range) * symbolsPerFade;
            air.DrawBits(split, symbols);
            new Transmitter<AnyPair>(split, User.One, 1).Modulate(air.One.Sent, air.One.Signal.AsSpan(0, symbols));
            new Transmitter<AnyPair>(split, User.Two, 1).Modulate(air.Two.Sent, air.Two.Signal.AsSpan(0, symbols));
            for (int antenna = 0; antenna < scenario.Antennas; antenna++)
            {
                FillGains(fades, range, antenna, symbolsPerFade);
                air.One.Channels.AsSpan(0, symbols).CopyTo(_gains1.AsSpan(antenna * symbols));
                air.Two.Channels.AsSpan(0, symbols).CopyTo(_gains2.AsSpan(antenna * symbols));
                air.Receive(symbols, _unit * _unit).CopyTo(_received.AsSpan(antenna * symbols));
            }

            int all = scenario.Antennas * symbols;
            new MimoReceiver<AnyPair>(split, _gains1.AsSpan(0, all), _gains2.AsSpan(0, all), scenario.Antennas).Detect(_received.AsSpan(0, all), air.One.Decided, air.Two.Decided);
            counts += air.Compare(split, symbols);
        }

        return counts;
    }

    /// <summary>Finds the weight that gives a user its full power.</summary>
    private static double FullWeight(int levels, double power) => levels == 1 ? 0 : Math.Sqrt(1.5 * power / ((levels * levels) - 1));

    /// <summary>Picks a fade's split and precoders from the estimates of its channels.</summary>
    private void Design(Fades fades, int fade)
    {
        Span<Iq> one = stackalloc Iq[scenario.Antennas];
        Span<Iq> two = stackalloc Iq[scenario.Antennas];
        (double energy1, double energy2) = (0, 0);
        for (int antenna = 0; antenna < scenario.Antennas; antenna++)
        {
            int at = (antenna * fades.Count) + fade;
            one[antenna] = fades.H1[at] + fades.EstimateErrors1[at];
            two[antenna] = fades.H2[at] + fades.EstimateErrors2[at];
            (energy1, energy2) = (energy1 + one[antenna].Power(), energy2 + two[antenna].Power());
        }

        _ranges[fade] = plan.RangeOf(scenario.Power2 * energy2 / (scenario.Power1 * energy1));
        Split split = plan.Splits[_ranges[fade]];
        (Complex precoder1, Complex precoder2) = scenario.ControlsPhase ? OnFirstAntenna(split, one[0], two[0]) : BackedOff(split, one, two);
        _precoders[fade] = (precoder1 * Complex.FromPolarCoordinates(_unit, fades.PhaseErrors[fade].I), precoder2 * Complex.FromPolarCoordinates(_unit, fades.PhaseErrors[fade].Q));
    }

    private (Complex, Complex) OnFirstAntenna(Split split, Complex h1, Complex h2)
    {
        if (scenario.StepDb > 0)
        {
            SteppedLink<AnyPair> stepped = Link.DesignStepped<AnyPair>(split, h1, h2, scenario.StepDb, scenario.Power1, scenario.Power2);
            return (stepped.Precoder1, stepped.Precoder2);
        }

        Link<AnyPair> link = Link.Design<AnyPair>(split, h1, h2, scenario.Power1, scenario.Power2);
        return (link.Precoder1, link.Precoder2);
    }

    private (Complex, Complex) BackedOff(Split split, Span<Iq> one, Span<Iq> two)
    {
        (double full1, double full2) = (FullWeight(split.M1, scenario.Power1), FullWeight(split.M2, scenario.Power2));
        for (int antenna = 0; antenna < one.Length; antenna++)
        {
            (one[antenna], two[antenna]) = ((Iq)((Complex)one[antenna] * full1), (Iq)((Complex)two[antenna] * full2));
        }

        BackOff best = Mimo.BestBackOff(split, one, two, scenario.StepDb > 0 ? scenario.StepDb : FineStepDb);
        return (full1 * double.Exp10(-best.Db1 / 20), full2 * double.Exp10(-best.Db2 / 20));
    }

    /// <summary>Leaves one antenna's gain for each symbol of a range's fades in the ports' channels.</summary>
    private void FillGains(Fades fades, int range, int antenna, int symbolsPerFade)
    {
        for (int fade = 0, symbol = 0; fade < fades.Count; fade++)
        {
            if (_ranges[fade] == range)
            {
                int at = (antenna * fades.Count) + fade;
                air.One.Channels.AsSpan(symbol, symbolsPerFade).Fill((Iq)(fades.H1[at] * _precoders[fade].One));
                air.Two.Channels.AsSpan(symbol, symbolsPerFade).Fill((Iq)(fades.H2[at] * _precoders[fade].Two));
                symbol += symbolsPerFade;
            }
        }
    }
}
