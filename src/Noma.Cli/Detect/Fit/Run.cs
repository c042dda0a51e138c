using Noma.Cli.Links;

namespace Noma.Cli.Detect;

/// <summary>Stretches in a row that miss the link alike, and by how much they miss its hypotheses.</summary>
internal sealed class Run(ReceivedLink link, Hypothesis[] hypotheses, long position, bool isQuiet)
{
    /// <summary>After this many samples the hypotheses' misses are known to 1 %.</summary>
    private const int Enough = 16_384;

    private double[] _hypothesisMisses = [];
    private double _misses;
    private double _examinedMisses;
    private long _measured;
    private int _examined;
    private int _varied;
    private int _outermost;

    public long Position => position;

    /// <summary>Gets the samples that the run stands for.</summary>
    public long Samples { get; private set; }

    /// <summary>Gets its second stretch, or the only one.</summary>
    public Iq[] Example { get; private set; } = [];

    public double Mse => _misses / _measured;

    /// <summary>Gets the relative standard error of <see cref="Mse"/>.</summary>
    public double Spread => 1 / Math.Sqrt(_measured);

    /// <summary>
    /// Gets the best hypothesis that fits as well as the link.
    /// The last resort is the link without its outermost points, if varied data leaves them unused.
    /// </summary>
    public Hypothesis? Hypothesis => _examined < 32 ? null
        : hypotheses.Select((hypothesis, index) => (hypothesis, Mse: _hypothesisMisses[index] / (IsVaried ? hypothesis.Allowance(1 / Math.Sqrt(_examined)) : hypothesis.ConstantAllowance)))
            .Where(each => each.Mse < _examinedMisses).DefaultIfEmpty().MinBy(each => each.Mse).hypothesis
        ?? (IsVaried && _outermost + 6 < _examined / (1.0 * link.Split.M1 * link.Split.M2) ? new(link, [0, 1], "the outermost points are not used, so a size or a gain is too large") : null);

    private bool IsVaried => 2 * _varied > _examined;

    public bool Admits(double miss, int length, bool quiet) =>
        quiet == isQuiet && Math.Abs(miss - Mse) <= (5 * Mse * Math.Sqrt((1.0 / length) + (1.0 / _measured))) + (1e-2 * link.Unit);

    /// <summary>Adds a stretch that stands for some samples, and tells whether it was tried against the hypotheses.</summary>
    public bool Add(Iq[] stretch, double miss, int samples, bool mayExamine)
    {
        int length = stretch.Length / link.Channels;
        if (_measured <= length)
        {
            // A fault may begin within the first stretch, so the second takes its place.
            (Example, _hypothesisMisses, _examinedMisses, _examined, _varied, _outermost) = ([.. stretch], new double[hypotheses.Length], 0, 0, 0, 0);
        }

        (Samples, _measured, _misses) = (Samples + samples, _measured + length, _misses + (miss * length));
        if (!mayExamine || _examined >= Enough)
        {
            return false;
        }

        (Iq[] one, Iq[] two) = link.Levels(stretch);
        _varied += Array.TrueForAll([one, two], levels => Math.Pow(Parts.Mean(levels).Magnitude, 2) <= Parts.Power(levels) / 4) ? length : 0;

        // The outermost points have both users' outermost levels, on the axes that their gains bring together.
        var turn = (Iq)Complex.Pow(Complex.ImaginaryOne, Math.Round((link.Gain2.Phase - link.Gain1.Phase) * 2 / Math.PI));
        float edge = link.Split.M1 + link.Split.M2 - 2.5f;
        _outermost += one.Zip(two, (first, second) => first + (turn * second)).Sum(sum => (Math.Abs(sum.I) > edge ? 1 : 0) + (Math.Abs(sum.Q) > edge ? 1 : 0));

        // Without noise, misses are only rounding. The floor makes them all alike.
        double floor = 1e-3 * link.Unit;
        (_examined, _examinedMisses) = (_examined + length, _examinedMisses + ((miss + floor) * length));
        foreach ((int index, Hypothesis hypothesis) in hypotheses.Index())
        {
            _hypothesisMisses[index] += (hypothesis.Mse(stretch) + floor) * length;
        }

        return true;
    }
}
