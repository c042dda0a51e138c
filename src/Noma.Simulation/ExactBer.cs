using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;
using Noma.Simulation.Exact;

namespace Noma.Simulation;

/// <summary>The bit error rates of NOMA, TDMA or FDMA, with no sampling, to about five digits. Threads may share it.</summary>
/// <remarks>
/// Under fading, the sum of the two normalised channel powers is independent of their ratio. The average over the sum
/// has a closed form, and that over the ratio is a Gauss–Legendre rule with a panel edge at each change of design.
/// </remarks>
/// <example>
/// <code>
/// var scenario = new Scenario(Scheme.Noma, new Split(4, 4), Channel.Rayleigh(1, 1));
/// double snrDb = new ExactBer(scenario).SnrFor(1e-3);
/// </code>
/// </example>
public sealed class ExactBer
{
    /// <summary>The rule covers ratios of e^±Reach, which leaves out a probability of 1e-39.</summary>
    private const int Reach = 90;

    private readonly Scenario _scenario;
    private readonly RatePlan _plan;
    private readonly Term[] _terms;

    /// <summary>Prepares a scenario, so that each SNR then costs well under a millisecond.</summary>
    /// <param name="scenario">The scenario.</param>
    /// <exception cref="ArgumentException">It is not valid, or <see cref="Scenario.HasExactRate"/> is false.</exception>
    public ExactBer(Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        scenario.Validate();
        Bounds.Require(scenario.HasExactRate, nameof(scenario), "Exact rates need NOMA, TDMA or FDMA on one antenna, with exact power and phase, no errors and the quantizer.");
        _scenario = scenario;
        _plan = new(scenario);
        double received1 = scenario.Power1 * Math.Pow(scenario.Channel.H1.Magnitude, 2);
        double received2 = scenario.Power2 * Math.Pow(scenario.Channel.H2.Magnitude, 2);
        _terms = scenario.Channel.Fades ? [.. FadingTerms(received1, received2)] : [.. Terms(1, received1, received2)];
    }

    /// <summary>Computes the rates at one SNR.</summary>
    /// <param name="snrDb">1/N0 in dB, from −300 to 300.</param>
    /// <returns>The rates.</returns>
    /// <exception cref="ArgumentException">The SNR is out of range.</exception>
    public BitErrorRates At(double snrDb)
    {
        double logSnr = -Math.Log(Bounds.NoiseVariance(snrDb) * _scenario.NoiseShare);
        Span<double> errors = [0, 0];
        Span<double> bits = [0, 0];
        foreach (Term term in _terms)
        {
            double logGamma = term.LogSquare + logSnr;
            errors[term.User] += term.Weight * (_scenario.Channel.Fades ? term.Series.Faded(logGamma) : term.Series.Unfaded(Math.Exp(logGamma)));
            bits[term.User] += term.Weight * term.Bits;
        }

        return new((errors[0] + errors[1]) / (bits[0] + bits[1]), errors[0] / bits[0], errors[1] / bits[1]);
    }

    /// <summary>Finds the SNR at which a bit error rate is reached.</summary>
    /// <param name="ber">The rate, from 1e-20 to 0.49.</param>
    /// <param name="user">The user whose rate counts, or null for both together.</param>
    /// <returns>1/N0 in dB.</returns>
    /// <exception cref="ArgumentException">The rate is out of range or not reached from −300 to 300 dB, or the user sends nothing.</exception>
    public double SnrFor(double ber, User? user = null)
    {
        Bounds.Check(ber, 1e-20, 0.49, nameof(ber));
        Bounds.Require(user is null or User.One or User.Two && !double.IsNaN(Excess(0)), nameof(user), "It must be a user who sends bits.");
        Bounds.Require(Excess(-300) > 0 && Excess(300) < 0, nameof(ber), "The rate must be reached between -300 and 300 dB.");
        return Brent.FindRoot(Excess, -300, 300, 1e-6, 200);

        double Excess(double snrDb)
        {
            BitErrorRates rates = At(snrDb);
            return Math.Log(Math.Max(user switch { null => rates.Total, User.One => rates.User1, _ => rates.User2 }, 1e-300) / ber);
        }
    }

    private IEnumerable<Term> FadingTerms(double mean1, double mean2)
    {
        // t is the log of the ratio of the normalised powers. It has the logistic density, and the powers' shares of their
        // sum are 1/(1 + e^t) and 1/(1 + e^−t).
        double shift = Math.Log(mean2 / mean1);
        IEnumerable<double> changes = RatePlan.Changes(lambda => (_plan.At(lambda), PowerControl.Optimum(_plan.At(lambda), 1, Math.Sqrt(lambda)).Case));
        double[] edges = [.. changes.Select(change => change - shift).Where(t => Math.Abs(t) < Reach).Concat(Enumerable.Range(-Reach, (2 * Reach) + 1).Select(t => (double)t)).Order()];
        var rule = new GaussLegendreRule(0, 1, 5);
        foreach ((double low, double high) in edges.Zip(edges.Skip(1)))
        {
            foreach ((double place, double weight) in rule.Abscissas.Zip(rule.Weights))
            {
                double t = low + (place * (high - low));
                (double share1, double share2) = (1 / (1 + Math.Exp(t)), 1 / (1 + Math.Exp(-t)));
                foreach (Term term in Terms(weight * (high - low) * share1 * share2, mean1 * share1, mean2 * share2))
                {
                    yield return term;
                }
            }
        }
    }

    private IEnumerable<Term> Terms(double weight, double received1, double received2)
    {
        Split split = _plan.At(received2 / received1);
        PowerDesign design = PowerControl.Optimum(split, Math.Sqrt(received1), Math.Sqrt(received2));
        int sumBits = (split.BitsPerSymbol(User.One) + split.BitsPerSymbol(User.Two)) / 2;
        foreach ((User user, int levels, double received) in new[] { (User.One, split.M1, received1), (User.Two, split.M2, received2) })
        {
            int bits = split.BitsPerSymbol(user) / 2;
            if (bits > 0)
            {
                yield return _scenario.IsOrthogonal
                    ? new(user - User.One, weight, 2 * bits, Math.Log(1.5 * received / (Math.Pow(levels, 4) - 1)), ErrorSeries.Of(2 * bits, 0, 2 * bits))
                    : new(user - User.One, weight, bits, 2 * Math.Log(design.Distance), ErrorSeries.Of(sumBits, user == design.Coarse ? sumBits - bits : 0, bits));
            }
        }
    }

    /// <summary>One user at one node of the rule: its bits per axis, and ln d².</summary>
    private readonly record struct Term(int User, double Weight, int Bits, double LogSquare, ErrorSeries Series);
}
