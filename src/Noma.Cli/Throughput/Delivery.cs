using MathNet.Numerics.Distributions;

namespace Noma.Cli.Throughput;

/// <summary>The counts of simulated slots: the blocks that each user lost, and the bits of those that arrived.</summary>
internal readonly record struct Delivery(long Slots, long Elements, long Lost1, long Lost2, long Bits)
{
    /// <summary>The chance that is left on each side of a 95 % interval.</summary>
    private const double Tail = 0.025;

    /// <summary>Gets a user's delivered bits for each resource element, as the mean of both.</summary>
    public double Rate => Bits / 2.0 / Elements;

    public static Delivery operator +(Delivery a, Delivery b) =>
        new(a.Slots + b.Slots, a.Elements + b.Elements, a.Lost1 + b.Lost1, a.Lost2 + b.Lost2, a.Bits + b.Bits);

    public static IEnumerable<(string Name, object? Value)> Cells(Delivery? counts) =>
        [("slots", counts?.Slots), ("delivered", counts?.Rate), .. Bler("bler1", counts?.Lost1, counts?.Slots), .. Bler("bler2", counts?.Lost2, counts?.Slots)];

    /// <summary>Gives a block error rate with its Clopper–Pearson interval.</summary>
    private static (string Name, object? Value)[] Bler(string name, double? lost, double? slots) =>
    [
        (name, lost / slots),
        (name + "_low", lost > 0 ? Beta.InvCDF(lost.Value, slots!.Value - lost.Value + 1, Tail) : lost),
        (name + "_high", lost < slots ? Beta.InvCDF(lost.Value + 1, slots.Value - lost.Value, 1 - Tail) : lost / slots),
    ];
}
