using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Transforms each column of a grid, so that a vector holds as many transforms as it has lanes. Neither direction scales.</summary>
internal sealed class Fft(int size)
{
    private readonly Iq[] _turns = [.. Enumerable.Range(0, size / 2).Select(index => (Iq)Turn(-(double)index / size))];
    private readonly int[] _rows = [.. Enumerable.Range(0, size).Select(index => Enumerable.Range(0, int.Log2(size)).Aggregate(0, (reversed, bit) => (2 * reversed) + ((index >> bit) & 1)))];

    /// <summary>Finds the row in which an input must stand. Its index counts modulo the size. Outputs come in order.</summary>
    [MethodImpl(AggressiveInlining)]
    public int Row(int index) => _rows[index & (_rows.Length - 1)];

    public void Forward(Grid grid) => Run(grid, 1);

    public void Inverse(Grid grid) => Run(grid, -1);

    /// <summary>Does two stages of butterflies at once, so the size is a power of four.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Run(Grid grid, float sign)
    {
        int width = grid.Width;
        ref Phasors first = ref grid.All[..(size * width)][0];
        for (int span = 1; span < size; span *= 4)
        {
            int quarter = span * width;
            for (int index = 0; index < span; index++)
            {
                (Iq once, Iq twice) = (_turns[index * size / (4 * span)], _turns[index * size / (2 * span)]);
                (Phasors outer, Phasors inner) = (Phasors.All(new(once.I, sign * once.Q)), Phasors.All(new(twice.I, sign * twice.Q)));
                for (int start = index * width; start < size * width; start += 4 * quarter)
                {
                    for (int place = start; place < start + width; place++)
                    {
                        ref Phasors a = ref Unsafe.Add(ref first, place);
                        ref Phasors b = ref Unsafe.Add(ref a, quarter);
                        ref Phasors c = ref Unsafe.Add(ref b, quarter);
                        ref Phasors d = ref Unsafe.Add(ref c, quarter);
                        (Phasors turnedB, Phasors turnedD) = (b * inner, d * inner);
                        (Phasors even, Phasors odd, Phasors later, Phasors turned) = (a + turnedB, a - turnedB, (c + turnedD) * outer, (c - turnedD) * outer);
                        var across = new Phasors(turned.Q * sign, turned.I * -sign);
                        a = even + later;
                        b = odd + across;
                        c = even - later;
                        d = odd - across;
                    }
                }
            }
        }
    }
}
