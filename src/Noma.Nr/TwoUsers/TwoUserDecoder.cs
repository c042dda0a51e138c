namespace Noma.Nr;

/// <summary>
/// Decodes two users' transport blocks from one slot, with HARQ. When one user passes, it is encoded again and cancelled for the other.
/// When neither does, the decoders and the demapper exchange extrinsic LLRs. It allocates only when it is built, and serves one thread at a time.
/// </summary>
/// <typeparam name="TScheme">The declared sizes. Cancellation is faster if they include 1, a silent user.</typeparam>
/// <example>
/// <code>
/// var decoder = new TwoUserDecoder&lt;Uplink&gt;(subcarriers: 3276, symbols: 12);
/// (TransportResult one, TransportResult two) = decoder.Decode(
///     new ReceivedSlot(samples, gains1, gains2, noiseVariance, 3276),
///     new HarqTransmission(format, new sbyte[format.SoftLength], bits1),
///     new HarqTransmission(format, new sbyte[format.SoftLength], bits2));
/// </code>
/// </example>
public sealed class TwoUserDecoder<TScheme>
    where TScheme : struct, INomaScheme
{
    private const int MostBitsPerSymbol = 10;

    private readonly (int Subcarriers, int Antennas) _most;
    private readonly TransportDecoder _decoder = new();
    private readonly TransportEncoder _encoder = new();
    private readonly SlotDemapper<TScheme> _demapper;

    // By user. The LLRs are descrambled, and the priors are as the demapper takes them.
    private readonly sbyte[][] _llrs;
    private readonly sbyte[][] _priors;
    private readonly TransportResult[] _results = new TransportResult[2];
    private readonly byte[] _coded;
    private readonly Iq[] _levels;

    /// <summary>Builds a decoder for slots up to a size.</summary>
    /// <param name="subcarriers">The most subcarriers, from 1 to 2²⁰.</param>
    /// <param name="symbols">The most symbols of data. With the subcarriers, they may make up to 2²⁰ samples.</param>
    /// <param name="antennas">The most antennas, from 1 to 64.</param>
    /// <exception cref="ArgumentException">A number is out of range.</exception>
    public TwoUserDecoder(int subcarriers, int symbols, int antennas = 1)
    {
        Require.That(subcarriers > 0 && symbols > 0 && (long)subcarriers * symbols <= 1 << 20, nameof(symbols), "The subcarriers and the symbols must be positive, with a product of at most 2^20.");
        Require.Antennas(antennas);
        int bits = MostBitsPerSymbol * subcarriers * symbols;
        (_most, _demapper, _coded, _levels) = ((subcarriers, antennas), new(subcarriers, antennas), new byte[(bits + 7) / 8], new Iq[subcarriers * symbols]);
        (_llrs, _priors) = ([new sbyte[bits], new sbyte[bits]], [new sbyte[bits], new sbyte[bits]]);
    }

    /// <summary>Adds a slot to both users' HARQ processes, and decodes what it can.</summary>
    /// <param name="slot">The samples and the gains. The quantizer serves where those are a regular sum on one antenna, and a joint receiver elsewhere.</param>
    /// <param name="one">User 1's transmission.</param>
    /// <param name="two">User 2's transmission.</param>
    /// <param name="first">The plan's <see cref="CodedLink.First"/>. It saves the time of trying the other user too early.</param>
    /// <param name="maxIterations">The most LDPC iterations for each code block in each attempt, at least 1.</param>
    /// <param name="maxRounds">
    /// The most exchanges of extrinsic LLRs while neither user passes, or 0 for none. Each takes longer than a whole slot that passes.
    /// </param>
    /// <returns>Each user's result, with the iterations of all its attempts.</returns>
    /// <exception cref="ArgumentException">
    /// The slot is too large or does not fit a format, the scheme lacks the sizes, a span is too short or overlaps
    /// another, or a number is out of range. Nothing is written.
    /// </exception>
    public (TransportResult One, TransportResult Two) Decode(
        in ReceivedSlot slot, in HarqTransmission one, in HarqTransmission two, User? first = null, int maxIterations = LdpcDecoder.DefaultIterations, int maxRounds = 4)
    {
        var job = new Job(this, slot, one, two, maxIterations);
        Require.That(first is null or User.One or User.Two, nameof(first), "The user must be User.One, User.Two or null.");
        Require.That(maxRounds >= 0, nameof(maxRounds), "The rounds must not be negative.");
        job.Run(first == User.Two ? 1 : 0, bothAtOnce: first is null, maxRounds);
        return (_results[0], _results[1]);
    }

    /// <summary>One call. Users count from 0.</summary>
    private readonly ref struct Job
    {
        private readonly TwoUserDecoder<TScheme> _owner;
        private readonly ReceivedSlot _slot;
        private readonly HarqTransmission _one;
        private readonly HarqTransmission _two;
        private readonly Split _split;
        private readonly int _maxIterations;

        public Job(TwoUserDecoder<TScheme> owner, ReceivedSlot slot, HarqTransmission one, HarqTransmission two, int maxIterations)
        {
            bool fits = slot.Subcarriers <= owner._most.Subcarriers && slot.Symbols * slot.Subcarriers <= owner._levels.Length && slot.Antennas <= owner._most.Antennas;
            Require.That(slot.Symbols > 0 && fits, nameof(slot), "The slot must be no larger than the decoder was built for.");
            one.Check(slot.Symbols * slot.Subcarriers, nameof(one));
            two.Check(slot.Symbols * slot.Subcarriers, nameof(two));
            Require.Apart<sbyte, sbyte>(two.Soft, one.Soft, nameof(two));
            Require.Apart<byte, byte>(two.Block, one.Block, nameof(two));
            Require.Apart<byte, sbyte>(two.Block, one.Soft, nameof(two));
            Require.Apart<sbyte, byte>(two.Soft, one.Block, nameof(two));
            LdpcDecoder.RequireOptions(maxIterations, [], 0);
            _split = new(1 << (one.Format.BitsPerSymbol / 2), 1 << (two.Format.BitsPerSymbol / 2));
            Require.That(TScheme.Serves(_split), nameof(TScheme), "The scheme holds no kernels for the sizes of these two formats.");
            _slot = slot;
            _one = one;
            _two = two;
            (_owner, _maxIterations) = (owner, maxIterations);
        }

        private TransportResult[] Results => _owner._results;

        public void Run(int first, bool bothAtOnce, int maxRounds)
        {
            Array.Clear(Results);
            _owner._demapper.Both(_slot, _split, Llrs(0), Llrs(1));
            Descramble(0, Llrs(0));
            Descramble(1, Llrs(1));
            if (!Attempt(first) || bothAtOnce)
            {
                Attempt(1 - first);
            }

            for (int turn = 0; maxRounds > 0 && turn <= 2L * maxRounds && !Results[0].Passed && !Results[1].Passed; turn++)
            {
                // The first turn has no priors yet. It only repeats an attempt, for its extrinsic LLRs.
                int user = (first + turn) % 2;
                if (turn == 0)
                {
                    Priors(1 - user).Clear();
                }
                else
                {
                    SlotDemapper<TScheme>.Extrinsic(_slot, _split, Named(user), Priors(0), Priors(1), Llrs(user));
                    Descramble(user, Llrs(user));
                }

                Attempt(user, Priors(user));
                Descramble(user, Priors(user));
            }

            if (Results[0].Passed != Results[1].Passed)
            {
                int left = Results[0].Passed ? 1 : 0;
                _owner._demapper.Alone(_slot, _split, Named(left), Levels(1 - left), Llrs(left), Priors(1 - left));
                Descramble(left, Llrs(left));
                Attempt(left);
            }

            // Every attempt had LLRs of the same transmission, so only the last and best go into the soft buffer.
            for (int user = 0; user < 2; user++)
            {
                _owner._decoder.Keep(Of(user).Format, Llrs(user), Of(user).RedundancyVersion, Of(user).Soft);
            }
        }

        private static User Named(int user) => user == 0 ? User.One : User.Two;

        private HarqTransmission Of(int user) => user == 0 ? _one : _two;

        private Span<sbyte> Llrs(int user) => _owner._llrs[user].AsSpan(0, Of(user).Format.CodedBits);

        private Span<sbyte> Priors(int user) => _owner._priors[user].AsSpan(0, Of(user).Format.CodedBits);

        private void Descramble(int user, Span<sbyte> llrs)
        {
            if (Of(user).Seed is { } seed)
            {
                Scrambling.Apply(seed, llrs);
            }
        }

        private bool Attempt(int user, Span<sbyte> extrinsic = default)
        {
            HarqTransmission own = Of(user);
            TransportResult result = _owner._decoder.Attempt(own.Format, Llrs(user), own.RedundancyVersion, own.Soft, own.Block, _maxIterations, extrinsic, keeps: false);
            Results[user] = result with { Iterations = Results[user].Iterations + result.Iterations };
            return result.Passed;
        }

        /// <summary>Gives the odd levels that a user who has passed must have sent.</summary>
        private Span<Iq> Levels(int user)
        {
            HarqTransmission own = Of(user);
            Span<byte> coded = _owner._coded.AsSpan(0, (own.Format.CodedBits + 7) / 8);
            Span<Iq> levels = _owner._levels.AsSpan(0, _slot.Symbols * _slot.Subcarriers);
            _owner._encoder.Encode(own.Format, own.Block, own.RedundancyVersion, coded);
            if (own.Seed is { } seed)
            {
                Scrambling.Apply(seed, coded);
            }

            new Transmitter<TScheme>(_split, Named(user), 1).Modulate(coded, levels);
            return levels;
        }
    }
}
