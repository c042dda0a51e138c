using System.Numerics;

namespace Noma;

/// <summary>
/// The maximum-likelihood receiver for any two complex gains: y = gain1·s1 + gain2·s2 + noise, where s holds a user's
/// PAM levels. It is immutable, so threads may share it.
/// </summary>
/// <typeparam name="TScheme">The declared pair or sum size.</typeparam>
/// <remarks>
/// The time grows with the smaller user's points, or with its levels per axis when the gains are in phase. Where points
/// coincide, the decision is one of them, the same on every path, and the bits in doubt get LLR 0.
/// A user with gain 0 gets one fixed symbol and LLR 0. NaN in either part erases the whole sample.
/// </remarks>
/// <example>
/// <code>
/// GainEstimate estimate = Pilots.Estimate(received, pilots1, pilots2);
/// new JointReceiver&lt;Uplink&gt;(estimate.Gain1, estimate.Gain2).Detect(y, bits1, bits2);
/// </code>
/// </example>
public readonly struct JointReceiver<TScheme> : IReceiver
    where TScheme : struct, INomaScheme
{
    /// <summary>The samples whose positions <c>Evm</c> holds on the stack at once.</summary>
    private const int EvmChunk = 64;

    private readonly FixedGains _gains;
    private readonly User _stronger;

    /// <summary>Makes a receiver for a declared pair.</summary>
    /// <param name="gain1">User 1's channel times its precoder, in the samples' own unit. A silent user's is ignored.</param>
    /// <param name="gain2">User 2's channel times its precoder, in the samples' own unit. A silent user's is ignored.</param>
    /// <exception cref="ArgumentException">The larger gain is neither 0 nor from 1e-37 to 1e37, or the scheme has several splits.</exception>
    public JointReceiver(Complex gain1, Complex gain2)
        : this(TScheme.OnlySplit, gain1, gain2)
    {
    }

    /// <summary>Makes a receiver for one split of a scheme.</summary>
    /// <param name="split">The sizes.</param>
    /// <param name="gain1">User 1's channel times its precoder, in the samples' own unit. A silent user's is ignored.</param>
    /// <param name="gain2">User 2's channel times its precoder, in the samples' own unit. A silent user's is ignored.</param>
    /// <exception cref="ArgumentException">The larger gain is neither 0 nor from 1e-37 to 1e37, or the scheme has no such split.</exception>
    public JointReceiver(Split split, Complex gain1, Complex gain2)
    {
        Require.Served<TScheme>(split);
        Split = split;
        Gain1 = Channels.CheckedGain(split.M1, gain1);
        Gain2 = Channels.CheckedGain(split.M2, gain2);
        Require.That(
            Math.Max(Channels.Magnitude(Gain1), Channels.Magnitude(Gain2)) is 0 or >= Require.MinDistance,
            Gain1 == 0 ? nameof(gain2) : nameof(gain1),
            "The larger gain must be 0, or at least 1e-37.");
        _gains = new(split, Gain1, Gain2);
        _stronger = Channels.Magnitude(Gain1) >= Channels.Magnitude(Gain2) ? User.One : User.Two;
    }

    /// <inheritdoc/>
    public Split Split { get; }

    /// <summary>Gets user 1's gain, or 0 if it is silent.</summary>
    public Complex Gain1 { get; }

    /// <summary>Gets user 2's gain, or 0 if it is silent.</summary>
    public Complex Gain2 { get; }

    /// <inheritdoc/>
    public void Detect(ReadOnlySpan<Iq> samples, Span<byte> bits1, Span<byte> bits2) => Run(samples, new JointBits(bits1, bits2));

    /// <inheritdoc/>
    public void Detect(ReadOnlySpan<Iq16> samples, Span<byte> bits1, Span<byte> bits2) => Run(samples, new JointBits(bits1, bits2));

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq> samples, float noiseVariance, Span<float> llr1, Span<float> llr2) =>
        Soft(samples, new UniformNoise(noiseVariance), llr1, llr2, LlrScales.Unit);

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq> samples, ReadOnlySpan<float> noiseVariance, Span<float> llr1, Span<float> llr2) =>
        Soft(samples, new SampleNoise(noiseVariance), llr1, llr2, LlrScales.Unit);

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq16> samples, float noiseVariance, Span<float> llr1, Span<float> llr2) =>
        Soft(samples, new UniformNoise(noiseVariance), llr1, llr2, LlrScales.Unit);

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq16> samples, ReadOnlySpan<float> noiseVariance, Span<float> llr1, Span<float> llr2) =>
        Soft(samples, new SampleNoise(noiseVariance), llr1, llr2, LlrScales.Unit);

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq> samples, float noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null) =>
        Soft(samples, new UniformNoise(noiseVariance), llr1, llr2, Scales(scale1, scale2));

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq> samples, ReadOnlySpan<float> noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null) =>
        Soft(samples, new SampleNoise(noiseVariance), llr1, llr2, Scales(scale1, scale2));

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq16> samples, float noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null) =>
        Soft(samples, new UniformNoise(noiseVariance), llr1, llr2, Scales(scale1, scale2));

    /// <inheritdoc/>
    public void Demap(ReadOnlySpan<Iq16> samples, ReadOnlySpan<float> noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null) =>
        Soft(samples, new SampleNoise(noiseVariance), llr1, llr2, Scales(scale1, scale2));

    /// <inheritdoc/>
    public float DefaultScale(User user) => LlrScales.Fixed(Split, _stronger, user);

    /// <inheritdoc cref="Receiver{TScheme}.Evm(ReadOnlySpan{Iq})"/>
    public double Evm(ReadOnlySpan<Iq> samples) => Measure(samples);

    /// <inheritdoc cref="Receiver{TScheme}.Evm(ReadOnlySpan{Iq})"/>
    public double Evm(ReadOnlySpan<Iq16> samples) => Measure(samples);

    /// <summary>Finds half the smallest gap between two points at these gains. The time grows with the smaller user's points.</summary>
    /// <returns>The distance, which is 0 when two points coincide.</returns>
    /// <exception cref="InvalidOperationException">The receiver is a default value.</exception>
    public double MinimumDistance()
    {
        (Complex large, Complex small) = Require.Constructed(Split).M1 >= Split.M2 ? (Gain1, Gain2) : (Gain2, Gain1);
        return large == 0 ? 0 : Channels.Magnitude(large) * LinkHealth.Distance(small / large, 0, Math.Max(Split.M1, Split.M2), Math.Min(Split.M1, Split.M2));
    }

    /// <summary>Formats the split and both gains, for logs and debuggers.</summary>
    /// <returns>One line, in the invariant culture.</returns>
    public override string ToString() => $"JointReceiver {{ Split = {Split}, Gain1 = {Printed.Number(Gain1)}, Gain2 = {Printed.Number(Gain2)} }}";

    private LlrScales Scales(float? scale1, float? scale2) => LlrScales.Checked(Split, scale1 ?? DefaultScale(User.One), scale2 ?? DefaultScale(User.Two));

    private double Measure<TSample>(ReadOnlySpan<TSample> samples)
    {
        var meter = new EvmMeter(Split, JointPositions.Spacing, Gain1, Gain2);
        Span<Iq> positions = stackalloc Iq[EvmChunk];
        for (; !samples.IsEmpty; samples = samples[positions.Length..])
        {
            positions = positions[..Math.Min(positions.Length, samples.Length)];
            Run(samples[..positions.Length], new JointPositions(positions));
            meter.Add<TScheme, TSample, Iq>(samples[..positions.Length], positions);
        }

        return meter.Evm;
    }

    [MethodImpl(AggressiveInlining)]
    private void Soft<TSample, TNoise, TLlr>(ReadOnlySpan<TSample> samples, TNoise noise, Span<TLlr> llr1, Span<TLlr> llr2, LlrScales scales)
        where TNoise : struct, INoise, allows ref struct => Run(samples, new JointLlrs<TNoise, TLlr>(noise, new(llr1, llr2), scales, _gains.Unit));

    [MethodImpl(AggressiveInlining)]
    private void Run<TSample, TOutput>(ReadOnlySpan<TSample> samples, TOutput output)
        where TOutput : struct, IJointOutput, allows ref struct
    {
        var job = new JointJob<FixedInput<TSample>, TOutput>(new(in _gains, samples), output);
        Dispatch<TScheme>.Run(Split, ref job);
    }
}
