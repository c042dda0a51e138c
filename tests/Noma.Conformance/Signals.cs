using System.Runtime.InteropServices;

namespace Noma.Conformance;

/// <summary>Seeded inputs, and calls that return their outputs.</summary>
public static class Signals
{
    public static Random Seeded(Split split) => new((split.M1 * 1000) + split.M2);

    public static double Between(this Random random, double low, double high) => low + (random.NextDouble() * (high - low));

    /// <summary>Draws a channel with any phase and a power within ± some dB of 1.</summary>
    public static Complex Channel(this Random random, double db) => Complex.FromPolarCoordinates(Math.Pow(10, random.Between(-db, db) / 20), random.Between(0, Math.Tau));

    public static byte[] Bytes(this Random random, int count)
    {
        byte[] bytes = new byte[count];
        random.NextBytes(bytes);
        return bytes;
    }

    public static T[] Many<T>(int count, Func<T> next) => [.. Enumerable.Range(0, count).Select(_ => next())];

    /// <summary>Pairs up axes, given as I, Q, I, Q.</summary>
    public static Iq[] Samples(IEnumerable<double> axes) => [.. axes.Chunk(2).Select(pair => new Iq((float)pair[0], (float)pair[^1]))];

    public static float[] Axes(this Iq[] samples) => MemoryMarshal.Cast<Iq, float>(samples).ToArray();

    public static Iq ToIq(this Complex value) => new((float)value.Real, (float)value.Imaginary);

    public static Complex ToComplex(this Iq sample) => new(sample.I, sample.Q);

    public static Iq16[] ToCounts(this Iq[] samples) => Array.ConvertAll(samples, sample => new Iq16((short)sample.I, (short)sample.Q));

    public static Iq[] ToFloats(this Iq16[] samples) => Array.ConvertAll(samples, sample => new Iq(sample.I, sample.Q));

    public static T[] Of<T>(this (T[] One, T[] Two) outputs, User user) => user == User.One ? outputs.One : outputs.Two;

    /// <summary>Makes outputs that are full of a wrong value, so that a skipped element shows.</summary>
    public static (T[] One, T[] Two) Outputs<T>(Split split, int samples, T wrong)
    {
        int per = typeof(T) == typeof(byte) ? 8 : 1;
        return (Filled(User.One), Filled(User.Two));

        T[] Filled(User user) => [.. Enumerable.Repeat(wrong, ((2 * split.Bits(user) * samples) + per - 1) / per)];
    }

    public static (byte[] One, byte[] Two) Detect<TReceiver>(TReceiver receiver, Iq[] samples)
        where TReceiver : IReceiver, allows ref struct
    {
        (byte[] one, byte[] two) = Outputs<byte>(receiver.Split, samples.Length, 0xFF);
        receiver.Detect(samples, one, two);
        return (one, two);
    }

    public static (float[] One, float[] Two) Demap<TReceiver>(TReceiver receiver, Iq[] samples, float[] variances)
        where TReceiver : IReceiver, allows ref struct
    {
        (float[] one, float[] two) = Outputs(receiver.Split, samples.Length, float.NaN);
        receiver.Demap(samples, variances, one, two);
        return (one, two);
    }

    public static (sbyte[] One, sbyte[] Two) Demap<TReceiver>(TReceiver receiver, Iq[] samples, float[] variances, float scale1, float scale2)
        where TReceiver : IReceiver, allows ref struct
    {
        (sbyte[] one, sbyte[] two) = Outputs(receiver.Split, samples.Length, sbyte.MinValue);
        receiver.Demap(samples, variances, one, two, scale1, scale2);
        return (one, two);
    }

    public static (float[] One, float[] Two) DemapExact<TScheme>(Receiver<TScheme> receiver, Iq[] samples, float[] variances)
        where TScheme : struct, INomaScheme
    {
        (float[] one, float[] two) = Outputs(receiver.Split, samples.Length, float.NaN);
        receiver.DemapExact(samples, variances, one, two);
        return (one, two);
    }
}
