namespace Noma.Simulation;

/// <summary>When a simulation stops, and what it runs on.</summary>
public sealed record SimulationOptions
{
    /// <summary>Gets the seed. It gives the same counts for any number of threads and at any vector width.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>Gets the bit errors, of both users together, after which to stop. With fades of several symbols, the run also goes on until its standard error is under 10 %.</summary>
    public long TargetErrors { get; init; } = 1000;

    /// <summary>Gets the most symbols to send, up to 1e17. The run ends on a whole batch of about 1,000, or on a whole fade.</summary>
    public long MaxSymbols { get; init; } = 100_000_000;

    /// <summary>Gets the number of threads, from 1 to 4096.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Checks that the options are in range for a scenario.</summary>
    /// <param name="scenario">The scenario.</param>
    /// <exception cref="ArgumentException">They are not. The exception's parameter name is the property at fault.</exception>
    public void Validate(Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        scenario.Validate();
        Bounds.Require(TargetErrors >= 1, nameof(TargetErrors), "It must be at least 1.");
        Bounds.Check(MaxSymbols, scenario.SymbolsPerFade, 1e17, nameof(MaxSymbols));
        Bounds.Check(Threads, 1, 4096, nameof(Threads));
    }
}
