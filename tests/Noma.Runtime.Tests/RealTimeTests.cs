using System.Runtime.InteropServices;

namespace Noma.Runtime.Tests;

public sealed class RealTimeTests
{
    [Fact]
    public void No_call_allocates()
    {
        const int Count = 71;
        var random = new Random(1);
        (Iq[] y, Iq[] x1, Iq[] x2, Iq16[] counts) = (Signals.Many(Count, () => random.Channel(3).ToIq()), new Iq[Count], new Iq[Count], new Iq16[Count]);
        (float[] distances, User[] coarse, Fraction[] terms, Iq[] room) = (new float[Count], new User[Count], new Fraction[99], new Iq[999]);
        (byte[] bits1, byte[] bits2, float[] floats1, float[] floats2, sbyte[] bytes1, sbyte[] bytes2) = (new byte[999], new byte[999], new float[999], new float[999], new sbyte[999], new sbyte[999]);
        Everything();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Everything();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);

        void Everything()
        {
            Link<Even> link = Even.Design(1, new(0.3, 0.2));
            link.Transmitter1.Modulate(bits1, x1);
            link.Transmitter2.Modulate(bits2, counts, 100);
            link.Receiver.Detect(link.Transmitter1.Modulate(link.Transmitter1.Map(3)), out _, out _);
            link.Receiver.DemapExact(y, 1, floats1, floats2);
            link.Receiver.Demap(y.AsSpan(0, 5), distances.AsSpan(0, 5), bytes1, bytes2);
            Receive(link.Receiver);
            Receive(Sum64.Design(1, 0.2).Receiver);
            Receive(Even.DesignStepped(1, 0.7).Receiver);
            Even.DesignShared(1, 1, x1, x2, distances, coarse);
            Even.DesignShared(y, y, x1, x2, distances, coarse);
            Even.Design(y, y, x1, x2, distances, coarse);
            new SubcarrierTransmitter<Even>(User.One, x1).Modulate(bits1, x2);
            Receive(new SubcarrierReceiver<Even>(distances, coarse));
            Receive(new MimoReceiver<Even>(x1, x2));
            new MimoReceiver<Even>(x1.AsSpan(0, 70), x2.AsSpan(0, 2), 2).Demap(y.AsSpan(0, 70), 1, floats1, floats2);
            new MimoReceiver<Even>(x1, x2).DemapExtrinsic(y, 1, floats1, [], [], floats2);
            Interference.Covariance(y.AsSpan(0, 70), 2, x2.AsSpan(0, 20));
            new Combiner(y.AsSpan(0, 70), x1.AsSpan(0, 2), 2, x2.AsSpan(0, 20), room).Combine(counts.AsSpan(0, 70), x2);
            _ = Mimo.BestBackOff(Even.Split, x1.AsSpan(0, 2), y.AsSpan(0, 2)).Distance + Mimo.MinimumDistance(Even.Split, x1.AsSpan(0, 2), y.AsSpan(0, 2));
            Pilots.Orthogonal(x1, x2);
            GainEstimate estimate = Pilots.Estimate(y, x1, x2);
            var joint = new JointReceiver<Even>(estimate.Gain1, estimate.Gain2);
            Receive(joint);
            _ = joint.Evm(y) + joint.MinimumDistance() + link.Receiver.Evm(counts) + link.Receiver.Margin(1, 1) + Even.MinimumDistance(1, 2) + Even.Farey.Length;
            _ = FareySequence.Extended(7, terms) + PowerControl.Optimum(new(6, 4), 1, 1).Distance + RateAllocation.Optimum(64, 2).M1;
            _ = Even.TryDesign(0, 0, out _) | Pilots.TryEstimate(y, x1, x1, out _);
        }

        void Receive<TReceiver>(TReceiver receiver)
            where TReceiver : IReceiver, allows ref struct
        {
            receiver.Detect(y, bits1, bits2);
            receiver.Detect(counts, bits1, bits2);
            receiver.Demap(y, 1, floats1, floats2);
            receiver.Demap(counts, distances, bytes1, bytes2);
        }
    }

    [Fact]
    public void One_link_serves_many_threads()
    {
        Link<Uplink> link = Uplink.Design(1, 0.1);
        var axis = new SumAxis(link.Split, link.Coarse, link.Distance);
        Parallel.For(0, 64, new() { MaxDegreeOfParallelism = 8 }, seed =>
        {
            var random = new Random(seed);
            int[] points = Signals.Many(2002, () => random.Next(axis.Points.Length));
            Assert.Equal(axis.Bits(points, User.Two), Signals.Detect(link.Receiver, Signals.Samples(points.Select(point => axis.Points[point]))).Two);
        });
    }

    [Fact]
    public unsafe void Bit_counts_past_2_to_the_31_are_right_or_refused()
    {
        // 16 bits for each of 2²⁷ + 3 samples. Fresh pages cost no memory until they are written.
        const int Count = (1 << 27) + 3;
        var samples = (Iq16*)NativeMemory.AllocZeroed(Count, 4);
        byte* bits = (byte*)NativeMemory.AllocZeroed(Count, 2);
        try
        {
            var receiver = new Receiver<AnyPair>(new(256, 1), 1, User.One);
            (samples[Count - 4], samples[Count - 1]) = (new(-255, -255), new(255, 255));
            receiver.Detect(new ReadOnlySpan<Iq16>(samples, Count), new(bits, 2 * Count), []);
            byte[] expected = Model.Pack([0xFF, 0xFF, 0x3F, 0x3F, 0x3F, 0x3F, 0x7F, 0x7F], 8);
            Assert.Equal(expected, new Span<byte>(bits + (2 * Count) - 8, 8).ToArray());
            Assert.Contains("2147483696", Assert.Throws<ArgumentException>("llr1", () => receiver.Demap(new ReadOnlySpan<Iq16>(samples, Count), 1, new Span<sbyte>(bits, 2 * Count), [])).Message);
        }
        finally
        {
            NativeMemory.Free(samples);
            NativeMemory.Free(bits);
        }
    }

    [Fact]
    public void Spans_at_any_byte_offset_give_the_same_bits()
    {
        var axis = new SumAxis(Uplink.Split, User.Two, 1);
        int[] points = [.. Enumerable.Range(0, 200).Select(index => index * 7 % 32)];
        Assert.All(Enumerable.Range(0, 64), offset =>
        {
            Span<Iq> samples = MemoryMarshal.Cast<byte, Iq>(new byte[900].AsSpan(offset, 800));
            Signals.Samples(points.Select(point => axis.Points[point])).CopyTo(samples);
            byte[] bits = new byte[200];
            new Receiver<Uplink>(1, User.Two).Detect(samples, bits.AsSpan(offset, 50), bits.AsSpan(offset + 50, 75));
            Assert.Equal([.. axis.Bits(points, User.One), .. axis.Bits(points, User.Two)], bits[offset..(offset + 125)]);
        });
    }
}
