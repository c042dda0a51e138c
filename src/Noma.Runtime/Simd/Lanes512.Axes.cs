using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Noma.Simd;

/// <summary>The same register, holding one axis of sixteen samples, or their words.</summary>
internal readonly partial struct Lanes512 : IAxisLanes<Lanes512>
{
    [MethodImpl(AggressiveInlining)]
    public static void LoadAxes(ref Iq source, out Lanes512 i, out Lanes512 q)
    {
        (Vector512<float> first, Vector512<float> second) = (Load(ref source)._value, Load(ref Unsafe.Add(ref source, 8))._value);
        i = new(Avx512F.PermuteVar16x32x2(first, Vector512.CreateSequence(0, 2), second));
        q = new(Avx512F.PermuteVar16x32x2(first, Vector512.CreateSequence(1, 2), second));
    }

    [MethodImpl(AggressiveInlining)]
    public static void LoadAxes(ref Iq16 source, out Lanes512 i, out Lanes512 q)
    {
        Vector512<int> samples = Raw.Read<Iq16, Vector512<int>>(ref source);
        (i, q) = (new(Vector512.ConvertToSingle((samples << 16) >> 16)), new(Vector512.ConvertToSingle(samples >> 16)));
    }

    [MethodImpl(AggressiveInlining)]
    public static void StoreAxes(Lanes512 i, Lanes512 q, ref Iq destination) => BlockStores.Samples(i, q, ref destination);

    [MethodImpl(AggressiveInlining)]
    public static void StoreFloats<TKernels>(ref Lanes512 llrs, ref byte llr1, ref byte llr2)
        where TKernels : struct, IPairKernels => BlockStores.Floats<TKernels, Lanes512>(ref llrs, ref llr1, ref llr2);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 LoadIsTwoOfEach(ref User source) =>
        new(Avx512F.ConvertToVector512Int32(Vector128.Equals(Raw.Read<User, Vector128<sbyte>>(ref source), Vector128.Create((sbyte)User.Two))).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 LoadIsTwoOfAxes(ref User source)
    {
        Lanes512 isTwo = LoadIsTwoOfEach(ref source);
        return NarrowToWords(isTwo, isTwo);
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Clamp(Lanes512 value, float limit) => new(Avx512F.Max(Vector512.Create(-limit), Avx512F.Min(Vector512.Create(limit), value._value)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MinMagnitude(Lanes512 value, float limit) =>
        new(Vector512.Min(Vector512.Abs(value._value).AsInt32(), Vector512.Create(limit).AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 ToIntegers(Lanes512 value) => new(Avx512F.ConvertToVector512Int32(value._value).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 ToFloats(Lanes512 integers) => new(Vector512.ConvertToSingle(integers._value.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 ToWords(Lanes512 i, Lanes512 q) => NarrowToWords(i, q);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Least(Lanes512 left, Lanes512 right) => new(Vector512.Min(left._value.AsInt32(), right._value.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Fold(Lanes512 value, float middle) => new(Vector512.Abs(value._value) - Vector512.Create(middle));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Miss(Lanes512 value, float half) =>
        new(value._value - Vector512.Round(Avx512F.Min(Avx512F.Max(value._value, Vector512.Create(-half)), Vector512.Create(half - 1))));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Hinges(Lanes512 value, Lanes512 edge)
    {
        var size = Vector512.Abs(value._value);
        return new(Avx512F.FusedMultiplyAdd(Vector512.Max(size.AsInt32(), edge._value.AsInt32()).AsSingle(), Vector512.Create(2f), size));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 AddStored(Lanes512 left, in Lanes512 right) => new(left._value + right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 SubtractStored(Lanes512 left, in Lanes512 right) => new(left._value - right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 SquaresPlus(Lanes512 i, Lanes512 q, in Lanes512 stored) => new((i._value * i._value) + stored._value + (q._value * q._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Known(Lanes512 i, Lanes512 q) => ToWords(IsNumber(i), IsNumber(q));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 OppositeSigns(Lanes512 i, Lanes512 q) => new(Vector512.SubtractSaturate(Vector512<short>.Zero, NarrowToWords(i, q)._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 AllWords(int value) => Words(value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 AddWords(Lanes512 left, Lanes512 right) => new((left._value.AsInt16() + right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 SubtractWords(Lanes512 left, Lanes512 right) => new((left._value.AsInt16() - right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MinWords(Lanes512 left, Lanes512 right) => new(Vector512.Min(left._value.AsInt16(), right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 AbsWords(Lanes512 words) => new(Vector512.Abs(words._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 WithSign(Lanes512 words, Lanes512 signs)
    {
        Lanes512 isNegative = IsNegative(signs);
        return SubtractWords(words ^ isNegative, isNegative);
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 IsNegative(Lanes512 words) => new((words._value.AsInt16() >> 15).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplyFractions(Lanes512 left, Lanes512 right) => new(Words512.Times(left._value.AsInt16(), right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Entry(Lanes512 index, ulong low, ulong high) => Lookup(new(Vector512.Create(low, high, low, high, low, high, low, high).AsSingle()), index);

    [MethodImpl(AggressiveInlining)]
    public static void StoreWords<TKernels>(ref Llrs<Lanes512> words, ref byte llr1, ref byte llr2)
        where TKernels : struct, IPairKernels => TKernels.StoreWords<TKernels, Lanes512>(ref words, ref llr1, ref llr2);
}
