namespace Noma.Nr;

/// <summary>
/// Decodes any code of TS 38.212 §5.3.2, by layered min-sum with a correction towards sum-product.
/// It allocates about 180 kB when it is built and nothing after, and serves one thread at a time. Every processor gives the same results.
/// </summary>
/// <example>
/// <code>
/// var code = new LdpcCode(baseGraph: 1, lifting: 384);
/// byte[] message = new byte[code.MessageBits / 8];
/// LdpcResult result = new LdpcDecoder().Decode(code, llr1, message);
/// </code>
/// </example>
public sealed class LdpcDecoder
{
    /// <summary>The scale of the decoders' LLRs: a byte holds 8·ln P(0)/P(1).</summary>
    public const float LlrScale = 8;

    /// <summary>Within 0.15 dB of 20 iterations. A block that fails costs them all.</summary>
    internal const int DefaultIterations = 15;

    private readonly TannerGraph _graph = new();

    /// <summary>Decodes one codeword.</summary>
    /// <param name="code">The code.</param>
    /// <param name="llrs">
    /// The LLRs of the first coded bits after the 2·Z punctured ones, times <see cref="LlrScale"/>. Positive means 0, and 0 is an erasure.
    /// Their count, of up to <see cref="LdpcCode.CodewordBits"/>, sets the rate. Give filler bits 127.
    /// </param>
    /// <param name="message">Receives <see cref="LdpcCode.MessageBits"/> packed bits, also when the checks fail. Spare bits of the last byte become 0.</param>
    /// <param name="maxIterations">The most iterations, at least 1.</param>
    /// <param name="stopEarly">Whether to stop as soon as the parity checks hold.</param>
    /// <param name="extrinsic">Empty, or at least as long as <paramref name="llrs"/>. Receives what the code adds to each LLR, at the same scale.</param>
    /// <returns>Whether the checks hold, and the iterations.</returns>
    /// <exception cref="ArgumentException">A span has the wrong length, the outputs overlap, or a number is out of range. Nothing is written.</exception>
    public LdpcResult Decode(LdpcCode code, ReadOnlySpan<sbyte> llrs, Span<byte> message, int maxIterations = DefaultIterations, bool stopEarly = true, Span<sbyte> extrinsic = default)
    {
        code.RequireConstructed(nameof(code));
        Require.That(llrs.Length <= code.CodewordBits, nameof(llrs), "There must be at most the code's CodewordBits LLRs.");
        extrinsic = RequireOptions(maxIterations, extrinsic, llrs.Length);
        Require.Apart<byte, sbyte>(Require.Room<byte>(message, (code.MessageBits + 7) / 8, nameof(message)), extrinsic, nameof(message));
        return Decode(code, llrs, fillers: default, message, maxIterations, stopEarly, extrinsic);
    }

    /// <summary>Gives the part of the extrinsic LLRs that a call writes.</summary>
    internal static Span<sbyte> RequireOptions(int maxIterations, Span<sbyte> extrinsic, int llrs)
    {
        Require.That(maxIterations >= 1, nameof(maxIterations), "There must be at least 1 iteration.");
        return extrinsic.IsEmpty ? [] : extrinsic[..Require.Room<sbyte>(extrinsic, llrs, nameof(extrinsic)).Length];
    }

    /// <summary>Decodes LLRs that leave out the filler bits. The extrinsic LLRs leave them out too.</summary>
    internal LdpcResult Decode(LdpcCode code, ReadOnlySpan<sbyte> llrs, Fillers fillers, Span<byte> message, int maxIterations, bool stopEarly, Span<sbyte> extrinsic)
    {
        _graph.Load(code, llrs, fillers);
        LdpcResult result =
            Vectorization.Path == VectorPath.Avx512 && code.Lifting > Bytes256.Count ? Run<Bytes512>(maxIterations, stopEarly, !extrinsic.IsEmpty)
            : Bytes256.IsSupported && code.Lifting > Bytes128.Count ? Run<Bytes256>(maxIterations, stopEarly, !extrinsic.IsEmpty)
            : Run<Bytes128>(maxIterations, stopEarly, !extrinsic.IsEmpty);
        _graph.Decide(message);
        _graph.CopyExtrinsic(fillers, extrinsic);
        return result;
    }

    private LdpcResult Run<T>(int maxIterations, bool stopEarly, bool extrinsic)
        where T : struct, IBytes<T>
    {
        LdpcResult result = default;
        while (!result.Passed && result.Iterations < maxIterations)
        {
            int iterations = result.Iterations + 1;
            _graph.Iterate<T>(first: iterations == 1);
            result = new((stopEarly || iterations == maxIterations) && _graph.ChecksHold<T>(), iterations);
        }

        if (extrinsic)
        {
            _graph.FindExtrinsic<T>();
        }

        return result;
    }
}
