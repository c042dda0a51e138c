namespace Noma.Nr;

/// <summary>Turns a slot into LLRs at the LDPC decoder's scale, with the cheapest receiver that is exact for it.</summary>
internal sealed class SlotDemapper<TScheme>(int subcarriers, int antennas)
    where TScheme : struct, INomaScheme
{
    /// <summary>
    /// The farthest that a point may lie from the quantizer's, squared and over N0.
    /// It costs under 0.05 dB; less would refuse the rounding of a high SNR.
    /// </summary>
    private const double OffGrid = 0.01;

    private readonly float[] _distances = new float[subcarriers];
    private readonly User[] _coarse = new User[subcarriers];
    private readonly Iq[] _rest = new Iq[antennas * subcarriers];
    private readonly Iq[] _absent = new Iq[antennas];

    public void Both(in ReceivedSlot slot, Split split, Span<sbyte> llr1, Span<sbyte> llr2)
    {
        bool isRegular = false;
        for (int symbol = 0; symbol < slot.Symbols; symbol++)
        {
            isRegular = symbol > 0 && slot.IsSteady ? isRegular : FindGrid(slot, split, symbol);
            Span<sbyte> one = From(llr1, slot, symbol), two = From(llr2, slot, symbol);
            if (isRegular)
            {
                new SubcarrierReceiver<TScheme>(split, _distances.AsSpan(0, slot.Subcarriers), _coarse.AsSpan(0, slot.Subcarriers)).DemapForLdpc(slot.Samples(symbol), slot.NoiseVariance, one, two);
            }
            else
            {
                Joint(slot, split, symbol).DemapForLdpc(slot.Samples(symbol), slot.NoiseVariance, one, two);
            }
        }
    }

    /// <summary>Demaps one user, once the other's levels are known and taken off.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Alone(in ReceivedSlot slot, Split split, User user, ReadOnlySpan<Iq> otherLevels, Span<sbyte> llrs, Span<sbyte> spare)
    {
        // A scheme without the silent split searches both users, one of them absent.
        Split single = user == User.One ? split with { M2 = 1 } : split with { M1 = 1 };
        single = TScheme.Serves(single) ? single : split;
        Span<Iq> rest = _rest.AsSpan(0, slot.Antennas * slot.Subcarriers);
        ReadOnlySpan<Iq> absent = _absent.AsSpan(0, slot.Antennas);
        for (int symbol = 0; symbol < slot.Symbols; symbol++)
        {
            ReadOnlySpan<Iq> samples = slot.Samples(symbol), gains = slot.Gains(user == User.One ? User.Two : User.One, symbol);
            for (int place = 0; place < rest.Length;)
            {
                foreach (Iq level in otherLevels.Slice(symbol * slot.Subcarriers, slot.Subcarriers))
                {
                    rest[place] = samples[place] - (gains[place] * level);
                    place++;
                }
            }

            if (user == User.One)
            {
                new MimoReceiver<TScheme>(single, slot.Gains(user, symbol), absent, slot.Antennas).DemapForLdpc(rest, slot.NoiseVariance, From(llrs, slot, symbol), spare);
            }
            else
            {
                new MimoReceiver<TScheme>(single, absent, slot.Gains(user, symbol), slot.Antennas).DemapForLdpc(rest, slot.NoiseVariance, spare, From(llrs, slot, symbol));
            }
        }
    }

    /// <summary>Writes one user's extrinsic LLRs, from both users' priors.</summary>
    public static void Extrinsic(in ReceivedSlot slot, Split split, User user, Span<sbyte> prior1, Span<sbyte> prior2, Span<sbyte> llrs)
    {
        for (int symbol = 0; symbol < slot.Symbols; symbol++)
        {
            Span<sbyte> own = From(llrs, slot, symbol);
            Joint(slot, split, symbol).DemapExtrinsic(slot.Samples(symbol), slot.NoiseVariance, From(prior1, slot, symbol), From(prior2, slot, symbol), user == User.One ? own : [], user == User.Two ? own : []);
        }
    }

    private static MimoReceiver<TScheme> Joint(in ReceivedSlot slot, Split split, int symbol) =>
        new(split, slot.Gains(User.One, symbol), slot.Gains(User.Two, symbol), slot.Antennas);

    private static Span<sbyte> From(Span<sbyte> llrs, scoped in ReceivedSlot slot, int symbol) =>
        llrs.Slice(symbol * (llrs.Length / slot.Symbols), llrs.Length / slot.Symbols);

    /// <summary>Tells whether every sum of a symbol is a regular QAM, and keeps its distances and coarse users.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool FindGrid(in ReceivedSlot slot, Split split, int symbol)
    {
        ReadOnlySpan<Iq> gains1 = slot.Gains(User.One, symbol), gains2 = slot.Gains(User.Two, symbol);
        double limit = Math.Sqrt(OffGrid * slot.NoiseVariance / 2);
        for (int place = 0; slot.Antennas == 1 && place < gains1.Length; place++)
        {
            (Iq one, Iq two) = (gains1[place], gains2[place]);
            (float distance, bool isTwoCoarse) = (Math.Min(one.I, two.I), two.I > one.I);
            float miss1 = Math.Abs(one.I - (isTwoCoarse ? distance : distance * split.M2)) + Math.Abs(one.Q);
            float miss2 = Math.Abs(two.I - (isTwoCoarse ? distance * split.M1 : distance)) + Math.Abs(two.Q);
            if (!(distance >= 0 && ((split.M1 - 1) * miss1) + ((split.M2 - 1) * miss2) <= limit))
            {
                return false;
            }

            (_distances[place], _coarse[place]) = (distance, isTwoCoarse ? User.Two : User.One);
        }

        return slot.Antennas == 1;
    }
}
