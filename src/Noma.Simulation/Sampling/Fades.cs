namespace Noma.Simulation.Sampling;

/// <summary>The channels of one batch, and the errors that go with them. Those of one antenna come after those of the one before.</summary>
internal sealed class Fades(int antennas)
{
    public int Count { get; private set; }

    public Iq[] H1 { get; } = new Iq[antennas * Bench.Block];

    public Iq[] H2 { get; } = new Iq[antennas * Bench.Block];

    public Iq[] EstimateErrors1 { get; } = new Iq[antennas * Bench.Block];

    public Iq[] EstimateErrors2 { get; } = new Iq[antennas * Bench.Block];

    /// <summary>Gets user 1's phase error in I and user 2's in Q, in radians.</summary>
    public Iq[] PhaseErrors { get; } = new Iq[Bench.Block];

    public void Draw(Scenario scenario, RandomSource random, int count)
    {
        Count = count;
        Draw(scenario.Channel.H1, H1, EstimateErrors1);
        Draw(scenario.Channel.H2, H2, EstimateErrors2);
        if (scenario.HasRandomErrors)
        {
            random.FillGaussian(PhaseErrors.AsSpan(0, count), 2 * Math.Pow(double.DegreesToRadians(scenario.PhaseErrorDegrees), 2));
        }

        void Draw(Complex channel, Iq[] channels, Iq[] errors)
        {
            double pathGain = channel.Magnitude * channel.Magnitude;
            if (scenario.Channel.Fades)
            {
                random.FillGaussian(channels.AsSpan(0, antennas * count), pathGain);
            }
            else
            {
                channels.AsSpan(0, antennas * count).Fill((Iq)channel);
            }

            if (scenario.HasRandomErrors)
            {
                random.FillGaussian(errors.AsSpan(0, antennas * count), pathGain * scenario.EstimateError);
            }

            // For a user alone, combining by maximum ratio is the same as one antenna with the energy of all.
            for (int fade = 0; fade < count && antennas > 1 && scenario.IsOrthogonal; fade++)
            {
                double energy = 0;
                for (int antenna = 0; antenna < antennas; antenna++)
                {
                    energy += channels[(antenna * count) + fade].Power();
                }

                channels[fade] = new((float)Math.Sqrt(energy), 0);
            }
        }
    }
}
