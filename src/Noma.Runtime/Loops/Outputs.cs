namespace Noma.Loops;

/// <summary>The parts of both users' output spans that a call will write, checked for room and overlap.</summary>
internal readonly ref struct Outputs<T>
{
    public readonly ReadOnlySpan<T> One;
    public readonly ReadOnlySpan<T> Two;
    public readonly int Samples;

    [MethodImpl(AggressiveInlining)]
    public Outputs(int samples, Span<T> one, long needed1, Span<T> two, long needed2)
    {
        Samples = samples;
        One = Require.Room<T>(one, needed1, Name1);
        Two = Require.Room<T>(two, needed2, Name2);
        Require.Apart(Two, One, Name2);
    }

    public static string Name1
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(T) == typeof(byte) ? "bits1" : "llr1";
    }

    public static string Name2
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(T) == typeof(byte) ? "bits2" : "llr2";
    }
}
