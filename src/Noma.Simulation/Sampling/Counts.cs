namespace Noma.Simulation.Sampling;

/// <summary>Bits sent and bits wrong, for each user.</summary>
internal readonly record struct Counts(long Bits1, long Bits2, long Errors1, long Errors2)
{
    /// <summary>Gets the same counts with the users exchanged.</summary>
    public Counts Swapped => new(Bits2, Bits1, Errors2, Errors1);

    public static Counts operator +(Counts left, Counts right) =>
        new(left.Bits1 + right.Bits1, left.Bits2 + right.Bits2, left.Errors1 + right.Errors1, left.Errors2 + right.Errors2);
}
