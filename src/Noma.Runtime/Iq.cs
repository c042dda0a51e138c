namespace Noma;

/// <summary>A complex sample with the layout of cf32.</summary>
/// <param name="I">The in-phase part.</param>
/// <param name="Q">The quadrature part.</param>
public readonly record struct Iq(float I, float Q);
