namespace Noma;

/// <summary>
/// One bit of the sum's labels, as a square wave over the levels. The generator and the simulation share this file.
/// </summary>
/// <param name="FirstFlip">The lowest level whose bit differs from that of level 0.</param>
/// <param name="Run">The levels from each flip to the next.</param>
internal readonly record struct BitWave(int FirstFlip, int Run)
{
    /// <summary>Finds the wave of the bit at a height in the level. Each user's Gray code starts afresh at its first bit.</summary>
    public static BitWave At(int height, bool isUsersFirst) => new(1 << height, isUsersFirst ? 1 << height : 2 << height);
}
