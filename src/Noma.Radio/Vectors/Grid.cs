namespace Noma.Radio;

/// <summary>Rows of complex numbers, each in whole vectors.</summary>
internal sealed class Grid(int rows, int columns)
{
    private readonly Phasors[] _values = new Phasors[rows * Vectors(columns)];

    /// <summary>Gets the vectors of a row.</summary>
    public int Width { get; } = Vectors(columns);

    public Span<Phasors> All => _values;

    public Span<Phasors> this[int row]
    {
        [MethodImpl(AggressiveInlining)]
        get => _values.AsSpan(row * Width, Width);
    }

    public Iq this[int row, int column]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            ref float real = ref Real(row, column);
            return new(real, Unsafe.Add(ref real, Phasors.Count));
        }

        [MethodImpl(AggressiveInlining)]
        set
        {
            ref float real = ref Real(row, column);
            (real, Unsafe.Add(ref real, Phasors.Count)) = (value.I, value.Q);
        }
    }

    public static Grid[] Several(int count, int rows, int columns) => [.. Enumerable.Range(0, count).Select(_ => new Grid(rows, columns))];

    /// <summary>Copies a column into a row of another grid, which has one lane for each row of this one.</summary>
    [MethodImpl(AggressiveInlining)]
    public void CopyColumn(int column, Span<Phasors> row)
    {
        ref float from = ref Real(0, column);
        nint step = 2 * Width * Phasors.Count;
        foreach (ref Phasors vector in row[..(rows / Phasors.Count)])
        {
            ref float to = ref Unsafe.As<Phasors, float>(ref vector);
            for (nint lane = 0; lane < Phasors.Count; lane++, from = ref Unsafe.Add(ref from, step))
            {
                Unsafe.Add(ref to, lane) = from;
                Unsafe.Add(ref to, lane + Phasors.Count) = Unsafe.Add(ref from, Phasors.Count);
            }
        }
    }

    /// <summary>Copies the first columns of a row, times a factor, to places that lie a stride apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public void CopyRow(int row, float factor, Span<Iq> places, int stride, int count)
    {
        ref Iq to = ref places[..(((count - 1) * stride) + 1)][0];
        foreach (ref Phasors vector in this[row])
        {
            ref float from = ref Unsafe.As<Phasors, float>(ref vector);
            for (nint lane = 0; lane < Phasors.Count && count > 0; lane++, count--, to = ref Unsafe.Add(ref to, stride))
            {
                to = new(Unsafe.Add(ref from, lane) * factor, Unsafe.Add(ref from, lane + Phasors.Count) * factor);
            }
        }
    }

    /// <summary>Copies one sample to each row of a column, in the order of an FFT's input. The first sample has the index <paramref name="first"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public void SetColumn(int column, ReadOnlySpan<Phasors> samples, Fft fft, int first)
    {
        ref float top = ref Real(0, column);
        nint step = 2 * Width * Phasors.Count;
        foreach (ref readonly Phasors vector in samples[..(rows / Phasors.Count)])
        {
            ref float from = ref Unsafe.As<Phasors, float>(ref Unsafe.AsRef(in vector));
            for (nint lane = 0; lane < Phasors.Count; lane++)
            {
                ref float to = ref Unsafe.Add(ref top, fft.Row(first++) * step);
                to = Unsafe.Add(ref from, lane);
                Unsafe.Add(ref to, Phasors.Count) = Unsafe.Add(ref from, lane + Phasors.Count);
            }
        }
    }

    private static int Vectors(int columns) => (columns + Phasors.Count - 1) / Phasors.Count;

    [MethodImpl(AggressiveInlining)]
    private ref float Real(int row, int column) =>
        ref Unsafe.Add(ref Unsafe.As<Phasors, float>(ref _values[(row * Width) + (int)((uint)column / (uint)Phasors.Count)]), column & (Phasors.Count - 1));
}
