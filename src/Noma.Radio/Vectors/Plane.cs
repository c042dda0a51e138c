namespace Noma.Radio;

/// <summary>Rows of real numbers. A row's length is a multiple of every vector's.</summary>
internal sealed class Plane(int rows, int columns)
{
    public float[] Values { get; } = new float[rows * columns];

    public Span<Vector<float>> this[int row]
    {
        [MethodImpl(AggressiveInlining)]
        get => MemoryMarshal.Cast<float, Vector<float>>(Row(row));
    }

    [MethodImpl(AggressiveInlining)]
    public Span<float> Row(int row) => Values.AsSpan(row * columns, columns);
}
