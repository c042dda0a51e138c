using System.Numerics;

namespace Noma;

/// <summary>Sums each user's autocorrelation over the pilots of several antennas. A Hann taper keeps a strong path from leaking to other delays.</summary>
internal sealed class Autocorrelation
{
    /// <summary>The subcarriers that are enough, over all antennas. Four times as many gain up to 0.2 dB, and take a sixth more time.</summary>
    private const int Enough = 3200;

    /// <summary>The shortest part of a longer row. A shorter taper would blur the delays.</summary>
    private const int Shortest = 400;

    private const int Taper = 0, Tapered = 1, Turned = 2;

    private readonly RowSet _rows;
    private readonly int _lags;
    private readonly int _step;
    private readonly double[] _sums;

    public Autocorrelation(int antennas, int subcarriers, int filterLength)
    {
        // Each antenna gives a part of its row, and the parts are spread over the band.
        int part = Math.Min(Math.Max(Enough / antennas & ~1, Shortest), subcarriers);
        (_rows, _lags, _step) = (new(3, part), Lags(filterLength), (subcarriers - part) / Math.Max(antennas - 1, 1) & ~1);
        _sums = new double[4 * _lags];
        for (int index = 0; index < part; index++)
        {
            float weight = (float)Math.Pow(double.SinPi((index + 1.0) / (part + 1)), 2);
            _rows[Taper][index] = new(weight, weight);
        }
    }

    /// <summary>Counts the lags that a filter needs, in whole vectors.</summary>
    public static int Lags(int filterLength) => (filterLength + 7) & ~7;

    /// <summary>Gets the sums of z[m + lag]·conj(z[m]) for user 0 or 1: the real parts, and then the imaginary ones.</summary>
    public ReadOnlySpan<double> Of(int user) => _sums.AsSpan(2 * user * _lags, 2 * _lags);

    public void Clear() => Array.Clear(_sums);

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Add(int antenna, Span<Iq> paddedRow)
    {
        // With t and j·t side by side, plain products of floats give the real and the imaginary part. The taper leaves the padding 0.
        ref Iq row = ref paddedRow[antenna * _step];
        ref Iq taper = ref _rows[Taper][0];
        ref Iq tapered = ref _rows[Tapered][0];
        ref Iq turned = ref _rows[Turned][0];
        nuint count = (uint)_rows.Subcarriers;
        for (nuint index = 0; index < count; index += Rows.Width)
        {
            Vector<float> value = Rows.Load(ref row, index) * Rows.Load(ref taper, index);
            Rows.Store(value, ref tapered, index);
            Rows.Store(Rows.Swap(value ^ Rows.Conjugation), ref turned, index);
        }

        for (int lag = 0; lag < _lags; lag += 4)
        {
            ref Iq later = ref Unsafe.Add(ref tapered, 2 * lag);
            Vector<float> real0 = default, real1 = default, real2 = default, real3 = default, imaginary0 = default, imaginary1 = default, imaginary2 = default, imaginary3 = default;
            for (nuint index = 0; index < count; index += Rows.Width)
            {
                (Vector<float> straight, Vector<float> across) = (Rows.Load(ref tapered, index), Rows.Load(ref turned, index));
                Add(Rows.Load(ref later, index), straight, across, ref real0, ref imaginary0);
                Add(Rows.Load(ref later, index + 2), straight, across, ref real1, ref imaginary1);
                Add(Rows.Load(ref later, index + 4), straight, across, ref real2, ref imaginary2);
                Add(Rows.Load(ref later, index + 6), straight, across, ref real3, ref imaginary3);
            }

            Keep(lag, real0, imaginary0);
            Keep(lag + 1, real1, imaginary1);
            Keep(lag + 2, real2, imaginary2);
            Keep(lag + 3, real3, imaginary3);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Add(Vector<float> later, Vector<float> straight, Vector<float> across, ref Vector<float> real, ref Vector<float> imaginary)
    {
        real += later * straight;
        imaginary += later * across;
    }

    [MethodImpl(AggressiveInlining)]
    private void Keep(int lag, Vector<float> real, Vector<float> imaginary)
    {
        _sums[lag] += Vector.Sum(real & Rows.Even);
        _sums[_lags + lag] += Vector.Sum(imaginary & Rows.Even);
        _sums[(2 * _lags) + lag] += Vector.Sum(Vector.AndNot(real, Rows.Even));
        _sums[(3 * _lags) + lag] += Vector.Sum(Vector.AndNot(imaginary, Rows.Even));
    }
}
