namespace Noma;

/// <summary>
/// Lets every receiver take N0 as a <see cref="double"/>.
/// A call that fits a receiver's own overload never comes here, so none becomes ambiguous.
/// </summary>
public static class ReceiverExtensions
{
    /// <summary>Computes max-log LLRs, as <see cref="IReceiver"/> does. Positive means 0.</summary>
    /// <typeparam name="TReceiver">The kind of receiver.</typeparam>
    /// <param name="receiver">The receiver.</param>
    /// <param name="samples">The received samples.</param>
    /// <param name="noiseVariance">N0, positive and finite. It is rounded to the nearest such float.</param>
    /// <param name="llr1">Receives user 1's LLRs. For n symbols it needs <c>n * Split.BitsPerSymbol(User.One)</c> values.</param>
    /// <param name="llr2">Receives user 2's LLRs. For n symbols it needs <c>n * Split.BitsPerSymbol(User.Two)</c> values.</param>
    /// <exception cref="ArgumentException">A span has the wrong length or overlaps another, or a number is out of range.</exception>
    public static void Demap<TReceiver>(this TReceiver receiver, ReadOnlySpan<Iq> samples, double noiseVariance, Span<float> llr1, Span<float> llr2)
        where TReceiver : IReceiver, allows ref struct => receiver.Demap(samples, Narrow(noiseVariance), llr1, llr2);

    /// <inheritdoc cref="Demap{TReceiver}(TReceiver, ReadOnlySpan{Iq}, double, Span{float}, Span{float})"/>
    public static void Demap<TReceiver>(this TReceiver receiver, ReadOnlySpan<Iq16> samples, double noiseVariance, Span<float> llr1, Span<float> llr2)
        where TReceiver : IReceiver, allows ref struct => receiver.Demap(samples, Narrow(noiseVariance), llr1, llr2);

    /// <summary>Computes max-log LLRs as bytes, each user's times its scale, as <see cref="IReceiver"/> does.</summary>
    /// <inheritdoc cref="Demap{TReceiver}(TReceiver, ReadOnlySpan{Iq}, double, Span{float}, Span{float})"/>
    public static void Demap<TReceiver>(this TReceiver receiver, ReadOnlySpan<Iq> samples, double noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null)
        where TReceiver : IReceiver, allows ref struct => receiver.Demap(samples, Narrow(noiseVariance), llr1, llr2, scale1, scale2);

    /// <inheritdoc cref="Demap{TReceiver}(TReceiver, ReadOnlySpan{Iq}, double, Span{sbyte}, Span{sbyte}, float?, float?)"/>
    public static void Demap<TReceiver>(this TReceiver receiver, ReadOnlySpan<Iq16> samples, double noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null)
        where TReceiver : IReceiver, allows ref struct => receiver.Demap(samples, Narrow(noiseVariance), llr1, llr2, scale1, scale2);

    /// <summary>Computes log-MAP LLRs, as the receiver's own overloads do.</summary>
    /// <typeparam name="TScheme">The declared pair or sum size.</typeparam>
    /// <inheritdoc cref="Demap{TReceiver}(TReceiver, ReadOnlySpan{Iq}, double, Span{float}, Span{float})"/>
    public static void DemapExact<TScheme>(this Receiver<TScheme> receiver, ReadOnlySpan<Iq> samples, double noiseVariance, Span<float> llr1, Span<float> llr2)
        where TScheme : struct, INomaScheme => receiver.DemapExact(samples, Narrow(noiseVariance), llr1, llr2);

    /// <inheritdoc cref="DemapExact{TScheme}(Receiver{TScheme}, ReadOnlySpan{Iq}, double, Span{float}, Span{float})"/>
    public static void DemapExact<TScheme>(this Receiver<TScheme> receiver, ReadOnlySpan<Iq16> samples, double noiseVariance, Span<float> llr1, Span<float> llr2)
        where TScheme : struct, INomaScheme => receiver.DemapExact(samples, Narrow(noiseVariance), llr1, llr2);

    /// <inheritdoc cref="DemapExact{TScheme}(Receiver{TScheme}, ReadOnlySpan{Iq}, double, Span{float}, Span{float})"/>
    public static void DemapExact<TScheme>(this SubcarrierReceiver<TScheme> receiver, ReadOnlySpan<Iq> samples, double noiseVariance, Span<float> llr1, Span<float> llr2)
        where TScheme : struct, INomaScheme => receiver.DemapExact(samples, Narrow(noiseVariance), llr1, llr2);

    /// <inheritdoc cref="DemapExact{TScheme}(Receiver{TScheme}, ReadOnlySpan{Iq}, double, Span{float}, Span{float})"/>
    public static void DemapExact<TScheme>(this SubcarrierReceiver<TScheme> receiver, ReadOnlySpan<Iq16> samples, double noiseVariance, Span<float> llr1, Span<float> llr2)
        where TScheme : struct, INomaScheme => receiver.DemapExact(samples, Narrow(noiseVariance), llr1, llr2);

    /// <summary>Computes extrinsic LLRs, as the receiver's own overloads do.</summary>
    /// <typeparam name="TScheme">The declared pair or sum size.</typeparam>
    /// <param name="receiver">The receiver.</param>
    /// <param name="samples">The received samples.</param>
    /// <param name="noiseVariance">N0, positive and finite. It is rounded to the nearest such float.</param>
    /// <param name="prior1">User 1's prior LLRs, one for each of its bits, or empty for none.</param>
    /// <param name="prior2">User 2's prior LLRs, one for each of its bits, or empty for none.</param>
    /// <param name="llr1">Receives user 1's extrinsic LLRs: <c>n * Split.BitsPerSymbol(User.One)</c> for n symbols. An empty span skips that user.</param>
    /// <param name="llr2">Receives user 2's extrinsic LLRs: <c>n * Split.BitsPerSymbol(User.Two)</c> for n symbols. An empty span skips that user.</param>
    /// <exception cref="ArgumentException">A span has the wrong length or overlaps another, or a number is out of range.</exception>
    public static void DemapExtrinsic<TScheme>(
        this MimoReceiver<TScheme> receiver, ReadOnlySpan<Iq> samples, double noiseVariance, ReadOnlySpan<float> prior1, ReadOnlySpan<float> prior2, Span<float> llr1, Span<float> llr2)
        where TScheme : struct, INomaScheme => receiver.DemapExtrinsic(samples, Narrow(noiseVariance), prior1, prior2, llr1, llr2);

    /// <inheritdoc cref="DemapExtrinsic{TScheme}(MimoReceiver{TScheme}, ReadOnlySpan{Iq}, double, ReadOnlySpan{float}, ReadOnlySpan{float}, Span{float}, Span{float})"/>
    public static void DemapExtrinsic<TScheme>(
        this MimoReceiver<TScheme> receiver, ReadOnlySpan<Iq16> samples, double noiseVariance, ReadOnlySpan<float> prior1, ReadOnlySpan<float> prior2, Span<float> llr1, Span<float> llr2)
        where TScheme : struct, INomaScheme => receiver.DemapExtrinsic(samples, Narrow(noiseVariance), prior1, prior2, llr1, llr2);

    /// <inheritdoc cref="DemapExtrinsic{TScheme}(MimoReceiver{TScheme}, ReadOnlySpan{Iq}, double, ReadOnlySpan{float}, ReadOnlySpan{float}, Span{float}, Span{float})"/>
    public static void DemapExtrinsic<TScheme>(
        this MimoReceiver<TScheme> receiver, ReadOnlySpan<Iq> samples, double noiseVariance, ReadOnlySpan<sbyte> prior1, ReadOnlySpan<sbyte> prior2,
        Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null)
        where TScheme : struct, INomaScheme => receiver.DemapExtrinsic(samples, Narrow(noiseVariance), prior1, prior2, llr1, llr2, scale1, scale2);

    /// <inheritdoc cref="DemapExtrinsic{TScheme}(MimoReceiver{TScheme}, ReadOnlySpan{Iq}, double, ReadOnlySpan{float}, ReadOnlySpan{float}, Span{float}, Span{float})"/>
    public static void DemapExtrinsic<TScheme>(
        this MimoReceiver<TScheme> receiver, ReadOnlySpan<Iq16> samples, double noiseVariance, ReadOnlySpan<sbyte> prior1, ReadOnlySpan<sbyte> prior2,
        Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null)
        where TScheme : struct, INomaScheme => receiver.DemapExtrinsic(samples, Narrow(noiseVariance), prior1, prior2, llr1, llr2, scale1, scale2);

    private static float Narrow(double noiseVariance)
    {
        Require.Positive(noiseVariance);
        return (float)Math.Clamp(noiseVariance, float.Epsilon, float.MaxValue);
    }
}
