using System.Runtime.InteropServices;

namespace Noma;

/// <summary>
/// Turns 1 to 64 antennas with any noise and interference into two with white noise of variance 1, and loses nothing about either user.
/// Give its output and its gains to a <see cref="MimoReceiver{TScheme}"/> with two antennas. It views the caller's room, and never allocates.
/// </summary>
/// <remarks>
/// <para>
/// With the covariance R = LLᴴ and L⁻¹[g₁ g₂] = QT, the output is QᴴL⁻¹y and its gains are T. Parallel gains or an absent user give a
/// second antenna of zeros. Spans have <see cref="MimoReceiver{TScheme}"/>'s layout.
/// </para>
/// <para>
/// R may be singular. Each diagonal entry grows by 2e-7 of itself, or by the least of 10, 100 … times that which makes R positive definite.
/// That limits the nulls: they hold to 60 dB of interference over the noise, and lose up to 4.7 dB at 70.
/// </para>
/// <para>
/// A variance that is infinite or 0 switches its antenna off. If all are 0 there is no noise, and each counts as 1e-6 of the gains' largest power.
/// A gain or a sample that is not finite erases its own position. A matrix that is not finite, or is no covariance, erases its own band.
/// </para>
/// </remarks>
/// <example>
/// <code>
/// Iq[] room = new Iq[Combiner.RoomLength(antennas, n)];
/// var combiner = new Combiner(gains1, gains2, antennas, covariances, bandWidth: 24, room);
/// combiner.Combine(y, combined);
/// new MimoReceiver&lt;Uplink&gt;(combiner.Gains1, combiner.Gains2, antennas: 2).Demap(combined, 1f, llr1, llr2);
/// </code>
/// </example>
public readonly ref struct Combiner
{
    /// <summary>The share of the gains' largest power that stands for no noise at all.</summary>
    private const double Noiseless = 1e-6;

    private readonly Span<Iq> _room;
    private readonly int _positions;

    /// <summary>Finds the weights of a slot.</summary>
    /// <param name="gains1">User 1's channel times its precoder: one for each antenna and position, or one for each antenna, or none if it is silent.</param>
    /// <param name="gains2">User 2's gains, in any of those forms.</param>
    /// <param name="antennas">The number of antennas, from 1 to 64.</param>
    /// <param name="covariances">
    /// The covariance of noise and interference by rows, as <c>Interference.Covariance</c> writes it: one matrix, or one for each of
    /// several equal bands of the positions.
    /// </param>
    /// <param name="room">At least <see cref="RoomLength"/> values, which must stay untouched while the combiner is in use.</param>
    /// <exception cref="ArgumentException">The lengths do not fit each other, or the room overlaps an input. Nothing is written.</exception>
    public Combiner(ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2, int antennas, ReadOnlySpan<Iq> covariances, Span<Iq> room)
        : this(gains1, gains2, antennas, room) => WeighBands(gains1, gains2, covariances, EqualWidth(covariances.Length, antennas * antennas, nameof(covariances)));

    /// <summary>Finds the weights of a slot whose bands have a given width. The last band may be shorter.</summary>
    /// <param name="gains1">User 1's channel times its precoder: one for each antenna and position, or one for each antenna, or none if it is silent.</param>
    /// <param name="gains2">User 2's gains, in any of those forms.</param>
    /// <param name="antennas">The number of antennas, from 1 to 64.</param>
    /// <param name="covariances">Exactly one matrix for each band, as <c>Interference.Covariance</c> writes them.</param>
    /// <param name="bandWidth">The positions in a band.</param>
    /// <param name="room">At least <see cref="RoomLength"/> values, which must stay untouched while the combiner is in use.</param>
    /// <exception cref="ArgumentException">The lengths do not fit each other, or the room overlaps an input. Nothing is written.</exception>
    public Combiner(ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2, int antennas, ReadOnlySpan<Iq> covariances, int bandWidth, Span<Iq> room)
        : this(gains1, gains2, antennas, room)
    {
        Require.Exactly(covariances.Length, (long)Interference.CountBands(_positions, bandWidth) * antennas * antennas, nameof(covariances));
        WeighBands(gains1, gains2, covariances, bandWidth);
    }

    /// <summary>Finds the weights of a slot whose noise differs between the antennas, but is independent.</summary>
    /// <param name="gains1">User 1's channel times its precoder: one for each antenna and position, or one for each antenna, or none if it is silent.</param>
    /// <param name="gains2">User 2's gains, in any of those forms.</param>
    /// <param name="antennas">The number of antennas, from 1 to 64.</param>
    /// <param name="noiseVariances">Each antenna's N0: one set, or one for each of several equal bands of the positions.</param>
    /// <param name="room">At least <see cref="RoomLength"/> values, which must stay untouched while the combiner is in use.</param>
    /// <exception cref="ArgumentException">The lengths do not fit each other, or the room overlaps an input. Nothing is written.</exception>
    public Combiner(ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2, int antennas, ReadOnlySpan<float> noiseVariances, Span<Iq> room)
        : this(gains1, gains2, antennas, room)
    {
        int width = EqualWidth(noiseVariances.Length, antennas, nameof(noiseVariances));
        Require.Apart<Iq, float>(_room, noiseVariances, nameof(room));
        float power = 0;
        Span<Iq> matrix = Cholesky.Factor;
        for (int band = 0; band * antennas < noiseVariances.Length; band++)
        {
            matrix.Clear();
            for (int antenna = 0; antenna < antennas; antenna++)
            {
                matrix[antenna * (antennas + 1)] = new(noiseVariances[(band * antennas) + antenna], 0);
            }

            Weigh(gains1, gains2, matrix, band, width, ref power);
        }
    }

    private Combiner(ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2, int antennas, Span<Iq> room)
    {
        Require.Antennas(antennas);
        (Antennas, _positions) = (antennas, Math.Max(gains1.Length, gains2.Length) / antennas);
        Require.That(gains1.IsEmpty || gains1.Length == antennas || gains1.Length == antennas * _positions, nameof(gains1), "There must be one gain for each antenna, or one for each sample.");
        Require.That(gains2.IsEmpty || gains2.Length == antennas || gains2.Length == antennas * _positions, nameof(gains2), "There must be one gain for each antenna, or one for each sample.");
        Require.That(_positions > 0, nameof(gains1), "At least one user must have gains.");
        _room = room[..Require.Room<Iq>(room, RoomLength(antennas, _positions), nameof(room)).Length];
        Require.Apart<Iq, Iq>(_room, gains1, nameof(room));
        Require.Apart<Iq, Iq>(_room, gains2, nameof(room));
    }

    private Combiner(Span<Iq> room, int antennas, int positions)
    {
        _room = room[..Require.Room<Iq>(room, RoomLength(antennas, positions), nameof(room)).Length];
        (Antennas, _positions) = (antennas, positions);
    }

    /// <summary>Gets the number of antennas that it takes.</summary>
    public int Antennas { get; }

    /// <summary>Gets user 1's gains on the two combined antennas, for each position that the given gains had.</summary>
    public ReadOnlySpan<Iq> Gains1 => Combined(0);

    /// <summary>Gets user 2's gains on the two combined antennas.</summary>
    public ReadOnlySpan<Iq> Gains2 => Combined(1);

    private Weights Weights => new(_room[(4 * _positions)..], _positions);

    private Cholesky Cholesky => new(Antennas, _room[^Cholesky.RoomLength(Antennas)..]);

    /// <summary>Counts the room that a combiner needs.</summary>
    /// <param name="antennas">The number of antennas, from 1 to 64.</param>
    /// <param name="positions">The samples of one antenna that have gains of their own.</param>
    /// <returns>(2·antennas + 4)·positions + 3·antennas².</returns>
    /// <exception cref="ArgumentException">A number is out of range, or the room would not fit a span.</exception>
    public static int RoomLength(int antennas, int positions)
    {
        Require.Antennas(antennas);
        long length = (((2L * antennas) + 4) * positions) + Cholesky.RoomLength(antennas);
        Require.That(positions > 0 && length <= int.MaxValue, nameof(positions), "There must be at least one position, and their room must fit a span.");
        return (int)length;
    }

    /// <summary>Views the weights that a constructor has left in a room, for a later callback or another thread. Nothing is computed or written.</summary>
    /// <param name="room">The room of that combiner.</param>
    /// <param name="antennas">Its number of antennas.</param>
    /// <param name="positions">Its positions: the gains of one antenna.</param>
    /// <returns>A combiner that equals the first. Any number of threads may combine at once.</returns>
    /// <exception cref="ArgumentException">A number is out of range, or the room is too short.</exception>
    public static Combiner Attach(ReadOnlySpan<Iq> room, int antennas, int positions) =>
        new(MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(room), room.Length), antennas, positions);

    /// <summary>Combines one symbol.</summary>
    /// <param name="samples">The n samples of each antenna, one antenna after the other. With one gain for each antenna, n may be any number.</param>
    /// <param name="combined">Receives 2·n samples: the first combined antenna's, and then the second's.</param>
    /// <exception cref="ArgumentException">A span has the wrong length, or the output overlaps the samples or the room. Nothing is written.</exception>
    /// <exception cref="InvalidOperationException">The combiner is a default value.</exception>
    public void Combine(ReadOnlySpan<Iq> samples, Span<Iq> combined) => Packed(samples, combined);

    /// <inheritdoc cref="Combine(ReadOnlySpan{Iq}, Span{Iq})"/>
    public void Combine(ReadOnlySpan<Iq16> samples, Span<Iq> combined) => Packed(samples, combined);

    /// <summary>Combines one symbol where it lies in a resource grid.</summary>
    /// <param name="samples">The grid, from the symbol's first sample on antenna 0.</param>
    /// <param name="stride">The distance from a sample to that of the next antenna, at least n.</param>
    /// <param name="combined">Receives 2·n samples. With one gain for each antenna, its length sets n.</param>
    /// <exception cref="ArgumentException">A span or the stride is too short, or the output overlaps the samples or the room. Nothing is written.</exception>
    /// <exception cref="InvalidOperationException">The combiner is a default value.</exception>
    public void Combine(ReadOnlySpan<Iq> samples, int stride, Span<Iq> combined) => Run(samples, stride, Count(combined.Length, 2, nameof(combined)), combined);

    /// <inheritdoc cref="Combine(ReadOnlySpan{Iq}, int, Span{Iq})"/>
    public void Combine(ReadOnlySpan<Iq16> samples, int stride, Span<Iq> combined) =>
        Run(samples, stride, Count(combined.Length, 2, nameof(combined)), combined);

    /// <summary>Formats the numbers of antennas and positions, for logs and debuggers.</summary>
    /// <returns>One line, in the invariant culture.</returns>
    public override string ToString() => $"Combiner {{ Antennas = {Antennas}, Positions = {_positions} }}";

    /// <summary>Finds the largest finite power of some gains, or 1 if there is none.</summary>
    private static float LargestPower(ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2)
    {
        float largest = 0;
        for (int index = 0; index < gains1.Length + gains2.Length; index++)
        {
            float power = (index < gains1.Length ? gains1[index] : gains2[index - gains1.Length]).MagnitudeSquared();
            largest = float.IsFinite(power) ? Math.Max(largest, power) : largest;
        }

        return largest > 0 ? largest : 1;
    }

    private Span<Iq> Combined(int user) => _room.Slice(2 * user * _positions, 2 * _positions);

    /// <summary>Finds the width of as many equal bands as a span holds.</summary>
    private int EqualWidth(int length, int perBand, string name)
    {
        Require.That(length > 0 && length % perBand == 0, name, "The span must hold one or more whole bands: antennas × antennas covariances, or a variance for each antenna.");
        Require.That(_positions % (length / perBand) == 0, name, "The bands must divide the positions that have gains of their own. For other bands, give covariances and their width.");
        return _positions / (length / perBand);
    }

    private void WeighBands(ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2, ReadOnlySpan<Iq> covariances, int width)
    {
        Require.Apart<Iq, Iq>(_room, covariances, "room");
        (int size, float power) = (Antennas * Antennas, 0);
        for (int band = 0; band * size < covariances.Length; band++)
        {
            Weigh(gains1, gains2, covariances.Slice(band * size, size), band, width, ref power);
        }
    }

    /// <summary>Does one band. The gains' largest power is found when a band first needs it, and is 0 until then.</summary>
    private void Weigh(ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2, ReadOnlySpan<Iq> covariance, int band, int width, ref float power)
    {
        bool hasNoise = false;
        for (int antenna = 0; antenna < Antennas; antenna++)
        {
            hasNoise |= Require.IsPositive(covariance[antenna * (Antennas + 1)].I);
        }

        // Beside antennas that have noise, one without any is dead.
        power = hasNoise || power > 0 ? power : LargestPower(gains1, gains2);
        Cholesky cholesky = Cholesky;
        cholesky.Of(covariance, hasNoise ? double.PositiveInfinity : Noiseless * power);
        var pass = new WeightPass(gains1, gains2, Antennas, cholesky.Factor, Weights, Combined(0), Combined(1));
        Tiles.Run(ref pass, band * width, Math.Min(width, _positions - (band * width)));
    }

    /// <summary>Finds n: the positions or, where one stands for all, what a span holds.</summary>
    private int Count(int length, int perPosition, string name)
    {
        if (_positions == 0)
        {
            throw new InvalidOperationException("This is a default value. Get one from a constructor.");
        }

        Require.That(_positions > 1 || length % perPosition == 0, name, "The span must hold as many samples for each antenna.");
        return _positions > 1 ? _positions : length / perPosition;
    }

    private void Packed<TSample>(ReadOnlySpan<TSample> samples, Span<Iq> combined)
    {
        int count = Count(samples.Length, Antennas, nameof(samples));
        Require.Exactly(samples.Length, count * Antennas, nameof(samples));
        Run(samples, count, count, combined);
    }

    private void Run<TSample>(ReadOnlySpan<TSample> samples, int stride, int count, Span<Iq> combined)
    {
        Require.That(stride >= count, nameof(stride), "The stride must be at least the samples of one antenna.");
        samples = Require.Room(samples, ((Antennas - 1L) * stride) + count, nameof(samples));
        combined = combined[..Require.Room<Iq>(combined, 2L * count, nameof(combined)).Length];
        Require.Apart<Iq, TSample>(combined, samples, nameof(combined));
        Require.Apart<Iq, Iq>(combined, _room, nameof(combined));
        var pass = new CombinePass<TSample>(samples, stride, Antennas, Weights, combined);
        Tiles.Run(ref pass, 0, count);
    }
}
