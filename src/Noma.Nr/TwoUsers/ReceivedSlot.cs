namespace Noma.Nr;

/// <summary>The data symbols of a slot, with both users' gains. It views the caller's spans.</summary>
public readonly ref struct ReceivedSlot
{
    private readonly ReadOnlySpan<Iq> _samples;
    private readonly ReadOnlySpan<Iq> _gains1;
    private readonly ReadOnlySpan<Iq> _gains2;

    /// <summary>Describes a slot.</summary>
    /// <param name="samples">The symbols one after the other. Each has every antenna's subcarriers in turn, as a <see cref="Combiner"/> writes them.</param>
    /// <param name="gains1">User 1's channel times its precoder: one for each sample of the slot, or one symbol's for all symbols.</param>
    /// <param name="gains2">User 2's gains, in either form.</param>
    /// <param name="noiseVariance">N0, the same on every antenna. Behind a combiner it is 1.</param>
    /// <param name="subcarriers">The samples of one antenna in a symbol.</param>
    /// <param name="antennas">The number of antennas, from 1 to 64. Behind a combiner it is 2.</param>
    /// <exception cref="ArgumentException">The lengths do not fit each other, or a number is out of range.</exception>
    public ReceivedSlot(ReadOnlySpan<Iq> samples, ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2, double noiseVariance, int subcarriers, int antennas = 1)
    {
        Require.Antennas(antennas);
        Require.That(subcarriers > 0 && !samples.IsEmpty && samples.Length % ((long)antennas * subcarriers) == 0, nameof(samples), "There must be one or more whole symbols of antennas × subcarriers samples.");
        Require.Positive(noiseVariance);
        Require.That(gains1.Length == samples.Length || gains1.Length == antennas * subcarriers, nameof(gains1), "There must be a gain for each sample of the slot, or of one symbol.");
        Require.That(gains2.Length == samples.Length || gains2.Length == antennas * subcarriers, nameof(gains2), "There must be a gain for each sample of the slot, or of one symbol.");
        _samples = samples;
        _gains1 = gains1;
        _gains2 = gains2;
        (NoiseVariance, Subcarriers, Antennas) = (noiseVariance, subcarriers, antennas);
    }

    internal double NoiseVariance { get; }

    internal int Subcarriers { get; }

    internal int Antennas { get; }

    internal int Symbols => _samples.IsEmpty ? 0 : _samples.Length / (Antennas * Subcarriers);

    /// <summary>Gets a value indicating whether every symbol has the first one's gains.</summary>
    internal bool IsSteady => _gains1.Length + _gains2.Length == 2 * Antennas * Subcarriers;

    internal ReadOnlySpan<Iq> Samples(int symbol) => Part(_samples, symbol);

    internal ReadOnlySpan<Iq> Gains(User user, int symbol) => Part(user == User.One ? _gains1 : _gains2, symbol);

    private ReadOnlySpan<Iq> Part(ReadOnlySpan<Iq> all, int symbol) => all.Slice(symbol * Antennas * Subcarriers % all.Length, Antennas * Subcarriers);
}
