using FftFlat;
using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>The transmitter's 64-point transform, in doubles.</summary>
internal sealed class Ofdm
{
    private readonly FastFourierTransform _fft = new(Size);

    public Complex[] Buffer { get; } = new Complex[Size];

    /// <summary>Fills the buffer with the samples that have these tones. The transform divides by 64.</summary>
    public void Synthesise(ReadOnlySpan<Complex> tones)
    {
        Array.Clear(Buffer);
        for (int tone = 0; tone < Tones; tone++)
        {
            Buffer[Bin(tone)] = tones[tone];
        }

        _fft.Inverse(Buffer);
    }
}
