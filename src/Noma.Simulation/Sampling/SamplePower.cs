namespace Noma.Simulation.Sampling;

internal static class SamplePower
{
    /// <summary>Gives I² + Q² in doubles. A scenario's channels may be too large or small to square in floats.</summary>
    public static double Power(this Iq sample) => ((double)sample.I * sample.I) + ((double)sample.Q * sample.Q);
}
