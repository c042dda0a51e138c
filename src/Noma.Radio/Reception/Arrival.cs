namespace Noma.Radio;

/// <summary>Where a user's burst starts, in samples from the window's place, and its carrier offset in cycles a sample.</summary>
internal readonly record struct Arrival(double Time, double Carrier)
{
    public int Start => (int)Math.Round(Time);
}
