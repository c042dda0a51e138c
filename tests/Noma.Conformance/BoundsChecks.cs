namespace Noma.Conformance;

/// <summary>
/// Runs each kernel against guard pages, and requires a short span to give the start of a long one's output. So no
/// call touches memory outside its spans, and bodies and tails agree bit for bit.
/// </summary>
internal sealed class BoundsChecks(Split split, GuardedMemory memory)
{
    private const int Longest = 257;

    /// <summary>Enough for two blocks and every tail of the soft kernels.</summary>
    private const int Short = 36;

    private static readonly Random Source = new(1);
    private static readonly byte[] Bits = Source.Bytes(2 * Longest);
    private static readonly Iq16[] Counts = Signals.Samples(Signals.Many(2 * Longest, () => Source.Between(-9000, 9000))).ToCounts();
    private static readonly Iq[] Samples = Signals.Samples(Signals.Many(2 * Longest, () => Source.Between(-9000, 9000)));
    private static readonly Iq[] Channels = Signals.Many(Longest, () => Source.Channel(10).ToIq());
    private static readonly float[] Variances = Signals.Many(Longest, () => (float)Source.Between(1e3, 1e6));
    private static readonly sbyte[] Priors = Signals.Many(16 * Short, () => (sbyte)Source.Next());
    private static readonly User[] Coarse = Signals.Many(Longest, () => Checks.Users[Source.Next(2)]);

    private readonly double _distance = 8000.0 / (split.M1 * split.M2);

    private delegate void Call<T>(int count, Span<T> one, Span<T> two);

    public static void EveryLengthStaysWithinItsSpans(Split split)
    {
        using var memory = new GuardedMemory();
        var checks = new BoundsChecks(split, memory);
        foreach (User coarse in Checks.Users)
        {
            var receiver = new Receiver<AnyPair>(split, checks._distance, coarse);
            checks.Receive(_ => receiver, Longest);
            checks.Sweep<float>(11, (count, one, two) => receiver.DemapExact(checks.In(Samples, count), checks.In(Variances, count), one, two));
        }

        float[] distances = [.. Channels.Select(channel => (float)(checks._distance * channel.ToComplex().Magnitude))];
        checks.Receive(count => new SubcarrierReceiver<AnyPair>(split, checks.In(distances, count), checks.In(Coarse, count)), 70);
        checks.Receive(_ => new JointReceiver<AnyPair>(split, checks._distance * split.M2, new(checks._distance, 0.1)), Math.Min(split.M1, split.M2) > 8 ? 9 : 40);
        checks.ReceiveOnAntennas();
        checks.Measure();
        checks.Transmit();
    }

    private Span<T> In<T>(T[] values, int count)
        where T : unmanaged => memory.Copy<T>(values.AsSpan(0, count));

    private Span<byte> BitsOf(User user, int count) => In(Bits, ((2 * split.Bits(user) * count) + 7) / 8);

    private void Receive<TReceiver>(Func<int, TReceiver> receiver, int longest)
        where TReceiver : IReceiver, allows ref struct
    {
        Sweep<byte>(longest, (count, one, two) => receiver(count).Detect(In(Samples, count), one, two));
        Sweep<byte>(longest, (count, one, two) => receiver(count).Detect(In(Counts, count), one, two));
        Sweep<float>(Math.Min(Short, longest), (count, one, two) => receiver(count).Demap(In(Samples, count), In(Variances, count), one, two));
        Sweep<sbyte>(Math.Min(Short, longest), (count, one, two) => receiver(count).Demap(In(Samples, count), In(Variances, count), one, two));
        Sweep<sbyte>(Math.Min(Short, longest), (count, one, two) => receiver(count).Demap(In(Counts, count), 1e4f, one, two));
        Sweep<sbyte>(Math.Min(Short, longest), (count, one, two) => receiver(count).Demap(In(Samples, count), (float)(_distance * _distance), one, two));
    }

    private void ReceiveOnAntennas()
    {
        int longest = Math.Min(split.M1, split.M2) > 8 ? 9 : 70;
        Receive(count => new MimoReceiver<AnyPair>(split, In(Samples, count), In(Channels, count)), longest);
        Sweep<byte>(longest, (count, one, two) => Three(count).Detect(Antennas(Counts, count), one, two));
        Sweep<sbyte>(longest, (count, one, two) => Three(count).Demap(Antennas(Samples, count), In(Variances, count), one, two));
        Sweep<sbyte>(Math.Min(Short, longest), (count, one, two) =>
            Three(count).DemapExtrinsic(Antennas(Counts, count), 1e7f, In(Priors, one.Length), In(Priors, two.Length), one, two));
        if (split.M1 * split.M2 <= 64)
        {
            float[] priors = Array.ConvertAll(Priors, prior => prior / 8f);
            Sweep<float>(Short, (count, one, two) => Three(count).DemapExtrinsic(Antennas(Samples, count), In(Variances, count), In(priors, one.Length), In(priors, two.Length), one, two));
            Sweep<float>(Short, (count, one, two) => Three(count).Demap(Antennas(Samples, count), In(Variances, count), one, two));
        }

        MimoReceiver<AnyPair> Three(int count) => new(split, Antennas(Samples, count), In(Channels, 3), 3);

        Span<T> Antennas<T>(T[] values, int count)
            where T : unmanaged => memory.Copy<T>([.. values.AsSpan(0, count), .. values.AsSpan(80, count), .. values.AsSpan(160, count)]);
    }

    private void Measure()
    {
        var receiver = new Receiver<AnyPair>(split, _distance, User.One);
        for (int run = 2; run < 2 * Short; run++)
        {
            memory.AtEnd = run % 2 == 0;
            Expect.Near(receiver.Evm(In(Counts.ToFloats(), run / 2)), receiver.Evm(In(Counts, run / 2)), 0, "EVM of counts");
            Expect.That(Pilots.TryEstimate(In(Counts, run / 2), In(Channels, run / 2), In(Samples, run / 2), out _) == run / 2 >= 3, () => "three pilots are enough");
        }
    }

    private void Transmit()
    {
        var first = new Transmitter<AnyPair>(split, User.One, new(0.3, -0.4));
        var second = new Transmitter<AnyPair>(split, User.Two, new(0.1, 0.7));
        Sweep<Iq>(Longest, (count, one, two) =>
        {
            first.Modulate(BitsOf(User.One, count), one);
            second.Modulate(BitsOf(User.Two, count), two);
        });
        Sweep<Iq16>(Longest, (count, one, two) =>
        {
            first.Modulate(BitsOf(User.One, count), one, 99);
            second.Modulate(BitsOf(User.Two, count), two, 99);
        });
        Sweep<Iq>(70, (count, one, two) =>
        {
            new SubcarrierTransmitter<AnyPair>(split, User.One, In(Channels, count)).Modulate(BitsOf(User.One, count), one);
            new SubcarrierTransmitter<AnyPair>(split, User.Two, In(Channels, count)).Modulate(BitsOf(User.Two, count), two);
        });
        Sweep<Iq>(Short, (count, one, two) =>
            Link.Design<AnyPair>(split, In(Channels, count), In(Samples, count), one, two, memory.Output<float>(count), memory.Output<User>(count)));

        // A shared design depends on the whole span, so each length has an answer of its own.
        for (int run = 0; run < 2 * (Short + 1); run++)
        {
            (int count, memory.AtEnd) = (run / 2, run % 2 == 0);
            float[] expected = new float[count];
            Span<float> distances = memory.Output<float>(count);
            Link.DesignShared<AnyPair>(split, Channels.AsSpan(0, count), Samples.AsSpan(0, count), new Iq[count], new Iq[count], expected, new User[count]);
            Link.DesignShared<AnyPair>(split, In(Channels, count), In(Samples, count), memory.Output<Iq>(count), memory.Output<Iq>(count), distances, memory.Output<User>(count));
            Expect.Same<float>(expected, distances, $"shared distances at length {count}");
        }
    }

    private void Sweep<T>(int longest, Call<T> call)
        where T : unmanaged, IEquatable<T>
    {
        (T[], T[]) whole = (new T[Length<T>(User.One, longest)], new T[Length<T>(User.Two, longest)]);
        call(longest, whole.Item1, whole.Item2);
        for (int run = 0; run < 2 * (longest + 1); run++)
        {
            int count = run / 2;
            memory.AtEnd = run % 2 == 0;
            Span<T> one = memory.Output<T>(Length<T>(User.One, count));
            Span<T> two = memory.Output<T>(Length<T>(User.Two, count));
            call(count, one, two);
            Expect.Same<T>(Start(whole.Item1, User.One, count), one, $"user 1 at length {count}");
            Expect.Same<T>(Start(whole.Item2, User.Two, count), two, $"user 2 at length {count}");
        }
    }

    private int Length<T>(User user, int count) =>
        typeof(T) == typeof(byte) ? ((2 * split.Bits(user) * count) + 7) / 8
        : typeof(T) == typeof(float) || typeof(T) == typeof(sbyte) ? 2 * split.Bits(user) * count
        : count;

    private T[] Start<T>(T[] whole, User user, int count)
    {
        T[] start = whole[..Length<T>(user, count)];
        if (typeof(T) == typeof(byte) && start is byte[] { Length: > 0 } bytes)
        {
            bytes[^1] &= (byte)(0xFF << ((8 * bytes.Length) - (2 * split.Bits(user) * count)));
        }

        return start;
    }
}
