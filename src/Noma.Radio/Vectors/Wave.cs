namespace Noma.Radio;

/// <summary>Samples in time, with their parts apart, so that a vector may start at any of them.</summary>
internal readonly struct Wave(int length)
{
    public readonly float[] I = new float[length];
    public readonly float[] Q = new float[length];

    public Phasors this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get => new(new(I.AsSpan(index)), Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(Q), (uint)index));
    }

    public static Wave[] Several(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => new Wave(length))];

    [MethodImpl(AggressiveInlining)]
    public void Store(int index, Phasors value)
    {
        value.I.CopyTo(I.AsSpan(index));
        value.Q.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(Q), (uint)index);
    }

    public void Clear(int index, int count)
    {
        Array.Clear(I, index, count);
        Array.Clear(Q, index, count);
    }

    public void CopyTo(int index, Wave other, int otherIndex, int count)
    {
        Array.Copy(I, index, other.I, otherIndex, count);
        Array.Copy(Q, index, other.Q, otherIndex, count);
    }
}

/// <summary>A wave from some sample on, which cannot be changed. An index may be negative.</summary>
internal readonly struct ReadOnlyWave(Wave wave, int start)
{
    public Phasors this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get => wave[start + index];
    }
}

/// <summary>Each antenna's samples by their position in the stream. This is all that a stage sees of it.</summary>
internal readonly struct Samples(Wave[] waves, long origin)
{
    public int Antennas => waves.Length;

    public ReadOnlyWave From(int antenna, long position) => new(waves[antenna], (int)(position - origin));
}
