using System.Numerics;

namespace Noma;

/// <summary>Turns a row of both users' pilots into each user's channel on every subcarrier.</summary>
/// <remarks>It turns each user's window of delays to 0, filters with real taps, and turns the result back.</remarks>
internal sealed class FrequencySmoother
{
    // The first two rows are each user's phasors.
    private const int Centring = 2, Centred = 3, AtPilots = 4, AfterPilots = 5, Smoothed = 6;

    private readonly int _subcarriers;
    private readonly RowSet _rows;
    private readonly Vector<float>[] _taps;
    private readonly WienerFilter[] _filters = new WienerFilter[2];

    /// <param name="subcarriers">The subcarriers of a row.</param>
    /// <param name="length">The pilots under a filter: an odd number, or all of a short comb.</param>
    public FrequencySmoother(int subcarriers, int length) =>
        (_subcarriers, Length, _rows, _taps) = (subcarriers, length, new(7, subcarriers), new Vector<float>[2 * length]);

    private int Length { get; }

    /// <summary>Sets both users' profiles for the rows that follow.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Tune(DelayProfile one, DelayProfile two)
    {
        (_filters[0], _filters[1]) = (one.Filter, two.Filter);
        Oscillate(-one.Centre, _rows[0]);
        Oscillate(-two.Centre, _rows[1]);
        Rows.Merge(_rows[0], _rows[1], _rows[Centring]);
        ref Iq centring = ref _rows[Centring][0];
        for (nuint index = 0; index < (uint)_subcarriers; index += Rows.Width)
        {
            Rows.Store(Rows.Load(ref centring, index) ^ Rows.Conjugation, ref centring, index);
        }

        for (int tap = 0; tap < 2 * Length; tap++)
        {
            (int pilot, int place) = (tap / 2, (Length / 2 * 2) + (tap % 2));
            _taps[tap] = Vector.ConditionalSelect(Rows.Even, Vector.Create(one.Filter.Tap(pilot, place)), Vector.Create(two.Filter.Tap(pilot, place)));
        }
    }

    public void Smooth(ReadOnlySpan<Iq> pilots, Span<Iq> channel1, Span<Iq> channel2)
    {
        Rows.Multiply(pilots, _rows[Centring], _rows[Centred]);
        FilterMiddle();
        for (int user = 0; user < 2; user++)
        {
            // A user's estimates are in one row on its own comb, and in the other between its pilots.
            Rows.Merge(_rows[AtPilots + user], _rows[AfterPilots - user], _rows[Smoothed]);
            FilterEdge(user, firstPilot: user, first: 0);
            FilterEdge(user, firstPilot: _subcarriers - (2 * Length) + user, first: _subcarriers - Length);
            Rows.Multiply<Iq>(_rows[Smoothed], _rows[user], user == 0 ? channel1 : channel2);
        }
    }

    /// <summary>Writes exp(2πj·delay·k). It doubles the part that is done, so rounding does not build up.</summary>
    private void Oscillate(double delay, Span<Iq> phasors)
    {
        phasors[0] = new(1, 0);
        for (int done = 1; done < _subcarriers; done *= 2)
        {
            Rows.Multiply<Iq>(phasors, [(Iq)Complex.FromPolarCoordinates(1, Math.Tau * delay * done)], phasors.Slice(done, Math.Min(done, _subcarriers - done)));
        }
    }

    /// <summary>Estimates each pilot's channel at its own subcarrier and at the next, wherever the filter fits around it.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void FilterMiddle()
    {
        ReadOnlySpan<Vector<float>> taps = _taps;
        ref Iq at = ref _rows[AtPilots][Length - 1];
        ref Iq after = ref _rows[AfterPilots][Length];
        ref Iq centred = ref _rows[Centred][0];
        for (nuint index = 0, count = (uint)(_subcarriers - (2 * Length)) + 1; Length % 2 == 1 && index < count; index += 4 * Rows.Width)
        {
            ref Iq pilots = ref Unsafe.Add(ref centred, index);
            Vector<float> at0 = default, at1 = default, at2 = default, at3 = default, after0 = default, after1 = default, after2 = default, after3 = default;
            for (nuint tap = 0; tap < (uint)taps.Length; tap += 2)
            {
                (Vector<float> own, Vector<float> next) = (Raw.At(taps, tap), Raw.At(taps, tap + 1));
                Add(Rows.Load(ref pilots, tap), own, next, ref at0, ref after0);
                Add(Rows.Load(ref pilots, tap + Rows.Width), own, next, ref at1, ref after1);
                Add(Rows.Load(ref pilots, tap + (2 * Rows.Width)), own, next, ref at2, ref after2);
                Add(Rows.Load(ref pilots, tap + (3 * Rows.Width)), own, next, ref at3, ref after3);
            }

            StoreFour(at0, at1, at2, at3, ref at, index);
            StoreFour(after0, after1, after2, after3, ref after, index);
        }
    }

    /// <summary>Estimates one user at the subcarriers next to an edge of the band, from the run of pilots there.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void FilterEdge(int user, int firstPilot, int first)
    {
        (WienerFilter filter, int length) = (_filters[user], Length);
        Span<Iq> centred = _rows[Centred], smoothed = _rows[Smoothed];
        for (int done = 0; done < length; done += (int)Rows.Width)
        {
            Vector<float> sum = default;
            for (int pilot = 0; pilot < length; pilot++)
            {
                Vector<float> value = Vector.Create(Raw.Read<Iq, ulong>(ref centred[firstPilot + (2 * pilot)])).As<ulong, float>();
                sum += value * Vector.LoadUnsafe(ref filter.Tap(pilot, first + done - firstPilot));
            }

            for (int lane = 0; lane < Math.Min((int)Rows.Width, length - done); lane++)
            {
                smoothed[first + done + lane] = new(sum[2 * lane], sum[(2 * lane) + 1]);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Add(Vector<float> pilots, Vector<float> own, Vector<float> next, ref Vector<float> at, ref Vector<float> after)
    {
        at += pilots * own;
        after += pilots * next;
    }

    [MethodImpl(AggressiveInlining)]
    private static void StoreFour(Vector<float> first, Vector<float> second, Vector<float> third, Vector<float> fourth, ref Iq row, nuint index)
    {
        Rows.Store(first, ref row, index);
        Rows.Store(second, ref row, index + Rows.Width);
        Rows.Store(third, ref row, index + (2 * Rows.Width));
        Rows.Store(fourth, ref row, index + (3 * Rows.Width));
    }
}
