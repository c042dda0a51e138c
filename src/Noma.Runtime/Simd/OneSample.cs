using System.Runtime.Intrinsics;

namespace Noma.Simd;

/// <summary>One sample: the scalar path, and the last few samples of every other path.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct OneSample(float i, float q) : ILanes<OneSample>
{
    public readonly float I = i;
    public readonly float Q = q;

    public static nuint Samples => 1;

    [MethodImpl(AggressiveInlining)]
    public static OneSample operator +(OneSample left, OneSample right) => new(left.I + right.I, left.Q + right.Q);

    [MethodImpl(AggressiveInlining)]
    public static OneSample operator -(OneSample left, OneSample right) => new(left.I - right.I, left.Q - right.Q);

    [MethodImpl(AggressiveInlining)]
    public static OneSample operator *(OneSample left, OneSample right) => new(left.I * right.I, left.Q * right.Q);

    [MethodImpl(AggressiveInlining)]
    public static OneSample operator /(OneSample left, OneSample right) => new(left.I / right.I, left.Q / right.Q);

    [MethodImpl(AggressiveInlining)]
    public static OneSample operator &(OneSample left, OneSample right) =>
        new(Float(Bits(left.I) & Bits(right.I)), Float(Bits(left.Q) & Bits(right.Q)));

    [MethodImpl(AggressiveInlining)]
    public static OneSample operator ^(OneSample left, OneSample right) =>
        new(Float(Bits(left.I) ^ Bits(right.I)), Float(Bits(left.Q) ^ Bits(right.Q)));

    [MethodImpl(AggressiveInlining)]
    public static OneSample operator <<(OneSample value, int count) => new(Float(Bits(value.I) << count), Float(Bits(value.Q) << count));

    [MethodImpl(AggressiveInlining)]
    public static OneSample All(float value) => new(value, value);

    [MethodImpl(AggressiveInlining)]
    public static OneSample All(float i, float q) => new(i, q);

    [MethodImpl(AggressiveInlining)]
    public static OneSample AllBytes(ulong low, ulong high) => default;

    [MethodImpl(AggressiveInlining)]
    public static OneSample Load(ref Iq source) => new(source.I, source.Q);

    [MethodImpl(AggressiveInlining)]
    public static OneSample Load(ref Iq16 source) => new(source.I, source.Q);

    [MethodImpl(AggressiveInlining)]
    public static OneSample LoadPerSample(ref float source) => All(source);

    [MethodImpl(AggressiveInlining)]
    public static OneSample LoadIsTwo(ref User source) => All(Mask(source == User.Two));

    [MethodImpl(AggressiveInlining)]
    public static void Store(OneSample value, ref Iq destination) => destination = new(value.I, value.Q);

    [MethodImpl(AggressiveInlining)]
    public static void Store(OneSample value, ref Iq16 destination) => destination = new(Saturate(value.I), Saturate(value.Q));

    [MethodImpl(AggressiveInlining)]
    public static void StorePerSample(OneSample value, ref float destination) => destination = value.I;

    [MethodImpl(AggressiveInlining)]
    public static void StoreIsTwo(OneSample mask, ref User destination) => destination = (User)(1 - Bits(mask.I));

    [MethodImpl(AggressiveInlining)]
    public static OneSample Min(OneSample value, OneSample limit) => new(Raw.Min(value.I, limit.I), Raw.Min(value.Q, limit.Q));

    [MethodImpl(AggressiveInlining)]
    public static OneSample Max(OneSample value, OneSample limit) => new(Raw.Max(value.I, limit.I), Raw.Max(value.Q, limit.Q));

    [MethodImpl(AggressiveInlining)]
    public static OneSample Abs(OneSample value) => new(MathF.Abs(value.I), MathF.Abs(value.Q));

    [MethodImpl(AggressiveInlining)]
    public static OneSample Floor(OneSample value) => new(MathF.Floor(value.I), MathF.Floor(value.Q));

    [MethodImpl(AggressiveInlining)]
    public static OneSample Flush(OneSample value) =>
        value & new OneSample(Mask((Bits(value.I) & Raw.Exponent) != 0), Mask((Bits(value.Q) & Raw.Exponent) != 0));

    [MethodImpl(AggressiveInlining)]
    public static OneSample Sqrt(OneSample value) => new(MathF.Sqrt(value.I), MathF.Sqrt(value.Q));

    // The vector logarithm, because MathF.Log rounds differently from it.
    [MethodImpl(AggressiveInlining)]
    public static OneSample Log(OneSample value)
    {
        Vector128<float> log = Vector128.Log(Vector128.Create(value.I, value.Q, 1, 1));
        return new(log[0], log[1]);
    }

    [MethodImpl(AggressiveInlining)]
    public static OneSample Swap(OneSample value) => new(value.Q, value.I);

    [MethodImpl(AggressiveInlining)]
    public static OneSample Less(OneSample left, OneSample right) => new(Mask(left.I < right.I), Mask(left.Q < right.Q));

    [MethodImpl(AggressiveInlining)]
    public static OneSample IsNumber(OneSample value) => new(Mask(!float.IsNaN(value.I)), Mask(!float.IsNaN(value.Q)));

    [MethodImpl(AggressiveInlining)]
    public static OneSample Select(OneSample mask, OneSample whereSet, OneSample whereClear) =>
        new(Select(mask.I, whereSet.I, whereClear.I), Select(mask.Q, whereSet.Q, whereClear.Q));

    [MethodImpl(AggressiveInlining)]
    private static float Select(float mask, float whereSet, float whereClear) =>
        Float((Bits(mask) & Bits(whereSet)) | (~Bits(mask) & Bits(whereClear)));

    [MethodImpl(AggressiveInlining)]
    private static float Mask(bool set) => Float(-(set ? 1 : 0));

    [MethodImpl(AggressiveInlining)]
    private static int Bits(float value) => BitConverter.SingleToInt32Bits(value);

    [MethodImpl(AggressiveInlining)]
    private static float Float(int bits) => BitConverter.Int32BitsToSingle(bits);

    [MethodImpl(AggressiveInlining)]
    private static short Saturate(float value) =>
        (short)float.ConvertToIntegerNative<int>(MathF.Round(float.ClampNative(value, short.MinValue, short.MaxValue)));
}
