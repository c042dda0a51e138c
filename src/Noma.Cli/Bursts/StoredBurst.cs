namespace Noma.Cli.Bursts;

/// <summary>A burst that passed, with what links it to its neighbours. Its bytes lie in the store's scratch file.</summary>
internal sealed class StoredBurst(bool isLast, uint crcBefore, ReadOnlySpan<byte> bytes, long offset)
{
    /// <summary>The latest runs that are remembered, which bounds the memory of an endless loop.</summary>
    private const int MostRuns = 8;

    /// <summary>Ethernet's polynomial, with its bits reversed.</summary>
    private const uint Polynomial = 0xEDB88320;

    public bool IsLast => isLast;

    public uint CrcBefore => crcBefore;

    /// <summary>Gets the CRC-32 of the payload up to this burst's end, which the next burst names.</summary>
    public uint CrcAfter { get; } = Continue(crcBefore, bytes);

    /// <summary>Gets where its bytes lie. It rises with the time at which the burst first passed.</summary>
    public long Offset => offset;

    public int Length { get; } = bytes.Length;

    /// <summary>Gets the <see cref="BurstRuns"/> in which it was heard, the latest first.</summary>
    public long[] Runs { get; private set; } = [];

    public void AddRun(long run) => Runs = Runs.Contains(run) ? Runs : [run, .. Runs.Take(MostRuns - 1)];

    /// <summary>System.IO.Hashing cannot start from a given CRC.</summary>
    private static uint Continue(uint crc, ReadOnlySpan<byte> bytes)
    {
        crc = ~crc;
        foreach (byte value in bytes)
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ (Polynomial * (crc & 1));
            }
        }

        return ~crc;
    }
}
