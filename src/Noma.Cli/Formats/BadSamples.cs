using Noma.Cli.Links;

namespace Noma.Cli.Formats;

/// <summary>Counts the frames that hold a NaN or an infinity. Blocks may come from several threads, in any order.</summary>
internal sealed class BadSamples
{
    private readonly Lock _counting = new();
    private long _count;
    private long _first = long.MaxValue;

    public string? Warning =>
        _count == 0 ? null : Invariant($"{_count} samples are not finite, the first at sample {_first}. The bits of user 1 and user 2 are lost there.");

    /// <summary>Looks at interleaved frames.</summary>
    public void Scan(ReadOnlySpan<Iq> samples, int channels, long position)
    {
        if (Parts.AreFinite(samples))
        {
            return;
        }

        lock (_counting)
        {
            for (int frame = 0; frame < samples.Length / channels; frame++)
            {
                if (!Parts.AreFinite(samples.Slice(frame * channels, channels)))
                {
                    (_count, _first) = (_count + 1, Math.Min(_first, position + frame));
                }
            }
        }
    }
}
