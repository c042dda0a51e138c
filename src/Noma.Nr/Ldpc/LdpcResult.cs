namespace Noma.Nr;

/// <summary>The outcome of decoding one codeword.</summary>
/// <param name="Passed">Whether every parity check holds, with no bit left undecided. A wrong codeword can pass too, which only a CRC shows.</param>
/// <param name="Iterations">The iterations that ran.</param>
public readonly record struct LdpcResult(bool Passed, int Iterations);
