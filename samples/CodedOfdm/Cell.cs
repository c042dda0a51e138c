using System.Numerics;
using Noma;
using Noma.Nr;
using Samples;

namespace CodedOfdm;

internal enum Way
{
    /// <summary>Shared power. The receiver takes the sum to be as it was planned.</summary>
    PhaseAndQuantizer,

    /// <summary>Shared power. The receiver estimates the gains from the slot's own pilots.</summary>
    PhaseAndJointReceiver,

    /// <summary>One power for each user, and the same receiver.</summary>
    PowerAlone,
}

[NomaSizes(1, 2, 4, 8)]
internal readonly partial struct Sizes;

/// <summary>A base station with one antenna and two users, each at a mean SNR of 20 dB on 51 resource blocks. User 2's carrier may be off.</summary>
internal sealed class Cell(Way way, double kmh, double offsetHz)
{
    private const int Subcarriers = 612, Symbols = 14, Elements = 12 * Subcarriers;
    private const double NoiseVariance = 0.01, FeedbackSeconds = 2e-3;

    private static readonly int[] PilotSymbols = [2, 11];
    private static readonly int[] DataSymbols = [.. Enumerable.Range(0, Symbols).Except(PilotSymbols)];

    private readonly Air _air = new(seed: 1);
    private readonly Random _paths = new(2);
    private readonly ChannelEstimator _estimator = new(1, Subcarriers, Symbols, PilotSymbols);
    private readonly TransportEncoder _encoder = new();
    private readonly TwoUserDecoder<Sizes> _decoder = new(Subcarriers, DataSymbols.Length);
    private readonly Iq[][] _pilots = [Gold(1), Gold(2)];

    /// <summary>Gives a user's mean delivered bits in a resource element. An outer loop moves the margin until one slot in ten fails.</summary>
    public double Throughput(int slots)
    {
        const int Settling = 30;
        (double marginDb, long bits) = (2, 0);
        for (int slot = -Settling; slot < slots; slot++)
        {
            (int delivered, bool bothPassed) = Slot(new() { MarginDb = marginDb, Design = way == Way.PowerAlone ? CodedDesign.ConstantPower : CodedDesign.SharedPower });
            marginDb = Math.Clamp(marginDb + ((bothPassed ? -0.1 : 0.9) * (slot < 0 ? 0.8 : 0.2)), 0, 20);
            bits += slot < 0 ? 0 : delivered;
        }

        return bits / (2.0 * slots * Elements);
    }

    private static Iq[] Gold(int seed)
    {
        var pilots = new Iq[PilotSymbols.Length * Subcarriers / 2];
        Pilots.Gold(seed, pilots);
        return pilots;
    }

    private (int Bits, bool BothPassed) Slot(CodedGoal goal)
    {
        // The base station plans from an earlier slot's pilots.
        Multipath[] paths = [new(_paths, Multipath.TdlC300, Subcarriers, kmh), new(_paths, Multipath.TdlC300, Subcarriers, kmh)];
        (var h1, var h2, var precoders1, var precoders2) = (new Iq[Subcarriers], new Iq[Subcarriers], new Iq[Subcarriers], new Iq[Subcarriers]);
        _estimator.Estimate(Receive(paths, -FeedbackSeconds, [], []), _pilots[0], _pilots[1]);
        _estimator.GetChannels(User.One, Symbols / 2, h1);
        _estimator.GetChannels(User.Two, Symbols / 2, h2);
        CodedLink plan = Link.DesignCoded<Sizes>(h1, h2, _estimator.NoiseVariance, precoders1, precoders2, goal);
        (TransportFormat format1, TransportFormat format2) = plan.Formats(Elements);

        // Each user encodes a block and sends it through its precoders.
        (byte[] block1, byte[] block2) = (_air.Bytes(format1.BlockBits / 8), _air.Bytes(format2.BlockBits / 8));
        Iq[] grid = Receive(paths, 0, Transmit(plan, User.One, format1, block1, precoders1), Transmit(plan, User.Two, format2, block2, precoders2));

        // The base station decodes both.
        _estimator.Estimate(grid, _pilots[0], _pilots[1]);
        Iq[] samples = [.. DataSymbols.SelectMany(symbol => grid[(symbol * Subcarriers)..((symbol + 1) * Subcarriers)])];
        (byte[] got1, byte[] got2) = (new byte[block1.Length], new byte[block2.Length]);
        (TransportResult one, TransportResult two) = _decoder.Decode(
            new(samples, Gains(User.One, h1, precoders1), Gains(User.Two, h2, precoders2), _estimator.NoiseVariance, Subcarriers),
            new(format1, new sbyte[format1.SoftLength], got1),
            new(format2, new sbyte[format2.SoftLength], got2),
            plan.First);
        (bool has1, bool has2) = (one.Passed && got1.SequenceEqual(block1), two.Passed && got2.SequenceEqual(block2));
        return ((has1 ? format1.BlockBits : 0) + (has2 ? format2.BlockBits : 0), has1 && has2);
    }

    private Iq[] Transmit(CodedLink plan, User user, TransportFormat format, byte[] block, Iq[] precoders)
    {
        (byte[] coded, var sent) = (new byte[format.CodedBits / 8], new Iq[Elements]);
        _encoder.Encode(format, block, redundancyVersion: 0, coded);
        new SubcarrierTransmitter<Sizes>(plan.Split, user, [.. DataSymbols.SelectMany(_ => precoders)]).Modulate(coded, sent);
        return sent;
    }

    private Iq[] Gains(User user, Iq[] planned, Iq[] precoders)
    {
        if (way == Way.PhaseAndQuantizer)
        {
            return [.. planned.Zip(precoders, (channel, precoder) => channel * precoder)];
        }

        var gains = new Iq[Elements];
        foreach ((int row, int symbol) in DataSymbols.Index())
        {
            _estimator.GetChannels(user, symbol, gains.AsSpan(row * Subcarriers, Subcarriers), precoders);
        }

        return gains;
    }

    /// <summary>Stands in for the air: gives the grid of a slot that starts at a time, with both users' pilots and any data.</summary>
    private Iq[] Receive(Multipath[] paths, double start, params Iq[][] data)
    {
        var grid = new Iq[Symbols * Subcarriers];
        foreach (int symbol in data[0].Length == 0 ? PilotSymbols : [.. PilotSymbols, .. DataSymbols])
        {
            (double seconds, int pilot, int row) = (start + (symbol * Multipath.SymbolSeconds), Array.IndexOf(PilotSymbols, symbol), Array.IndexOf(DataSymbols, symbol));
            (Iq[] h1, Iq[] h2, Complex turn) = (paths[0].At(seconds), paths[1].At(seconds), Complex.FromPolarCoordinates(1, Math.Tau * offsetHz * seconds));
            _air.Receive(n => h1[n], Sent(0), n => turn * h2[n], Sent(1), NoiseVariance).CopyTo(grid, symbol * Subcarriers);

            Iq[] Sent(int user) => row >= 0
                ? data[user][(row * Subcarriers)..((row + 1) * Subcarriers)]
                : [.. Enumerable.Range(0, Subcarriers).Select(n => n % 2 == user ? _pilots[user][((pilot * Subcarriers) + n) / 2] : default)];
        }

        return grid;
    }
}
