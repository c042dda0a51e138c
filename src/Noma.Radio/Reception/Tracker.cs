using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Fits a user's carrier and clock to its pilots, over the whole burst.</summary>
internal static class Tracker
{
    private const int Count = Symbols / 2;

    /// <summary>The carriers that are tried on each side of the preamble's, and their step: a sixth of a cycle over a burst.</summary>
    private const int Trials = 40;
    private const double TrialStep = 2e-5;

    private const int Refinements = 3;

    /// <summary>Updates the channel, and gives the variance of what it leaves unexplained in a pilot.</summary>
    public static double Fit(UserChannel channel, CellBuffer cells)
    {
        // Each pilot is combined over the antennas. Without noise it is its weight times the rotation.
        Span<Complex> pilots = stackalloc Complex[Count * PilotTones];
        Span<double> weights = stackalloc double[PilotTones];
        double energy = 0;
        for (int antenna = 0; antenna < cells.Antennas; antenna++)
        {
            for (int index = 0; index < pilots.Length; index++)
            {
                (int symbol, int pilot) = Place(channel, index);
                Complex expected = channel.Response(antenna)[PilotTone[pilot]] * (cells.Weights[antenna] * channel.Signature.Pilot(symbol, pilot));
                pilots[index] += cells.Pilot(antenna, symbol, pilot) * Complex.Conjugate(expected);
                weights[pilot] += Power(expected) / Count;
                energy += Power(cells.Pilot(antenna, symbol, pilot)) + Power(expected);
            }
        }

        Span<Complex> errors = stackalloc Complex[pilots.Length];
        Unturn(channel, cells.Timing, pilots, errors);
        channel.Carrier += Search(errors);
        for (int round = 0; round < Refinements; round++)
        {
            Unturn(channel, cells.Timing, pilots, errors);
            Refine(channel, cells.Timing, errors, weights);
        }

        Unturn(channel, cells.Timing, pilots, errors);
        foreach (Complex error in errors)
        {
            energy -= 2 * error.Real;
        }

        return energy / (pilots.Length * cells.Antennas);
    }

    private static (int Symbol, int Pilot) Place(UserChannel channel, int index) => ((index / PilotTones * 2) + channel.Signature.Index, index % PilotTones);

    /// <summary>Takes off the rotation that the channel predicts.</summary>
    private static void Unturn(UserChannel channel, int timing, ReadOnlySpan<Complex> pilots, Span<Complex> errors)
    {
        for (int pilot = 0; pilot < PilotTones; pilot++)
        {
            Complex turn = Complex.Conjugate(channel.Rotation(timing, channel.Signature.Index, PilotTone[pilot]));
            Complex step = Complex.Conjugate(channel.Rotation(timing, channel.Signature.Index + 2, PilotTone[pilot]) * turn);
            for (int index = pilot; index < pilots.Length; index += PilotTones, turn *= step)
            {
                errors[index] = pilots[index] * turn;
            }
        }
    }

    /// <summary>Finds the change of carrier at which the pilots add up best.</summary>
    private static double Search(ReadOnlySpan<Complex> errors)
    {
        Span<Complex> sums = stackalloc Complex[Count];
        for (int index = 0; index < errors.Length; index++)
        {
            sums[index / PilotTones] += errors[index];
        }

        (double best, double change) = (0, 0);
        for (int trial = -Trials; trial <= Trials; trial++)
        {
            (Complex total, Complex step) = (0, Turn(trial * TrialStep * 2 * Symbol));
            foreach (Complex sum in sums)
            {
                total = (total * step) + sum;
            }

            (best, change) = Power(total) > best ? (Power(total), trial * TrialStep) : (best, change);
        }

        return change;
    }

    /// <summary>Makes one Gauss–Newton step on the phases, which are 2π·elapsed·(carrier + k·clock/64).</summary>
    private static void Refine(UserChannel channel, int timing, ReadOnlySpan<Complex> errors, ReadOnlySpan<double> weights)
    {
        (double s0, double s1, double s2, double e0, double e1) = (0, 0, 0, 0, 0);
        for (int index = 0; index < errors.Length; index++)
        {
            (int symbol, int pilot) = Place(channel, index);
            (double time, double k) = (Math.Tau * channel.Elapsed(timing, symbol), (double)Subcarrier(PilotTone[pilot]) / Size);
            (double weight, double error) = (weights[pilot] * time * time, errors[index].Imaginary * time);
            (s0, s1, s2, e0, e1) = (s0 + weight, s1 + (weight * k), s2 + (weight * k * k), e0 + error, e1 + (error * k));
        }

        double determinant = (s0 * s2) - (s1 * s1);
        if (determinant > 1e-6 * s0 * s2)
        {
            channel.Carrier += ((e0 * s2) - (e1 * s1)) / determinant;
            channel.Clock += ((e1 * s0) - (e0 * s1)) / determinant;
        }
    }
}
