using System.Numerics;
using Noma.Benchmarks;

namespace Noma.Latency;

[NomaPair(4, 4)]
internal readonly partial struct Uplink;

internal enum Input
{
    Clean,
    Noisy,
    Denormal,
    NaN,
}

/// <summary>The calls that are timed, on samples of one kind. The designs take the same values as their channels.</summary>
internal sealed class Jobs
{
    private const float Distance = 0.0767f;

    private readonly Iq[][] _inputs;
    private readonly AlignedBuffer<Iq> _samples;

    public Jobs(int count, Input input)
    {
        var random = new Random(1);
        float Level() => Distance * ((2 * random.Next(16)) - 15);
        Func<float>[] kinds = [Level, () => Level() + (Distance * (random.NextSingle() - 0.5f) * 3), () => 1e-40f * Level(), () => float.NaN];
        _inputs = [.. kinds.Select(axis => Enumerable.Range(0, count + 8).Select(_ => new Iq(axis(), axis())).ToArray())];
        _samples = new(count + 8);
        Use(input);

        (AlignedBuffer<Iq> precoders1, AlignedBuffer<Iq> precoders2, AlignedBuffer<float> distances, AlignedBuffer<User> coarse) = (new(count), new(count), new(count), new(count));
        (AlignedBuffer<byte> bits1, AlignedBuffer<byte> bits2, AlignedBuffer<sbyte> bytes1, AlignedBuffer<sbyte> bytes2) = (new(count), new(count), new(4 * count), new(4 * count));
        (AlignedBuffer<float> floats1, AlignedBuffer<float> floats2) = (new(4 * count), new(4 * count));
        var receiver = new Receiver<Uplink>(Distance, User.One);
        var transmitter = new Transmitter<Uplink>(User.One, Complex.One);
        All =
        [
            ("TryDesign, one link", () => Uplink.TryDesign(Channel(0), Channel(1), out _)),
            ("Design per subcarrier", () => Uplink.Design(_samples.Span[..count], _samples.Span[8..], precoders1.Span, precoders2.Span, distances.Span, coarse.Span)),
            ("Modulate", () => transmitter.Modulate(bits1.Span, precoders1.Span)),
            ("Detect", () => receiver.Detect(_samples.Span[..count], bits1.Span, bits2.Span)),
            ("Demap to sbyte", () => receiver.Demap(_samples.Span[..count], 0.003f, bytes1.Span, bytes2.Span)),
            ("Demap to float", () => receiver.Demap(_samples.Span[..count], 0.003f, floats1.Span, floats2.Span)),
        ];
    }

    public (string Name, Action Call)[] All { get; }

    public void Use(Input input) => _inputs[(int)input].CopyTo(_samples.Span);

    private Complex Channel(int index) => new(_samples.Span[index].I, _samples.Span[index].Q);
}
