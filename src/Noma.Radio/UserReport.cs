namespace Noma.Radio;

/// <summary>One user's part of a burst. The measurements need a user that is there, and the rest one that has passed.</summary>
public readonly struct UserReport
{
    /// <summary>Gets the outcome.</summary>
    public BurstStatus Status { get; internal init; }

    /// <summary>Gets the bytes. The receiver reuses their memory after the handler returns.</summary>
    public ReadOnlyMemory<byte> Payload { get; internal init; }

    /// <summary>Gets the burst's place in its payload, from 0.</summary>
    public int Number { get; internal init; }

    /// <summary>Gets a value indicating whether the burst ends its payload.</summary>
    public bool IsLast { get; internal init; }

    /// <summary>Gets the CRC-32 of the payload's earlier bytes. Check it before joining bursts, which may come from different payloads.</summary>
    public uint CrcBefore { get; internal init; }

    /// <summary>Gets the user's levels per axis. Where the receiver finds the sizes, that of a burst that failed is its best guess.</summary>
    public int Levels { get; internal init; }

    /// <summary>Gets the user's received power in dB over a sample of magnitude 1, as a mean over the antennas.</summary>
    public double PowerDb { get; internal init; }

    /// <summary>Gets the user's power over the noise in dB, for one sample of one antenna. It reads at most 60.</summary>
    public double SnrDb { get; internal init; }

    /// <summary>
    /// Gets the SINR in dB. It counts all that disturbed the burst:
    /// the noise, other signals, distortion, and what is left of the other user once it is taken off.
    /// </summary>
    public double SinrDb { get; internal init; }

    /// <summary>Gets how far the user's carrier is above the receiver's, in cycles a sample.</summary>
    public double CarrierOffset { get; internal init; }

    /// <summary>Gets how much faster the user's sample clock is than the receiver's: 1e-6 is one ppm.</summary>
    public double ClockOffset { get; internal init; }

    /// <summary>Gets the samples by which the user arrives after <see cref="Burst.Position"/>, as a mean over its paths.</summary>
    public double Delay { get; internal init; }

    /// <summary>Formats the outcome and the measurements, for logs and debuggers.</summary>
    /// <returns>One line, in the invariant culture.</returns>
    public override string ToString() => FormattableString.Invariant(
        $"{Status}: burst {Number}, {Payload.Length} bytes, SNR {SnrDb:F1} dB, SINR {SinrDb:F1} dB, carrier {CarrierOffset:G4}, clock {ClockOffset * 1e6:F1} ppm, delay {Delay:F2}");
}
