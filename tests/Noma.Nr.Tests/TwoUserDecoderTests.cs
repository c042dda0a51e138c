using Xunit.Abstractions;
using static Noma.Nr.Tests.TwoUserSlot;

namespace Noma.Nr.Tests;

public sealed class TwoUserDecoderTests(ITestOutputHelper output)
{
    private readonly TwoUserDecoder<AnyPair> _decoder = new(Subcarriers, Symbols, antennas: 2);
    private readonly Random _random = new(1);

    [Theory]
    [InlineData(null)]
    [InlineData(User.One)]
    [InlineData(User.Two)]
    public void A_regular_sum_decodes_in_any_order(User? first)
    {
        Assert.Equal((true, true), new TwoUserSlot(1, new(4, 2), 0.7, Flat(2.6), Flat(1.3)).Run(_decoder, first: first));
        Assert.Equal((true, true), new TwoUserSlot(2, new(4, 2), 0.7, Flat(1.3), Flat(5.2)).Run(_decoder, first: first));
    }

    /// <summary>The weak user's bits hold less information than its rate until the strong one is cancelled.</summary>
    [Theory]
    [InlineData(null, true)]
    [InlineData(User.Two, true)]
    [InlineData(User.One, true)]
    [InlineData(User.One, false)]
    public void Cancellation_frees_the_weak_user(User? first, bool hasSilentSplits)
    {
        var slot = new TwoUserSlot(1, new(4, 4), 0.41, Flat(2.4), Flat(0.6));
        Assert.InRange(new Receiver<AnyPair>(new(4, 4), 0.6, User.One).AchievableRates(1).Rate2 / 4, 0.1, 0.4);
        Assert.Equal((true, true), hasSilentSplits ? slot.Run(_decoder, first: first, rounds: 0) : slot.Run(new TwoUserDecoder<Sixteens>(Subcarriers, Symbols), first: first, rounds: 0));
    }

    [Fact]
    public void A_user_who_is_too_weak_fails_alone_and_passes_with_later_transmissions()
    {
        var slot = new TwoUserSlot(1, new(4, 4), 0.6, Turned(_random, 4, 20), Turned(_random, 4, 4));
        Assert.Equal((true, false), slot.Run(_decoder));
        Array.Clear(slot.Blocks[0]);
        Assert.Equal((true, true), slot.Run(_decoder, version: 2));
    }

    [Fact]
    public void A_slot_goes_into_the_soft_buffers_once_however_many_attempts_it_takes()
    {
        var slot = new TwoUserSlot(1, new(2, 2), 0.8, Flat(0.4), Flat(0.2));
        (Iq[] samples, sbyte[] llr1, sbyte[] llr2, sbyte[] soft) = (slot.Send(), new sbyte[slot.Formats[0].CodedBits], new sbyte[slot.Formats[1].CodedBits], new sbyte[slot.Formats[0].SoftLength]);
        Assert.Equal((false, false), slot.Check(_decoder.Decode(slot.Slot(samples), slot.Of(0), slot.Of(1), User.Two, maxRounds: 0)));
        new SubcarrierReceiver<AnyPair>(new(2, 2), [.. samples.Select(_ => 0.2f)], [.. samples.Select(_ => User.One)]).DemapForLdpc(samples, 1, llr1, llr2);
        Scrambling.Apply(77, llr1);
        new TransportDecoder().Decode(slot.Formats[0], llr1, 0, soft, slot.Blocks[0]);
        Assert.Equal(soft, slot.Processes[0].Soft);
    }

    [Fact]
    public void Two_users_who_both_fail_pass_with_later_transmissions()
    {
        var slot = new TwoUserSlot(1, new(2, 2), 0.8, Turned(_random, 2, 3), Turned(_random, 2, 3));
        Assert.Equal((false, false), slot.Run(_decoder));
        slot.Run(_decoder, version: 2);
        Assert.Equal((true, true), slot.Run(_decoder, version: 3));
    }

    [Fact]
    public void It_decodes_behind_a_combiner()
    {
        (Iq[] one, Iq[] two, var room) = (Turned(_random, 4, 8, 4), Turned(_random, 4, 8, 4), new Iq[Combiner.RoomLength(4, Subcarriers)]);
        var slot = new TwoUserSlot(1, new(4, 4), 0.7, one, two);
        (Iq[] samples, var combined) = (slot.Send(), new Iq[2 * Subcarriers * Symbols]);
        var combiner = new Combiner(one, two, 4, [1f, 1, 1, 1], room);
        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            combiner.Combine(samples.AsSpan(symbol * 4 * Subcarriers, 4 * Subcarriers), combined.AsSpan(symbol * 2 * Subcarriers, 2 * Subcarriers));
        }

        Assert.Equal((true, true), slot.Check(_decoder.Decode(new(combined, combiner.Gains1, combiner.Gains2, 1, Subcarriers, 2), slot.Of(0), slot.Of(1))));
    }

    /// <summary>It prints the gains that docs/coded-links.md states.</summary>
    [Fact]
    public void Rounds_gain_a_decibel_on_average_at_equal_powers_without_control_of_phase()
    {
        (int Size, double CodeRate)[] cases = [(2, 0.6), (2, 0.7), (4, 0.5), (4, 0.65)];
        double[] gains = Array.ConvertAll(cases, each => ThresholdDb(each.Size, each.CodeRate, 0) - ThresholdDb(each.Size, each.CodeRate, 4));
        output.WriteLine($"Rounds gain {string.Join(", ", cases.Zip(gains, (each, db) => $"{db:F2} dB at {each}"))}");
        Assert.InRange(gains.Average(), 1, 30);

        double ThresholdDb(int size, double codeRate, int rounds) => Enumerable.Range(1, 6).Average(seed =>
        {
            (double low, double high) = (0, 32);
            while (high - low > 0.1)
            {
                (double middle, var random) = ((low + high) / 2, new Random(seed));
                bool passes = new TwoUserSlot(seed, new(size, size), codeRate, Turned(random, size, middle), Turned(random, size, middle)).Run(_decoder, rounds: rounds) == (true, true);
                (low, high) = passes ? (low, middle) : (middle, high);
            }

            return high;
        });
    }

    [Theory]
    [InlineData(20, 20)]
    [InlineData(20, 4)]
    [InlineData(3, 3)]
    public void No_slot_allocates(double db1, double db2)
    {
        var slot = new TwoUserSlot(1, new(2, 4), 0.6, Turned(_random, 2, db1), Turned(_random, 4, db2));
        Iq[] samples = slot.Send();
        _decoder.Decode(slot.Slot(samples), slot.Of(0), slot.Of(1));
        Array.ForEach(slot.Processes, process => Array.Clear(process.Soft));
        long before = GC.GetAllocatedBytesForCurrentThread();
        _decoder.Decode(slot.Slot(samples), slot.Of(0), slot.Of(1));
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public void Bad_arguments_are_named_before_anything_is_written()
    {
        var slot = new TwoUserSlot(1, new(4, 2), 0.5, Flat(4), Flat(2));
        Iq[] samples = slot.Send();
        Refuses("slot", () => new TwoUserDecoder<AnyPair>(Subcarriers, Symbols - 1).Decode(slot.Slot(samples), slot.Of(0), slot.Of(1)));
        Refuses("slot", () => _decoder.Decode(default, slot.Of(0), slot.Of(1)));
        Refuses("samples", () => _decoder.Decode(slot.Slot(samples[1..]), slot.Of(0), slot.Of(1)));
        Refuses("one", () => _decoder.Decode(slot.Slot(samples[Subcarriers..]), slot.Of(0), slot.Of(1)));
        Refuses("two", () => _decoder.Decode(slot.Slot(samples), slot.Of(0), slot.Of(0)));
        Refuses("two", () => _decoder.Decode(slot.Slot(samples), slot.Of(0), new(slot.Formats[1], slot.Processes[1].Soft, [])));
        Refuses("redundancyVersion", () => _decoder.Decode(slot.Slot(samples), slot.Of(0), slot.Of(1, version: 4)));
        Refuses("maxRounds", () => _decoder.Decode(slot.Slot(samples), slot.Of(0), slot.Of(1), maxRounds: -1));
        Refuses("TScheme", () => new TwoUserDecoder<Sixteens>(Subcarriers, Symbols).Decode(slot.Slot(samples), slot.Of(0), slot.Of(1)));

        void Refuses(string name, Action call)
        {
            Assert.Throws<ArgumentException>(name, call);
            Assert.DoesNotContain(slot.Processes, process => process.Soft.AsSpan().ContainsAnyExcept((sbyte)0));
            Assert.DoesNotContain(slot.Blocks, block => block.AsSpan().ContainsAnyExcept((byte)0));
        }
    }
}

[NomaPair(4, 4)]
internal readonly partial struct Sixteens;
