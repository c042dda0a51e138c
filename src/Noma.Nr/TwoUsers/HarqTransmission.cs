namespace Noma.Nr;

/// <summary>One user's transmission in a slot, with its HARQ process. It views the caller's spans.</summary>
/// <param name="format">The format, of one layer. Its coded bits fill the slot.</param>
/// <param name="soft">The HARQ process, at least <see cref="TransportFormat.SoftLength"/> long. Clear it for each new block.</param>
/// <param name="block">Receives <see cref="TransportFormat.BlockBits"/> packed bits.</param>
/// <param name="redundancyVersion">The one that was sent, from 0 to 3.</param>
/// <param name="scramblingSeed">The seed of <see cref="Scrambling"/>, or null if the bits were not scrambled.</param>
public readonly ref struct HarqTransmission(TransportFormat format, Span<sbyte> soft, Span<byte> block, int redundancyVersion = 0, int? scramblingSeed = null)
{
    internal readonly TransportFormat Format = format;
    internal readonly Span<sbyte> Soft = soft;
    internal readonly Span<byte> Block = block;
    internal readonly int RedundancyVersion = redundancyVersion;
    internal readonly int? Seed = scramblingSeed;

    internal void Check(int symbols, string name)
    {
        Format.RequireTransmission(RedundancyVersion);
        Require.That(Format.Layers == 1 && Format.BitsPerSymbol > 1, name, "The format must have one layer, and QPSK or a larger QAM.");
        Require.That(Format.CodedBits == (long)symbols * Format.BitsPerSymbol, name, "The format's coded bits must fill the slot exactly.");
        Require.That(Seed is not < 0, name, "The scrambling seed must not be negative.");
        Require.Apart<byte, sbyte>(Require.Room<byte>(Block, Format.BlockBits / 8, name), Soft, name);
        _ = new SoftBuffer(Format, Soft);
    }
}
