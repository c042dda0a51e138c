using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Noma.Cli.Tests;

/// <summary>The capture's samples as rows of text, in thousandths so that they have decimals.</summary>
public sealed class TextTests : RecordingTest
{
    private const string Link = "--m1 4 --m2 4 --distance 0.4981140713355727 --coarse 1 --out1 ~/x --out2 ~/y";

    [Theory]
    [InlineData("", "{0},{1}\n")]
    [InlineData("", "{0:E18} {1:E18}\n")]
    [InlineData("# made by savetxt\n# Q I\n", "  {1}   {0}  # a remark\r\n")]
    [InlineData("\uFEFFExport of 2026\nPoints;2040\n\nI;Q\n", "{2};{3};\r\n;;\r\n")]
    [InlineData("sep=,\n\"Real\",\"Imag\"\n", "\"{2}\",\"{3}\"\r")]
    [InlineData("", "{2}\t{3}\n")]
    [InlineData("", "{2} {3}\n")]
    [InlineData("", "{4}, {0}, {1}\n")]
    [InlineData(",level,Q (V),I (V)\n", "{4},7,{1},{0}\n")]
    [InlineData("Date;I;Q;Note\n-;V;V;-\n", "2026-01-02 10:00;{2};{3};ok\n")]
    [InlineData("Rate (Hz),1e6\n", "{0},{1}\n")]
    [InlineData("", " ({0:E6}{1:+0.000;-0.000}j)\n")]
    [InlineData("", "{0} {1:+ 0.000;- 0.000}i\n")]
    [InlineData("% I|Q\n", "{0}|{1}\n// a comment\n")]
    public void Usual_forms_give_the_same_decisions(string title, string row)
    {
        File.WriteAllText(In("rec"), title + Rows(row));
        Succeeds($"detect ~/rec {Link}");
        AssertDecisions();
    }

    [Theory]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(28591, false)]
    public void Any_encoding_reads_from_a_pipe_and_compressed(int codePage, bool hasMark)
    {
        Encoding encoding = Encoding.GetEncoding(codePage);
        byte[] text = [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("Spannung in µV\n" + Rows("{0},{1}\n"))];
        Assert.All([text, Files.Gzip(text)], bytes =>
        {
            Succeeds($"detect - {Link}", new MemoryStream(bytes));
            AssertDecisions();
        });
    }

    [Fact]
    public void Several_antennas_need_their_count_or_a_heading()
    {
        File.WriteAllText(In("rec"), Rows("1.5,-2.5,{0},{1}\n"));
        Refuses($"detect ~/rec {Link}", "its rows have 4 numbers");
        Succeeds($"detect ~/rec --antennas 2 --channel 1 {Link}");
        AssertDecisions();
        File.WriteAllText(In("rec"), "I1,Q1,I2,Q2\n" + Rows("1.5,-2.5,{0},{1}\n"));
        Succeeds($"detect ~/rec --channel 1 {Link}");
        AssertDecisions();
    }

    [Theory]
    [InlineData("", "{2},{3}\n", "", "ambiguous")]
    [InlineData("", "{2}\n", "", "ambiguous")]
    [InlineData("", "{0}\n", "", "no rows with I and Q")]
    [InlineData("", "{4},{0}\n", "", "only rises")]
    [InlineData("Magnitude,Phase\n", "{0},{1}\n", "", "the column 'Magnitude'")]
    [InlineData("0.5,#N/A\n", "{0},{1}\n", "", "line 1 of the text, '0.5,#N/A'")]
    [InlineData("1,2\n#DIV/0!,0.5\n", "{0},{1}\n", "", "line 2 of the text")]
    [InlineData("n/a,0.5\n", "{0},{1}\n", "", "line 1 of the text")]
    [InlineData("I,Q\nerror 5,0.5\n", "{0},{1}\n", "", "line 2 of the text")]
    [InlineData("", "{0},{1}\n", "0.5,\n1,2\n", "line 2041 of the text")]
    [InlineData("", "1,234\t-987\n", "", "separator of thousands")]
    [InlineData("", "{0},{1},", "", "one sample on each line")]
    public void What_is_ambiguous_or_broken_is_refused(string title, string row, string end, string cause)
    {
        File.WriteAllText(In("rec"), title + Rows(row) + end);
        Refuses($"detect ~/rec {Link}", cause);
    }

    [Fact]
    public void A_footer_gets_a_warning_and_a_datatype_a_refusal()
    {
        File.WriteAllText(In("rec"), Rows("{0},{1}\n") + "End of data\n");
        Assert.Contains("line 2041 of the text, 'End of data'", Run($"detect ~/rec {Link}").Error);
        AssertDecisions();
        Refuses($"detect ~/rec --datatype cf32_le {Link}", "is text");
        Refuses("receive ~/rec --datatype cu8", "is text");
    }

    [Fact]
    public void Samples_that_were_saved_as_text_are_refused_and_a_sample_like_a_mark_is_not()
    {
        File.WriteAllText(In("rec"), Encoding.Latin1.GetString(Data), Encoding.Unicode);
        Refuses($"detect ~/rec --datatype ci16_le {Decode}", "is text");
        Refuses($"detect ~/rec {Decode}", "PowerShell");
        Succeeds($"detect - --datatype ci16_le {Decode}", new MemoryStream([0xFF, 0xFE, .. Data[2..]]));
    }

    /// <summary>A row's fields are I and Q with points, the same with commas, and an index.</summary>
    private string Rows(string row) => string.Concat(MemoryMarshal.Cast<byte, Iq16>(Data).ToArray().Select((sample, index) =>
        string.Format(System.Globalization.CultureInfo.InvariantCulture, row, sample.I / 1000.0, sample.Q / 1000.0, Comma(sample.I), Comma(sample.Q), index)));

    private static string Comma(short part) => Invariant($"{part / 1000.0:F3}").Replace('.', ',');
}
