using System.Runtime.InteropServices;

namespace Noma;

/// <summary>
/// Both users' channels as SNRs at full power, with the rates and the precoders of each design.
/// The precoders' spans are its scratch until the end.
/// </summary>
internal readonly ref struct CodedChannels
{
    /// <summary>A factor on each precoder that covers the rounding of its power.</summary>
    private const double Shrink = 1 - 1e-6;

    private readonly ReadOnlySpan<Iq> _h1;
    private readonly ReadOnlySpan<Iq> _h2;
    private readonly Span<Iq> _precoders1;
    private readonly Span<Iq> _precoders2;
    private readonly (double One, double Two) _powers;
    private readonly (double One, double Two) _toSnr;

    /// <summary>Takes one channel for each position, or one for all.</summary>
    public CodedChannels(ReadOnlySpan<Iq> h1, ReadOnlySpan<Iq> h2, double noiseVariance, Span<Iq> precoders1, Span<Iq> precoders2, in CodedGoal goal)
    {
        _h1 = h1;
        _h2 = h2;
        _precoders1 = precoders1;
        _precoders2 = precoders2;
        (_powers, _toSnr) = ((goal.Power1, goal.Power2), (goal.Power1 / noiseVariance, goal.Power2 / noiseVariance));
    }

    private int Count => _precoders1.Length;

    /// <summary>Gets the coarse users of shared power. They end user 2's span, so each is read before its own or a later precoder overwrites it.</summary>
    private Span<User> Coarse => MemoryMarshal.Cast<Iq, User>(_precoders2)[^Count..];

    /// <summary>Gives the rates of Theorem 1, or of shared power at the gain that <see cref="Share"/> has just given.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public UserRates RegularRates(Split split, float? gain)
    {
        (var sum, int count) = (new RateSum(split), gain is null ? _h1.Length : Count);
        ReadOnlySpan<User> coarse = Coarse;
        for (int index = 0; index < count; index++)
        {
            (float ratio, bool isTwoCoarse, _, _) = Theorem1(split, index);
            sum.Add(gain is { } factor ? ratio * factor * factor : ratio, gain is null ? isTwoCoarse : coarse[index] == User.Two);
        }

        return sum.Mean(count);
    }

    /// <summary>Chooses the coarse users of shared power, and gives the factor on every distance.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public float Share(Split split)
    {
        Span<float> first = MemoryMarshal.Cast<Iq, float>(_precoders1), costs2 = MemoryMarshal.Cast<Iq, float>(_precoders2)[..Count];
        for (int index = 0; index < Count; index++)
        {
            (float ratio, _, float reach1, float reach2) = Theorem1(split, index);
            (first[index], first[Count + index], costs2[index]) = ratio > 0
                ? (MathF.Sqrt(reach2) / MathF.Sqrt(reach1), ratio / reach1, ratio / reach2)
                : (-1, 0, 0);
        }

        return new Sharing(first[..Count], first[Count..], costs2, split.M1, split.M2).Choose(Coarse);
    }

    /// <summary>
    /// Gives both rates at constant powers, as shares of the limits.
    /// A user counts the other as Gaussian noise, unless that one is decoded first.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public (double One, double Two) ConstantRates(Split split, (float One, float Two) shares, User? first)
    {
        (RateCurves plain1, RateCurves plain2, double one, double two) = (RateCurves.Of(split.M1, 1), RateCurves.Of(split.M2, 1), 0, 0);
        (float step1, float step2) = (UnitStep(split.M1) * shares.One, UnitStep(split.M2) * shares.Two);
        (float heard1, float heard2) = (first == User.One ? 0 : shares.One, first == User.Two ? 0 : shares.Two);
        for (int index = 0; index < _h1.Length; index++)
        {
            (float snr1, float snr2) = (Snr(_h1[index], _toSnr.One), Snr(_h2[index], _toSnr.Two));
            one += plain1.Coarse(step1 * snr1 / (1 + (heard2 * snr2)));
            two += plain2.Coarse(step2 * snr2 / (1 + (heard1 * snr1)));
        }

        return (one / _h1.Length, two / _h1.Length);
    }

    public void WriteConstant(Split split, (float One, float Two) shares)
    {
        _precoders1.Fill(new((float)(Shrink * Math.Sqrt(_powers.One * shares.One * UnitStep(split.M1))), 0));
        _precoders2.Fill(new((float)(Shrink * Math.Sqrt(_powers.Two * shares.Two * UnitStep(split.M2))), 0));
    }

    public void WriteRegular(Split split, bool shares)
    {
        double gain = shares ? Share(split) : 1;
        for (int index = 0; index < Count; index++)
        {
            (float ratio, bool isTwoCoarse, float reach1, float reach2) = Theorem1(split, index);
            isTwoCoarse = shares ? Coarse[index] == User.Two : isTwoCoarse;
            _precoders1[index] = Precoder(_h1[At(index)], gain * (isTwoCoarse ? 1 : split.M2), (double)ratio / reach1 * _powers.One * UnitStep(split.M1));
            _precoders2[index] = Precoder(_h2[At(index)], gain * (isTwoCoarse ? split.M1 : 1), (double)ratio / reach2 * _powers.Two * UnitStep(split.M2));
        }

        static Iq Precoder(Iq h, double factor, double square) =>
            square > 0 ? (Iq)((System.Numerics.Complex)h.Conjugate() * (Shrink * factor * Math.Sqrt(square) / double.Hypot(h.I, h.Q))) : default;
    }

    /// <summary>Gives the square of a user's half step at a mean power of 1.</summary>
    [MethodImpl(AggressiveInlining)]
    private static float UnitStep(int levels) => 1.5f / ((levels * levels) - 1);

    /// <summary>A channel that is not finite, or whose SNR is outside ±300 dB, is not usable.</summary>
    [MethodImpl(AggressiveInlining)]
    private static float Snr(Iq h, double factor) => ((((double)h.I * h.I) + ((double)h.Q * h.Q)) * factor) is > 1e-30 and < 1e30 and var snr ? (float)snr : 0;

    [MethodImpl(AggressiveInlining)]
    private int At(int index) => Math.Min(index, _h1.Length - 1);

    /// <summary>Gives d²/N0 and the coarse user, with each user's squared half step at full power over N0.</summary>
    [MethodImpl(AggressiveInlining)]
    private (float Ratio, bool IsTwoCoarse, float Reach1, float Reach2) Theorem1(Split split, int index)
    {
        (float one, float two) = (Snr(_h1[At(index)], _toSnr.One) * UnitStep(split.M1), Snr(_h2[At(index)], _toSnr.Two) * UnitStep(split.M2));
        (float ifOne, float ifTwo) = (float.MinNative(one / (split.M2 * split.M2), two), float.MinNative(one, two / (split.M1 * split.M1)));
        return (float.MaxNative(ifOne, ifTwo), ifTwo > ifOne, one, two);
    }
}
