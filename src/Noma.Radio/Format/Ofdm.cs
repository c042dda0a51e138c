using FftFlat;
using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>The 64-point transforms, on one buffer.</summary>
internal sealed class Ofdm
{
    private readonly FastFourierTransform _fft = new(Size);

    public Complex[] Buffer { get; } = new Complex[Size];

    /// <summary>Turns the buffer's samples into bins.</summary>
    public void Analyse() => _fft.Forward(Buffer);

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
