namespace Noma.Radio;

/// <summary>A pair's generated kernels, behind one virtual call for each burst. Points have a mean power of 1.</summary>
internal abstract class Modem(Split split)
{
    public Split Split => split;

    /// <summary>Gives the amplitude of level 1 in a user's points.</summary>
    public double Unit(User user) => Math.Sqrt(1.5 / ((1 << split.BitsPerSymbol(user)) - 1));

    public abstract void Map(User user, ReadOnlySpan<byte> bits, Span<Iq> cells);

    public abstract void Demap(CellBuffer cells, float variance, Span<sbyte> llrs1, Span<sbyte> llrs2);

    public abstract void Detect(CellBuffer cells, Span<byte> bits1, Span<byte> bits2);
}

/// <inheritdoc/>
internal sealed class Modem<TScheme> : Modem
    where TScheme : struct, INomaScheme
{
    public Modem(Split split)
        : base(split)
    {
        if (!TScheme.Serves(split))
        {
            throw new ArgumentException(split == default ? "This scheme has several splits. Give one as the first argument." : $"The scheme has no kernels for {split}.", nameof(split));
        }

        _ = BurstFormat.Capacity(split, User.One);
    }

    public override void Map(User user, ReadOnlySpan<byte> bits, Span<Iq> cells) => new Transmitter<TScheme>(Split, user, Unit(user)).Modulate(bits, cells);

    public override void Demap(CellBuffer cells, float variance, Span<sbyte> llrs1, Span<sbyte> llrs2) => Receiver(cells).Demap(cells.Samples, variance, llrs1, llrs2);

    public override void Detect(CellBuffer cells, Span<byte> bits1, Span<byte> bits2) => Receiver(cells).Detect(cells.Samples, bits1, bits2);

    private MimoReceiver<TScheme> Receiver(CellBuffer cells) => new(Split, cells.Gains[0], cells.Gains[1], cells.Antennas);
}
