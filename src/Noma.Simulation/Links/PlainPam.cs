using System.Runtime.InteropServices;
using Noma.Simulation.Sampling;

namespace Noma.Simulation.Links;

/// <summary>One user with more levels than a pair may declare, as TDMA and FDMA can need. It works in doubles.</summary>
internal static class PlainPam
{
    /// <summary>Sends symbols over user 1's channels.</summary>
    public static Counts Send(int levels, double power, Air air, int symbols)
    {
        Span<ushort> words = stackalloc ushort[2 * symbols];
        Span<Iq> noise = air.One.Signal.AsSpan(0, symbols);
        air.Random.Fill(MemoryMarshal.AsBytes(words));
        air.Random.FillGaussian(noise, air.NoiseVariance);
        int errors = 0;
        for (int index = 0; index < symbols; index++)
        {
            double gap = 2 * Math.Sqrt(1.5 * power * air.One.Channels[index].Power() / (((double)levels * levels) - 1));
            errors += Wrong(words[2 * index] & (levels - 1), noise[index].I / gap) + Wrong(words[(2 * index) + 1] & (levels - 1), noise[index].Q / gap);
        }

        return new(2L * symbols * BitOperations.PopCount((uint)levels - 1), 0, errors, 0);

        // The Gray code is linear over exclusive or, so the wrong bits are the code of the two levels' difference.
        int Wrong(int level, double shift)
        {
            uint difference = (uint)(level ^ (int)Math.Clamp(Math.Floor(level + 0.5 + shift), 0, levels - 1));
            return BitOperations.PopCount(difference ^ (difference >> 1));
        }
    }
}
