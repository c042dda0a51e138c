using System.Numerics;

namespace Noma;

/// <summary>The distance that a <see cref="MimoReceiver{TScheme}"/> has, and power control for users who cannot set their phase.</summary>
/// <remarks>Each span holds one gain for each antenna. A silent user's is ignored. No method allocates.</remarks>
public static class Mimo
{
    /// <summary>Finds half the smallest gap between two points of the sum. The time grows with the smaller user's points.</summary>
    /// <param name="split">The sizes: 1 or any even number.</param>
    /// <param name="gains1">User 1's channel times its precoder on each antenna.</param>
    /// <param name="gains2">User 2's channel times its precoder on each antenna.</param>
    /// <returns>The distance, which is 0 when two points coincide.</returns>
    /// <exception cref="ArgumentException">A size is not allowed, a gain is not finite, or the spans do not both have from 1 to 64 gains.</exception>
    public static double MinimumDistance(Split split, ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2) => new Geometry(split, gains1, gains2).Distance(1, 1);

    /// <summary>Finds the back-off that makes the minimum distance largest, at the phases that the users happen to have.</summary>
    /// <param name="split">The sizes: 1 or any even number.</param>
    /// <param name="gains1">User 1's gain on each antenna at full power.</param>
    /// <param name="gains2">User 2's gain on each antenna at full power.</param>
    /// <param name="stepDb">The size of a step, from 0.001 to 100 dB. Every multiple that could help is tried.</param>
    /// <param name="maxBackOffDb">The most that a user may back off.</param>
    /// <returns>The best back-off. Both users stay at full power unless backing off gains something.</returns>
    /// <exception cref="ArgumentException">As for <see cref="MinimumDistance"/>, or a number is out of range.</exception>
    public static BackOff BestBackOff(Split split, ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2, double stepDb = 0.25, double maxBackOffDb = double.PositiveInfinity)
    {
        var geometry = new Geometry(split, gains1, gains2);
        int last = BackOffSearch.MostSteps(stepDb, maxBackOffDb);
        var best = new BackOff(0, 0, geometry.Distance(1, 1));
        double perStep = BackOffSearch.Factor(stepDb);

        // Raising both users by a step scales the distance up, so only one need back off. No distance exceeds either user's
        // own, so a scan ends when one of those is no more than the best so far.
        for (int user = 1; user <= 2 && split.M1 > 1 && split.M2 > 1; user++)
        {
            double factor = perStep;
            for (int steps = 1; steps <= last; steps++, factor *= perStep)
            {
                (double one, double two) = user == 1 ? (factor, 1.0) : (1.0, factor);
                if (Math.Min(one * geometry.Length1, two * geometry.Length2) <= best.Distance * (1 + 1e-12))
                {
                    break;
                }

                double distance = geometry.Distance(one, two);
                best = distance <= best.Distance * (1 + 1e-12) ? best : new(user == 1 ? steps * stepDb : 0, user == 2 ? steps * stepDb : 0, distance);
            }
        }

        return best;
    }

    /// <summary>The large user's length, and the small user's gains along and across it.</summary>
    private readonly struct Geometry
    {
        private readonly Split _split;
        private readonly Complex _along;
        private readonly double _across;

        public Geometry(Split split, ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2)
        {
            Require.Sizes(split);
            (_split, Length1, Length2) = (split, Length(split.M1, gains1, nameof(gains1)), Length(split.M2, gains2, nameof(gains2)));
            if (split.M1 == 1 || split.M2 == 1)
            {
                return;
            }

            Require.That(gains1.Length == gains2.Length, nameof(gains2), "Both users must have one gain for each antenna.");
            ReadOnlySpan<Iq> large = split.M1 >= split.M2 ? gains1 : gains2;
            ReadOnlySpan<Iq> small = split.M1 >= split.M2 ? gains2 : gains1;
            double length = split.M1 >= split.M2 ? Length1 : Length2;
            for (int antenna = 0; antenna < large.Length && length > 0; antenna++)
            {
                _along += Complex.Conjugate(large[antenna]) * small[antenna] / (length * length);
            }

            for (int antenna = 0; antenna < large.Length && length > 0; antenna++)
            {
                Complex rest = (small[antenna] - (_along * large[antenna])) / length;
                _across += (rest.Real * rest.Real) + (rest.Imaginary * rest.Imaginary);
            }
        }

        public double Length1 { get; }

        public double Length2 { get; }

        /// <summary>Finds the distance with a factor on each user's amplitude.</summary>
        public double Distance(double factor1, double factor2)
        {
            (double length, double ratio) = _split.M1 >= _split.M2 ? (Length1 * factor1, factor2 / factor1) : (Length2 * factor2, factor1 / factor2);
            return length * LinkHealth.Distance(_along * ratio, _across * ratio * ratio, Math.Max(_split.M1, _split.M2), Math.Min(_split.M1, _split.M2));
        }

        private static double Length(int levels, ReadOnlySpan<Iq> gains, string name)
        {
            double energy = 0;
            foreach (Iq gain in levels == 1 ? [] : gains)
            {
                energy += ((double)gain.I * gain.I) + ((double)gain.Q * gain.Q);
            }

            Require.That(levels == 1 || gains.Length is >= 1 and <= Require.MostAntennas, name, "There must be one gain for each of 1 to 64 antennas.");
            Require.That(double.IsFinite(energy), name, "The gains must be finite.");
            return Math.Sqrt(energy);
        }
    }
}
