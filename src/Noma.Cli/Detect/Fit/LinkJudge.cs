using Noma.Cli.Links;

namespace Noma.Cli.Detect;

/// <summary>Estimates each user's error rate in a recording, and finds where its bits stop being trustworthy.</summary>
/// <remarks>
/// Stretches that miss the link alike form a <see cref="Run"/>. If no <see cref="Hypothesis"/> fits a run as well, its miss counts as white noise.
/// If one does, the samples do not support that user's points, and half its bits count as wrong.
/// A miss far above the pilots' is distortion, whose errors no noise curve tells.
/// </remarks>
internal sealed class LinkJudge
{
    private const int Length = 256;

    /// <summary>Past this many samples, one stretch stands for <see cref="Stride"/>.</summary>
    private const long SeenWhole = 1 << 20;
    private const int Stride = 64;

    /// <summary>Trying the hypotheses is slow, so it has a budget: this many stretches, and one more for each 2^17 samples.</summary>
    private const int Budget = 2048;

    /// <summary>Distortion is judged as noise of this many times its miss. More warns of drift that costs no bits, and less lets compression pass.</summary>
    private const double DistortionFactor = 3;

    /// <summary>The miss, over the squared step, below which samples fit. Those that fall anywhere have 2/3.</summary>
    private const double Fitting = 0.5;

    private readonly Subspace _space;
    private readonly Hypothesis[] _hypotheses;
    private readonly Task<NoiseCurve> _curve;
    private readonly int _channels;
    private readonly double _limit;
    private readonly double _rounding;
    private readonly long _start;
    private readonly double? _pilotMse;
    private readonly double _distortion = double.PositiveInfinity;
    private readonly bool[] _isDistorted = new bool[2];
    private readonly double[] _errors = new double[2];
    private readonly (long Position, Run Run)?[] _lost = new (long, Run)?[2];
    private Run? _run;
    private long _seen;
    private long _examined;

    /// <summary>
    /// Starts after the pilots of each channel, if there are any. Soft outputs bear far more noise.
    /// Rounded samples are the link's own points as integers, by the metadata's word.
    /// </summary>
    public LinkJudge(ReceivedLink link, bool isSoft, bool isRounded, Iq[] pilots)
    {
        (_space, _channels, _limit, _start) = (new(link), link.Channels, isSoft ? 0.15 : 0.03, pilots.Length / link.Channels);
        (_hypotheses, _curve, _rounding) =
            (Hypothesis.Of(Link), Task.Run(() => new NoiseCurve(Link)), isRounded && link.SurvivesRounding ? 0.501 * _space.Scale : 0);
        if (pilots.Length / _channels is >= PilotBlock.Fewest and int count)
        {
            // Twice the pilots' miss is not noise. But that is measured roughly, so a few pilots need a wide margin.
            _pilotMse = _space.Project(pilots, count, 0, count).Chunk(count).Average(each => (double?)PilotBlock.Estimate(link.Split, each, PilotBlock.For(link.Split, count))?.NoiseVariance);
            _distortion = _pilotMse * 2 * (1 + (30.0 / (count - 2))) ?? _distortion;
        }
    }

    private ReceivedLink Link => _space.Link;

    /// <summary>Takes the next samples, which come one channel after the other.</summary>
    public void Add(ReadOnlySpan<Iq> samples)
    {
        int count = samples.Length / _channels;
        for (int start = 0, weight; start < count; start += weight, _seen += weight)
        {
            // A short last stretch reaches back, so that it has enough samples to judge.
            int length = Math.Min(Length, count);
            weight = Math.Min(count - start, _seen < SeenWhole ? Length : Stride * Length);
            Judge(_space.Project(samples, count, Math.Min(start, count - length), length), length, weight);
        }
    }

    /// <summary>Gives each user's error rate, which is null if it is silent, distorted or not judged, and one warning for each cause.</summary>
    public (double?[] Rates, string[] Warnings) Finish()
    {
        Close();
        double?[] rates = [.. _errors.Select((errors, user) => Link.SizeOf(user) == 1 || _seen == 0 ? (double?)null : Math.Min(0.5, errors / _seen))];
        IEnumerable<string> warnings =
            from user in Enumerable.Range(0, 2)
            where rates[user] > _limit || (rates[user] is not null && _lost[user] is not null)
            group (Name: Invariant($"user {user + 1}"), Position: _lost[user]?.Position ?? _start) by Explanation(_lost[user]?.Run) into hit
            let users = string.Join(" and ", hit.Select(each => each.Name))
            select Invariant($"the samples do not fit the grid from sample {hit.Min(each => each.Position)}, so the bits of {users} cannot be trusted. {hit.Key}");
        return ([.. rates.Select((rate, user) => _isDistorted[user] ? null : rate)], [.. warnings]);
    }

    /// <summary>Names a cause only if the samples fit once it is undone, and the pilots fit as they are.</summary>
    private string Explanation(Run? run)
    {
        string? cause = run is null || _pilotMse > 2 * Link.Unit ? null
            : (_channels == 1 ? new Diagnosis(_space, run.Example).Cause() : null)
                ?? (run.Hypothesis is { } hypothesis && hypothesis.Mse(run.Example) < Fitting * Link.Unit ? hypothesis.Finding : null);
        return cause is not null ? $"Likely cause: {cause}."
            : run?.Mse > _distortion ? Invariant($"They miss their points by {10 * Math.Log10(run.Mse / _pilotMse!.Value):F0} dB more than the pilots do. No cause was measured. It may be an amplifier that compresses, a wrong size, or a change after the pilots.")
            : "No cause was measured. It may be noise, or wrong sizes, gains, carrier or timing.";
    }

    private void Judge(Iq[] stretch, int length, int weight)
    {
        double miss = Link.Mse(stretch);
        bool continues = _rounding == 0 && Parts.AreFinite(stretch) && Continues(stretch, miss, length);
        if (!continues)
        {
            double spikes = Mend(stretch, length);
            (_errors[0], _errors[1], miss) = (_errors[0] + (spikes * weight / 2), _errors[1] + (spikes * weight / 2), Link.Mse(stretch));
            continues = Continues(stretch, miss, length);
        }

        if (!continues)
        {
            Close();
            _run = new(Link, _hypotheses, _start + _seen, IsQuiet(stretch));
        }

        _examined += _run!.Add(stretch, miss, weight, _examined < Budget + (_seen >> 17)) ? 1 : 0;
    }

    /// <summary>A coarse user who leaves does not change the miss, because the fine one alone lies on the grid.</summary>
    private bool IsQuiet(Iq[] stretch) => Parts.Power(stretch) * Link.Channels < 0.4;

    private bool Continues(Iq[] stretch, double miss, int length) => _run is not null && _run.Admits(miss, length, IsQuiet(stretch));

    /// <summary>Puts samples on their points where that is all there is to know: spikes, whose share it gives, and those that were only rounded.</summary>
    private double Mend(Iq[] stretch, int length)
    {
        Iq[] points = Link.Samples(Link.Levels(stretch));
        float[] misses = [.. stretch.Zip(points, (sample, point) => sample - point is var miss && Parts.AreFinite([miss]) ? Math.Max(Math.Abs(miss.I), Math.Abs(miss.Q)) : float.PositiveInfinity)];
        double most = Math.Min(4 * Math.Max(Math.Sqrt(Link.Unit), misses.Order().ElementAt(misses.Length * 3 / 4)), 1e6);
        bool isRounded = misses.Max() < _rounding;
        for (int index = 0; index < stretch.Length; index++)
        {
            stretch[index] = isRounded || misses[index] > most ? points[index] : stretch[index];
        }

        return (double)Enumerable.Range(0, length).Count(index => misses[index] > most || misses[^(length - index)] > most) / length;
    }

    private void Close()
    {
        if (_run is not { } run)
        {
            return;
        }

        Hypothesis? hypothesis = run.Hypothesis;
        double miss = Math.Min(run.Mse, hypothesis?.Mse(run.Example) ?? run.Mse);
        double[] doubts = hypothesis is null ? [0, 0] : [hypothesis.Doubt(0, Link, run.Example), hypothesis.Doubt(1, Link, run.Example)];
        double Rate(int user, double factor) => Math.Max(_curve.Result.Rate(user, miss * factor), doubts[user]);

        // Samples that fall anywhere miss by 2/3 of the squared distance, or more.
        // Once they do and one user is lost, the miss may not be noise, so the other needs room to spare.
        double sure = Math.Max(0, 1 - (3 * run.Spread));
        sure = miss * Link.Channels > 0.6 * Math.Pow(_curve.Result.Distance, 2) && Math.Max(Rate(0, sure), Rate(1, sure)) > _limit ? 4 : sure;
        bool isDistorted = run.Mse * (1 - (3 * run.Spread)) > _distortion;
        double wary = isDistorted ? Math.Max(sure, DistortionFactor) : sure;
        for (int user = 0; user < 2; user++)
        {
            // The run in which a fault begins may be half good, so a single stretch leaves the cause to the next.
            _errors[user] += Rate(user, 1) * run.Samples;
            _isDistorted[user] |= Rate(user, wary) > _limit && Rate(user, sure) <= _limit;
            bool isFirst = _lost[user] is not var (first, _) || first + Length >= run.Position;
            _lost[user] = isFirst && Rate(user, wary) > _limit ? (_lost[user]?.Position ?? run.Position, run) : _lost[user];
        }

        _run = null;
    }
}
