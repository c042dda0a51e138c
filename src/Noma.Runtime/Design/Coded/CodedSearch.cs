namespace Noma;

/// <summary>Tries designs and decoding orders on splits, and keeps the plan with the largest rates.</summary>
internal ref struct CodedSearch(CodedChannels channels, CodedGoal goal)
{
    /// <summary>The bits of mean rate that SIC must gain to be worth its delay, and as much again for a joint receiver.</summary>
    private const double Toll = 0.01;

    /// <summary>The most that a user backs off, in octaves: 60 dB.</summary>
    private const float MostBackOff = 20;

    /// <summary>The halvings of that range. They leave 0.015 dB, or 0.005 bit.</summary>
    private const int Bisections = 12;

    private readonly CodedChannels _channels = channels;
    private readonly float _factor = goal.Factor;
    private CodedLink _best;
    private (float One, float Two) _shares;
    private double _score = double.NegativeInfinity;

    /// <summary>Gives the best plan, and writes its precoders.</summary>
    public CodedLink Run(scoped ReadOnlySpan<Split> splits)
    {
        // The regular designs go first. Their rates end most searches for constant powers early.
        foreach (Split split in splits)
        {
            TryRegular(split);
        }

        foreach (Split split in goal.Allows(CodedDesign.ConstantPower) ? splits : [])
        {
            TryConstant(split);
        }

        if (_best.Design == CodedDesign.ConstantPower)
        {
            _channels.WriteConstant(_best.Split, _shares);
        }
        else
        {
            _channels.WriteRegular(_best.Split, _best.Design == CodedDesign.SharedPower);
        }

        return _best;
    }

    private void TryRegular(Split split)
    {
        if (goal.Allows(CodedDesign.Theorem1))
        {
            Offer(split, CodedDesign.Theorem1, _channels.RegularRates(split, gain: null));
        }

        // Where sharing gains nothing, it is Theorem 1.
        if (goal.Allows(CodedDesign.SharedPower) && _channels.Share(split) is var gain && (gain > 1 || goal.Design is not null))
        {
            Offer(split, gain > 1 ? CodedDesign.SharedPower : CodedDesign.Theorem1, _channels.RegularRates(split, gain > 1 ? gain : null));
        }
    }

    private void TryConstant(Split split)
    {
        if (!goal.ForbidSic)
        {
            // Backing off the user who is decoded first would help nobody.
            Balance(split, User.One, 0, MostBackOff);
            Balance(split, User.Two, -MostBackOff, 0);
        }

        Balance(split, null, -MostBackOff, MostBackOff);
    }

    /// <summary>Bisects on user 2's back-off in octaves, or user 1's where that is negative. User 1's rate rises with it, and user 2's falls.</summary>
    private void Balance(Split split, User? first, float low, float high)
    {
        // No point between the two ends has higher rates than these.
        (double most1, double most2) = (goal.MaxCodeRate * split.BitsPerSymbol(User.One), goal.MaxCodeRate * split.BitsPerSymbol(User.Two));
        for (int step = 0; step <= Bisections && CanWin(CodedDesign.ConstantPower, first, most1, most2); step++)
        {
            float middle = step == 0 ? 0 : (low + high) / 2;
            (float One, float Two) shares = (float.Exp2(Math.Min(middle, 0)), float.Exp2(-Math.Max(middle, 0)));
            (double one, double two) = _channels.ConstantRates(split, shares, first);
            (one, two) = (Coded(split, User.One, one), Coded(split, User.Two, two));
            _shares = Offer(split, CodedDesign.ConstantPower, first, one, two) ? shares : _shares;
            (low, high, most1, most2) = one * goal.RateRatio < two ? (middle, high, most1, two) : (low, middle, one, most2);
            if (low == high)
            {
                break;
            }
        }
    }

    private void Offer(Split split, CodedDesign design, UserRates rates)
    {
        (double one, double two) = (Coded(split, User.One, rates.Rate1), Coded(split, User.Two, rates.Rate2));
        Offer(split, design, null, one, two);
        if (!goal.ForbidSic)
        {
            Offer(split, design, User.One, one, Coded(split, User.Two, rates.Rate2AfterSic));
            Offer(split, design, User.Two, Coded(split, User.One, rates.Rate1AfterSic), two);
        }
    }

    private bool Offer(Split split, CodedDesign design, User? first, double most1, double most2)
    {
        if (!CanWin(design, first, most1, most2))
        {
            return false;
        }

        double rate1 = Rate1(most1, most2);
        (_best, _score) = (new() { Split = split, Design = design, First = first, Rate1 = rate1, Rate2 = rate1 * goal.RateRatio }, Score(design, first, rate1));
        return true;
    }

    private readonly bool CanWin(CodedDesign design, User? first, double most1, double most2) => Score(design, first, Rate1(most1, most2)) > _score;

    /// <summary>Gives user 1's highest rate at the goal's ratio.</summary>
    private readonly double Rate1(double most1, double most2) => Math.Min(most1, most2 / goal.RateRatio);

    /// <summary>Gives what the goal's code carries where an ideal one carries <paramref name="rate"/>.</summary>
    private readonly double Coded(Split split, User user, double rate) => split.BitsPerSymbol(user) * goal.BackOff(rate / split.BitsPerSymbol(user), _factor);

    /// <summary>Below 1 bit, the tolls shrink with the rates.</summary>
    private readonly double Score(CodedDesign design, User? first, double rate1)
    {
        double mean = rate1 * (1 + goal.RateRatio) / 2;
        return mean - (Math.Min(mean, 1) * Toll * ((first is null ? 0 : 1) + (design == CodedDesign.ConstantPower ? 1 : 0)));
    }
}
