namespace Noma.Nr;

/// <summary>Gives every receiver a <c>Demap</c> at the LDPC decoder's scale, which is not the default of those for a fixed channel.</summary>
public static class LdpcDemapping
{
    /// <summary>Computes both users' max-log LLRs as bytes, times <see cref="LdpcDecoder.LlrScale"/>.</summary>
    /// <typeparam name="TReceiver">The kind of receiver.</typeparam>
    /// <param name="receiver">The receiver.</param>
    /// <param name="samples">The received samples.</param>
    /// <param name="noiseVariance">N0, the variance of the complex sample.</param>
    /// <param name="llr1">Receives user 1's LLRs. It needs room for the symbols times that user's bits per symbol.</param>
    /// <param name="llr2">Receives user 2's LLRs. It needs room for the symbols times that user's bits per symbol.</param>
    /// <exception cref="ArgumentException">A span is too short or overlaps another, or the variance is not positive and finite.</exception>
    public static void DemapForLdpc<TReceiver>(this TReceiver receiver, ReadOnlySpan<Iq> samples, double noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2)
        where TReceiver : IReceiver, allows ref struct => receiver.Demap(samples, noiseVariance, llr1, llr2, LdpcDecoder.LlrScale, LdpcDecoder.LlrScale);

    /// <inheritdoc cref="DemapForLdpc{TReceiver}(TReceiver, ReadOnlySpan{Iq}, double, Span{sbyte}, Span{sbyte})"/>
    public static void DemapForLdpc<TReceiver>(this TReceiver receiver, ReadOnlySpan<Iq16> samples, double noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2)
        where TReceiver : IReceiver, allows ref struct => receiver.Demap(samples, noiseVariance, llr1, llr2, LdpcDecoder.LlrScale, LdpcDecoder.LlrScale);
}
