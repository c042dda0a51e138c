using System.Numerics;

namespace Noma;

/// <summary>A window of delays, by its centre in symbols and the filter for its width and strength.</summary>
internal readonly record struct DelayProfile(double Centre, WienerFilter Filter);

/// <summary>The profiles that the estimator knows, and the choice of the best.</summary>
internal sealed class DelayProfiles
{
    /// <summary>The delays that are served: from −1.25 to 4.25 µs at 30 kHz. A wider range lets more interference into <see cref="Widest"/>.</summary>
    private const double Earliest = -0.0375, Latest = 0.1275;

    /// <summary>Centres lie 0.25 µs apart at 30 kHz, which is the narrowest window. More would only take time.</summary>
    private const int Centres = 23;

    /// <summary>The sums are made in floats, so noise below this share of the pilots' power cannot be told.</summary>
    private const double Rounding = 1e-5;

    private readonly WienerFilter[] _filters;
    private readonly double[] _cosines;
    private readonly double[] _sines;
    private readonly double[] _turned;

    public DelayProfiles(int length, int pilots)
    {
        ReadOnlySpan<double> steps = [1, 2, 4, 6, 8, 11, 14, 18, Centres - 1];
        ReadOnlySpan<double> densities = [2, 10, 60, 400, 4e3, 1e5];
        _filters = new WienerFilter[1 + (steps.Length * densities.Length)];
        _filters[0] = new(length, pilots, Step, 0);
        for (int index = 1; index < _filters.Length; index++)
        {
            _filters[index] = new(length, pilots, Step * steps[(index - 1) / densities.Length], densities[(index - 1) % densities.Length]);
        }

        int lags = Autocorrelation.Lags(length);
        (_cosines, _sines, _turned) = (new double[Centres * lags], new double[Centres * lags], new double[lags]);
        for (int index = 0; index < _sines.Length; index++)
        {
            (int centre, int lag) = Math.DivRem(index, lags);
            (_sines[index], _cosines[index]) = Math.SinCos(Math.Tau * 2 * lag * (Earliest + (centre * Step)));
        }

        Widest = new((Earliest + Latest) / 2, new(length, pilots, Latest - Earliest, 4e3));
    }

    /// <summary>Gets the profile of a user who is not there.</summary>
    public DelayProfile Absent => new(0, _filters[0]);

    /// <summary>Gets the profile that passes every delay nearly whole.</summary>
    public DelayProfile Widest { get; }

    private static double Step => (Latest - Earliest) / (Centres - 1);

    /// <summary>Finds the profile with the least error, from the sums of z[m + lag]·conj(z[m]) over a user's pilots z.</summary>
    /// <remarks>By Stein's unbiased risk estimate, a filter's mean squared error is its residuals' power + (2·leverage − 1)·N0.</remarks>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public DelayProfile Best(ReadOnlySpan<double> autocorrelation)
    {
        Turn(autocorrelation, Centres / 2);
        double noise = Math.Max(ResidualPower(Widest.Filter) / Widest.Filter.ResidualWeights[0], Rounding * _turned[0]);
        (DelayProfile best, double least) = (Absent, _turned[0]);
        for (int centre = 0; centre < Centres; centre++)
        {
            Turn(autocorrelation, centre);
            double widest = (2 * Math.Min(centre, Centres - 1 - centre) * Step) + (2.5 * Step);
            for (int index = 1; index < _filters.Length && _filters[index].Width <= widest; index++)
            {
                double risk = ResidualPower(_filters[index]) + (2 * _filters[index].Leverage * noise);
                if (risk < least)
                {
                    (best, least) = (new(Earliest + (centre * Step), _filters[index]), risk);
                }
            }
        }

        return best;
    }

    /// <summary>Moves a centre to delay 0, where the filters are real.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Turn(ReadOnlySpan<double> autocorrelation, int centre)
    {
        for (int lag = 0, first = centre * _turned.Length; lag < _turned.Length; lag += Vector<double>.Count)
        {
            (Vector<double> real, Vector<double> imaginary) = (Vector.Create(autocorrelation[lag..]), Vector.Create(autocorrelation[(_turned.Length + lag)..]));
            ((real * new Vector<double>(_cosines, first + lag)) - (imaginary * new Vector<double>(_sines, first + lag))).CopyTo(_turned, lag);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private double ResidualPower(WienerFilter filter)
    {
        Vector<double> sum = default;
        ref double turned = ref _turned[0];
        ref double weights = ref filter.ResidualWeights[0];
        for (nuint lag = 0, lags = (uint)_turned.Length; lag < lags; lag += (nuint)Vector<double>.Count)
        {
            sum += Vector.LoadUnsafe(ref turned, lag) * Vector.LoadUnsafe(ref weights, lag);
        }

        return Vector.Sum(sum);
    }
}
