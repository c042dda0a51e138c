using Noma.Simulation.Sampling;

namespace Noma.Simulation.Links;

/// <summary>NOMA that is designed from estimates, sets its power in steps or misses its phase. Each fade is its own link.</summary>
internal sealed class ImpairedLink(Scenario scenario, RatePlan plan, Air air) : ILink
{
    private readonly Iq[] _rest = new Iq[Bench.Block];

    public Counts Send(Fades fades, int symbolsPerFade)
    {
        Counts counts = default;
        for (int fade = 0; fade < fades.Count; fade++)
        {
            Complex estimate1 = (Complex)fades.H1[fade] + fades.EstimateErrors1[fade];
            Complex estimate2 = (Complex)fades.H2[fade] + fades.EstimateErrors2[fade];
            Split split = plan.At(RateAllocation.Lambda(estimate1, estimate2, scenario.Power1, scenario.Power2));
            (Complex precoder1, Complex precoder2, Receiver<AnyPair> quantizer) = Design(split, estimate1, estimate2);
            Complex h1 = fades.H1[fade] * Complex.FromPolarCoordinates(1, fades.PhaseErrors[fade].I);
            Complex h2 = fades.H2[fade] * Complex.FromPolarCoordinates(1, fades.PhaseErrors[fade].Q);

            air.DrawBits(split, symbolsPerFade);
            Transmit(air.One, new(split, User.One, precoder1), h1, symbolsPerFade);
            Transmit(air.Two, new(split, User.Two, precoder2), h2, symbolsPerFade);
            ReadOnlySpan<Iq> received = air.Receive(symbolsPerFade);
            switch (scenario.Receiver)
            {
                case ReceiverKind.Quantizer:
                    quantizer.Detect(received, air.One.Decided, air.Two.Decided);
                    break;
                case ReceiverKind.Joint:
                    new JointReceiver<AnyPair>(split, h1 * precoder1, h2 * precoder2).Detect(received, air.One.Decided, air.Two.Decided);
                    break;
                default:
                    Cancel(received, (split.M1, h1 * precoder1, air.One), (split.M2, h2 * precoder2, air.Two));
                    break;
            }

            counts += air.Compare(split, symbolsPerFade);
        }

        return counts;
    }

    private static void Transmit(Air.Port port, Transmitter<AnyPair> transmitter, Complex channel, int symbols)
    {
        transmitter.Modulate(port.Sent, port.Signal.AsSpan(0, symbols));
        port.Channels.AsSpan(0, symbols).Fill((Iq)channel);
    }

    private (Complex Precoder1, Complex Precoder2, Receiver<AnyPair> Quantizer) Design(Split split, Complex h1, Complex h2)
    {
        if (scenario.StepDb > 0 && scenario.Receiver == ReceiverKind.Joint)
        {
            SteppedLink<AnyPair> stepped = Link.DesignStepped<AnyPair>(split, h1, h2, scenario.StepDb, scenario.Power1, scenario.Power2);
            return (stepped.Precoder1, stepped.Precoder2, default);
        }

        // The quantizer's grid follows the coarse user, whose error would move the points the most.
        Link<AnyPair> link = Link.Design<AnyPair>(split, h1, h2, scenario.Power1, scenario.Power2);
        double rounding1 = Rounding(split.M1, link.Weight1, scenario.Power1);
        double rounding2 = Rounding(split.M2, link.Weight2, scenario.Power2);
        return (link.Precoder1 * rounding1, link.Precoder2 * rounding2, new(split, link.Distance * (link.Coarse == User.One ? rounding1 : rounding2), link.Coarse));
    }

    /// <summary>Finds the factor that takes a weight to the nearest step of back-off.</summary>
    private double Rounding(int levels, double weight, double power)
    {
        if (scenario.StepDb == 0 || levels == 1)
        {
            return 1;
        }

        double backOff = -10 * Math.Log10(weight * weight * ((levels * levels) - 1) / (1.5 * power));
        return Math.Pow(10, (backOff - (Math.Round(backOff / scenario.StepDb) * scenario.StepDb)) / 20);
    }

    /// <summary>Decides each user as if it were alone, the larger gain first, and subtracts what was decided.</summary>
    private void Cancel(ReadOnlySpan<Iq> received, (int Levels, Complex Gain, Air.Port Port) one, (int Levels, Complex Gain, Air.Port Port) two)
    {
        Span<Iq> rest = _rest.AsSpan(0, received.Length);
        received.CopyTo(rest);
        foreach ((int levels, Complex gain, Air.Port port) in (ReadOnlySpan<(int, Complex, Air.Port)>)(one.Gain.Magnitude >= two.Gain.Magnitude ? [one, two] : [two, one]))
        {
            if (levels > 1)
            {
                new JointReceiver<AnyPair>(new(levels, 1), gain, 0).Detect(rest, port.Decided, []);
                new Transmitter<AnyPair>(new(levels, 1), User.One, gain).Modulate(port.Decided, port.Signal.AsSpan(0, rest.Length));
                for (int index = 0; index < rest.Length; index++)
                {
                    rest[index] -= port.Signal[index];
                }
            }
        }
    }
}
