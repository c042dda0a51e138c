namespace Noma.Simulation.Sampling;

internal static class Conversions
{
    public static Iq ToIq(this Complex value) => (Iq)value;

    public static Complex ToComplex(this Iq sample) => sample;

    public static double Power(this Iq sample) => ((double)sample.I * sample.I) + ((double)sample.Q * sample.Q);
}
