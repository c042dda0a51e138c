namespace Noma.Simulation;

/// <summary>Both users' channels: fixed, or fading independently.</summary>
public sealed record Channel
{
    private Channel(bool fades, Complex h1, Complex h2) => (Fades, H1, H2) = (fades, h1, h2);

    /// <summary>Gets a value indicating whether the channels fade.</summary>
    public bool Fades { get; }

    /// <summary>Gets user 1's channel, or its RMS if it fades.</summary>
    public Complex H1 { get; }

    /// <summary>Gets user 2's channel, or its RMS if it fades.</summary>
    public Complex H2 { get; }

    /// <summary>Makes channels that do not change.</summary>
    /// <param name="h1">User 1's channel, with a magnitude from 1e-10 to 1e10.</param>
    /// <param name="h2">User 2's channel.</param>
    /// <returns>The channels.</returns>
    /// <exception cref="ArgumentException">A magnitude is out of range.</exception>
    public static Channel Fixed(Complex h1, Complex h2)
    {
        Bounds.Check(h1.Magnitude, 1e-10, 1e10, nameof(h1));
        Bounds.Check(h2.Magnitude, 1e-10, 1e10, nameof(h2));
        return new(false, h1, h2);
    }

    /// <summary>Makes Rayleigh-fading channels.</summary>
    /// <param name="pathGain1">E|h1|², the paper's 2δ1², from 1e-20 to 1e20.</param>
    /// <param name="pathGain2">E|h2|².</param>
    /// <returns>The channels.</returns>
    /// <exception cref="ArgumentException">A path gain is out of range.</exception>
    public static Channel Rayleigh(double pathGain1, double pathGain2)
    {
        Bounds.Check(pathGain1, 1e-20, 1e20, nameof(pathGain1));
        Bounds.Check(pathGain2, 1e-20, 1e20, nameof(pathGain2));
        return new(true, Math.Sqrt(pathGain1), Math.Sqrt(pathGain2));
    }
}
