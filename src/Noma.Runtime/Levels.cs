namespace Noma;

/// <summary>One user's symbol as two PAM levels: odd numbers from 1 − M to M − 1, or 0 for a silent user.</summary>
/// <param name="I">The in-phase level.</param>
/// <param name="Q">The quadrature level.</param>
public readonly record struct Levels(int I, int Q);
