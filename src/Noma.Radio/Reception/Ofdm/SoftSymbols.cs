using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>What is known of each cell that a user sent: its mean, and its mean power. Both are 0 for a cell that is left out of estimates.</summary>
internal sealed class SoftSymbols
{
    public Grid Means { get; } = new(Tones, Pattern.Columns);

    public Plane Powers { get; } = new(Tones, Pattern.Columns);

    public void CopyFrom(SoftSymbols other)
    {
        other.Means.All.CopyTo(Means.All);
        other.Powers.Values.CopyTo(Powers.Values, 0);
    }
}
