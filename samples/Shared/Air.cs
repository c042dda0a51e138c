using System.Numerics;
using Noma;

namespace Samples;

/// <summary>A stand-in for the radio channel.</summary>
internal sealed class Air(int seed)
{
    private readonly Random _random = new(seed);

    public static Iq ToIq(Complex value) => new((float)value.Real, (float)value.Imaginary);

    public static int Bit(byte[] packed, int place) => (packed[place / 8] >> (7 - (place % 8))) & 1;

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
        [.. Enumerable.Range(0, x1.Length).Select(n => ToIq((h1(n) * new Complex(x1[n].I, x1[n].Q)) + (h2(n) * new Complex(x2[n].I, x2[n].Q)) + Gaussian(noiseVariance)))];
}
