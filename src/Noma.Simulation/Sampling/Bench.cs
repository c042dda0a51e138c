using Noma.Simulation.Links;

namespace Noma.Simulation.Sampling;

/// <summary>One thread's buffers. It draws the fades of a batch and has the scenario's link send symbols through them.</summary>
internal sealed class Bench
{
    /// <summary>The most symbols that are in the air at once. Its buffers fit the second-level cache.</summary>
    public const int Block = 1000;

    private readonly Scenario _scenario;
    private readonly RandomSource _random = new(0);
    private readonly Fades _fades;
    private readonly ILink _link;

    public Bench(Scenario scenario, RatePlan plan, double noiseVariance)
    {
        var air = new Air(_random, noiseVariance);
        (_scenario, _fades) = (scenario, new(scenario.Antennas));
        _link = scenario.Scheme is Scheme.CrNoma or Scheme.CrNomaAligned ? new RotatedPskLink(scenario, air)
            : scenario.NeedsMimo ? new AntennaLink(scenario, plan, air)
            : scenario.IsIdeal ? new IdealLink(scenario, plan, air)
            : new ImpairedLink(scenario, plan, air);
    }

    public Counts Run(ulong seed, long batch, int fades, int symbolsPerFade)
    {
        _random.Restart(seed, batch);
        if (!_scenario.Channel.Fades && !_scenario.HasRandomErrors)
        {
            (fades, symbolsPerFade) = (1, fades * symbolsPerFade);
        }

        _fades.Draw(_scenario, _random, fades);
        Counts counts = default;
        for (int left = symbolsPerFade; left > 0; left -= Block)
        {
            counts += _link.Send(_fades, Math.Min(left, Block));
        }

        return counts;
    }
}
