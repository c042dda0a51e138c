namespace Noma.Simd;

/// <summary>One float, or two words: the scalar path of tiles, and the last few samples of every other path.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes32(float value) : IAxisLanes<Lanes32>
{
    private readonly float _value = value;

    private int Bits
    {
        [MethodImpl(AggressiveInlining)]
        get => BitConverter.SingleToInt32Bits(_value);
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 operator +(Lanes32 left, Lanes32 right) => new(left._value + right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 operator -(Lanes32 left, Lanes32 right) => new(left._value - right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 operator *(Lanes32 left, Lanes32 right) => new(left._value * right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 operator /(Lanes32 left, Lanes32 right) => new(left._value / right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 operator &(Lanes32 left, Lanes32 right) => Of(left.Bits & right.Bits);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 operator ^(Lanes32 left, Lanes32 right) => Of(left.Bits ^ right.Bits);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 operator <<(Lanes32 value, int count) => Of(value.Bits << count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 All(float value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 Abs(Lanes32 value) => new(MathF.Abs(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 Floor(Lanes32 value) => new(MathF.Floor(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 Min(Lanes32 value, Lanes32 limit) => new(Raw.Min(value._value, limit._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 Max(Lanes32 value, Lanes32 limit) => new(Raw.Max(value._value, limit._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 Clamp(Lanes32 value, float limit) => new(Raw.Max(-limit, Raw.Min(limit, value._value)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 MinMagnitude(Lanes32 value, float limit) => Of(Math.Min(value.Bits & int.MaxValue, BitConverter.SingleToInt32Bits(limit)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 Flush(Lanes32 value) => value & Mask((value.Bits & Raw.Exponent) != 0);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 Sqrt(Lanes32 value) => new(MathF.Sqrt(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 Less(Lanes32 left, Lanes32 right) => Mask(left._value < right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 IsNumber(Lanes32 value) => Mask(!float.IsNaN(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 Select(Lanes32 mask, Lanes32 whereSet, Lanes32 whereClear) => Of((mask.Bits & whereSet.Bits) | (~mask.Bits & whereClear.Bits));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 IfLess(Lanes32 left, Lanes32 right, Lanes32 whereLess, Lanes32 otherwise) =>
        Of(otherwise.Bits ^ ((whereLess.Bits ^ otherwise.Bits) & -(left._value < right._value ? 1 : 0)));

    [MethodImpl(AggressiveInlining)]
    public static void LoadAxes(ref Iq source, out Lanes32 i, out Lanes32 q) => (i, q) = (new(source.I), new(source.Q));

    [MethodImpl(AggressiveInlining)]
    public static void LoadAxes(ref Iq16 source, out Lanes32 i, out Lanes32 q) => (i, q) = (new(source.I), new(source.Q));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 LoadMagnitudes(ref Iq source, float scale, out Lanes32 signs)
    {
        signs = Of(BitConverter.SingleToInt32Bits(source.I) >> 16, BitConverter.SingleToInt32Bits(source.Q) >> 16);
        return Of(Count(source.I, scale), Count(source.Q, scale));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 LoadMagnitudes(ref Iq16 source, Lanes32 limit, Lanes32 factor, int shift, out Lanes32 signs)
    {
        (signs, int most, int times) = (Of(source.I, source.Q), (ushort)limit.Bits, (ushort)factor.Bits);
        return Of((Math.Min(Math.Abs((int)source.I), most) * times) >> shift, (Math.Min(Math.Abs((int)source.Q), most) * times) >> shift);
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 MultiplyHigh(Lanes32 left, Lanes32 right) =>
        Of(((short)left.Bits * (short)right.Bits) >> 16, ((left.Bits >> 16) * (right.Bits >> 16)) >> 16);

    [MethodImpl(AggressiveInlining)]
    public static void StoreAxes(Lanes32 i, Lanes32 q, ref Iq destination) => destination = new(i._value, q._value);

    [MethodImpl(AggressiveInlining)]
    public static void StoreFloats<TKernels>(ref Lanes32 llrs, ref byte llr1, ref byte llr2)
        where TKernels : struct, IPairKernels
    {
        for (int place = 0; place < 2 * (TKernels.Bits1 + TKernels.Bits2); place++)
        {
            ref byte destination = ref place < 2 * TKernels.Bits1
                ? ref Unsafe.Add(ref llr1, 4 * place)
                : ref Unsafe.Add(ref llr2, 4 * (place - (2 * TKernels.Bits1)));
            Raw.Write(ref destination, LaneMaths.Limit(Unsafe.Add(ref llrs, place), float.MaxValue)._value);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 LoadIsTwoOfEach(ref User source) => Mask(source == User.Two);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 LoadIsTwoOfAxes(ref User source) => Mask(source == User.Two);

    // At 1.5·2²³ a float counts ones, so the sum rounds, and has the integer in its low bits.
    [MethodImpl(AggressiveInlining)]
    public static Lanes32 ToIntegers(Lanes32 value) => Of(BitConverter.SingleToInt32Bits(Raw.Max(value._value, -65536) + 12582912f) - 0x4B400000);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 ToFloats(Lanes32 integers) => new(integers.Bits);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 ToWords(Lanes32 i, Lanes32 q) => Of(Saturate(i.Bits), Saturate(q.Bits));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 Least(Lanes32 left, Lanes32 right) => Of(Math.Min(left.Bits, right.Bits));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 Fold(Lanes32 value, float middle) => new(MathF.Abs(value._value) - middle);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 Miss(Lanes32 value, float half) => new(value._value - MathF.Round(float.ClampNative(value._value, -half, half - 1)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 Hinges(Lanes32 value, Lanes32 edge) => new(MathF.Abs(value._value) + (2 * Raw.Max(MathF.Abs(value._value), edge._value)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 AddStored(Lanes32 left, in Lanes32 right) => new(left._value + right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 SubtractStored(Lanes32 left, in Lanes32 right) => new(left._value - right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 SquaresPlus(Lanes32 i, Lanes32 q, in Lanes32 stored) => new((i._value * i._value) + stored._value + (q._value * q._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 Known(Lanes32 i, Lanes32 q) => ToWords(IsNumber(i), IsNumber(q));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 OppositeSigns(Lanes32 i, Lanes32 q) => Of(Saturate(-Saturate(i.Bits)), Saturate(-Saturate(q.Bits)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 AllWords(int value) => Of(value, value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 AddWords(Lanes32 left, Lanes32 right) => Of(left.Bits + right.Bits, (left.Bits >> 16) + (right.Bits >> 16));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 SubtractWords(Lanes32 left, Lanes32 right) => Of(left.Bits - right.Bits, (left.Bits >> 16) - (right.Bits >> 16));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 MinWords(Lanes32 left, Lanes32 right) =>
        Of(Math.Min((short)left.Bits, (short)right.Bits), Math.Min(left.Bits >> 16, right.Bits >> 16));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 MaxWords(Lanes32 left, Lanes32 right) =>
        Of(Math.Max((short)left.Bits, (short)right.Bits), Math.Max(left.Bits >> 16, right.Bits >> 16));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 AbsWords(Lanes32 words) => WithSign(words, words);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 WithSign(Lanes32 words, Lanes32 signs) => SubtractWords(words ^ IsNegative(signs), IsNegative(signs));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 IsNegative(Lanes32 words) => Of((short)words.Bits >> 15, words.Bits >> 31);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 MultiplyFractions(Lanes32 left, Lanes32 right) =>
        Of((((short)left.Bits * (short)right.Bits) + 16384) >> 15, (((left.Bits >> 16) * (right.Bits >> 16)) + 16384) >> 15);

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 Entry(Lanes32 index, ulong low, ulong high) => Of(Entry((index.Bits >> 8) & 15, low, high), Entry(index.Bits >> 24, low, high));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 WordIndex(Lanes32 entries) => entries;

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 ReadWords(ref byte tables, int table) => Raw.Read<byte, Lanes32>(ref WordTables.At(ref tables, table));

    [MethodImpl(AggressiveInlining)]
    public static Lanes32 LookUpWords(ref byte tables, int table, Lanes32 index) =>
        Of(WordTables.Entry(ref tables, table, (short)index.Bits), WordTables.Entry(ref tables, table, index.Bits >> 16));

    [MethodImpl(AggressiveInlining)]
    public static void StoreWords<TKernels>(ref Llrs<Lanes32> words, ref byte llr1, ref byte llr2)
        where TKernels : struct, IPairKernels => KernelDefaults.StoreWords<TKernels, Lanes32>(ref words, ref llr1, ref llr2);

    [MethodImpl(AggressiveInlining)]
    private static int Entry(int index, ulong low, ulong high) => (int)((low ^ ((low ^ high) & (ulong)-(long)(index >> 3))) >> (8 * index)) << 8;

    [MethodImpl(AggressiveInlining)]
    private static int Count(float sample, float scale)
    {
        // NaN has the largest bits, so the last term is −1 for it alone.
        int size = LaneMaths.Scale(new Lanes32(sample), scale).Bits & int.MaxValue;
        return float.ConvertToIntegerNative<int>(MinMagnitude(Of(size), short.MaxValue)._value) | ((Raw.Exponent - size) >> 31);
    }

    [MethodImpl(AggressiveInlining)]
    private static int Saturate(int value) => Math.Min(Math.Max(value, short.MinValue), short.MaxValue);

    [MethodImpl(AggressiveInlining)]
    private static Lanes32 Mask(bool set) => Of(-(set ? 1 : 0));

    [MethodImpl(AggressiveInlining)]
    private static Lanes32 Of(int bits) => new(BitConverter.Int32BitsToSingle(bits));

    /// <summary>Joins the low 16 bits of two integers.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Lanes32 Of(int i, int q) => Of((i & 0xFFFF) | (q << 16));
}
