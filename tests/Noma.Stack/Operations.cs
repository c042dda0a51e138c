using Noma.Nr;
using Noma.Radio;

namespace Noma.Stack;

/// <summary>Calls of every operation, under the names that docs/native-aot.md gives them. The length reaches every width.</summary>
internal static class Operations
{
    private const int Count = (16 * 19) + 15;

    private static readonly Iq[] Samples = [.. Enumerable.Range(0, 2 * Count).Select(index => new Iq(float.Sin(index), float.Cos(3 * index)))];
    private static readonly Iq[] Room = new Iq[Combiner.RoomLength(2, Count)];
    private static readonly Iq[] Output1 = new Iq[2 * Count];
    private static readonly Iq[] Output2 = new Iq[Count];
    private static readonly float[] Variances = [.. Enumerable.Repeat(1f, Count)];
    private static readonly float[] Distances = [.. Variances];
    private static readonly User[] Coarse = [.. Enumerable.Repeat(User.One, Count)];
    private static readonly byte[][] Bits = [new byte[2 * Count], new byte[2 * Count]];
    private static readonly float[][] Floats = [new float[16 * Count], new float[16 * Count], new float[16 * Count]];
    private static readonly sbyte[][] Bytes = [new sbyte[16 * Count], new sbyte[16 * Count], new sbyte[16 * Count]];
    private static readonly SoftDecoder Decoder = new(Count);
    private static readonly ChannelEstimator Estimator = new(2, Count - 1, 1, [0]);
    private static readonly TransportFormat Format = TransportFormat.For(0.5, 4, Count);
    private static readonly TransportEncoder NrEncoder = new();
    private static readonly TransportDecoder NrDecoder = new();
    private static readonly sbyte[] Soft = new sbyte[Format.SoftLength];
    private static readonly TwoUserDecoder<Small> BothUsers = new(Count, 1);
    private static readonly sbyte[][] Softs = [new sbyte[1 << 15], new sbyte[1 << 15]];

    private static Span<Iq> One => Samples.AsSpan(0, Count);

    private static Span<Iq> Two => Samples.AsSpan(Count);

    public static (string Name, Action Call)[] Of<TScheme>(Split split)
        where TScheme : struct, INomaScheme =>
    [
        ("Designs and transmitters", () => Link.Design<TScheme>(split, 1, 0.5).Transmitter1.Modulate(Bits[0].AsSpan(0, split.ByteCount(User.One, Count)), Output2)),
        ("Designs and transmitters", () => Link.DesignStepped<TScheme>(split, 1, 0.5)),
        ("Designs and transmitters", () => Link.Design<TScheme>(split, One, Two, Output1.AsSpan(0, Count), Output2, Distances, Coarse)),
        ("Designs and transmitters", () => Link.DesignShared<TScheme>(split, One, Two, Output1.AsSpan(0, Count), Output2, Distances, Coarse)),
        ("Designs and transmitters", () => new SubcarrierTransmitter<TScheme>(split, User.Two, One).Modulate(Bits[1].AsSpan(0, split.ByteCount(User.Two, Count)), Output2)),
        ("Coded plans", () => Link.DesignCoded<Small>(One, Two, 0.01, Output1.AsSpan(0, Count), Output2)),
        ("`TwoUserDecoder`", () => BothUsers.Decode(new(One, Two, One, 1, Count), Fresh(0, split.M1), Fresh(1, split.M2))),
        ("Pilots, combining and decoders", () => Pilots.Estimate(One, Two, Samples.AsSpan(1, Count))),
        ("Pilots, combining and decoders", () => Interference.Covariance(Samples, 2, Output2.AsSpan(0, 4))),
        ("Pilots, combining and decoders", () => new Combiner(Samples, Samples.AsSpan(0, 2), 2, [1f, 2], Room).Combine(Samples, Output1)),
        ("Pilots, combining and decoders", () => Decoder.Decode(Bytes[0], [], Bytes[1])),
        ("Pilots, combining and decoders", () => Estimator.Estimate(Samples, One[..(Count / 2)], Two[..(Count / 2)])),
        ("Pilots, combining and decoders", () => NrEncoder.Encode(Format, Bits[0], 0, Bits[1])),
        ("Pilots, combining and decoders", () => NrDecoder.Decode(Format, Bytes[2], 0, Soft, Bits[0], 2, Bytes[1])),
        ("Quantizers", () => Receive(new Receiver<TScheme>(split, 0.1, User.One), One)),
        ("Quantizers", () => Receive(new SubcarrierReceiver<TScheme>(split, Variances, Coarse), One)),
        ("Quantizers", () => new Receiver<TScheme>(split, 0.1, User.One).DemapExact(One, Variances, Floats[0], Floats[1])),
        ("Quantizers", () => new SubcarrierReceiver<TScheme>(split, Variances, Coarse).DemapExact(One, Variances, Floats[0], Floats[1])),
        ("Quantizers", () => new Receiver<TScheme>(split, 0.1, User.One).Evm(One)),
        ("Joint receivers", () => Receive(new JointReceiver<TScheme>(split, 1, 0.3), One)),
        ("Joint receivers", () => Receive(new JointReceiver<TScheme>(split, 1, new(0.3, 0.2)), One)),
        ("Joint receivers", () => new JointReceiver<TScheme>(split, 1, new(0.3, 0.2)).Evm(One)),
        ("Joint receivers", () => Receive(new MimoReceiver<TScheme>(split, One, Two), One)),
        ("Joint receivers", () => Receive(new MimoReceiver<TScheme>(split, Samples, Samples.AsSpan(0, 2), 2), Samples)),
        ("`DemapExtrinsic`", () => new MimoReceiver<TScheme>(split, One, Two).DemapExtrinsic(One, Variances, Floats[2], Floats[2], Floats[0], Floats[1])),
        ("`DemapExtrinsic`", () => new MimoReceiver<TScheme>(split, Samples, Samples, 2).DemapExtrinsic(Samples, Variances, Bytes[2], Bytes[2], Bytes[0], Bytes[1])),
    ];

    private static HarqTransmission Fresh(int user, int levels)
    {
        Array.Clear(Softs[user]);
        return new(TransportFormat.For(0.5, 2 * int.Log2(Math.Clamp(levels, 2, 16)), Count), Softs[user], Bits[user]);
    }

    private static void Receive<TReceiver>(TReceiver receiver, ReadOnlySpan<Iq> samples)
        where TReceiver : IReceiver, allows ref struct
    {
        receiver.Detect(samples, Bits[0], Bits[1]);
        receiver.Demap(samples, Variances, Floats[0], Floats[1]);
        receiver.Demap(samples, Variances, Bytes[0], Bytes[1]);
    }
}
