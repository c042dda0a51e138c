using System.Numerics;
using Noma;

namespace Samples;

/// <summary>A stand-in for the radio channel.</summary>
internal sealed class Air(int seed)
{
    private readonly Random _random = new(seed);

    public static byte[] Unpacked(byte[] packed)
    {
        byte[] bits = new byte[8 * packed.Length];
        BitPacking.Unpack(packed, bits);
        return bits;
    }

    public byte[] Bytes(int count)
    {
        byte[] bytes = new byte[count];
        _random.NextBytes(bytes);
        return bytes;
    }

    public Complex Gaussian(double variance) =>
        Complex.FromPolarCoordinates(Math.Sqrt(-variance * Math.Log(1 - _random.NextDouble())), Math.Tau * _random.NextDouble());

    /// <summary>Adds both users' signals, each through its channel, and noise.</summary>
    public Iq[] Receive(Func<int, Complex> h1, Iq[] x1, Func<int, Complex> h2, Iq[] x2, double noiseVariance) =>
        [.. Enumerable.Range(0, x1.Length).Select(n => (Iq)((h1(n) * x1[n]) + (h2(n) * x2[n]) + Gaussian(noiseVariance)))];
}
