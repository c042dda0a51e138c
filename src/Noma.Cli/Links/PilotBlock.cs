namespace Noma.Cli.Links;

/// <summary>The pilots at the start of a recording, in the unit of the PAM levels and with the same mean power.</summary>
internal static class PilotBlock
{
    public const int Fewest = 3;
    public const int Most = 65_536;

    public static (Iq[] One, Iq[] Two) For(Split split, int count)
    {
        (Iq[] one, Iq[] two) = (new Iq[count], new Iq[count]);
        Pilots.Orthogonal(one, two);
        return (Scaled(one, split.M1), Scaled(two, split.M2));

        static Iq[] Scaled(Iq[] pilots, int levels) => Array.ConvertAll(pilots, pilot => (Iq)((Complex)pilot * Qam.Rms(levels)));
    }

    /// <summary>Estimates the link from samples and the levels that each user sent. A silent user's are ignored.</summary>
    public static GainEstimate? Estimate(Split split, ReadOnlySpan<Iq> received, (Iq[] One, Iq[] Two) sent) =>
        Pilots.TryEstimate(received, split.M1 == 1 ? [] : sent.One, split.M2 == 1 ? [] : sent.Two, out GainEstimate estimate) ? estimate : null;
}
