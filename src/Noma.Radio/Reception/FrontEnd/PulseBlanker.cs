namespace Noma.Radio;

/// <summary>Zeroes pulses: samples far above the power on both sides of them. The edge of a burst has power on one side, and stays.</summary>
internal static class PulseBlanker
{
    /// <summary>The samples that are read on each side. A pulse may touch two blocks, so the blocks next to it do not count.</summary>
    public const int Reach = 2 * Block;

    private const int Block = 32;

    /// <summary>The power over its neighbours' that makes a pulse. Less would blank the peaks of OFDM, and more would miss weak pulses.</summary>
    private const float Above = 4;

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Clean(Wave wave, int start, int count)
    {
        Span<float> powers = stackalloc float[(count + (2 * Reach)) / Block];
        for (int block = 0; block < powers.Length; block++)
        {
            Vector<float> sum = default;
            for (int index = 0; index < Block; index += Phasors.Count)
            {
                sum += wave[start - Reach + (block * Block) + index].Energy;
            }

            powers[block] = Vector.Sum(sum) / Block;
        }

        for (int block = 2; block < powers.Length - 2; block++)
        {
            float limit = Above * Math.Max(powers[block - 2], powers[block + 2]);
            for (int index = start - Reach + (block * Block), end = index + Block; powers[block] > limit && index < end; index += Phasors.Count)
            {
                wave.Store(index, wave[index] * Vector.ConditionalSelect(Vector.LessThan(wave[index].Energy, new Vector<float>(limit)), Vector<float>.One, default));
            }
        }
    }
}
