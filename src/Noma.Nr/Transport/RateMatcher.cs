namespace Noma.Nr;

/// <summary>
/// Bit selection and interleaving of TS 38.212 §5.4.2, on a byte for each bit. A code block's E bits run round its circular buffer from a start.
/// They are cut into Qm rows, and symbol j takes bit j of each row.
/// </summary>
internal sealed class RateMatcher
{
    private readonly Transpose _transpose = new();

    /// <summary>Gives the bits that are sent from <paramref name="done"/> on, as many as fit the scratch.</summary>
    public ReadOnlySpan<sbyte> Select(ReadOnlySpan<sbyte> circle, int start, int bitsPerSymbol, int length, int done)
    {
        int count = Math.Min((length - done) / bitsPerSymbol, Transpose.Symbols);
        for (int row = 0; row < bitsPerSymbol; row++)
        {
            Span<sbyte> left = _transpose.Rows.Slice(row * Transpose.Symbols, count);
            for (int place = Place(circle.Length, start, bitsPerSymbol, length, done, row); !left.IsEmpty; place = 0)
            {
                int run = Math.Min(left.Length, circle.Length - place);
                circle.Slice(place, run).CopyTo(left);
                left = left[run..];
            }
        }

        return _transpose.Join(count, bitsPerSymbol);
    }

    /// <summary>Writes all the bits that are sent.</summary>
    public void Select(ReadOnlySpan<sbyte> circle, int start, int bitsPerSymbol, Span<sbyte> sent)
    {
        for (int done = 0; done < sent.Length;)
        {
            ReadOnlySpan<sbyte> some = Select(circle, start, bitsPerSymbol, sent.Length, done);
            some.CopyTo(sent[done..]);
            done += some.Length;
        }
    }

    /// <summary>Adds each received LLR to its place in the circular buffer.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Combine(ReadOnlySpan<sbyte> llrs, int start, int bitsPerSymbol, Span<sbyte> circle)
    {
        for (int done = 0, count; done < llrs.Length; done += count * bitsPerSymbol)
        {
            count = Math.Min((llrs.Length - done) / bitsPerSymbol, Transpose.Symbols);
            ReadOnlySpan<sbyte> rows = _transpose.Split(llrs.Slice(done, count * bitsPerSymbol), bitsPerSymbol);
            for (int row = 0; row < bitsPerSymbol; row++)
            {
                ReadOnlySpan<sbyte> left = rows.Slice(row * Transpose.Symbols, count);
                for (int place = Place(circle.Length, start, bitsPerSymbol, llrs.Length, done, row); !left.IsEmpty; place = 0)
                {
                    int run = Math.Min(left.Length, circle.Length - place);
                    Llrs.Add(left[..run], circle[place..], circle[place..]);
                    left = left[run..];
                }
            }
        }
    }

    private static int Place(int circle, int start, int bitsPerSymbol, int length, int done, int row) =>
        (int)(((uint)start + (uint)((row * (length / bitsPerSymbol)) + (done / bitsPerSymbol))) % (uint)circle);
}
