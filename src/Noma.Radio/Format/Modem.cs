namespace Noma.Radio;

/// <summary>A scheme's generated kernels, behind one virtual call for each burst.</summary>
internal abstract class Modem
{
    /// <summary>Demaps both users' cells, whose noise has the variance 1.</summary>
    public abstract void Demap(Split split, ReadOnlySpan<Iq> cells, ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2, int antennas, Span<sbyte> llrs1, Span<sbyte> llrs2);
}

/// <inheritdoc/>
internal sealed class Modem<TScheme> : Modem
    where TScheme : struct, INomaScheme
{
    /// <summary>Refuses a split that bursts or the scheme cannot carry.</summary>
    public static Split Checked(Split split)
    {
        if (!TScheme.Serves(split))
        {
            throw new ArgumentException(split == default ? "This scheme has several splits. Give one as the first argument." : $"The scheme has no kernels for {split}.", nameof(split));
        }

        _ = BurstFormat.Capacity(split, User.One);
        return split;
    }

    public override void Demap(Split split, ReadOnlySpan<Iq> cells, ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2, int antennas, Span<sbyte> llrs1, Span<sbyte> llrs2) =>
        new MimoReceiver<TScheme>(split, gains1, gains2, antennas).Demap(cells, 1f, llrs1, llrs2);
}
