namespace Noma.Conformance;

internal static class EstimatorChecks
{
    /// <summary>Two paths for each user, whose gains follow a polynomial in time of the highest degree that the pilots can tell. The pilots are boosted.</summary>
    public static void ChannelsFollowThePathsAtEveryShape()
    {
        var random = new Random(1);
        using var memory = new GuardedMemory { AtEnd = true };
        (int Antennas, int Subcarriers, int[] Pilots)[] shapes = [(1, 12, [3]), (3, 46, [2, 6]), (3, 50, [0, 1, 5]), (2, 94, [6]), (1, 98, [1, 2, 5, 6]), (4, 134, [2, 5]), (1, 1210, [0, 6])];
        foreach ((int antennas, int count, int[] pilotSymbols) in shapes)
        {
            const int Symbols = 7;
            int degree = Math.Min(pilotSymbols.Length, 3) - 1;
            (double Delay, Complex[] Terms)[][] paths = Signals.Many(2 * antennas, () => Signals.Many(2, () => (random.Between(-0.03, 0.11), Signals.Many(degree + 1, () => 1000 * random.Channel(3)))));
            Iq[][] pilots = Signals.Many(2, () => Signals.Many(pilotSymbols.Length * count / 2, () => (1.4 * random.Channel(0)).ToIq()));

            // Symbols lie outermost here, with a gap after each antenna's row.
            (int antennaStride, int symbolStride) = (count + 3, antennas * (count + 3));
            var grid = new Iq16[(pilotSymbols[^1] * symbolStride) + ((antennas - 1) * antennaStride) + count];
            foreach ((int index, int antenna, int subcarrier) in from index in Enumerable.Range(0, pilotSymbols.Length) from place in Places() select (index, place.Antenna, place.Subcarrier))
            {
                Complex sample = Channel(subcarrier % 2, antenna, subcarrier, pilotSymbols[index]) * pilots[subcarrier % 2][((index * count) + subcarrier) / 2];
                grid[(pilotSymbols[index] * symbolStride) + (antenna * antennaStride) + subcarrier] = new((short)Math.Round(sample.Real), (short)Math.Round(sample.Imaginary));
            }

            var estimator = new ChannelEstimator(antennas, count, Symbols, pilotSymbols);
            estimator.Estimate(memory.Copy<Iq16>(grid), memory.Copy<Iq>(pilots[0]), memory.Copy<Iq>(pilots[1]), symbolStride, antennaStride);
            Iq[] fromCounts = estimator.Residuals.ToArray();
            estimator.Estimate(memory.Copy<Iq>(grid.ToFloats()), pilots[0], pilots[1], symbolStride, antennaStride);
            Expect.Same(fromCounts, estimator.Residuals, "the residuals from floats");
            foreach ((int user, int symbol) in from user in Enumerable.Range(0, 2) from symbol in Enumerable.Range(0, Symbols) select (user, symbol))
            {
                Iq[] precoders = Signals.Many(symbol % 3 == 2 ? count : symbol % 3, () => random.Channel(0).ToIq());
                Span<Iq> output = memory.Output<Iq>(antennas * count);
                estimator.GetChannels(Checks.Users[user], symbol, output, memory.Copy<Iq>(precoders));
                double error = Places().Zip(output.ToArray(), (place, found) =>
                    Math.Pow((found - (Channel(user, place.Antenna, place.Subcarrier, symbol) * (precoders.Length == 0 ? Complex.One : precoders[place.Subcarrier % precoders.Length]))).Magnitude, 2)).Average();
                Expect.That(error < 1e-3 * 2e6, () => $"user {user + 1}'s squared error is {error} at symbol {symbol} of {count} subcarriers");
            }

            IEnumerable<(int Antenna, int Subcarrier)> Places() => from antenna in Enumerable.Range(0, antennas) from subcarrier in Enumerable.Range(0, count) select (antenna, subcarrier);

            Complex Channel(int user, int antenna, int subcarrier, int symbol) => paths[(2 * antenna) + user]
                .SelectMany(path => path.Terms.Select((term, power) => term * Math.Pow((symbol - 3) / 6.0, power) * Complex.FromPolarCoordinates(1, -Math.Tau * path.Delay * subcarrier)))
                .Aggregate(Complex.Add);
        }
    }
}
