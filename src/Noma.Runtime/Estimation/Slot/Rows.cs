using System.Numerics;
using System.Runtime.InteropServices;

namespace Noma;

/// <summary>
/// Arithmetic on rows with a value for each subcarrier. Even subcarriers are user 1's pilots and odd ones user 2's, so a vector
/// holds both users' I and Q in turn, and one pass serves both.
/// </summary>
internal static class Rows
{
    /// <summary>Gets the subcarriers in a vector, an even number.</summary>
    public static nuint Width => (nuint)Vector<float>.Count / 2;

    /// <summary>Gets a mask of user 1's lanes.</summary>
    public static Vector<float> Even => Vector.Equals(Vector<long>.Indices & Vector<long>.One, Vector<long>.Zero).As<long, float>();

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Load(ref Iq row, nuint index) => Raw.Read<Iq, Vector<float>>(ref Unsafe.Add(ref row, index));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Vector<float> value, ref Iq row, nuint index) => Raw.Write(ref Unsafe.Add(ref row, index), value);

    /// <summary>Gets the signs that conjugate a vector.</summary>
    public static Vector<float> Conjugation => Vector.Create(Raw.Pair(0, -0f)).As<ulong, float>();

    /// <summary>Exchanges I and Q in each subcarrier.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Swap(Vector<float> value) => ((value.As<float, ulong>() << 32) | (value.As<float, ulong>() >> 32)).As<ulong, float>();

    /// <summary>Multiplies samples by a factor for each, or by one for all. A product that is not finite becomes 0. The output overlaps no input.</summary>
    public static void Multiply<TSample>(ReadOnlySpan<TSample> samples, ReadOnlySpan<Iq> factors, Span<Iq> products)
    {
        var pass = new MultiplyPass<TSample>(samples, factors, products);
        Tiles.Run(ref pass, 0, products.Length);
    }

    /// <summary>Writes the sum of the rows from a first one on, each times its weight. The output overlaps no input.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Mix(RowSet rows, int firstRow, ReadOnlySpan<float> weights, Span<Iq> sum)
    {
        // Two rows at a time, since most slots have two pilot symbols. A row that is the last of an odd number counts twice, once with weight 0.
        ref Iq output = ref MemoryMarshal.GetReference(sum);
        nuint whole = (uint)sum.Length - ((uint)sum.Length % Width);
        for (int row = 0; row < weights.Length; row += 2)
        {
            int other = Math.Min(row + 1, weights.Length - 1);
            ref Iq first = ref rows[firstRow + row][0];
            ref Iq second = ref rows[firstRow + other][0];
            (float weight1, float weight2) = (weights[row], other > row ? weights[other] : 0);
            (Vector<float> all1, Vector<float> all2) = (Vector.Create(weight1), Vector.Create(weight2));
            for (nuint index = 0; index < whole; index += Width)
            {
                Vector<float> value = (Load(ref first, index) * all1) + (Load(ref second, index) * all2);
                Store(row == 0 ? value : value + Load(ref output, index), ref output, index);
            }

            for (int index = (int)whole; index < sum.Length; index++)
            {
                sum[index] = (Unsafe.Add(ref first, index) * weight1) + (Unsafe.Add(ref second, index) * weight2) + (row == 0 ? default : sum[index]);
            }
        }
    }

    /// <summary>Takes the even subcarriers from one padded row, and the odd ones from another.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Merge(Span<Iq> evenRow, Span<Iq> oddRow, Span<Iq> mergedRow)
    {
        ref Iq even = ref evenRow[0];
        ref Iq odd = ref oddRow[0];
        ref Iq merged = ref mergedRow[0];
        Vector<float> mask = Even;
        for (nuint index = 0; index < (uint)mergedRow.Length; index += Width)
        {
            Store(Vector.ConditionalSelect(mask, Load(ref even, index), Load(ref odd, index)), ref merged, index);
        }
    }

    private readonly ref struct MultiplyPass<TSample>(ReadOnlySpan<TSample> samples, ReadOnlySpan<Iq> factors, Span<Iq> products) : ITilePass
    {
        private readonly ReadOnlySpan<TSample> _samples = samples[..products.Length];
        private readonly ReadOnlySpan<Iq> _factors = factors.Length == 1 ? factors : factors[..products.Length];
        private readonly Span<Iq> _products = products;

        public static int TileLength => 1 << 20;

        public static int RoomBytes => 0;

        [MethodImpl(NoInlining | AggressiveOptimization)]
        public void Run<T>(Tile tile, scoped ref T room)
            where T : struct, IAxisLanes<T>
        {
            MultiplyPass<TSample> pass = this;
            (nuint index, nuint last) = tile.Blocks<T>();
            do
            {
                Phasor<T> product = Phasor<T>.Load(pass._samples, index) * Phasor<T>.LoadGains(pass._factors, 1, 0, index);
                T isFinite = T.Less(product.Size, T.All(float.PositiveInfinity));
                T.StoreAxes(product.I & isFinite, product.Q & isFinite, ref Raw.At(pass._products, index));
            }
            while (Sweep.Advance(ref index, Tile.Width<T>(), last));
        }
    }
}
