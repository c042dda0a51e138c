namespace Noma.Generators.Model;

/// <summary>One bit of an axis of the sum.</summary>
/// <param name="User">Its user.</param>
/// <param name="Place">Its place among that user's bits of the axis, from 0.</param>
/// <param name="Slot">Its place among the LLRs of an axis, which has user 1's first.</param>
/// <param name="Height">Its place in the level, from the lowest bit.</param>
internal readonly record struct SumBit(int User, int Place, int Slot, int Height)
{
    /// <summary>Gets a value indicating whether its LLR changes sign with the position.</summary>
    public bool IsOdd => Place == 0;

    public BitWave Wave => BitWave.At(Height, Place == 0);

    public override string ToString() => $"User {User}, bit {Place} of the axis";
}
