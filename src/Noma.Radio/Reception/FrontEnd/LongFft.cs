using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>One transform of 1,024 points, as 16 of 64 points and then 64 of 16.</summary>
internal sealed class LongFft
{
    public const int Points = Size * Across;

    private const int Across = 16;

    private readonly Fft _down = new(Size);
    private readonly Fft _across = new(Across);
    private readonly Grid _turns = new(Size, Across);
    private readonly Grid _first = new(Size, Across);
    private readonly Grid _second = new(Across, Size);

    public LongFft()
    {
        for (int index = 0; index < Points; index++)
        {
            _turns[index / Across, index % Across] = (Iq)Turn(-(double)(index / Across * (index % Across)) / Points);
        }
    }

    /// <summary>Transforms the input, which it leaves as it is. The result holds until the next call.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public Span<Phasors> Forward(ReadOnlySpan<Phasors> input)
    {
        int width = Across / Phasors.Count;
        for (int row = 0; row < Size; row++)
        {
            Span<Phasors> own = _first[_down.Row(row)];
            for (int index = 0; index < own.Length; index++)
            {
                own[index] = input[(row * width) + index];
            }
        }

        _down.Forward(_first);
        Span<Phasors> values = _first.All, turns = _turns.All;
        for (int index = 0; index < values.Length; index++)
        {
            values[index] *= turns[index];
        }

        for (int column = 0; column < Across; column++)
        {
            _first.CopyColumn(column, _second[_across.Row(column)]);
        }

        _across.Forward(_second);
        return _second.All;
    }
}
