using System.Numerics;

namespace Noma;

/// <summary>The quantizing receiver of a designed link. It is immutable, so threads may share it.</summary>
/// <typeparam name="TScheme">The declared pair or sum size.</typeparam>
/// <remarks>I and Q are decided apart, so NaN on one axis leaves the other's bits alone. A tie goes to the higher level.</remarks>
/// <example>
/// <code>
/// var receiver = new Receiver&lt;Uplink&gt;(distance, User.One);
/// sbyte[] llr1 = new sbyte[y.Length * receiver.Split.BitsPerSymbol(User.One)];
/// sbyte[] llr2 = new sbyte[y.Length * receiver.Split.BitsPerSymbol(User.Two)];
/// receiver.Demap(y, noiseVariance, llr1, llr2);
/// </code>
/// </example>
public readonly struct Receiver<TScheme> : IReceiver
    where TScheme : struct, INomaScheme
{
    private readonly Spacing _spacing;

    /// <summary>Makes a receiver for a declared pair.</summary>
    /// <param name="distance">Half the gap between neighbouring points, in the samples' own unit, from 1e-37 to 1e37.</param>
    /// <param name="coarse">The user whose received step is the larger.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or the scheme has no such split.</exception>
    public Receiver(double distance, User coarse)
        : this(TScheme.OnlySplit, distance, coarse)
    {
    }

    /// <summary>Makes a receiver for one split of a scheme.</summary>
    /// <param name="split">The sizes.</param>
    /// <param name="distance">Half the gap between neighbouring points, in the samples' own unit, from 1e-37 to 1e37.</param>
    /// <param name="coarse">The user whose received step is the larger.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or the scheme has no such split.</exception>
    public Receiver(Split split, double distance, User coarse)
    {
        Require.Served<TScheme>(split);
        Require.That(distance is >= Require.MinDistance and <= Require.MaxDistance, nameof(distance), "The distance must be from 1e-37 to 1e37.");
        Require.User(coarse);
        Split = split;
        Distance = distance;
        Coarse = coarse;
        _spacing = new((float)distance);
    }

    /// <inheritdoc/>
    public Split Split { get; }

    /// <summary>Gets half the gap between neighbouring points.</summary>
    public double Distance { get; }

    /// <summary>Gets the user whose received step is the larger.</summary>
    public User Coarse { get; }

    private double Step1 => Coarse == User.One ? Distance * Split.M2 : Distance;

    private double Step2 => Coarse == User.Two ? Distance * Split.M1 : Distance;

    /// <summary>Finds the nearest point to one sample, with the same result as the span form.</summary>
    /// <param name="sample">The received sample.</param>
    /// <param name="levels1">User 1's PAM levels.</param>
    /// <param name="levels2">User 2's PAM levels.</param>
    /// <exception cref="InvalidOperationException">The receiver is a default value.</exception>
    [MethodImpl(AggressiveInlining)]
    public void Detect(Iq sample, out Levels levels1, out Levels levels2)
    {
        OneSample position = _spacing.Position(new OneSample(sample.I, sample.Q));
        SliceJob job = Dispatch<TScheme>.Run(Split, new SliceJob(position.I, position.Q, Coarse));
        levels1 = job.Levels1;
        levels2 = job.Levels2;
    }

    /// <inheritdoc cref="Detect(Iq, out Levels, out Levels)"/>
    [MethodImpl(AggressiveInlining)]
    public void Detect(Iq16 sample, out Levels levels1, out Levels levels2) => Detect(new Iq(sample.I, sample.Q), out levels1, out levels2);

    /// <inheritdoc/>
    public void Detect(ReadOnlySpan<Iq> samples, Span<byte> bits1, Span<byte> bits2) => Hard(samples, bits1, bits2);

    /// <inheritdoc/>
    public void Detect(ReadOnlySpan<Iq16> samples, Span<byte> bits1, Span<byte> bits2) => Hard(samples, bits1, bits2);

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq> samples, float noiseVariance, Span<float> llr1, Span<float> llr2) =>
        Floats(default(MaxLog), samples, new UniformNoise(noiseVariance), new(llr1, llr2));

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq> samples, ReadOnlySpan<float> noiseVariance, Span<float> llr1, Span<float> llr2) =>
        Floats(default(MaxLog), samples, new SampleNoise(noiseVariance), new(llr1, llr2));

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq16> samples, float noiseVariance, Span<float> llr1, Span<float> llr2) =>
        Floats(default(MaxLog), samples, new UniformNoise(noiseVariance), new(llr1, llr2));

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq16> samples, ReadOnlySpan<float> noiseVariance, Span<float> llr1, Span<float> llr2) =>
        Floats(default(MaxLog), samples, new SampleNoise(noiseVariance), new(llr1, llr2));

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq> samples, float noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null) =>
        Bytes(samples, new UniformNoise(noiseVariance), new(llr1, llr2), scale1, scale2);

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq> samples, ReadOnlySpan<float> noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null) =>
        Bytes(samples, new SampleNoise(noiseVariance), new(llr1, llr2), scale1, scale2);

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq16> samples, float noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null) =>
        Bytes(samples, new UniformNoise(noiseVariance), new(llr1, llr2), scale1, scale2);

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq16> samples, ReadOnlySpan<float> noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null) =>
        Bytes(samples, new SampleNoise(noiseVariance), new(llr1, llr2), scale1, scale2);

    /// <summary>
    /// Computes log-MAP LLRs, ln P(0)/P(1) over all points, at any SNR. The time grows with M1·M2.
    /// </summary>
    /// <inheritdoc cref="IReceiver.Demap(ReadOnlySpan{Iq}, float, Span{float}, Span{float})"/>
    public void DemapExact(ReadOnlySpan<Iq> samples, float noiseVariance, Span<float> llr1, Span<float> llr2) =>
        Floats(default(LogMap), samples, new UniformNoise(noiseVariance), new(llr1, llr2));

    /// <inheritdoc cref="Receiver{TScheme}.DemapExact(ReadOnlySpan{Iq}, float, Span{float}, Span{float})"/>
    public void DemapExact(ReadOnlySpan<Iq> samples, ReadOnlySpan<float> noiseVariance, Span<float> llr1, Span<float> llr2) =>
        Floats(default(LogMap), samples, new SampleNoise(noiseVariance), new(llr1, llr2));

    /// <inheritdoc cref="Receiver{TScheme}.DemapExact(ReadOnlySpan{Iq}, float, Span{float}, Span{float})"/>
    public void DemapExact(ReadOnlySpan<Iq16> samples, float noiseVariance, Span<float> llr1, Span<float> llr2) =>
        Floats(default(LogMap), samples, new UniformNoise(noiseVariance), new(llr1, llr2));

    /// <inheritdoc cref="Receiver{TScheme}.DemapExact(ReadOnlySpan{Iq}, float, Span{float}, Span{float})"/>
    public void DemapExact(ReadOnlySpan<Iq16> samples, ReadOnlySpan<float> noiseVariance, Span<float> llr1, Span<float> llr2) =>
        Floats(default(LogMap), samples, new SampleNoise(noiseVariance), new(llr1, llr2));

    /// <inheritdoc/>
    public float DefaultScale(User user) => LlrScales.Fixed(Split, Coarse, user);

    /// <summary>Measures the RMS distance from each sample to its nearest point, over the RMS of the constellation.</summary>
    /// <param name="samples">The received samples. Those that are not finite are left out.</param>
    /// <returns>
    /// EVM as a fraction, or NaN if no sample is finite. It is measured against decisions, so it reads low when many are
    /// wrong: on a regular sum of M levels, samples spread evenly over the grid give 1/√(M² − 1).
    /// </returns>
    /// <exception cref="InvalidOperationException">The receiver is a default value.</exception>
    public double Evm(ReadOnlySpan<Iq> samples) => Measure(samples);

    /// <inheritdoc cref="Evm(ReadOnlySpan{Iq})"/>
    public double Evm(ReadOnlySpan<Iq16> samples) => Measure(samples);

    /// <summary>Finds how far the worst point stays inside its decision cell when the users arrive at other gains.</summary>
    /// <param name="gain1">User 1's channel times its precoder, as estimated. A silent user's is ignored.</param>
    /// <param name="gain2">User 2's channel times its precoder, as estimated. A silent user's is ignored.</param>
    /// <returns>
    /// A lower bound that is <see cref="Distance"/> at the designed gains. From 0 down, the quantizer may err even without
    /// noise. <see cref="JointReceiver{TScheme}.MinimumDistance"/> gives what the joint receiver would have instead.
    /// </returns>
    /// <exception cref="ArgumentException">A gain is not finite.</exception>
    /// <exception cref="InvalidOperationException">The receiver is a default value.</exception>
    public double Margin(Complex gain1, Complex gain2) => Distance
        - LinkHealth.Drift(Channels.CheckedGain(Require.Constructed(Split).M1, gain1), Step1, Split.M1)
        - LinkHealth.Drift(Channels.CheckedGain(Split.M2, gain2), Step2, Split.M2);

    /// <summary>
    /// Gives the bits in a symbol that each user can carry under an ideal code.
    /// The first call for a pair fills its tables, and no later one allocates.
    /// </summary>
    /// <param name="noiseVariance">N0, positive and finite.</param>
    /// <returns>Each user's rate, on its own and after the other is cancelled. They are within 0.02 bit.</returns>
    /// <exception cref="ArgumentException">The variance is out of range.</exception>
    /// <exception cref="InvalidOperationException">The receiver is a default value.</exception>
    public UserRates AchievableRates(double noiseVariance)
    {
        Require.Positive(noiseVariance);
        var sum = new RateSum(Require.Constructed(Split));
        sum.Add((float)(Distance * Distance / noiseVariance), Coarse == User.Two);
        return sum.Mean(1);
    }

    /// <summary>Formats the split, the distance and the coarse user, for logs and debuggers.</summary>
    /// <returns>One line, in the invariant culture.</returns>
    public override string ToString() => $"Receiver {{ Split = {Split}, Distance = {Printed.Number(Distance)}, Coarse = {Coarse} }}";

    private double Measure<TSample>(ReadOnlySpan<TSample> samples)
    {
        var meter = new EvmMeter(Split, _spacing, Distance);
        for (; !samples.IsEmpty; samples = samples[Math.Min(EvmMeter.Chunk, samples.Length)..])
        {
            ReadOnlySpan<TSample> chunk = samples[..Math.Min(EvmMeter.Chunk, samples.Length)];
            meter.Add<TScheme, TSample, TSample>(chunk, chunk);
        }

        return meter.Evm;
    }

    [MethodImpl(AggressiveInlining)]
    private void Hard<TSample>(ReadOnlySpan<TSample> samples, Span<byte> bits1, Span<byte> bits2)
    {
        if (Coarse == User.One)
        {
            var pass = new DetectPass<UniformGrid<OneCoarse>, TSample>(new(_spacing), samples, bits1, bits2);
            Dispatch<TScheme>.Run(Split, ref pass);
        }
        else
        {
            var pass = new DetectPass<UniformGrid<TwoCoarse>, TSample>(new(_spacing), samples, bits1, bits2);
            Dispatch<TScheme>.Run(Split, ref pass);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Floats<TMetric, TSample, TNoise>(TMetric _, ReadOnlySpan<TSample> samples, TNoise noise, LlrOutput<float> output)
        where TMetric : struct, IMetric
        where TNoise : struct, INoise, allows ref struct
    {
        if (Coarse == User.One)
        {
            var pass = new LlrPass<UniformGrid<OneCoarse>, TMetric, TSample, TNoise, float>(new(_spacing), samples, noise, output, LlrScales.Unit);
            Dispatch<TScheme>.Run(Split, ref pass);
        }
        else
        {
            var pass = new LlrPass<UniformGrid<TwoCoarse>, TMetric, TSample, TNoise, float>(new(_spacing), samples, noise, output, LlrScales.Unit);
            Dispatch<TScheme>.Run(Split, ref pass);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Bytes<TSample, TNoise>(ReadOnlySpan<TSample> samples, TNoise noise, LlrOutput<sbyte> output, float? scale1, float? scale2)
        where TNoise : struct, INoise, allows ref struct
    {
        var scales = LlrScales.Checked(Split, scale1 ?? DefaultScale(User.One), scale2 ?? DefaultScale(User.Two));
        if (Coarse == User.One)
        {
            var pass = new ByteJob<UniformGrid<OneCoarse>, TSample, TNoise>(new(_spacing), samples, noise, output, scales);
            Dispatch<TScheme>.Run(Split, ref pass);
        }
        else
        {
            var pass = new ByteJob<UniformGrid<TwoCoarse>, TSample, TNoise>(new(_spacing), samples, noise, output, scales);
            Dispatch<TScheme>.Run(Split, ref pass);
        }
    }
}
