namespace Noma.Radio;

/// <summary>A vector of complex numbers, with their parts apart.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Phasors(Vector<float> i, Vector<float> q)
{
    public readonly Vector<float> I = i;
    public readonly Vector<float> Q = q;

    public static int Count
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector<float>.Count;
    }

    public Vector<float> Energy
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector.MultiplyAddEstimate(I, I, Q * Q);
    }

    [MethodImpl(AggressiveInlining)]
    public static Phasors operator +(Phasors left, Phasors right) => new(left.I + right.I, left.Q + right.Q);

    [MethodImpl(AggressiveInlining)]
    public static Phasors operator -(Phasors left, Phasors right) => new(left.I - right.I, left.Q - right.Q);

    [MethodImpl(AggressiveInlining)]
    public static Phasors operator *(Phasors left, Phasors right) =>
        new(Vector.MultiplyAddEstimate(left.I, right.I, -(left.Q * right.Q)), Vector.MultiplyAddEstimate(left.I, right.Q, left.Q * right.I));

    [MethodImpl(AggressiveInlining)]
    public static Phasors operator *(Phasors left, Vector<float> right) => new(left.I * right, left.Q * right);

    [MethodImpl(AggressiveInlining)]
    public static Phasors operator *(Phasors left, float right) => left * new Vector<float>(right);

    [MethodImpl(AggressiveInlining)]
    public static Phasors All(Iq value) => new(new(value.I), new(value.Q));

    /// <summary>Gives the unit phasors of angles in cycles.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static Phasors Turn(Vector<float> cycles)
    {
        (Vector<float> sine, Vector<float> cosine) = Vector.SinCos((cycles - Vector.Round(cycles)) * MathF.Tau);
        return new(cosine, sine);
    }

    [MethodImpl(AggressiveInlining)]
    public Phasors Conjugate() => new(I, -Q);

    /// <summary>Multiplies these numbers' conjugates by others, as a matched filter does.</summary>
    [MethodImpl(AggressiveInlining)]
    public Phasors Match(Phasors other) => new(Vector.MultiplyAddEstimate(I, other.I, Q * other.Q), Vector.MultiplyAddEstimate(I, other.Q, -(Q * other.I)));

    [MethodImpl(AggressiveInlining)]
    public Iq Sum() => new(Vector.Sum(I), Vector.Sum(Q));
}
