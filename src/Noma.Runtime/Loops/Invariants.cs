namespace Noma.Loops;

/// <summary>Two vectors that a pass works out once for the whole span. The JIT does not hoist them itself.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Invariants<T>(T first, T second)
{
    public readonly T First = first;
    public readonly T Second = second;
}
