namespace Noma;

/// <summary>
/// Finds the back-off with the largest distance, using the compiled Farey table. Only one user need back off, because
/// raising both by a step scales the distance up.
/// </summary>
internal struct BackOffSearch(double reach1, double reach2, double stepDb, int last) : IKernelJob
{
    public int Steps1;
    public int Steps2;
    private double _best;

    /// <summary>Turns a back-off into a factor on amplitude.</summary>
    public static double Factor(double db) => db == 0 ? 1 : double.Exp10(-db / 20);

    /// <summary>Checks a step and a limit, and counts the steps within that limit. The tolerance lets 0.3 dB hold three steps of 0.1.</summary>
    public static int MostSteps(double stepDb, double maxBackOffDb)
    {
        Require.That(stepDb is >= 0.001 and <= 100, nameof(stepDb), "The step must be from 0.001 to 100 dB.");
        Require.That(maxBackOffDb >= 0, nameof(maxBackOffDb), "The limit on the back-off must be 0 dB or more.");
        return (int)Math.Min((maxBackOffDb / stepDb) + 1e-9, int.MaxValue - 1);
    }

    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        if (TKernels.Bits1 > 0 && TKernels.Bits2 > 0)
        {
            _best = TKernels.MinimumDistance(reach1, reach2);
            Scan<TKernels>(User.One, reach1, reach2, 1 << TKernels.Bits2);
            Scan<TKernels>(User.Two, reach2, reach1, 1 << TKernels.Bits1);
        }
    }

    private void Scan<TKernels>(User user, double reach, double otherReach, int otherLevels)
        where TKernels : struct, IPairKernels
    {
        // While this user's step is past the other's whole constellation, the distance stays the other's step.
        int first = Math.Max(1, Math.Min(last, (int)(20 * Math.Log10(reach / otherReach / otherLevels) / stepDb) - 1));
        double step = reach * Factor(first * stepDb);
        double factor = Factor(stepDb);

        // No distance exceeds a step, so the scan ends when the step falls below the best so far.
        for (int steps = first; steps <= last && step >= _best; steps++, step *= factor)
        {
            double distance = user == User.One ? TKernels.MinimumDistance(step, otherReach) : TKernels.MinimumDistance(otherReach, step);
            if (distance >= _best)
            {
                _best = distance;
                (Steps1, Steps2) = user == User.One ? (steps, 0) : (0, steps);
            }
        }
    }
}
