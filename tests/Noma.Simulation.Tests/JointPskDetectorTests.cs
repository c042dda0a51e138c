using Noma.Simulation.Links;

namespace Noma.Simulation.Tests;

public sealed class JointPskDetectorTests
{
    [Theory]
    [InlineData(1, 4)]
    [InlineData(4, 4)]
    [InlineData(4, 16)]
    [InlineData(64, 64)]
    [InlineData(16, 1024)]
    public void Decisions_are_the_nearest_of_all_pairs_of_points(int small, int large)
    {
        const int Count = 101;
        var random = new Random(small + large);
        (Iq[] received, Iq[] gains1, Iq[] gains2) = (Draw(), Draw(), Draw());
        (ushort[] points1, ushort[] points2) = (new ushort[Count], new ushort[Count]);
        new JointPskDetector(new(small), new(large)).Detect(received, gains1, gains2, points1, points2);
        for (int index = 0; index < Count; index++)
        {
            double Distance(int one, int two) => (received[index].ToComplex()
                - (gains1[index].ToComplex() * Complex.FromPolarCoordinates(small == 1 ? 0 : 1, Math.Tau * one / small))
                - (gains2[index].ToComplex() * Complex.FromPolarCoordinates(1, Math.Tau * two / large))).Magnitude;
            Assert.Equal(Enumerable.Range(0, small * large).Min(pair => Distance(pair / large, pair % large)), Distance(points1[index], points2[index]), 2e-6);
        }

        Iq[] Draw() => Signals.Many(Count, () => random.Channel(5).ToIq());
    }
}
