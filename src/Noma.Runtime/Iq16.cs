namespace Noma;

/// <summary>A complex sample with the layout of ci16. Its unit is one converter count.</summary>
/// <param name="I">The in-phase part.</param>
/// <param name="Q">The quadrature part.</param>
public readonly record struct Iq16(short I, short Q);
