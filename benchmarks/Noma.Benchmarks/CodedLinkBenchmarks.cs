using Noma.Nr;

namespace Noma.Benchmarks;

/// <summary>A plan over 16 splits and 273 Rayleigh positions, against decoding both users' 100 MHz slot under it. User 1's SNR is 20 dB.</summary>
public class CodedLinkBenchmarks
{
    private const int Positions = 273, Symbols = 12, Elements = Symbols * Workload.Carrier;

    private readonly TwoUserDecoder<AnyPair> _decoder = new(Workload.Carrier, Symbols);
    private readonly Iq[][] _channels = [new Iq[Positions], new Iq[Positions]];
    private readonly Iq[][] _precoders = [new Iq[Positions], new Iq[Positions]];
    private readonly Iq[] _samples = new Iq[Elements];
    private readonly (TransportFormat Format, Iq[] Gains, sbyte[] Soft, byte[] Block)[] _users = new (TransportFormat, Iq[], sbyte[], byte[])[2];
    private CodedLink _plan;

    [Params(20, 14, 8)]
    public int Snr2Db { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var random = new RandomSource(1);
        random.FillGaussian(_channels[0], 100);
        random.FillGaussian(_channels[1], Math.Pow(10, Snr2Db / 10.0));
        random.FillGaussian(_samples, 1);
        Plan();
        foreach ((int index, User user) in new[] { User.One, User.Two }.Index())
        {
            TransportFormat format = index == 0 ? _plan.Formats(Elements).One : _plan.Formats(Elements).Two;
            Iq[] gains = [.. _channels[index].Zip(_precoders[index]).SelectMany(each => Enumerable.Repeat(each.First * each.Second, Workload.Carrier / Positions))];
            (byte[] block, byte[] coded, var levels) = (new byte[format.BlockBits / 8], new byte[format.CodedBits / 8], new Iq[Elements]);
            random.Fill(block);
            new TransportEncoder().Encode(format, block, 0, coded);
            new Transmitter<AnyPair>(_plan.Split, user, 1).Modulate(coded, levels);
            for (int place = 0; place < Elements; place++)
            {
                _samples[place] += gains[place % gains.Length] * levels[place];
            }

            _users[index] = (format, gains, new sbyte[format.SoftLength], block);
        }

        Console.Error.WriteLine($"{_plan}: {Decode()}");
    }

    [Benchmark(Baseline = true)]
    public void DecodeSlot() => Decode();

    [Benchmark]
    public void Plan() => _plan = Link.DesignCoded<AnyPair>(_channels[0], _channels[1], 1, _precoders[0], _precoders[1]);

    private (TransportResult, TransportResult) Decode() => _decoder.Decode(new(_samples, _users[0].Gains, _users[1].Gains, 1, Workload.Carrier), Fresh(0), Fresh(1), _plan.First);

    private HarqTransmission Fresh(int user)
    {
        Array.Clear(_users[user].Soft);
        return new(_users[user].Format, _users[user].Soft, _users[user].Block);
    }
}
