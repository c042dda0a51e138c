using System.CommandLine;
using System.Globalization;
using Noma.Cli.Formats;
using Noma.Cli.Options;

namespace Noma.Cli.Bursts;

/// <summary>The options that both ends of the burst link take: the sizes, and where the bursts lie in the file.</summary>
internal sealed class BurstSettings(string leftOut)
{
    private const double MostRatio = 1000;

    private readonly Setting<double> _burstRate =
        new("--burst-rate", "Hz", "The bursts' own sample rate, if it is below the file's.", Read.Hertz(Read.Between(1, 1e12)));
    private readonly Setting<double> _offset =
        new("--offset", "Hz", "How far the bursts lie above the file's centre.", Read.Hertz(Read.Between(-1e12, 1e12)), "0");
    private readonly Setting<int>[] _sizes =
    [
        new("--m1", "2|4|8", $"User 1's levels per axis: QPSK, 16-QAM or 64-QAM. {leftOut}", ReadSize),
        new("--m2", "2|4|8", $"User 2's levels per axis. {leftOut}", ReadSize),
    ];

    public Option[] All => [.. _sizes, _burstRate, _offset];

    public int Size(ParseResult line, User user) => _sizes[(int)user - 1].Of(line);

    public int? GivenSize(ParseResult line, User user) => _sizes[(int)user - 1].IsGiven(line) ? Size(line, user) : null;

    /// <summary>Lists the splits that the options leave open.</summary>
    public Split[] Splits(ParseResult line)
    {
        int[] all = [2, 4, 8];
        return [.. from m1 in all where m1 == (GivenSize(line, User.One) ?? m1) from m2 in all where m2 == (GivenSize(line, User.Two) ?? m2) select new Split(m1, m2)];
    }

    public double Offset(ParseResult line) => _offset.Of(line);

    /// <summary>Finds the band from the options, or else from a recording's metadata.</summary>
    public Band Band(ParseResult line, double? sampleRate, Metadata? stored = null)
    {
        if (sampleRate is not { } rate)
        {
            return Array.Find([_burstRate, _offset], option => option.IsGiven(line)) is { } given
                ? throw given.Refuse("it needs the file's rate too. Give --sample-rate.")
                : new(1, 0, null);
        }

        // A rate that is given in place of the stored one scales the stored band with it.
        double? scale = rate / stored?.SampleRate ?? 1;
        (double burstRate, double offset) = (_burstRate.Or(line, stored?.Bursts?.Rate * scale ?? rate), _offset.Or(line, stored?.Bursts?.Offset * scale ?? 0));
        return rate / burstRate is < 1 or > MostRatio ? throw _burstRate.Refuse(Invariant($"it must be from a thousandth of the file's rate up to that rate, which is {rate:G9} Hz."))
            : Math.Abs(offset) + (Bursts.Band.HalfWidth * burstRate) > rate / 2 ? throw _offset.Refuse(Invariant($"the bursts would leave the file's band. At these rates it must be within {(rate / 2) - (Bursts.Band.HalfWidth * burstRate):G6} Hz."))
            : new(rate / burstRate, offset / rate, burstRate);
    }

    private static int ReadSize(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int size) && size is 2 or 4 or 8
            ? size
            : throw new FormatException("2, 4 or 8 levels per axis (a user that is off needs no size)");
}
