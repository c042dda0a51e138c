using System.Runtime.InteropServices;

namespace Noma.Runtime.Tests;

public sealed class ArgumentTests
{
    private static readonly Receiver<Uplink> Receiver = new(1, User.One);
    private static readonly Transmitter<Uplink> Transmitter = new(User.Two, 1);
    private static readonly Iq[] Nine = new Iq[9];

    private static readonly (string Name, Action Call)[] Refusals =
    [
        ("distance", () => _ = new Receiver<Uplink>(0, User.One)),
        ("distance", () => _ = new Receiver<Uplink>(double.NaN, User.One)),
        ("distance", () => _ = new Receiver<Uplink>(1e38, User.One)),
        ("coarse", () => _ = new Receiver<Uplink>(1, default)),
        ("split", () => _ = new Receiver<Uplink>(new(8, 4), 1, User.One)),
        ("split", () => _ = new Receiver<Sum64>(1, User.One)),
        ("split", () => _ = new Receiver<Sum64>(new(-8, -8), 1, User.One)),
        ("split", () => _ = new Transmitter<AnyPair>(new(6, 4), User.One, 1)),
        ("split", () => _ = new SubcarrierReceiver<Sum64>([], [])),
        ("split", () => _ = new SubcarrierTransmitter<Sum64>(User.One, [])),
        ("split", () => _ = new JointReceiver<AnyPair>(new(256, 32), 1, 1)),
        ("split", () => Link.Design<Sum64>(new Split(4, 4), Complex.One, Complex.One)),
        ("split", () => Link.DesignStepped<Sum64>(new Split(4, 4), Complex.One, Complex.One)),
        ("split", () => Link.Design<Sum64>(new Split(4, 4), [], [], [], [], [], [])),
        ("user", () => _ = new Transmitter<Uplink>((User)3, 1)),
        ("user", () => _ = new SubcarrierTransmitter<Uplink>(default, [])),
        ("user", () => Receiver.DefaultScale(default)),
        ("user", () => Uplink.Split.BitsPerSymbol(default)),
        ("precoder", () => _ = new Transmitter<Uplink>(User.One, new(1, double.NaN))),
        ("precoder", () => _ = new Transmitter<Uplink>(User.One, 1e36)),
        ("gain1", () => _ = new JointReceiver<Uplink>(double.NaN, 1)),
        ("gain1", () => _ = new JointReceiver<Uplink>(1e-40, 0)),
        ("gain2", () => _ = new JointReceiver<Uplink>(0, 1e-40)),
        ("gain2", () => Receiver.Margin(1, double.PositiveInfinity)),
        ("bits", () => Transmitter.Modulate(new byte[6], new Iq[9])),
        ("scale", () => Transmitter.Modulate(new byte[7], new Iq16[9], 0)),
        ("precoders", () => new SubcarrierTransmitter<Uplink>(User.One, Nine).Modulate(new byte[9], new Iq[8])),
        ("bits1", () => Receiver.Detect(Nine, new byte[4], new byte[7])),
        ("llr1", () => Receiver.Demap(Nine, 1, new float[35], new float[54])),
        ("llr2", () => Receiver.DemapExact(Nine, 1, new float[36], new float[53])),
        ("noiseVariance", () => Receiver.Demap(Nine, 0, new float[36], new float[54])),
        ("noiseVariance", () => Receiver.Demap(Nine, float.NaN, new sbyte[36], new sbyte[54])),
        ("noiseVariance", () => Receiver.Demap(Nine, float.PositiveInfinity, new float[36], new float[54])),
        ("noiseVariance", () => Receiver.Demap(Nine, new float[10], new float[36], new float[54])),
        ("scale1", () => Receiver.Demap(Nine, 1, new sbyte[36], new sbyte[54], -1, 1)),
        ("scale2", () => Receiver.Demap(Nine, 1, new sbyte[36], new sbyte[54], scale2: float.NaN)),
        ("distances", () => new SubcarrierReceiver<Uplink>(new float[8], new User[9]).Detect(Nine, new byte[5], new byte[7])),
        ("coarse", () => new SubcarrierReceiver<Uplink>(new float[9], new User[8]).Demap(Nine, 1, new float[36], new float[54])),
        ("h2", () => Uplink.Design(Nine, new Iq[8], new Iq[9], new Iq[9], new float[9], new User[9])),
        ("precoders1", () => Uplink.Design(Nine, Nine, new Iq[8], new Iq[9], new float[9], new User[9])),
        ("precoders2", () => Uplink.Design(Nine, Nine, new Iq[9], new Iq[8], new float[9], new User[9])),
        ("distances", () => Uplink.Design(Nine, Nine, new Iq[9], new Iq[9], new float[8], new User[9])),
        ("coarse", () => Uplink.Design(Nine, Nine, new Iq[9], new Iq[9], new float[9], new User[8])),
        ("power2", () => Uplink.Design([], [], [], [], [], [], 1, 0)),
        ("stepDb", () => Uplink.DesignStepped(1, 1, 0)),
        ("maxBackOffDb", () => Uplink.DesignStepped(1, 1, maxBackOffDb: -1)),
        ("power1", () => Uplink.DesignStepped(1, 1, power1: 0)),
        ("h1", () => Uplink.DesignStepped(1e-50, 1)),
        ("h2", () => Uplink.DesignStepped(1, 1e50)),
        ("step1", () => Uplink.MinimumDistance(-1, 1)),
        ("step2", () => PowerControl.MinimumDistance(new(6, 4), 1, double.NaN)),
        ("split", () => PowerControl.MinimumDistance(new(3, 4), 1, 1)),
        ("split", () => PowerControl.Optimum(new(1, 1), 1, 1)),
        ("split", () => RateAllocation.Beta(new(2, 0), 1)),
        ("h1", () => PowerControl.Optimum(new(6, 4), 0, 1)),
        ("lower", () => PowerControl.OptimumBetween(new(4, 4), new(1, 4), new(1, 3), 1, 1)),
        ("upper", () => PowerControl.OptimumBetween(new(4, 4), new(0, 1), new(1, 2), 1, 1)),
        ("upper", () => PowerControl.OptimumBetween(new(4, 4), new(1, 2), new(1, 3), 1, 1)),
        ("upper", () => PowerControl.OptimumBetween(new(4, 4), new(0, 1), new(1, 4), 1, 1)),
        ("upper", () => PowerControl.OptimumBetween(new(4, 4), new(1, 1), new(4, 3), 1, 1)),
        ("m", () => RateAllocation.Optimum(6, 1)),
        ("m", () => RateAllocation.Asymptotic(1, 1)),
        ("lambda", () => RateAllocation.TdmaOptimum(4, -1)),
        ("lambda", () => RateAllocation.Beta(new(2, 2), double.NaN)),
        ("lambda", () => Sum64.BestSplit(double.NaN)),
        ("order", () => FareySequence.StandardLength(0)),
        ("order", () => FareySequence.ExtendedLength(65_535)),
        ("maxNumerator", () => FareySequence.PunchedLength(-1, 3)),
        ("maxDenominator", () => FareySequence.PunchedLength(3, 65_536)),
        ("maxDenominator", () => FareySequence.PunchedLength(0, 0)),
        ("destination", () => FareySequence.Standard(5, new Fraction[10])),
        ("numerator", () => _ = new Fraction(65_536, 1)),
        ("denominator", () => _ = new Fraction(1, -1)),
        ("pilots1", () => Pilots.Orthogonal(new Iq[2], new Iq[2])),
        ("pilots2", () => Pilots.Orthogonal(new Iq[4], new Iq[5])),
        ("pilots2", () => Pilots.Orthogonal(Nine, Nine)),
    ];

    public static TheoryData<int> Rows => [.. Enumerable.Range(0, Refusals.Length)];

    [Theory]
    [MemberData(nameof(Rows))]
    public void A_bad_argument_is_refused_by_name(int row) =>
        Assert.Matches("must|may|holds no", Assert.Throws<ArgumentException>(Refusals[row].Name, Refusals[row].Call).Message);

    [Theory]
    [InlineData(0, 1, 1, 1, "h1")]
    [InlineData(1, double.NaN, 1, 1, "h2")]
    [InlineData(1, double.PositiveInfinity, 1, 1, "h2")]
    [InlineData(1, 1, 0, 1, "power1")]
    [InlineData(1, 1, 1, double.PositiveInfinity, "power2")]
    [InlineData(1e-50, 1, 1, 1, "h1")]
    [InlineData(1e60, 1e50, 1, 1, "h2")]
    public void Design_throws_where_TryDesign_declines(double h1, double h2, double power1, double power2, string name)
    {
        Assert.Throws<ArgumentException>(name, () => Uplink.Design(h1, h2, power1, power2));
        Assert.False(Uplink.TryDesign(h1, h2, power1, power2, out Link<Uplink> link));
        Assert.Equal(default, link);
    }

    [Fact]
    public void A_silent_user_s_arguments_are_ignored()
    {
        Assert.True(Alone.TryDesign(2, double.NaN, 1, -1, out Link<Alone> link));
        Assert.Equal((2 * Math.Sqrt(1.5 / 255), 0, Complex.Zero, User.One), (link.Distance, link.Weight2, link.Precoder2, link.Coarse));
        Assert.Equal(3, Alone.MinimumDistance(3, double.NaN));
        Assert.Equal(0, new JointReceiver<Alone>(1, double.NaN).Gain2);
        Assert.True(Link.TryDesign(2, 0, out link));
    }

    [Fact]
    public void A_refusal_says_what_was_needed_and_writes_nothing()
    {
        byte[] bits1 = [7, 7, 7, 7, 7];
        ArgumentException refusal = Assert.Throws<ArgumentException>("bits2", () => Receiver.Detect(Nine, bits1, new byte[6]));
        Assert.Contains("at least 7 elements, but it holds 6", refusal.Message);
        Assert.Equal([7, 7, 7, 7, 7], bits1);
    }

    [Fact]
    public void Outputs_may_be_longer_and_may_touch_but_not_overlap()
    {
        byte[] memory = [.. Enumerable.Repeat((byte)0xEE, 100)];
        memory.AsSpan(0, 72).Clear();
        void Detect(int start1, int start2) => Receiver.Detect(MemoryMarshal.Cast<byte, Iq>(memory.AsSpan(0, 72)), memory.AsSpan(start1), memory.AsSpan(start2));
        Assert.Throws<ArgumentException>("bits1", () => Detect(71, 80));
        Assert.Throws<ArgumentException>("bits2", () => Detect(80, 71));
        Assert.Throws<ArgumentException>("bits2", () => Detect(72, 76));
        Assert.Throws<ArgumentException>("bits2", () => Detect(78, 72));
        Detect(72, 77);
        Detect(79, 72);
        Assert.All(memory[84..], untouched => Assert.Equal(0xEE, untouched));
    }

    [Fact]
    public void Every_other_overlap_is_refused()
    {
        Iq[] shared = new Iq[40];
        Span<T> As<T>(int count)
            where T : struct => MemoryMarshal.Cast<Iq, T>(shared.AsSpan())[..count];
        Action[] calls =
        [
            () => Transmitter.Modulate(As<byte>(7), As<Iq>(9)),
            () => new SubcarrierTransmitter<Uplink>(User.One, As<Iq>(9)).Modulate(new byte[9], As<Iq>(9)),
            () => Receiver.Demap(As<Iq>(9), 1, new float[36], As<float>(54)),
            () => Receiver.Demap(Nine, As<float>(9), As<float>(36), new float[54]),
            () => new SubcarrierReceiver<Uplink>(As<float>(9), new User[9]).Detect(Nine, As<byte>(5), new byte[7]),
            .. from first in Enumerable.Range(0, 6)
               from second in Enumerable.Range(2, 4)
               where first < second
               select new Action(() =>
               {
                   Span<T> Argument<T>(int place)
                       where T : struct => place == first || place == second ? As<T>(9) : new T[9];
                   Uplink.Design(Argument<Iq>(0), Argument<Iq>(1), Argument<Iq>(2), Argument<Iq>(3), Argument<float>(4), Argument<User>(5));
               }),
        ];
        Assert.All(calls, call => Assert.Contains("overlap", Assert.Throws<ArgumentException>(call).Message));
    }

    [Fact]
    public void Default_values_refuse_to_work()
    {
        Action[] calls =
        [
            () => _ = default(Link<Uplink>).Receiver,
            () => _ = default(Link<Sum64>).Transmitter1,
            () => _ = default(SteppedLink<Uplink>).Receiver,
            () => default(Receiver<Uplink>).Detect(Nine, new byte[9], new byte[9]),
            () => default(Receiver<Uplink>).Detect(default(Iq), out _, out _),
            () => default(Receiver<Sum64>).Demap(Nine, 1, new sbyte[99], new sbyte[99]),
            () => default(Receiver<Uplink>).Evm(Nine),
            () => default(Receiver<Uplink>).Margin(1, 1),
            () => default(Transmitter<Uplink>).Modulate(new byte[9], new Iq[9]),
            () => default(Transmitter<Uplink>).Modulate(new Levels(1, 1)),
            () => default(JointReceiver<Uplink>).Detect(Nine, new byte[9], new byte[9]),
            () => default(JointReceiver<Uplink>).MinimumDistance(),
            () => default(SubcarrierReceiver<Uplink>).Detect(Nine, new byte[9], new byte[9]),
            () => default(SubcarrierTransmitter<Uplink>).Modulate(new byte[9], new Iq[9]),
        ];
        Assert.All(calls, call => Assert.Contains("default value", Assert.Throws<InvalidOperationException>(call).Message));
    }

    [Fact]
    public void Buffer_sizes_round_up_and_refuse_what_no_span_holds()
    {
        Assert.Equal((5, 7, 0, 0), (Uplink.Split.ByteCount(User.One, 9), Uplink.Split.ByteCount(User.Two, 9), Alone.Split.ByteCount(User.Two, 9), Uplink.Split.ByteCount(User.One, 0)));
        Assert.Equal(int.MaxValue, Alone.Split.ByteCount(User.One, int.MaxValue));
        Assert.Throws<ArgumentOutOfRangeException>("symbols", () => new Split(256, 1).ByteCount(User.One, int.MaxValue));
        Assert.Throws<ArgumentOutOfRangeException>("symbols", () => Uplink.Split.ByteCount(User.One, -1));
        Assert.Throws<InvalidOperationException>(() => new Split(6, 4).BitsPerSymbol(User.One));
        Assert.Equal("(4, 8)", Uplink.Split.ToString());
    }
}
