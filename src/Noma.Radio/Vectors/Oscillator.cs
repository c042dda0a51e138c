using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>A carrier, one vector of samples at a time. Its phase runs on in doubles, so that it does not drift.</summary>
internal struct Oscillator
{
    private readonly Phasors _lanes;
    private readonly Complex _step;
    private Complex _turn;

    /// <summary>Starts at a phase in cycles, with a frequency in cycles a sample.</summary>
    public Oscillator(double phase, double frequency, double amplitude = 1)
    {
        Span<float> parts = stackalloc float[2 * Phasors.Count];
        (Complex lane, Complex next) = (1, Turn(frequency));
        for (int index = 0; index < Phasors.Count; index++, lane *= next)
        {
            (parts[index], parts[Phasors.Count + index]) = ((float)lane.Real, (float)lane.Imaginary);
        }

        (_lanes, _step, _turn) = (MemoryMarshal.Cast<float, Phasors>(parts)[0], lane, Turn(phase) * amplitude);
    }

    [MethodImpl(AggressiveInlining)]
    public Phasors Next()
    {
        Phasors values = _lanes * Phasors.All(new((float)_turn.Real, (float)_turn.Imaginary));
        _turn = new((_turn.Real * _step.Real) - (_turn.Imaginary * _step.Imaginary), (_turn.Real * _step.Imaginary) + (_turn.Imaginary * _step.Real));
        return values;
    }
}
