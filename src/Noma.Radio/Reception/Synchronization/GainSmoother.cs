using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>
/// A Kalman smoother of each column's common gain, which holds phase noise and steps of an AGC.
/// It takes the gain as a random walk, whose pace is the likeliest of a few: from a steady radio to one whose gain steps.
/// </summary>
internal sealed class GainSmoother
{
    private readonly Grid _observed = new(2, Pattern.Columns);
    private readonly (Complex Mean, double Variance, double Added)[] _states = new (Complex, double, double)[Pattern.Used];

    /// <summary>Gets the variances that the walk may gain in a symbol.</summary>
    private static ReadOnlySpan<double> Paces => [1e-7, 1e-5, 1e-4, 1e-3, 1e-2];

    /// <summary>
    /// Writes the gains. Column c shows the gain sums[0, c]/weights[c], with the variance 1/weights[c].
    /// It turns by a drift, which the walk need not follow.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Smooth(Grid sums, ReadOnlySpan<float> weights, Pattern pattern, double drift, Grid gains)
    {
        Span<Phasors> turns = _observed[1];
        for (int index = 0; index < turns.Length; index++)
        {
            turns[index] = Phasors.Turn(pattern.Times[0][index] * (float)drift);
            _observed[0][index] = turns[index].Match(sums[0][index]);
        }

        (double pace, double least) = (Paces[0], double.MaxValue);
        foreach (double each in Paces)
        {
            double cost = Filter(weights, pattern, each);
            (pace, least) = cost < least ? (each, cost) : (pace, least);
        }

        Filter(weights, pattern, pace);
        Complex mean = _states[^1].Mean;
        for (int place = Pattern.Used - 1; place >= 0; place--)
        {
            (Complex own, double variance, _) = _states[place];
            mean = place == Pattern.Used - 1 ? own : own + ((mean - own) * (variance / (variance + _states[place + 1].Added)));
            gains[0, Pattern.InTime(place)] = (Iq)mean * _observed[1, Pattern.InTime(place)];
        }
    }

    /// <summary>Runs a Kalman filter forwards, and gives the observations' negative log-likelihood.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private double Filter(ReadOnlySpan<float> weights, Pattern pattern, double pace)
    {
        (double real, double imaginary, double variance, double cost, double product, double before) = (0, 0, 4, 0, 1, 0);
        for (int place = 0; place < Pattern.Used; place++)
        {
            int column = Pattern.InTime(place);
            (double weight, Iq sum, double time) = (weights[column], _observed[0, column], pattern.Times.Values[column]);
            double added = pace * (time - before) * (1.0 / Symbol);
            (variance, before) = (variance + added, time);
            if (weight > 0)
            {
                (double missI, double missQ, double spread) = (sum.I - (weight * real), sum.Q - (weight * imaginary), 1 + (weight * variance));
                double share = 1 / spread;
                (variance, cost, product) = (variance * share, cost + (((missI * missI) + (missQ * missQ)) * share / weight), product * spread);
                (real, imaginary) = (real + (variance * missI), imaginary + (variance * missQ));
                (cost, product) = product > 1e200 ? (cost + Math.Log(product), 1) : (cost, product);
            }

            _states[place] = (new(real, imaginary), variance, added);
        }

        return cost + Math.Log(product);
    }
}
