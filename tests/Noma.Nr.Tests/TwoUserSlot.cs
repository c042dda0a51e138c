namespace Noma.Nr.Tests;

/// <summary>Two users' blocks and HARQ processes, sent over gains that the receiver knows exactly. The noise has a variance of 1.</summary>
internal sealed class TwoUserSlot
{
    public const int Subcarriers = 612, Symbols = 12;

    private readonly Split _split;
    private readonly Iq[][] _gains;
    private readonly RandomSource _random;

    public TwoUserSlot(int seed, Split split, double codeRate, Iq[] gains1, Iq[] gains2)
    {
        (_split, _gains, _random) = (split, [gains1, gains2], new((ulong)seed));
        Formats = [.. Checks.Users.Select(user => TransportFormat.For(codeRate, split.BitsPerSymbol(user), Subcarriers * Symbols))];
        Processes = [new(Formats[0], seed), new(Formats[1], seed + 1000)];
        Blocks = [.. Processes.Select(process => new byte[process.Block.Length])];
    }

    public TransportFormat[] Formats { get; }

    public Process[] Processes { get; }

    public byte[][] Blocks { get; }

    public int Antennas => _gains[0].Length / Subcarriers;

    public static Iq[] Flat(double gain) => [.. Enumerable.Repeat(new Iq((float)gain, 0), Subcarriers)];

    /// <summary>Gives the gains of a QAM at an SNR, with a random phase on each subcarrier.</summary>
    public static Iq[] Turned(Random random, int size, double db, int antennas = 1) =>
        Signals.Many(antennas * Subcarriers, () => (random.Channel(0) * Math.Sqrt(Math.Pow(10, db / 10) * 1.5 / ((size * size) - 1))).ToIq());

    public Iq[] Send(int version = 0)
    {
        (var samples, var levels) = (new Iq[Antennas * Subcarriers * Symbols], new Iq[Subcarriers * Symbols]);
        _random.FillGaussian(samples, 1);
        for (int user = 0; user < 2; user++)
        {
            byte[] coded = Processes[user].Sent(version).Packed();
            Scrambling.Apply(user + 77, coded);
            new Transmitter<AnyPair>(_split, Checks.Users[user], 1).Modulate(coded, levels);
            for (int place = 0; place < samples.Length; place++)
            {
                samples[place] += _gains[user][place % _gains[user].Length] * levels[(place / _gains[user].Length * Subcarriers) + (place % Subcarriers)];
            }
        }

        return samples;
    }

    public HarqTransmission Of(int user, int version = 0) => new(Formats[user], Processes[user].Soft, Blocks[user], version, user + 77);

    public ReceivedSlot Slot(Iq[] samples) => new(samples, _gains[0], _gains[1], 1, Subcarriers, Antennas);

    /// <summary>Tells which users pass, and holds those to the blocks that were sent.</summary>
    public (bool One, bool Two) Check((TransportResult One, TransportResult Two) results)
    {
        Assert.True(!results.One.Passed || Blocks[0].SequenceEqual(Processes[0].Block));
        Assert.True(!results.Two.Passed || Blocks[1].SequenceEqual(Processes[1].Block));
        return (results.One.Passed, results.Two.Passed);
    }

    public (bool One, bool Two) Run<TScheme>(TwoUserDecoder<TScheme> decoder, int version = 0, User? first = null, int rounds = 4)
        where TScheme : struct, INomaScheme => Check(decoder.Decode(Slot(Send(version)), Of(0, version), Of(1, version), first, maxRounds: rounds));
}
