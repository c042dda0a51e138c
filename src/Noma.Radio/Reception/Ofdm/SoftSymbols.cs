using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>What is known of each cell that a user sent: its mean, and its mean power. Both are 0 for a cell that is left out of estimates.</summary>
internal sealed class SoftSymbols
{
    public Grid Means { get; } = new(Tones, Pattern.Columns);

    public Plane Powers { get; } = new(Tones, Pattern.Columns);

    /// <summary>Starts from the preamble and the pilots alone.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Reset(Pattern pattern)
    {
        Span<Phasors> known = pattern.Known.All;
        Span<Vector<float>> powers = MemoryMarshal.Cast<float, Vector<float>>(Powers.Values.AsSpan());
        known.CopyTo(Means.All);
        for (int index = 0; index < known.Length; index++)
        {
            powers[index] = known[index].Energy;
        }
    }
}
