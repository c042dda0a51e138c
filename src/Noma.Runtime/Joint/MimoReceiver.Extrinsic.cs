namespace Noma;

public readonly ref partial struct MimoReceiver<TScheme>
{
    /// <summary>
    /// Computes what the samples add to a decoder's knowledge. A point costs its squared distance over N0, plus the prior of each of its
    /// bits that is 1. The result is each bit's max-log LLR less its own prior. None is NaN or infinite.
    /// </summary>
    /// <param name="samples">The received samples.</param>
    /// <param name="noiseVariance">N0, as <c>Demap</c> takes it.</param>
    /// <param name="prior1">User 1's prior LLRs, one for each of its bits, or empty for none. Infinity is a known bit, and NaN counts as 0.</param>
    /// <param name="prior2">User 2's prior LLRs, one for each of its bits, or empty for none. Infinity is a known bit, and NaN counts as 0.</param>
    /// <param name="llr1">Receives user 1's extrinsic LLRs: <c>n * Split.BitsPerSymbol(User.One)</c> for n symbols. An empty span skips that user.</param>
    /// <param name="llr2">Receives user 2's extrinsic LLRs: <c>n * Split.BitsPerSymbol(User.Two)</c> for n symbols. An empty span skips that user.</param>
    /// <exception cref="ArgumentException">
    /// A span has the wrong length, an output overlaps another span, or a number is out of range. Nothing is written.
    /// </exception>
    /// <exception cref="InvalidOperationException">The receiver is a default value.</exception>
    public void DemapExtrinsic(
        ReadOnlySpan<Iq> samples, float noiseVariance, ReadOnlySpan<float> prior1, ReadOnlySpan<float> prior2, Span<float> llr1, Span<float> llr2) =>
        Extrinsic(samples, new UniformNoise(noiseVariance), prior1, prior2, new(llr1, llr2), LlrScales.Unit);

    /// <inheritdoc cref="DemapExtrinsic(ReadOnlySpan{Iq}, float, ReadOnlySpan{float}, ReadOnlySpan{float}, Span{float}, Span{float})"/>
    public void DemapExtrinsic(
        ReadOnlySpan<Iq> samples, ReadOnlySpan<float> noiseVariance, ReadOnlySpan<float> prior1, ReadOnlySpan<float> prior2, Span<float> llr1, Span<float> llr2) =>
        Extrinsic(samples, new SampleNoise(noiseVariance), prior1, prior2, new(llr1, llr2), LlrScales.Unit);

    /// <inheritdoc cref="DemapExtrinsic(ReadOnlySpan{Iq}, float, ReadOnlySpan{float}, ReadOnlySpan{float}, Span{float}, Span{float})"/>
    public void DemapExtrinsic(
        ReadOnlySpan<Iq16> samples, float noiseVariance, ReadOnlySpan<float> prior1, ReadOnlySpan<float> prior2, Span<float> llr1, Span<float> llr2) =>
        Extrinsic(samples, new UniformNoise(noiseVariance), prior1, prior2, new(llr1, llr2), LlrScales.Unit);

    /// <inheritdoc cref="DemapExtrinsic(ReadOnlySpan{Iq}, float, ReadOnlySpan{float}, ReadOnlySpan{float}, Span{float}, Span{float})"/>
    public void DemapExtrinsic(
        ReadOnlySpan<Iq16> samples, ReadOnlySpan<float> noiseVariance, ReadOnlySpan<float> prior1, ReadOnlySpan<float> prior2, Span<float> llr1, Span<float> llr2) =>
        Extrinsic(samples, new SampleNoise(noiseVariance), prior1, prior2, new(llr1, llr2), LlrScales.Unit);

    /// <inheritdoc cref="DemapExtrinsic(ReadOnlySpan{Iq}, float, ReadOnlySpan{float}, ReadOnlySpan{float}, Span{float}, Span{float})"/>
    /// <remarks>A user's priors and results are both LLRs times its scale, which is 8 if it is left out. Results are rounded, and clipped to ±127.</remarks>
    public void DemapExtrinsic(
        ReadOnlySpan<Iq> samples, float noiseVariance, ReadOnlySpan<sbyte> prior1, ReadOnlySpan<sbyte> prior2, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null) =>
        Extrinsic(samples, new UniformNoise(noiseVariance), prior1, prior2, new(llr1, llr2), Scales(scale1, scale2));

    /// <inheritdoc cref="DemapExtrinsic(ReadOnlySpan{Iq}, float, ReadOnlySpan{sbyte}, ReadOnlySpan{sbyte}, Span{sbyte}, Span{sbyte}, float?, float?)"/>
    public void DemapExtrinsic(
        ReadOnlySpan<Iq> samples, ReadOnlySpan<float> noiseVariance, ReadOnlySpan<sbyte> prior1, ReadOnlySpan<sbyte> prior2, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null) =>
        Extrinsic(samples, new SampleNoise(noiseVariance), prior1, prior2, new(llr1, llr2), Scales(scale1, scale2));

    /// <inheritdoc cref="DemapExtrinsic(ReadOnlySpan{Iq}, float, ReadOnlySpan{sbyte}, ReadOnlySpan{sbyte}, Span{sbyte}, Span{sbyte}, float?, float?)"/>
    public void DemapExtrinsic(
        ReadOnlySpan<Iq16> samples, float noiseVariance, ReadOnlySpan<sbyte> prior1, ReadOnlySpan<sbyte> prior2, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null) =>
        Extrinsic(samples, new UniformNoise(noiseVariance), prior1, prior2, new(llr1, llr2), Scales(scale1, scale2));

    /// <inheritdoc cref="DemapExtrinsic(ReadOnlySpan{Iq}, float, ReadOnlySpan{sbyte}, ReadOnlySpan{sbyte}, Span{sbyte}, Span{sbyte}, float?, float?)"/>
    public void DemapExtrinsic(
        ReadOnlySpan<Iq16> samples, ReadOnlySpan<float> noiseVariance, ReadOnlySpan<sbyte> prior1, ReadOnlySpan<sbyte> prior2, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null) =>
        Extrinsic(samples, new SampleNoise(noiseVariance), prior1, prior2, new(llr1, llr2), Scales(scale1, scale2));

    private void Extrinsic<TSample, TNoise, TLlr>(ReadOnlySpan<TSample> samples, TNoise noise, ReadOnlySpan<TLlr> prior1, ReadOnlySpan<TLlr> prior2, LlrOutput<TLlr> output, LlrScales scales)
        where TNoise : struct, INoise, allows ref struct
    {
        var job = new ExtrinsicJob<TSample, TNoise, TLlr>(new(Split, samples, _gains1, _gains2, Antennas), noise, prior1, prior2, output, scales);
        Dispatch<TScheme>.Run(Split, ref job);
    }
}
