namespace Noma.Benchmarks;

/// <summary>Noisy samples of a sum with power 1 at d²/N0 = 2, room for results, and the calls of one declared pair.</summary>
internal abstract class Workload
{
    /// <summary>The subcarriers of a 100 MHz NR carrier.</summary>
    public const int Carrier = 3276;

    /// <summary>The RMS of the sum in a converter's counts, which is 15 dB below its rails.</summary>
    private const float FullCounts = 8000;

    protected Workload(Split split, int count)
    {
        var random = new Random(1);
        int levels = split.M1 * split.M2;
        int bits = split.BitsPerSymbol(User.One) + split.BitsPerSymbol(User.Two);
        int soft = count > Carrier ? 0 : bits * count;
        Split = split;
        Distance = Math.Sqrt(1.5 / ((levels * levels) - 1));
        Variance = (float)(Distance * Distance / 2);
        Samples = new(count, () => new(Axis(), Axis()));
        Counts = new(count);
        for (int index = 0; index < count; index++)
        {
            Counts.Span[index] = new((short)(FullCounts * Samples.Span[index].I), (short)(FullCounts * Samples.Span[index].Q));
        }

        Output = new(count);
        Variances = new(count, () => Variance * float.Exp10((2 * random.NextSingle()) - 1));
        Distances = new(count, () => (float)Distance * (0.5f + random.NextSingle()));
        Coarse = new(count, () => random.Next(2) == 0 ? User.One : User.Two);
        int several = soft == 0 ? 0 : 4 * count;
        (Antennas, Gains1, Gains2) = (new(several, () => new(Axis(), Axis())), new(several, () => Faded(split.M2)), new(several, () => Faded(1)));
        Bits1 = new(split.ByteCount(User.One, count), () => (byte)random.Next());
        Bits2 = new(split.ByteCount(User.Two, count), () => (byte)random.Next());
        (Bytes1, Bytes2, Floats1, Floats2) = (new(soft), new(soft), new(soft), new(soft));
        Priors = new(soft, () => (sbyte)random.Next());

        Iq Faded(int step) => new((float)(step * Distance * PlainLoops.Gaussian(random)), (float)(step * Distance * PlainLoops.Gaussian(random)));

        float Axis() => (float)(Distance * ((2 * random.Next(levels)) + 1 - levels + (PlainLoops.Gaussian(random) / 2)));
    }

    public Split Split { get; }

    public double Distance { get; }

    public float Variance { get; }

    public AlignedBuffer<Iq> Samples { get; }

    /// <summary>Gets the same samples as a converter gives them.</summary>
    public AlignedBuffer<Iq16> Counts { get; }

    public AlignedBuffer<Iq> Output { get; }

    /// <summary>Gets a variance for each sample, spread over 20 dB.</summary>
    public AlignedBuffer<float> Variances { get; }

    public AlignedBuffer<float> Distances { get; }

    public AlignedBuffer<User> Coarse { get; }

    /// <summary>Gets the samples of four antennas, whose gains follow.</summary>
    public AlignedBuffer<Iq> Antennas { get; }

    public AlignedBuffer<Iq> Gains1 { get; }

    public AlignedBuffer<Iq> Gains2 { get; }

    public AlignedBuffer<byte> Bits1 { get; }

    public AlignedBuffer<byte> Bits2 { get; }

    public AlignedBuffer<sbyte> Bytes1 { get; }

    public AlignedBuffer<sbyte> Bytes2 { get; }

    public AlignedBuffer<sbyte> Priors { get; }

    public AlignedBuffer<float> Floats1 { get; }

    public AlignedBuffer<float> Floats2 { get; }

    /// <summary>Gets gains that are off the grid: user 2 is 1 dB low and turned by 12°.</summary>
    public (Complex One, Complex Two) OffGrid => (Distance * Split.M2, Complex.FromPolarCoordinates(0.89 * Distance, 0.21));

    public static Workload For(Split split, int count = Carrier)
    {
        var factory = new Factory(count);
        Pairs.Visit(split, ref factory);
        return factory.Made!;
    }

    public void Copy() => Samples.Span.CopyTo(Output.Span);

    public abstract void Detect();

    public abstract void DetectCounts();

    public abstract void Modulate(User user);

    public abstract void DemapBytes();

    public abstract void DemapCounts();

    public abstract void DemapBytesPerSample();

    public abstract void DetectSubcarriers();

    public abstract void DemapSubcarriers();

    public abstract void DemapFloats();

    public abstract void DemapExact();

    public abstract void DetectJoint(bool inPhase);

    public abstract void DemapJoint();

    public abstract void DemapJointBytes();

    public abstract void DetectAntenna();

    public abstract void DemapAntennas(int antennas);

    public abstract void DemapExtrinsic();

    private struct Factory(int count) : IPairVisitor
    {
        public Workload? Made;

        public void Visit<TPair>()
            where TPair : struct, INomaPair => Made = new Typed<TPair>(count);
    }

    private sealed class Typed<TPair> : Workload
        where TPair : struct, INomaPair
    {
        private readonly Receiver<TPair> _receiver;
        private readonly Receiver<TPair> _converter;
        private readonly JointReceiver<TPair> _joint;
        private readonly JointReceiver<TPair> _inPhase;
        private readonly Transmitter<TPair> _one = new(User.One, new(0.1, 0.2));
        private readonly Transmitter<TPair> _two = new(User.Two, new(0.2, -0.1));

        public Typed(int count)
            : base(new(TPair.M1, TPair.M2), count)
        {
            _receiver = new(Distance, User.One);
            _converter = new(FullCounts * Distance, User.One);
            _joint = new(OffGrid.One, OffGrid.Two);
            _inPhase = new(OffGrid.One, OffGrid.Two.Magnitude);
        }

        public override void Detect() => _receiver.Detect(Samples.Span, Bits1.Span, Bits2.Span);

        public override void DetectCounts() => _converter.Detect(Counts.Span, Bits1.Span, Bits2.Span);

        public override void Modulate(User user) => (user == User.One ? _one : _two).Modulate((user == User.One ? Bits1 : Bits2).Span, Output.Span);

        public override void DemapBytes() => _receiver.Demap(Samples.Span, Variance, Bytes1.Span, Bytes2.Span);

        public override void DemapCounts() => _converter.Demap(Counts.Span, FullCounts * FullCounts * Variance, Bytes1.Span, Bytes2.Span);

        public override void DemapBytesPerSample() => _receiver.Demap(Samples.Span, Variances.Span, Bytes1.Span, Bytes2.Span);

        public override void DetectSubcarriers() => new SubcarrierReceiver<TPair>(Distances.Span, Coarse.Span).Detect(Samples.Span, Bits1.Span, Bits2.Span);

        public override void DemapSubcarriers() => new SubcarrierReceiver<TPair>(Distances.Span, Coarse.Span).Demap(Samples.Span, Variances.Span, Bytes1.Span, Bytes2.Span);

        public override void DemapFloats() => _receiver.Demap(Samples.Span, Variance, Floats1.Span, Floats2.Span);

        public override void DemapExact() => _receiver.DemapExact(Samples.Span, Variance, Floats1.Span, Floats2.Span);

        public override void DetectJoint(bool inPhase) => (inPhase ? _inPhase : _joint).Detect(Samples.Span, Bits1.Span, Bits2.Span);

        public override void DemapJoint() => _joint.Demap(Samples.Span, Variance, Floats1.Span, Floats2.Span);

        public override void DemapJointBytes() => _joint.Demap(Samples.Span, Variance, Bytes1.Span, Bytes2.Span);

        public override void DetectAntenna() => Mimo(1).Detect(Antennas.Span[..Samples.Length], Bits1.Span, Bits2.Span);

        public override void DemapAntennas(int antennas) => Mimo(antennas).Demap(Antennas.Span[..(antennas * Samples.Length)], Variance, Bytes1.Span, Bytes2.Span);

        public override void DemapExtrinsic() => Mimo(1).DemapExtrinsic(Antennas.Span[..Samples.Length], Variance, Priors.Span, Priors.Span, Bytes1.Span, Bytes2.Span);

        private MimoReceiver<TPair> Mimo(int antennas) => new(Gains1.Span[..(antennas * Samples.Length)], Gains2.Span[..(antennas * Samples.Length)], antennas);
    }
}
