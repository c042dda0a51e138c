using System.Numerics;

namespace Noma;

/// <summary>
/// Estimates both users' channels over an OFDM slot, from pilots on two combs: user 1's on the even subcarriers and user 2's on the odd ones, as NR's
/// DM-RS ports 0 and 2 are. It allocates only when it is built. One thread at a time may use it.
/// </summary>
/// <remarks>
/// <para>
/// Over time it fits a constant to one pilot symbol, a line to two and a parabola to more. Over frequency it uses the LMMSE filter of the window of
/// delays that fits each user best. Paths must lie from 3.75 % of a symbol early to 12.75 % late, which is −1.25 to 4.25 µs at 30 kHz.
/// </para>
/// <para>
/// Strong interference hides paths that matter once a combiner has nulled it. So from about 20 dB above the noise, on several antennas,
/// the filter passes that whole range instead.
/// </para>
/// </remarks>
/// <example>
/// <code>
/// var estimator = new ChannelEstimator(antennas, subcarriers: 3276, symbols: 14, pilotSymbols: [2, 11]);
/// estimator.Estimate(grid, pilots1, pilots2);
/// estimator.GetChannels(User.One, symbol, gains1, precoders1);
/// </code>
/// </example>
public sealed class ChannelEstimator
{
    private readonly int _antennas;
    private readonly int _subcarriers;
    private readonly int _symbols;
    private readonly int[] _pilotSymbols;
    private readonly TimeBasis _basis;
    private readonly Autocorrelation _autocorrelation;
    private readonly FrequencySmoother _smoother;
    private readonly DelayProfiles _profiles;
    private readonly InterferenceDetector _interference = new();

    // By pilot symbol; by antenna and pilot symbol; and by user, antenna and term.
    private readonly RowSet _magnitudes;
    private readonly RowSet _inverses;
    private readonly RowSet _observed;
    private readonly RowSet _terms;
    private readonly RowSet _scratch;
    private readonly Iq[] _residuals;

    /// <summary>Builds an estimator for one shape of slot.</summary>
    /// <param name="antennas">The number of antennas, from 1 to 64.</param>
    /// <param name="subcarriers">The subcarriers of the two users, an even number from 12 to 32,768.</param>
    /// <param name="symbols">The symbols of the slot, from 1 to 64.</param>
    /// <param name="pilotSymbols">Those that hold pilots, counted from 0, in rising order.</param>
    /// <exception cref="ArgumentException">A number is out of range.</exception>
    public ChannelEstimator(int antennas, int subcarriers, int symbols, ReadOnlySpan<int> pilotSymbols)
    {
        Require.Antennas(antennas);
        Require.That(subcarriers is >= 12 and <= 32768 && subcarriers % 2 == 0, nameof(subcarriers), "There must be an even number of subcarriers, from 12 to 32,768.");
        Require.That(symbols is >= 1 and <= 64, nameof(symbols), "There must be from 1 to 64 symbols.");
        bool rising = !pilotSymbols.IsEmpty && pilotSymbols[^1] < symbols;
        for (int index = 0; index < pilotSymbols.Length; index++)
        {
            rising &= pilotSymbols[index] > (index == 0 ? -1 : pilotSymbols[index - 1]);
        }

        Require.That(rising, nameof(pilotSymbols), "There must be one or more pilot symbols, in rising order and within the slot.");
        (_antennas, _subcarriers, _symbols, _pilotSymbols) = (antennas, subcarriers, symbols, pilotSymbols.ToArray());

        // A filter's time grows with its pilots and the antennas. Twice the pilots gain up to 0.2 dB, most with few antennas, which each need a higher SNR.
        int length = Math.Min(antennas <= 2 ? 47 : 23, subcarriers / 2);
        (_basis, _autocorrelation, _smoother, _profiles) =
            (new(symbols, _pilotSymbols), new(antennas, subcarriers, length), new(subcarriers, length), new(length, subcarriers / 2));
        (_magnitudes, _inverses, _observed) = (new(PilotSymbols, subcarriers), new(PilotSymbols, subcarriers), new(antennas * PilotSymbols, subcarriers));
        (_terms, _scratch, _residuals) = (new(2 * antennas * _basis.Terms, subcarriers), new(2, subcarriers), new Iq[antennas * subcarriers * PilotSymbols]);
    }

    /// <summary>
    /// Gets the mean power of the residuals: noise and interference, and what the estimate has missed.
    /// It is 0 before the first slot, and positive after.
    /// </summary>
    public float NoiseVariance { get; private set; }

    /// <summary>
    /// Gets the received pilots less their estimates, scaled up by what the fit took from them, and with the pilots' phases taken off.
    /// Each antenna has one for every subcarrier and pilot symbol, in the order that <c>Interference.Covariance</c> takes.
    /// So a band of w subcarriers has w times as many as there are pilot symbols.
    /// </summary>
    public ReadOnlySpan<Iq> Residuals => _residuals;

    private int PilotSymbols => _pilotSymbols.Length;

    /// <summary>Estimates a slot. A sample that is not finite counts as 0.</summary>
    /// <param name="grid">The resource grid, from the first subcarrier of symbol 0 on antenna 0. Only the pilot symbols are read.</param>
    /// <param name="pilots1">
    /// What user 1 sent on the even subcarriers of each pilot symbol in turn, with any power boost, or nothing if it is silent.
    /// They should be of one magnitude.
    /// </param>
    /// <param name="pilots2">What user 2 sent on the odd subcarriers, or nothing if it is silent.</param>
    /// <param name="symbolStride">The distance from a sample to that of the next symbol. Left out, it is the subcarriers.</param>
    /// <param name="antennaStride">The distance from a sample to that of the next antenna. Left out, it is the symbols times their stride.</param>
    /// <exception cref="ArgumentException">
    /// A span has the wrong length, a stride is too short, or a pilot is 0 or not finite. The last estimate stays.
    /// </exception>
    public void Estimate(ReadOnlySpan<Iq> grid, ReadOnlySpan<Iq> pilots1, ReadOnlySpan<Iq> pilots2, int? symbolStride = null, int? antennaStride = null) =>
        Run(grid, pilots1, pilots2, symbolStride ?? _subcarriers, antennaStride);

    /// <inheritdoc cref="Estimate(ReadOnlySpan{Iq}, ReadOnlySpan{Iq}, ReadOnlySpan{Iq}, int?, int?)"/>
    public void Estimate(ReadOnlySpan<Iq16> grid, ReadOnlySpan<Iq> pilots1, ReadOnlySpan<Iq> pilots2, int? symbolStride = null, int? antennaStride = null) =>
        Run(grid, pilots1, pilots2, symbolStride ?? _subcarriers, antennaStride);

    /// <summary>Writes one user's channel at a symbol, times its precoders if they are given. That product is the gains that receivers take.</summary>
    /// <param name="user">The user.</param>
    /// <param name="symbol">Any symbol of the slot.</param>
    /// <param name="channels">Receives antennas × subcarriers values, one antenna after the other.</param>
    /// <param name="precoders">The factor on the user's odd levels: one for each subcarrier, or one for all. Left out, it is 1.</param>
    /// <exception cref="ArgumentException">A span has the wrong length or overlaps the other, or the slot has no such symbol. Nothing is written.</exception>
    /// <exception cref="InvalidOperationException">No slot has been estimated.</exception>
    public void GetChannels(User user, int symbol, Span<Iq> channels, ReadOnlySpan<Iq> precoders = default)
    {
        Require.User(user);
        Require.That((uint)symbol < (uint)_symbols, nameof(symbol), "The slot has no such symbol.");
        Require.That(precoders.Length <= 1 || precoders.Length == _subcarriers, nameof(precoders), "There must be one precoder for each subcarrier, or one for all, or none.");
        Require.Apart(Require.Room<Iq>(channels, _antennas * _subcarriers, nameof(channels)), precoders, nameof(channels));
        if (NoiseVariance == 0)
        {
            throw new InvalidOperationException("No slot has been estimated yet.");
        }

        for (int antenna = 0; antenna < _antennas; antenna++)
        {
            Span<Iq> output = channels.Slice(antenna * _subcarriers, _subcarriers);
            Rows.Mix(_terms, FirstTerm(user == User.One ? 0 : 1, antenna), _basis.At(symbol), precoders.IsEmpty ? output : _scratch[0]);
            if (!precoders.IsEmpty)
            {
                Rows.Multiply<Iq>(_scratch[0], precoders, output);
            }
        }
    }

    private int FirstTerm(int user, int antenna) => ((user * _antennas) + antenna) * _basis.Terms;

    private void Run<TSample>(ReadOnlySpan<TSample> grid, ReadOnlySpan<Iq> pilots1, ReadOnlySpan<Iq> pilots2, int symbolStride, int? antennaStride)
    {
        long antennaStep = antennaStride ?? ((long)_symbols * symbolStride);
        Require.That(symbolStride >= _subcarriers, nameof(symbolStride), "The stride must be at least the subcarriers.");
        Require.That(antennaStep >= _subcarriers, nameof(antennaStride), "The stride must be at least the subcarriers.");
        Require.Room(grid, ((_antennas - 1) * antennaStep) + ((long)_pilotSymbols[^1] * symbolStride) + _subcarriers, nameof(grid));
        RequirePilots(pilots1, nameof(pilots1));
        RequirePilots(pilots2, nameof(pilots2));
        SetPilots(pilots1, pilots2);
        for (int row = 0; row < _antennas * PilotSymbols; row++)
        {
            (int antenna, int index) = Math.DivRem(row, PilotSymbols);
            Rows.Multiply(grid[(int)((antenna * antennaStep) + (_pilotSymbols[index] * symbolStride))..], _inverses[index], _observed[row]);
        }

        Fit(!pilots1.IsEmpty, !pilots2.IsEmpty, widest: false);
        if (_interference.IsStrong(_residuals, _antennas, PilotSymbols))
        {
            Fit(!pilots1.IsEmpty, !pilots2.IsEmpty, widest: true);
        }

        NoiseVariance = (float)Math.Clamp(Correlation.Of(_residuals, _residuals).Real / _residuals.Length, float.Epsilon, float.MaxValue);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void RequirePilots(ReadOnlySpan<Iq> pilots, string name)
    {
        Require.Exactly(pilots.Length, pilots.IsEmpty ? 0 : PilotSymbols * _subcarriers / 2, name);
        foreach (Iq pilot in pilots)
        {
            Require.That(pilot.MagnitudeSquared() is > 1e-30f and < 1e30f, name, "Each pilot must be finite and not 0. Give a silent user an empty span.");
        }
    }

    /// <summary>Finds the magnitude and the inverse of each pilot. A silent user gets ones, so that its comb's samples are all residual.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void SetPilots(ReadOnlySpan<Iq> pilots1, ReadOnlySpan<Iq> pilots2)
    {
        for (int index = 0, next = 0; index < PilotSymbols; index++)
        {
            Span<Iq> row = _inverses[index];
            for (int even = 0; even < row.Length; even += 2, next++)
            {
                row[even] = pilots1.IsEmpty ? new(1, 0) : pilots1[next];
                row[even + 1] = pilots2.IsEmpty ? new(1, 0) : pilots2[next];
            }

            ref Iq inverses = ref row[0];
            ref Iq magnitudes = ref _magnitudes[index][0];
            for (nuint place = 0; place < (uint)row.Length; place += Rows.Width)
            {
                // The floor is below any pilot's power, and keeps the padding 0.
                Vector<float> pilots = Rows.Load(ref inverses, place);
                Vector<float> power = (pilots * pilots) + Rows.Swap(pilots * pilots);
                Rows.Store(Vector.SquareRoot(power), ref magnitudes, place);
                Rows.Store((pilots ^ Rows.Conjugation) / Vector.MaxNative(power, Vector.Create(1e-31f)), ref inverses, place);
            }
        }
    }

    private void Fit(bool hasOne, bool hasTwo, bool widest)
    {
        (double kept1, double kept2) = (1, 1);
        for (int term = 0; term < _basis.Terms; term++)
        {
            // Each antenna's term waits where user 1's smooth one will be.
            _autocorrelation.Clear();
            for (int antenna = 0; antenna < _antennas; antenna++)
            {
                Rows.Mix(_observed, antenna * PilotSymbols, _basis.Of(term), Term(0, antenna, term));
                if (!widest)
                {
                    _autocorrelation.Add(antenna, Term(0, antenna, term));
                }
            }

            (DelayProfile one, DelayProfile two) = (Profile(0, hasOne), Profile(1, hasTwo));
            _smoother.Tune(one, two);
            for (int antenna = 0; antenna < _antennas; antenna++)
            {
                _smoother.Smooth(Term(0, antenna, term), Term(0, antenna, term), Term(1, antenna, term));
            }

            kept1 -= one.Filter.Leverage / PilotSymbols;
            kept2 -= two.Filter.Leverage / PilotSymbols;
        }

        FindResiduals((float)(1 / Math.Sqrt(kept1)), (float)(1 / Math.Sqrt(kept2)));

        Span<Iq> Term(int user, int antenna, int term) => _terms[FirstTerm(user, antenna) + term];
        DelayProfile Profile(int user, bool present) => !present ? _profiles.Absent : widest ? _profiles.Widest : _profiles.Best(_autocorrelation.Of(user));
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void FindResiduals(float scale1, float scale2)
    {
        Vector<float> scales = Vector.ConditionalSelect(Rows.Even, Vector.Create(scale1), Vector.Create(scale2));
        for (int row = 0; row < _antennas * PilotSymbols; row++)
        {
            (int antenna, int index) = Math.DivRem(row, PilotSymbols);
            Rows.Mix(_terms, FirstTerm(0, antenna), _basis.At(_pilotSymbols[index]), _scratch[0]);
            Rows.Mix(_terms, FirstTerm(1, antenna), _basis.At(_pilotSymbols[index]), _scratch[1]);
            ref Iq observed = ref _observed[row][0];
            ref Iq one = ref _scratch[0][0];
            ref Iq two = ref _scratch[1][0];
            ref Iq magnitudes = ref _magnitudes[index][0];
            for (nuint place = 0, count = (uint)_subcarriers; place < count; place += Rows.Width)
            {
                Vector<float> fitted = Vector.ConditionalSelect(Rows.Even, Rows.Load(ref one, place), Rows.Load(ref two, place));
                Rows.Store((Rows.Load(ref observed, place) - fitted) * Rows.Load(ref magnitudes, place) * scales, ref one, place);
            }

            ref Iq next = ref _residuals[(antenna * _subcarriers * PilotSymbols) + index];
            (nuint step, nuint at) = ((uint)PilotSymbols, 0);
            foreach (Iq residual in _scratch[0])
            {
                Unsafe.Add(ref next, at) = residual;
                at += step;
            }
        }
    }
}
