using System.Globalization;

namespace Noma.Runtime.Tests;

/// <summary>Conversions, arithmetic and printing.</summary>
public sealed class HabitTests
{
    [Fact]
    public void Arithmetic_is_that_of_complex_numbers()
    {
        (Iq a, Iq b) = (new(1, 2), new(3, -4));
        Assert.Equal([new(4, -2), new(-2, 6), new(11, 2), new(-0.2f, 0.4f), new(2, 4), new(2, 4), new(0.5f, 1), new(-1, -2), new(1, -2)], new[] { a + b, a - b, a * b, a / b, a * 2, 2 * a, a / 2, -a, a.Conjugate() });
        Assert.Equal(25, b.MagnitudeSquared());
        Assert.Equal(new Complex(-2, 1), Complex.ImaginaryOne * a);
        Assert.Equal("Iq { I = 1, Q = 2 }", a.ToString());
    }

    [Fact]
    public void Spans_convert_at_every_length()
    {
        float[] odd = [float.NaN, float.PositiveInfinity, -1e30f, 0.25f, 0.75f, 16_383.75f];
        var random = new Random(1);
        for (int length = 0; length < 70; length++)
        {
            Iq[] samples = Signals.Many(length, () => new Iq((float)random.Between(-2e4, 2e4), odd[random.Next(odd.Length)]));
            (Complex[] wide, Iq[] back, Iq16[] words) = (new Complex[length], new Iq[length], new Iq16[length]);
            Iq.ToComplex(samples, wide);
            Assert.Equal(samples.Select(sample => new Complex(sample.I, sample.Q)), wide);
            Iq.FromComplex(wide, back);
            Assert.Equal(samples, back);
            Iq.ToIq16(samples, words, 2);
            Assert.Equal(samples.Select(sample => new Iq16(Word(sample.I), Word(sample.Q))), words);
            Iq.FromIq16(words, back, 0.5f);
            Assert.Equal(words.Select(word => new Iq(word.I / 2f, word.Q / 2f)), back);
        }

        Assert.Throws<ArgumentException>("destination", () => Iq.ToIq16(new Iq[2], new Iq16[1]));
        Assert.Throws<ArgumentException>("scale", () => Iq.FromIq16([], [], 0));

        static short Word(double part) => double.IsNaN(part) ? (short)0 : (short)Math.Clamp(Math.Round(2 * part), -32_768, 32_767);
    }

    [Fact]
    public void Bits_pack_and_unpack_at_every_length()
    {
        var random = new Random(1);
        for (int length = 0; length < 100; length++)
        {
            (byte[] bits, byte[] packed, byte[] back) = (random.Bytes(length), [.. Enumerable.Repeat((byte)0xFF, ((length + 7) / 8) + 1)], new byte[length]);
            BitPacking.Pack(bits, packed);
            Assert.Equal([.. bits.Chunk(8).Select(chunk => Convert.ToByte(string.Concat(chunk.Select(bit => bit % 2)).PadRight(8, '0'), 2)), 0xFF], packed);
            BitPacking.Unpack(packed, back);
            Assert.Equal(bits.Select(bit => (byte)(bit % 2)), back);
        }

        Assert.Throws<ArgumentException>("packed", () => BitPacking.Pack(new byte[9], new byte[1]));
        Assert.Throws<ArgumentException>("packed", () => BitPacking.Unpack(new byte[1], new byte[9]));
    }

    [Fact]
    public void The_noise_variance_may_be_a_double()
    {
        // For QPSK at d = 1, an LLR is 4y/N0.
        (float[] floats, sbyte[] bytes, Iq[] y) = (new float[2], new sbyte[2], [new(1, -2)]);
        new Receiver<AnyPair>(new(2, 1), 1, User.One).Demap(y, 0.5, floats, []);
        new MimoReceiver<AnyPair>(new(2, 1), [new(1, 0)], [default]).Demap(y, 0.5, bytes, [], scale1: 2);
        Assert.Equal([8, -16, 16, -32], floats.Concat(bytes.Select(llr => (float)llr)));
        new SubcarrierReceiver<AnyPair>(new(2, 1), [1], [User.One]).DemapExact(y, 0.25, floats, []);
        Assert.Equal([16, -32], floats, (expected, actual) => Math.Abs(expected - actual) < 1e-3);
        Assert.Throws<ArgumentException>("noiseVariance", () => new Receiver<AnyPair>(new(2, 1), 1, User.One).Demap(y, double.NaN, floats, []));
    }

    [Fact]
    public void DemapExtrinsic_takes_a_double_too()
    {
        // QPSK's LLR is 4·y/N0.
        var receiver = new MimoReceiver<AnyPair>(new(2, 1), [new(1, 0)], []);
        (float[] floats, sbyte[] bytes) = (new float[4], new sbyte[4]);
        receiver.DemapExtrinsic([new Iq(1, -2)], 0.5, [], [], floats, []);
        receiver.DemapExtrinsic([new Iq16(3, 1)], 0.5, [], [], floats.AsSpan(2), []);
        receiver.DemapExtrinsic([new Iq(1, -2)], 4.0, [], [], bytes, []);
        receiver.DemapExtrinsic([new Iq16(3, 1)], 4.0, [], [], bytes.AsSpan(2), [], scale1: 2);
        Assert.Equal([8, -16, 24, 8], floats.Select(llr => MathF.Round(llr, 3)));
        Assert.Equal([8, -16, 6, 2], bytes);
    }

    [Fact]
    public void Links_and_their_ends_print_their_values_in_any_culture()
    {
        CultureInfo.CurrentCulture = new(CultureInfo.InvariantCulture.Name) { NumberFormat = { NumberDecimalSeparator = "," } };
        var split = new Split(2, 2);
        Assert.Equal("Receiver { Split = (2, 2), Distance = 0.25, Coarse = Two }", new Receiver<AnyPair>(split, 0.25, User.Two).ToString());
        Assert.Equal("Transmitter { Split = (2, 2), User = One, Precoder = 0.5-1j }", new Transmitter<AnyPair>(split, User.One, new(0.5, -1)).ToString());
        Assert.Equal("JointReceiver { Split = (2, 2), Gain1 = 1+0j, Gain2 = 0+0.5j }", new JointReceiver<AnyPair>(split, 1, new(0, 0.5)).ToString());
        Assert.Contains("Distance = 0.353553", Link.Design<AnyPair>(split, 1, 1).ToString());
        Assert.Contains("Split = (0, 0)", default(SteppedLink<AnyPair>).ToString());
    }

    [Fact]
    public void A_refused_split_names_itself_and_the_allowed_sizes()
    {
        Assert.Contains("(4, 4). It holds (4, 2).", Assert.Throws<ArgumentException>("split", () => new Receiver<Narrow>(new(4, 4), 1, User.One)).Message);
        Assert.Contains("(3, 2). It holds powers of two", Assert.Throws<ArgumentException>("split", () => new Receiver<AnyPair>(new(3, 2), 1, User.One)).Message);
    }
}

[NomaPair(4, 2)]
internal readonly partial struct Narrow;
