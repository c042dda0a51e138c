using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Noma.Simulation.Sampling;

/// <summary>What every link shares: random bits, both users' signals, their noisy sum and the count of wrong bits.</summary>
internal sealed class Air(RandomSource random, double noiseVariance)
{
    /// <summary>Room for whole vectors past a block's end.</summary>
    public const int Padded = Bench.Block + 64;

    private readonly Iq[] _received = new Iq[Padded];

    public RandomSource Random => random;

    public double NoiseVariance => noiseVariance;

    public Port One { get; } = new();

    public Port Two { get; } = new();

    public void DrawBits(Split split, int symbols)
    {
        random.Fill(One.Sent.AsSpan(0, split.ByteCount(User.One, symbols)));
        random.Fill(Two.Sent.AsSpan(0, split.ByteCount(User.Two, symbols)));
    }

    /// <summary>Computes h1·x1 + h2·x2 + noise from the ports' channels and signals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Iq> Receive(int symbols, double noiseFactor = 1)
    {
        random.FillGaussian(_received.AsSpan(0, symbols), Math.Min(noiseVariance * noiseFactor, 1e30));
        Span<Vector<float>> sum = Vectors(_received)[..(((2 * symbols) + Vector<float>.Count - 1) / Vector<float>.Count)];
        _received.AsSpan(symbols, Vector<float>.Count).Clear();
        foreach (Port port in (ReadOnlySpan<Port>)[One, Two])
        {
            Span<Vector<float>> channels = Vectors(port.Channels);
            Span<Vector<float>> signal = Vectors(port.Signal);
            for (int index = 0; index < sum.Length; index++)
            {
                sum[index] += Multiply(channels[index], signal[index]);
            }
        }

        return _received.AsSpan(0, symbols);
    }

    public Counts Compare(Split split, int symbols)
    {
        int bits1 = split.BitsPerSymbol(User.One) * symbols;
        int bits2 = split.BitsPerSymbol(User.Two) * symbols;
        return new(bits1, bits2, One.WrongBits(bits1), Two.WrongBits(bits2));
    }

    private static Span<Vector<float>> Vectors(Iq[] samples) => MemoryMarshal.Cast<Iq, Vector<float>>(samples.AsSpan());

    /// <summary>Multiplies complex numbers. A sample is a 64-bit lane, so shifts move its parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Multiply(Vector<float> left, Vector<float> right)
    {
        Vector<ulong> x = Vector.AsVectorUInt64(left);
        Vector<ulong> y = Vector.AsVectorUInt64(right);
        Vector<ulong> real = (x << 32) | (x << 32 >> 32);
        Vector<ulong> imaginary = (x >> 32 << 32) | ((x >> 32) ^ new Vector<ulong>(0x8000_0000));
        return (Vector.AsVectorSingle(real) * right) + (Vector.AsVectorSingle(imaginary) * Vector.AsVectorSingle((y << 32) | (y >> 32)));
    }

    /// <summary>One user's buffers.</summary>
    internal sealed class Port
    {
        public byte[] Sent { get; } = new byte[2 * Padded];

        public byte[] Decided { get; } = new byte[2 * Padded];

        public Iq[] Channels { get; } = new Iq[Padded];

        public Iq[] Signal { get; } = new Iq[Padded];

        public int WrongBits(int bits)
        {
            ReadOnlySpan<ulong> sent = MemoryMarshal.Cast<byte, ulong>(Sent.AsSpan());
            ReadOnlySpan<ulong> decided = MemoryMarshal.Cast<byte, ulong>(Decided.AsSpan());
            int wrong = 0;
            for (int word = 0; word < bits / 64; word++)
            {
                wrong += BitOperations.PopCount(sent[word] ^ decided[word]);
            }

            ulong last = System.Buffers.Binary.BinaryPrimitives.ReverseEndianness(sent[bits / 64] ^ decided[bits / 64]);
            return wrong + BitOperations.PopCount(last & ~(ulong.MaxValue >> (bits % 64)));
        }
    }
}
