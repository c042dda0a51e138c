using Noma.Cli.Formats;
using Noma.Cli.Links;

namespace Noma.Cli.Modulate;

/// <summary>One recording that <c>noma modulate</c> writes: both users' levels at some gains, plus noise.</summary>
/// <param name="writer">The files.</param>
/// <param name="link">The gains, in the file's units. A user who is left out is silent here.</param>
/// <param name="noiseVariance">N0 in the file's units, or null for none.</param>
/// <param name="seed">The seed of the noise.</param>
internal sealed class Waveform(RecordingWriter writer, ReceivedLink link, double? noiseVariance, ulong seed) : IDisposable
{
    private readonly RandomSource _random = new(seed);
    private Iq[] _samples = [];

    public RecordingWriter Writer => writer;

    public ReceivedLink Link => link;

    public void Append(ReadOnlySpan<Iq> levels1, ReadOnlySpan<Iq> levels2)
    {
        _samples = _samples.Length < levels1.Length ? new Iq[levels1.Length] : _samples;
        Span<Iq> samples = _samples.AsSpan(0, levels1.Length);
        _random.FillGaussian(samples, noiseVariance ?? 0);
        for (int index = 0; index < samples.Length; index++)
        {
            samples[index] = (Iq)((link.Gain1 * levels1[index]) + (link.Gain2 * levels2[index]) + samples[index]);
        }

        writer.Append(samples);
    }

    public void Finish(int pilots, long bytes1, long bytes2, Tuning tuning) => writer.Finish(
        $"Uplink NOMA, one sample per symbol. User 1: {Qam.Name(link.Split.M1)}. User 2: {Qam.Name(link.Split.M2)}.",
        (NomaExtension.Version, new NomaExtension(link, link.Split.M1 == 1 ? 0 : bytes1, link.Split.M2 == 1 ? 0 : bytes2, pilots, noiseVariance).Fields()),
        tuning);

    public void Dispose() => writer.Dispose();
}
