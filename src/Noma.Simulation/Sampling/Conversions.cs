namespace Noma.Simulation.Sampling;

internal static class Conversions
{
    public static Iq ToIq(this Complex value) => new((float)value.Real, (float)value.Imaginary);

    public static Complex ToComplex(this Iq sample) => new(sample.I, sample.Q);

    public static double Power(this Iq sample) => ((double)sample.I * sample.I) + ((double)sample.Q * sample.Q);
}
