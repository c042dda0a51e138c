using Noma;
using Complex = System.Numerics.Complex;

namespace Samples;

/// <summary>
/// One antenna's fading channel at 3.5 GHz, on subcarriers 30 kHz apart, with a mean power of 1. Its taps are those of TS 38.104, annex G,
/// and each is a sum of rays with Doppler shifts.
/// </summary>
internal sealed class Multipath
{
    public const double SymbolSeconds = 0.5e-3 / 14;

    private const int Rays = 8;

    private readonly (Iq[] Phasors, (Complex Gain, double Hertz)[] Rays)[] _taps;

    /// <param name="random">Draws the rays.</param>
    /// <param name="taps">Each tap's delay and power.</param>
    /// <param name="subcarriers">The subcarriers.</param>
    /// <param name="kmh">The user's speed.</param>
    /// <param name="offsetNs">How late the user is.</param>
    public Multipath(Random random, (double Ns, double Db)[] taps, int subcarriers, double kmh = 0, double offsetNs = 0)
    {
        (double total, double doppler) = (taps.Sum(tap => Math.Pow(10, tap.Db / 10)), kmh / 3.6 * 3.5e9 / 299_792_458);
        _taps = Array.ConvertAll(taps, tap =>
        {
            Complex step = Complex.FromPolarCoordinates(1, -Math.Tau * 30e3 * 1e-9 * (tap.Ns + offsetNs));
            (Complex phasor, var phasors) = (1, new Iq[subcarriers]);
            for (int subcarrier = 0; subcarrier < subcarriers; subcarrier++, phasor *= step)
            {
                phasors[subcarrier] = (Iq)phasor;
            }

            double size = Math.Sqrt(Math.Pow(10, tap.Db / 10) / total / Rays);
            return (phasors, Enumerable.Range(0, Rays).Select(_ => (Complex.FromPolarCoordinates(size, Angle()), doppler * Math.Cos(Angle()))).ToArray());
        });

        double Angle() => Math.Tau * random.NextDouble();
    }

    public static (double Ns, double Db)[] TdlA30 =>
        [(0, -15.5), (10, 0), (15, -5.1), (20, -5.1), (25, -9.6), (50, -8.2), (65, -13.1), (75, -11.5), (105, -11), (135, -16.2), (150, -16.6), (290, -26.2)];

    public static (double Ns, double Db)[] TdlB100 =>
        [(0, 0), (10, -2.2), (20, -0.6), (30, -0.6), (35, -0.3), (45, -1.2), (55, -5.9), (120, -2.2), (170, -0.8), (245, -6.3), (330, -7.5), (480, -7.1)];

    public static (double Ns, double Db)[] TdlC300 =>
        [(0, -6.9), (65, 0), (70, -7.7), (190, -2.5), (195, -2.4), (200, -9.9), (240, -8), (325, -6.6), (520, -7.1), (1045, -13), (1510, -14.2), (2595, -16)];

    /// <summary>Gives the channel of each subcarrier at a time.</summary>
    public Iq[] At(double seconds)
    {
        var response = new Iq[_taps[0].Phasors.Length];
        foreach ((Iq[] phasors, (Complex Gain, double Hertz)[] rays) in _taps)
        {
            var gain = (Iq)rays.Aggregate(Complex.Zero, (sum, ray) => sum + (ray.Gain * Complex.FromPolarCoordinates(1, Math.Tau * ray.Hertz * seconds)));
            for (int subcarrier = 0; subcarrier < response.Length; subcarrier++)
            {
                response[subcarrier] += gain * phasors[subcarrier];
            }
        }

        return response;
    }
}
