using System.Runtime.CompilerServices;
using Noma.Simulation.Sampling;

namespace Noma.Simulation.Links;

/// <summary>Exact joint ML for two PSK users: tries each point of the smaller, and finds the larger's nearest by folding the circle.</summary>
internal sealed class JointPskDetector(Psk small, Psk large)
{
    // One array for each part, in the frame in which the large user's gain is real.
    private readonly float[] _i = new float[Air.Padded];
    private readonly float[] _q = new float[Air.Padded];
    private readonly float[] _smallI = new float[Air.Padded];
    private readonly float[] _smallQ = new float[Air.Padded];
    private readonly float[] _radius = new float[Air.Padded];
    private readonly int[] _best = new int[Air.Padded];

    public void Detect(ReadOnlySpan<Iq> received, Iq[] smallGains, Iq[] largeGains, Span<ushort> smallPoints, Span<ushort> largePoints)
    {
        for (int index = 0; index < received.Length; index++)
        {
            double radius = Math.Sqrt(largeGains[index].Power());
            Complex turn = Complex.Conjugate(largeGains[index]) / radius;
            (_i[index], _q[index]) = (Iq)(received[index] * turn);
            (_smallI[index], _smallQ[index]) = (Iq)(smallGains[index] * turn);
            _radius[index] = (float)radius;
        }

        for (int start = 0; start < received.Length; start += Vector<float>.Count)
        {
            Search(start);
        }

        for (int index = 0; index < received.Length; index++)
        {
            smallPoints[index] = (ushort)_best[index];
            largePoints[index] = (ushort)large.Nearest(new Complex(_i[index], _q[index]) - (new Complex(_smallI[index], _smallQ[index]) * small.Points[_best[index]]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(int start)
    {
        (Vector<float> i, Vector<float> q, Vector<float> radius) = (new(_i, start), new(_q, start), new(_radius, start));
        (Vector<float> gainI, Vector<float> gainQ) = (new(_smallI, start), new(_smallQ, start));
        var least = new Vector<float>(float.MaxValue);
        Vector<int> best = default;
        Iq[] turns = large.Points;
        for (int point = 0; point < small.Size; point++)
        {
            // The points mirror each other about each of these axes, so folding brings the nearest one to angle 0.
            (float cos, float sin) = small.Points[point];
            Vector<float> x = Vector.Abs(i - ((gainI * cos) - (gainQ * sin)));
            Vector<float> y = Vector.Abs(q - ((gainI * sin) + (gainQ * cos)));
            (x, y) = (Vector.MaxNative(x, y), Vector.MinNative(x, y));
            for (int axis = turns.Length / 16; axis > 0; axis /= 2)
            {
                (cos, sin) = turns[axis];
                (x, y) = ((x * cos) + (y * sin), Vector.Abs((y * cos) - (x * sin)));
            }

            // That leaves one step of the circle, with a point at each end.
            if (turns.Length > 4)
            {
                (cos, sin) = turns[1];
                Vector<float> nextX = (x * cos) + (y * sin);
                Vector<float> nextY = (y * cos) - (x * sin);
                Vector<int> isNext = Vector.LessThan(Vector.Abs(nextY), y);
                (x, y) = (Vector.ConditionalSelect(isNext, nextX, x), Vector.ConditionalSelect(isNext, nextY, y));
            }

            Vector<float> metric = ((x - radius) * (x - radius)) + (y * y);
            best = Vector.ConditionalSelect(Vector.LessThan(metric, least), new Vector<int>(point), best);
            least = Vector.MinNative(metric, least);
        }

        best.CopyTo(_best, start);
    }
}
