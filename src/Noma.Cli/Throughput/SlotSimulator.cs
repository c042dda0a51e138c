using Noma.Nr;

namespace Noma.Cli.Throughput;

/// <summary>Runs the real chain on slots of 12 data symbols. Each slot has new channels, which both ends know, its own plan and one transmission.</summary>
internal sealed class SlotSimulator(int subcarriers)
{
    private const int Symbols = 12;

    private readonly TransportEncoder _encoder = new();
    private readonly TwoUserDecoder<AnyPair> _decoder = new(subcarriers, Symbols);
    private readonly Iq[][] _gains = [new Iq[subcarriers], new Iq[subcarriers]];
    private readonly Iq[][] _precoders = [new Iq[subcarriers], new Iq[subcarriers]];
    private readonly Iq[] _sent = new Iq[Symbols * subcarriers];
    private readonly Iq[] _samples = new Iq[Symbols * subcarriers];

    /// <summary>Simulates one point. A slot depends only on the seed and its index, so neither the threads nor the other points change a count.</summary>
    public static Delivery Run(Condition condition, CodedGoal goal, int subcarriers, long slots, ulong seed, ParallelOptions threads, Action<double> progress)
    {
        (Delivery total, var gate) = (default, new Lock());
        Parallel.For(0, slots, threads, () => new SlotSimulator(subcarriers), (slot, _, simulator) =>
        {
            Delivery one = simulator.Slot(condition, goal, new((seed * 0x9E3779B97F4A7C15) + (ulong)slot));
            lock (gate)
            {
                total += one;
                progress((double)total.Slots / slots);
            }

            return simulator;
        }, _ => { });
        return total;
    }

    private Delivery Slot(Condition condition, CodedGoal goal, RandomSource random)
    {
        condition.Draw(random, _gains[0], _gains[1]);
        random.FillGaussian(_samples, 1);
        CodedLink plan = condition.Plan(_gains[0], _gains[1], _precoders[0], _precoders[1], goal);
        (TransportFormat format1, TransportFormat format2) = plan.Formats(_samples.Length);
        (byte[] sent1, byte[] sent2) = (Send(plan.Split, User.One, format1, random), Send(plan.Split, User.Two, format2, random));
        (byte[] block1, byte[] block2) = (new byte[sent1.Length], new byte[sent2.Length]);
        (TransportResult one, TransportResult two) = _decoder.Decode(
            new(_samples, _gains[0], _gains[1], 1, subcarriers), new(format1, new sbyte[format1.SoftLength], block1), new(format2, new sbyte[format2.SoftLength], block2), plan.First);
        (bool has1, bool has2) = (one.Passed && block1.AsSpan().SequenceEqual(sent1), two.Passed && block2.AsSpan().SequenceEqual(sent2));
        return new(1, _samples.Length, has1 ? 0 : 1, has2 ? 0 : 1, (has1 ? format1.BlockBits : 0) + (has2 ? format2.BlockBits : 0));
    }

    /// <summary>Adds a user's random block to the samples, and turns its channels into gains.</summary>
    private byte[] Send(Split split, User user, TransportFormat format, RandomSource random)
    {
        (Iq[] gains, Iq[] precoders) = user == User.One ? (_gains[0], _precoders[0]) : (_gains[1], _precoders[1]);
        (byte[] block, byte[] coded) = (new byte[format.BlockBits / 8], new byte[format.CodedBits / 8]);
        random.Fill(block);
        _encoder.Encode(format, block, 0, coded);
        new Transmitter<AnyPair>(split, user, 1).Modulate(coded, _sent);
        for (int subcarrier = 0; subcarrier < subcarriers; subcarrier++)
        {
            gains[subcarrier] *= precoders[subcarrier];
            for (int place = subcarrier; place < _samples.Length; place += subcarriers)
            {
                _samples[place] += gains[subcarrier] * _sent[place];
            }
        }

        return block;
    }
}
