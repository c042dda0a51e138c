namespace Noma.Simulation.Links;

/// <summary>The points exp(2πj·k/size). A single point is a silent user, and lies at 0.</summary>
internal sealed class Psk(int size)
{
    public int Size => size;

    public int Bits { get; } = BitOperations.PopCount((uint)size - 1);

    public Iq[] Points { get; } = [.. Enumerable.Range(0, size).Select(index => (Iq)Complex.FromPolarCoordinates(size == 1 ? 0 : 1, Math.Tau * index / size))];

    public int Nearest(Complex value) => (int)Math.Round(value.Phase / Math.Tau * size) & (size - 1);
}
