namespace Noma.Cli.Bursts;

/// <summary>Finds the receiver's noise from both users' bursts. One that collided reads too much of it, so the quieter ones count.</summary>
internal sealed class NoiseMeter
{
    private const int MostBursts = 4096;

    private readonly List<double> _levelsDb = [];

    /// <summary>Gets the lowest decile. The least of many would read too low.</summary>
    public double PowerDb => _levelsDb.Order().ElementAt(_levelsDb.Count / 10);

    public void Add(Heard heard)
    {
        if (_levelsDb.Count < MostBursts)
        {
            _levelsDb.Add(heard.Report.PowerDb - heard.Report.SnrDb);
        }
    }
}
