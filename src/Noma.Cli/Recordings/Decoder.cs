using Noma.Cli.Output;

namespace Noma.Cli.Recordings;

/// <summary>What <c>noma detect</c> writes for each bit when it is asked for LLRs.</summary>
internal enum LlrType
{
    Float,
    Int8,
}

/// <summary>Decides blocks of samples, hands each user's results to a writer and measures EVM.</summary>
internal sealed class Decoder(ReceivedLink link, LlrType? soft, float noiseVariance, BackgroundWriter one, BackgroundWriter two)
{
    /// <summary>EVM costs more than detection, so after this many samples it sees one block in 32.</summary>
    private const int MeasuredWhole = 1 << 20;

    private readonly IReceiver _receiver = link.Receiver();
    private long _blocks;
    private long _measured;
    private double _squares;

    public long Symbols { get; private set; }

    public double Evm => Math.Sqrt(_squares / _measured);

    /// <summary>Gets the bytes of output for one byte of payload.</summary>
    public static int Expansion(LlrType? soft) => soft switch { null => 1, LlrType.Int8 => 8, _ => 32 };

    public void Decide(ReadOnlySpan<Iq> samples)
    {
        Split split = link.Split;
        (int bits1, int bits2) = (samples.Length * split.BitsPerSymbol(User.One), samples.Length * split.BitsPerSymbol(User.Two));
        switch (soft)
        {
            case null:
                _receiver.Detect(samples, one.Next<byte>((bits1 + 7) / 8), two.Next<byte>((bits2 + 7) / 8));
                break;
            case LlrType.Int8:
                _receiver.Demap(samples, noiseVariance, one.Next<sbyte>(bits1), two.Next<sbyte>(bits2));
                break;
            default:
                _receiver.Demap(samples, noiseVariance, one.Next<float>(bits1), two.Next<float>(bits2));
                break;
        }

        if ((Symbols < MeasuredWhole || _blocks++ % 32 == 0) && link.Evm(samples) is double evm and not double.NaN)
        {
            _squares += evm * evm * samples.Length;
            _measured += samples.Length;
        }

        Symbols += samples.Length;
    }
}
