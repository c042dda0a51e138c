namespace Noma.Cli.Bursts;

/// <summary>Where the bursts lie in a file.</summary>
/// <param name="Ratio">The file's samples for each of the bursts', 1 or more.</param>
/// <param name="Offset">Their centre, in cycles for each of the file's samples.</param>
/// <param name="BurstRate">The bursts' sample rate in Hz, if it is known.</param>
internal sealed record Band(double Ratio, double Offset, double? BurstRate)
{
    /// <summary>Half the band that the bursts occupy, over their sample rate.</summary>
    public const double HalfWidth = 26.5 / 64;

    /// <summary>Moves samples up by some cycles a sample. The first of them has a position in its stream.</summary>
    public static void Turn(Span<Iq> samples, double frequency, long position)
    {
        (Complex turn, Complex step) = (Complex.FromPolarCoordinates(1, Math.Tau * frequency * position), Complex.FromPolarCoordinates(1, Math.Tau * frequency));
        for (int n = 0; frequency != 0 && n < samples.Length; n++, turn *= step)
        {
            samples[n] = (Iq)(samples[n] * turn);
        }
    }
}
