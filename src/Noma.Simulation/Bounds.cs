namespace Noma.Simulation;

/// <summary>Argument checks.</summary>
internal static class Bounds
{
    public static void Check(double value, double least, double most, string name) =>
        Require(value >= least && value <= most, name, FormattableString.Invariant($"It must be from {least:G} to {most:G}, not {value:G6}."));

    /// <summary>Checks an SNR in dB and gives N0.</summary>
    public static double NoiseVariance(double snrDb)
    {
        Check(snrDb, -300, 300, nameof(snrDb));
        return Math.Pow(10, -snrDb / 10);
    }

    public static void Require(bool condition, string name, string message)
    {
        if (!condition)
        {
            throw new ArgumentException(message, name);
        }
    }
}
