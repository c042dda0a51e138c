namespace Noma;

/// <summary>What every receiver does: hard and max-log decisions for both users, one sample for each symbol.</summary>
/// <remarks>
/// No method allocates, and no sample value throws. Huge and infinite values go to the nearest edge. NaN gives the
/// most negative level of both users and LLR 0. A value within 1e-20·d of 0 may count as 0.
/// <see cref="MimoReceiver{TScheme}"/> treats an infinite value as NaN. Outputs may be longer than needed; the rest is not touched.
/// </remarks>
public interface IReceiver
{
    /// <summary>Gets the two users' sizes.</summary>
    Split Split { get; }

    /// <summary>Finds the nearest point to each sample and writes its bits.</summary>
    /// <param name="samples">The n received symbols. On several antennas, it holds one antenna's n after the other.</param>
    /// <param name="bits1">
    /// Receives user 1's packed bits, the first in the top of byte 0. For n symbols it needs <c>Split.ByteCount(User.One, n)</c> bytes.
    /// Spare bits of the last byte become 0.
    /// </param>
    /// <param name="bits2">Receives user 2's packed bits. For n symbols it needs <c>Split.ByteCount(User.Two, n)</c> bytes.</param>
    /// <exception cref="ArgumentException">An output is too short, or overlaps another span. Nothing is written.</exception>
    /// <exception cref="InvalidOperationException">The receiver is a default value.</exception>
    void Detect(ReadOnlySpan<Iq> samples, Span<byte> bits1, Span<byte> bits2);

    /// <inheritdoc cref="Detect(ReadOnlySpan{Iq}, Span{byte}, Span{byte})"/>
    void Detect(ReadOnlySpan<Iq16> samples, Span<byte> bits1, Span<byte> bits2);

    /// <summary>Computes max-log LLRs, (min d₁² − min d₀²)/N0, so positive means 0. None is NaN or infinite.</summary>
    /// <param name="samples">The n received symbols. On several antennas, it holds one antenna's n after the other.</param>
    /// <param name="noiseVariance">
    /// N0, the variance of the complex sample. A single value must be positive and finite. In a span, which holds one
    /// for each sample, a value that is not positive gives LLR 0.
    /// </param>
    /// <param name="llr1">Receives user 1's LLRs, in the order of its bits. For n symbols it needs <c>n * Split.BitsPerSymbol(User.One)</c> values.</param>
    /// <param name="llr2">Receives user 2's LLRs. For n symbols it needs <c>n * Split.BitsPerSymbol(User.Two)</c> values.</param>
    /// <exception cref="ArgumentException">A span has the wrong length or overlaps another, or a number is out of range. Nothing is written.</exception>
    /// <exception cref="InvalidOperationException">The receiver is a default value.</exception>
    void Demap(ReadOnlySpan<Iq> samples, float noiseVariance, Span<float> llr1, Span<float> llr2);

    /// <inheritdoc cref="Demap(ReadOnlySpan{Iq}, float, Span{float}, Span{float})"/>
    void Demap(ReadOnlySpan<Iq> samples, ReadOnlySpan<float> noiseVariance, Span<float> llr1, Span<float> llr2);

    /// <inheritdoc cref="Demap(ReadOnlySpan{Iq}, float, Span{float}, Span{float})"/>
    void Demap(ReadOnlySpan<Iq16> samples, float noiseVariance, Span<float> llr1, Span<float> llr2);

    /// <inheritdoc cref="Demap(ReadOnlySpan{Iq}, float, Span{float}, Span{float})"/>
    void Demap(ReadOnlySpan<Iq16> samples, ReadOnlySpan<float> noiseVariance, Span<float> llr1, Span<float> llr2);

    /// <summary>Computes max-log LLRs as round(LLR·scale), clipped to ±127. Positive means 0.</summary>
    /// <param name="samples">The n received symbols. On several antennas, it holds one antenna's n after the other.</param>
    /// <param name="noiseVariance">
    /// N0, the variance of the complex sample. A single value must be positive and finite. In a span, which holds one
    /// for each sample, a value that is not positive gives LLR 0.
    /// </param>
    /// <param name="llr1">Receives user 1's LLRs, in the order of its bits. For n symbols it needs <c>n * Split.BitsPerSymbol(User.One)</c> values.</param>
    /// <param name="llr2">Receives user 2's LLRs. For n symbols it needs <c>n * Split.BitsPerSymbol(User.Two)</c> values.</param>
    /// <param name="scale1">User 1's scale, positive and finite. Left out, it is <see cref="DefaultScale"/>.</param>
    /// <param name="scale2">User 2's scale, positive and finite. Left out, it is <see cref="DefaultScale"/>.</param>
    /// <exception cref="ArgumentException">A span has the wrong length or overlaps another, or a number is out of range. Nothing is written.</exception>
    /// <exception cref="InvalidOperationException">The receiver is a default value.</exception>
    void Demap(ReadOnlySpan<Iq> samples, float noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null);

    /// <inheritdoc cref="Demap(ReadOnlySpan{Iq}, float, Span{sbyte}, Span{sbyte}, float?, float?)"/>
    void Demap(ReadOnlySpan<Iq> samples, ReadOnlySpan<float> noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null);

    /// <inheritdoc cref="Demap(ReadOnlySpan{Iq}, float, Span{sbyte}, Span{sbyte}, float?, float?)"/>
    void Demap(ReadOnlySpan<Iq16> samples, float noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null);

    /// <inheritdoc cref="Demap(ReadOnlySpan{Iq}, float, Span{sbyte}, Span{sbyte}, float?, float?)"/>
    void Demap(ReadOnlySpan<Iq16> samples, ReadOnlySpan<float> noiseVariance, Span<sbyte> llr1, Span<sbyte> llr2, float? scale1 = null, float? scale2 = null);

    /// <summary>Gets the scale that the <see cref="sbyte"/> form uses when it is given none.</summary>
    /// <param name="user">The user.</param>
    /// <returns>
    /// 8 where each sample has its own channel. On a fixed channel it is max(127 / 6(R + 1)², 1/4), where R is M/2 for the
    /// fine user and M1·M2/2 for the coarse one, so it changes when the users change places.
    /// </returns>
    /// <exception cref="ArgumentException"><paramref name="user"/> is not a user.</exception>
    float DefaultScale(User user);
}
