namespace Noma.Nr;

/// <summary>The outcome of decoding one transmission. <see cref="TransportDecoder.HasPassed"/> tells which code blocks have passed.</summary>
/// <param name="Passed">Whether the block passed every CRC.</param>
/// <param name="CodeBlocksPassed">The code blocks that have passed, in this transmission or an earlier one.</param>
/// <param name="Iterations">The LDPC iterations of this call, summed over the code blocks.</param>
public readonly record struct TransportResult(bool Passed, int CodeBlocksPassed, int Iterations);
