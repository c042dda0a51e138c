using System.Runtime.InteropServices;
using System.Text;
using Noma.Cli.Host;
using Noma.Cli.IO;

namespace Noma.Cli.Formats;

/// <summary>Reads I and Q from rows of text into a scratch file. Only titles and a footer may be anything else.</summary>
internal static class TextSamples
{
    /// <summary>The lines that tell the layout. A longer title is refused.</summary>
    private const int Head = 500;

    public static Recording Open(Stream stream, string[] files, InputRequest request)
    {
        using var reader = new StreamReader(stream, TextEncoding.Wide(stream.Peek(4)) ?? Encoding.UTF8, detectEncodingFromByteOrderMarks: false);
        using IEnumerator<TextLine> lines = TextLine.All(reader).GetEnumerator();
        (List<TextLine> head, TextLine? heading) = ([], null);
        while (head.Count < Head && lines.MoveNext())
        {
            heading = lines.Current.IsComment && head.Count == 0 ? lines.Current.Uncommented : heading;
            head.AddRange(lines.Current.IsComment ? [] : [lines.Current]);
        }

        // The last comment before the rows may name their columns.
        head.InsertRange(0, heading is { } names && names.Text is [var first, ..] && char.IsLetter(first) ? [names] : []);
        var layout = TextLayout.Of([.. head], request.Antennas);
        FileStream samples = Scratch.Fill(scratch => Convert(head.Skip(layout.Titles).Concat(Rest()), layout, [.. head.Take(layout.Titles).Select(title => title.Text)], scratch, request.Terminal));
        return new(new(new('f', 32, !BitConverter.IsLittleEndian)) { Channels = layout.Antennas }, samples, samples.Length, files);

        IEnumerable<TextLine> Rest()
        {
            while (lines.MoveNext())
            {
                yield return lines.Current;
            }
        }
    }

    private static void Convert(IEnumerable<TextLine> lines, TextLayout layout, HashSet<string> titles, FileStream scratch, Terminal terminal)
    {
        (List<float> parts, TextLine? stray) = ([], null);
        foreach (TextLine line in lines.Where(line => !line.IsComment && !titles.Contains(line.Text)))
        {
            if (layout.Read(line) is not { } numbers)
            {
                stray ??= line;
                continue;
            }

            if (stray is { } between)
            {
                throw between.Refuse(Invariant($"is not a row of {layout.Width} cells with I and Q, as those after it are"));
            }

            parts.AddRange(numbers);
            if (parts.Count >= 1 << 14)
            {
                terminal.Stop.ThrowIfCancellationRequested();
                Flush();
            }
        }

        Flush();
        if (stray is { } footer)
        {
            if (scratch.Length == 0)
            {
                throw footer.Refuse("is not a row with I and Q");
            }

            terminal.Warn(footer.Refuse("is no sample, so the text was not read from there on").Message);
        }

        void Flush()
        {
            scratch.Append(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(parts)));
            parts.Clear();
        }
    }
}
