using System.Runtime.InteropServices;

namespace Noma;

/// <summary>The arguments of a design for each subcarrier. The channels of a flat one have one element each.</summary>
internal readonly ref struct SubcarrierSpans(
    ReadOnlySpan<Iq> h1, ReadOnlySpan<Iq> h2, bool isFlat, Span<Iq> precoders1, Span<Iq> precoders2, Span<float> distances, Span<User> coarse, double power1, double power2)
{
    public readonly ReadOnlySpan<Iq> H1 = h1;
    public readonly ReadOnlySpan<Iq> H2 = h2;
    public readonly bool IsFlat = isFlat;
    public readonly Span<Iq> Precoders1 = precoders1;
    public readonly Span<Iq> Precoders2 = precoders2;
    public readonly Span<float> Distances = distances;
    public readonly Span<User> Coarse = coarse;

    public int Length => IsFlat ? Precoders1.Length : H1.Length;

    /// <summary>Gets user 1's <see cref="Sharing"/> costs, which stand in its precoders until those are known.</summary>
    public Span<float> Costs1 => MemoryMarshal.CreateSpan(ref Unsafe.As<Iq, float>(ref MemoryMarshal.GetReference(Precoders1)), Length);

    public Span<float> Costs2 => MemoryMarshal.CreateSpan(ref Unsafe.As<Iq, float>(ref MemoryMarshal.GetReference(Precoders2)), Length);

    /// <summary>Checks all arguments, and gives each user's weight at full power.</summary>
    public (float One, float Two) Check(in DesignConstants constants)
    {
        (float, float) fullWeights = (FullWeight(constants.Weight1, power1, nameof(power1)), FullWeight(constants.Weight2, power2, nameof(power2)));
        Require.Exactly(H2.Length, H1.Length, nameof(h2));
        CheckOutput<Iq>(Precoders1, nameof(precoders1));
        CheckOutput<Iq>(Precoders2, nameof(precoders2));
        CheckOutput<float>(Distances, nameof(distances));
        CheckOutput<User>(Coarse, nameof(coarse));
        Require.Apart<Iq, Iq>(Precoders2, Precoders1, nameof(precoders2));
        Require.Apart<float, Iq>(Distances, Precoders1, nameof(distances));
        Require.Apart<float, Iq>(Distances, Precoders2, nameof(distances));
        Require.Apart<User, Iq>(Coarse, Precoders1, nameof(coarse));
        Require.Apart<User, Iq>(Coarse, Precoders2, nameof(coarse));
        Require.Apart<User, float>(Coarse, Distances, nameof(coarse));
        return fullWeights;
    }

    private static float FullWeight(double unitWeight, double power, string name)
    {
        if (unitWeight == 0)
        {
            return float.PositiveInfinity;
        }

        Require.That(power is >= 1e-30 and <= 1e30, name, "The power must be from 1e-30 to 1e30.");
        return (float)(unitWeight * Math.Sqrt(power));
    }

    private void CheckOutput<T>(ReadOnlySpan<T> output, string name)
    {
        Require.Exactly(output.Length, Length, name);
        Require.Apart(output, H1, name);
        Require.Apart(output, H2, name);
    }
}
