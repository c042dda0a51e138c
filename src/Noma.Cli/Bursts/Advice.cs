namespace Noma.Cli.Bursts;

/// <summary>Turns the users' measured SNRs into the changes of power with which both pass, also where their bursts overlap.</summary>
internal static class Advice
{
    public const int MostLevels = 8;

    /// <summary>The depth in dB to which a cheap radio's burst is cancelled. What is left of it is noise to the weaker user.</summary>
    public const double DepthDb = 28;

    /// <summary>The margin in dB that the weaker user gets over its least SINR. It is for fades, and for what is left of the stronger.</summary>
    private const double NoiseMarginDb = 6;

    /// <summary>Gives the SINR from which a size passes through some echoes. Iterating with the other user, and further antennas, need less.</summary>
    public static double NeededDb(int levels) => levels switch { 2 => 6, 4 => 11, _ => 16 };

    /// <summary>Gives both users' changes in dB. It keeps the order of the powers that needs the smaller ones, and leaves alone what is good.</summary>
    public static double[] Together((int Levels, double SnrDb) one, (int Levels, double SnrDb) two)
    {
        ((double One, double Two) kept, (double Two, double One) swapped) = (Order(one, two), Order(two, one));
        return Math.Abs(kept.One) + Math.Abs(kept.Two) <= Math.Abs(swapped.One) + Math.Abs(swapped.Two) ? [kept.One, kept.Two] : [swapped.One, swapped.Two];
    }

    /// <summary>
    /// Gives the change of a user who is heard alone. It puts user 1 above user 2, so that two such changes fit together.
    /// Both must assume the same size of user 2, which is the largest unless one was given.
    /// </summary>
    public static double Alone(User user, (int Levels, double SnrDb) own, int? givenM2) =>
        AimDb(givenM2 ?? MostLevels) + (user == User.One ? NeededDb(own.Levels) : 0) - own.SnrDb;

    private static double AimDb(int levels) => NeededDb(levels) + NoiseMarginDb;

    private static (double Strong, double Weak) Order((int Levels, double SnrDb) strong, (int Levels, double SnrDb) weak)
    {
        double leastGap = NeededDb(strong.Levels), mostGap = Math.Max(DepthDb - NeededDb(weak.Levels), leastGap);
        double weakDb = Math.Max(Math.Clamp(weak.SnrDb, strong.SnrDb - mostGap, strong.SnrDb - leastGap), AimDb(weak.Levels));
        return (Math.Max(weakDb + leastGap - strong.SnrDb, 0), weakDb - weak.SnrDb);
    }
}
