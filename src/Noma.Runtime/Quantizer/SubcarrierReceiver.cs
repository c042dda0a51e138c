namespace Noma;

/// <summary>A quantizing receiver with a distance and a coarse user for each sample. It views the caller's spans.</summary>
/// <typeparam name="TScheme">The declared pair or sum size.</typeparam>
/// <remarks>
/// Each sample gets what a <see cref="Receiver{TScheme}"/> with its distance and coarse user would give. A sample whose
/// distance is 0, NaN or otherwise out of range is treated as NaN. Any entry but <see cref="User.Two"/> makes user 1 coarse.
/// </remarks>
/// <example>
/// <code>
/// Uplink.Design(channels1, channels2, precoders1, precoders2, distances, coarse);
/// new SubcarrierReceiver&lt;Uplink&gt;(distances, coarse).Demap(y, noiseVariance, llr1, llr2);
/// </code>
/// </example>
public readonly ref struct SubcarrierReceiver<TScheme> : IReceiver
    where TScheme : struct, INomaScheme
{
    private readonly SubcarrierGrid _grid;

    /// <summary>Makes a receiver for a declared pair.</summary>
    /// <param name="distances">The distance of each sample.</param>
    /// <param name="coarse">The coarse user of each sample.</param>
    /// <exception cref="ArgumentException">The scheme has several splits.</exception>
    public SubcarrierReceiver(ReadOnlySpan<float> distances, ReadOnlySpan<User> coarse)
        : this(TScheme.OnlySplit, distances, coarse)
    {
    }

    /// <summary>Makes a receiver for one split of a scheme.</summary>
    /// <param name="split">The sizes.</param>
    /// <param name="distances">The distance of each sample.</param>
    /// <param name="coarse">The coarse user of each sample.</param>
    /// <exception cref="ArgumentException">The scheme has no such split.</exception>
    public SubcarrierReceiver(Split split, ReadOnlySpan<float> distances, ReadOnlySpan<User> coarse)
    {
        Require.Served<TScheme>(split);
        Split = split;
        _grid = new(distances, coarse);
    }

    /// <inheritdoc/>
    public Split Split { get; }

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

    /// <inheritdoc cref="Receiver{TScheme}.DemapExact(ReadOnlySpan{Iq}, float, Span{float}, Span{float})"/>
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
    public float DefaultScale(User user)
    {
        Require.User(user);
        return LlrScales.Faded;
    }

    /// <summary>
    /// Gives the bits in a symbol that each user can carry under an ideal code, averaged over the subcarriers.
    /// The first call for a pair fills its tables, and no later one allocates.
    /// </summary>
    /// <param name="noiseVariance">N0, positive and finite.</param>
    /// <returns>Each user's rate, on its own and after the other is cancelled. They are within 0.02 bit.</returns>
    /// <exception cref="ArgumentException">The variance is out of range, there is no distance, or a distance has no coarse user.</exception>
    /// <exception cref="InvalidOperationException">The receiver is a default value.</exception>
    public UserRates AchievableRates(double noiseVariance)
    {
        Require.Positive(noiseVariance);
        return _grid.AchievableRates(Require.Constructed(Split), noiseVariance);
    }

    /// <summary>Formats the split, for logs and debuggers.</summary>
    /// <returns>One line, in the invariant culture.</returns>
    public override string ToString() => $"SubcarrierReceiver {{ Split = {Split} }}";

    private void Hard<TSample>(ReadOnlySpan<TSample> samples, Span<byte> bits1, Span<byte> bits2)
    {
        var pass = new DetectPass<SubcarrierGrid, TSample>(_grid, samples, bits1, bits2);
        Dispatch<TScheme>.Run(Split, ref pass);
    }

    private void Floats<TMetric, TSample, TNoise>(TMetric _, ReadOnlySpan<TSample> samples, TNoise noise, LlrOutput<float> output)
        where TMetric : struct, IMetric
        where TNoise : struct, INoise, allows ref struct
    {
        var pass = new LlrPass<SubcarrierGrid, TMetric, TSample, TNoise, float>(_grid, samples, noise, output, LlrScales.Unit);
        Dispatch<TScheme>.Run(Split, ref pass);
    }

    private void Bytes<TSample, TNoise>(ReadOnlySpan<TSample> samples, TNoise noise, LlrOutput<sbyte> output, float? scale1, float? scale2)
        where TNoise : struct, INoise, allows ref struct
    {
        var pass = new ByteJob<SubcarrierGrid, TSample, TNoise>(_grid, samples, noise, output, LlrScales.Checked(Split, scale1 ?? LlrScales.Faded, scale2 ?? LlrScales.Faded));
        Dispatch<TScheme>.Run(Split, ref pass);
    }
}
