using System.Collections.Concurrent;
using Noma.Simulation.Sampling;

namespace Noma.Simulation;

/// <summary>Counts bit errors by sending random bits through the modulators, a channel and the detectors.</summary>
/// <example>
/// <code>
/// var scenario = new Scenario(Scheme.Noma, new Split(4, 4), Channel.Rayleigh(1, 1));
/// SimulatedBer result = Simulator.Run(scenario, 30, new SimulationOptions { Seed = 7 });
/// </code>
/// </example>
public static class Simulator
{
    /// <summary>The fewest batches whose spread can stand for the true one.</summary>
    private const int FewestBatches = 32;

    /// <summary>
    /// One long fade can supply all the errors that a run asks for, and stopping there would overstate the rate. So such a run goes on until its
    /// relative standard error is that of this many independent errors: 10 %. The bias that is left is about its reciprocal.
    /// </summary>
    private const int FewestBursts = 100;

    private const int LargestRound = 4096;

    /// <summary>Simulates one SNR. The result depends on nothing but the arguments, so a sweep may be split in any way.</summary>
    /// <param name="scenario">The scenario.</param>
    /// <param name="snrDb">1/N0 in dB, from −300 to 300.</param>
    /// <param name="options">The seed and when to stop, or null for the defaults.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <returns>The counts and a confidence interval.</returns>
    /// <exception cref="ArgumentException">The scenario, the SNR or an option is not valid.</exception>
    /// <exception cref="OperationCanceledException">The run was stopped.</exception>
    public static SimulatedBer Run(
        Scenario scenario, double snrDb, SimulationOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new();
        options.Validate(scenario);
        double variance = Bounds.NoiseVariance(snrDb) * scenario.NoiseShare;

        // A batch is whole fades with a random stream of its own. Batches are therefore independent, and can run anywhere.
        int fade = scenario.Channel.Fades || scenario.HasRandomErrors ? scenario.SymbolsPerFade : 1;
        int fades = (int)Math.Max(1, Math.Min(Bench.Block, options.MaxSymbols / FewestBatches) / fade);
        long batches = options.MaxSymbols / ((long)fades * fade);
        double bursts = fade > 1 ? Math.Min(options.TargetErrors, FewestBursts) : 0;
        var plan = new RatePlan(scenario);
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = options.Threads, CancellationToken = cancellation };
        ConcurrentBag<Bench> benches = [];
        var round = new Counts[Math.Min(batches, LargestRound)];
        var tally = new Tally();
        while (tally.Batches < batches)
        {
            long first = tally.Batches;
            int count = (int)Math.Min(batches - first, Math.Clamp(first / 2, FewestBatches, LargestRound));
            Parallel.For(
                0,
                count,
                parallel,
                () => benches.TryTake(out Bench? free) ? free : new(scenario, plan, variance),
                (index, _, bench) =>
                {
                    round[index] = bench.Run(options.Seed, first + index, fades, fade);
                    return bench;
                },
                benches.Add);

            // Adding in order, and dropping what lies past the stop, makes the counts the same however the round was shared.
            foreach (Counts counts in round.AsSpan(0, count))
            {
                tally.Add(counts);
                if (tally.Errors >= options.TargetErrors && tally.Batches >= FewestBatches && tally.EffectiveErrors >= bursts)
                {
                    batches = tally.Batches;
                    break;
                }
            }

            progress?.Report(Math.Min(1, Math.Max((double)tally.Batches / batches, Math.Min((double)tally.Errors / options.TargetErrors, bursts > 0 ? tally.EffectiveErrors / bursts : 1))));
        }

        return tally.Result(fades, fade);
    }
}
