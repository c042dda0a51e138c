using Samples;

namespace Noma.Nr.Tests;

/// <summary>
/// A slot of two coded 16-QAM users at rate 1/2, with pilots in symbols 2 and 11 at the data's power. User 1 is 18 dB stronger, and each user's
/// power over the slot is held at its mean. The noise is added last, so that one slot serves every SNR.
/// </summary>
internal sealed class FadingSlot
{
    public const int Symbols = 14;

    public static readonly int[] PilotSymbols = [2, 11];

    private static readonly Iq[] Precoder = [new(MathF.Sqrt(0.1f), 0)];
    private static readonly int[] DataSymbols = [.. Enumerable.Range(0, Symbols).Except(PilotSymbols)];

    private readonly int _antennas;
    private readonly int _subcarriers;
    private readonly TransportFormat _format;
    private readonly Iq[] _signal;
    private readonly Iq[] _noise;
    private readonly bool _combines;

    public FadingSlot(int seed, int antennas, int subcarriers, (double, double)[] taps, double kmh, double offsetNs, double? interferenceDb = null)
    {
        (_antennas, _subcarriers, _format) = (antennas, subcarriers, TransportFormat.For(0.5, 4, DataSymbols.Length * subcarriers));
        (var random, _signal, _noise) = (new Random(seed), new Iq[antennas * Symbols * subcarriers], new Iq[antennas * Symbols * subcarriers]);
        new RandomSource((ulong)seed).FillGaussian(_noise, 1);
        if (_combines = interferenceDb is not null)
        {
            // The interferer keeps its ratio to the noise.
            var sent = new Iq[Symbols * subcarriers];
            new RandomSource((ulong)random.Next()).FillGaussian(sent, Math.Pow(10, interferenceDb!.Value / 10));
            Iq[] channel = [.. Signals.Many(antennas, () => new Multipath(random, taps, subcarriers, kmh)).SelectMany(path => Enumerable.Range(0, Symbols).SelectMany(symbol => path.At(symbol * Multipath.SymbolSeconds)))];
            _noise = [.. _noise.Select((noise, place) => noise + (channel[place] * sent[place % sent.Length]))];
        }

        for (int user = 0; user < 2; user++)
        {
            (Sent[user], var data) = (new Iq[subcarriers], new Iq[DataSymbols.Length * subcarriers]);
            Pilots.Gold(random.Next(), Sent[user]);
            new Transmitter<AnyPair>(new(4, 1), User.One, Precoder[0]).Modulate(new Process(_format, random.Next()).Sent(0).Packed(), data);
            Multipath[] paths = Signals.Many(antennas, () => new Multipath(random, taps, subcarriers, kmh, user == 0 ? offsetNs : -offsetNs));
            Iq[][] channels = [.. Enumerable.Range(0, Symbols).Select(symbol => paths.SelectMany(path => path.At(symbol * Multipath.SymbolSeconds)).ToArray())];
            float size = (user == 0 ? MathF.Pow(10, 18 / 20f) : 1) / MathF.Sqrt(channels[7].Average(each => each.MagnitudeSquared()));
            Channels[user] = Array.ConvertAll(channels, row => Array.ConvertAll(row, each => each * size));
            for (int symbol = 0; symbol < Symbols; symbol++)
            {
                (int pilot, int row) = (Array.IndexOf(PilotSymbols, symbol), Array.IndexOf(DataSymbols, symbol));
                for (int place = 0; place < antennas * subcarriers; place++)
                {
                    (int antenna, int subcarrier) = Math.DivRem(place, subcarriers);
                    Iq sent = row >= 0 ? data[(row * subcarriers) + subcarrier] : subcarrier % 2 == user ? Sent[user][((pilot * subcarriers) + subcarrier) / 2] : default;
                    _signal[(((antenna * Symbols) + symbol) * subcarriers) + subcarrier] += Channels[user][symbol][place] * sent;
                }
            }
        }
    }

    /// <summary>Gets each user's pilots.</summary>
    public Iq[][] Sent { get; } = new Iq[2][];

    /// <summary>Gets the true channels, by user and symbol.</summary>
    public Iq[][][] Channels { get; } = new Iq[2][][];

    public Iq[] Grid(float noiseVariance)
    {
        var grid = new Iq[_signal.Length];
        for (int place = 0; place < grid.Length; place++)
        {
            grid[place] = _signal[place] + (_noise[place] * MathF.Sqrt(noiseVariance));
        }

        return grid;
    }

    /// <summary>Finds user 2's least SNR on each antenna at which both blocks pass, with estimates or with the true channels and noise.</summary>
    public double ThresholdDb(ChannelEstimator? estimator)
    {
        (double low, double high, var decoder) = (-4, 28, new TransportDecoder());
        while (high - low > 0.04)
        {
            double middle = (low + high) / 2;
            (low, high) = Passes(estimator, decoder, (float)Math.Pow(10, -middle / 10)) ? (low, middle) : (middle, high);
        }

        return high;
    }

    private Iq[] TrueResiduals(float noiseVariance) =>
    [
        .. from antenna in Enumerable.Range(0, _antennas)
           from subcarrier in Enumerable.Range(0, _subcarriers)
           from symbol in PilotSymbols
           select _noise[(((antenna * Symbols) + symbol) * _subcarriers) + subcarrier] * MathF.Sqrt(noiseVariance),
    ];

    private bool Passes(ChannelEstimator? estimator, TransportDecoder decoder, float noiseVariance)
    {
        (Iq[] grid, var samples, int bits) = (Grid(noiseVariance), new Iq[_antennas * _subcarriers], 4 * _subcarriers);
        (Iq[][] gains, sbyte[][] llrs) = (Signals.Many(2, () => new Iq[samples.Length]), Signals.Many(2, () => new sbyte[_format.CodedBits]));
        estimator?.Estimate(grid, Sent[0], Sent[1]);
        (var covariances, var room, var combined) = (new Iq[(_subcarriers + 23) / 24 * _antennas * _antennas], new Iq[Combiner.RoomLength(_antennas, _subcarriers)], new Iq[2 * _subcarriers]);
        if (_combines)
        {
            Interference.Covariance(estimator is null ? TrueResiduals(noiseVariance) : estimator.Residuals, _antennas, 48, noiseVariance, covariances);
        }

        foreach ((int row, int symbol) in DataSymbols.Index())
        {
            for (int user = 0; user < 2; user++)
            {
                estimator?.GetChannels(Checks.Users[user], symbol, gains[user], Precoder);
                gains[user] = estimator is null ? Array.ConvertAll(Channels[user][symbol], each => each * Precoder[0]) : gains[user];
            }

            if (_combines)
            {
                var combiner = new Combiner(gains[0], gains[1], _antennas, covariances, 24, room);
                combiner.Combine(grid.AsSpan(symbol * _subcarriers), Symbols * _subcarriers, combined);
                new MimoReceiver<AnyPair>(new(4, 4), combiner.Gains1, combiner.Gains2, 2).Demap(combined, 1f, llrs[0].AsSpan(row * bits), llrs[1].AsSpan(row * bits));
                continue;
            }

            for (int antenna = 0; antenna < _antennas; antenna++)
            {
                Array.Copy(grid, ((antenna * Symbols) + symbol) * _subcarriers, samples, antenna * _subcarriers, _subcarriers);
            }

            new MimoReceiver<AnyPair>(new(4, 4), gains[0], gains[1], _antennas).Demap(samples, estimator?.NoiseVariance ?? noiseVariance, llrs[0].AsSpan(row * bits), llrs[1].AsSpan(row * bits));
        }

        return llrs.All(each => decoder.Decode(_format, each, 0, new sbyte[_format.SoftLength], new byte[_format.BlockBits / 8]).Passed);
    }
}
