using System.Text;
using System.Text.RegularExpressions;
using Noma.Cli.Host;

namespace Noma.Cli.Formats;

/// <summary>A line of text that holds something, by its number in the file.</summary>
internal readonly partial record struct TextLine(long Number, string Text)
{
    private const int MostCharacters = 8192;

    /// <summary>Reads lines with any ending. A comment is dropped after a row, and kept as a title where it stands alone.</summary>
    public static IEnumerable<TextLine> All(TextReader reader)
    {
        (var text, long number, int before) = (new StringBuilder(), 1, 0);
        for (int next = 0; next >= 0; before = next)
        {
            next = reader.Read();
            if (next is not (< 0 or '\n' or '\r'))
            {
                text.Append(text.Length < MostCharacters ? (char)next : throw new TextLine(number, text.ToString()).Refuse(Invariant($"is over {MostCharacters} characters long. Write one sample on each line")));
            }
            else if (next != '\n' || before != '\r')
            {
                string line = Remark().Replace(text.ToString().Trim('\uFEFF', '\u001A'), "");
                if (!Blank().IsMatch(line))
                {
                    yield return new(number, line);
                }

                (text.Length, number) = (0, number + 1);
            }
        }
    }

    public bool IsComment => Comment().IsMatch(Text);

    /// <summary>Gets the line without a leading mark of a comment, as savetxt puts before its heading.</summary>
    public TextLine Uncommented => this with { Text = Comment().Replace(Text, "") };

    public RefusalException Refuse(string fault) => new(Invariant($"line {Number} of the text, '{(Text.Length > 60 ? Text[..60] + "…" : Text)}', {fault}."));

    /// <summary>A spreadsheet's #N/A or #DIV/0! is a broken cell, and no comment.</summary>
    [GeneratedRegex(@"^\s*(#(?!N/A|[A-Z]+(/0)?[!?])|%|!|//)+\s*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"(?<=[0-9j)])\s+(#|//).*")]
    private static partial Regex Remark();

    [GeneratedRegex(@"^[\s,;|""]*$")]
    private static partial Regex Blank();
}
