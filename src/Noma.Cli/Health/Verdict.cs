namespace Noma.Cli.Health;

/// <summary>What <see cref="LinkJudge"/> holds against one user.</summary>
internal sealed class Verdict
{
    /// <summary>The stretch in which a fault begins is half good and hides its cause, so the stretch after it may name another.</summary>
    private const int Settling = 256;

    private long _found;

    /// <summary>Gets or sets the sum of error rate times samples, over the stretches that are not in a pool.</summary>
    public double Errors { get; set; }

    /// <summary>Gets or sets the standard deviations by which the misses have exceeded this user's limit.</summary>
    public double Excess { get; set; }

    /// <summary>Gets or sets where the excess began to grow.</summary>
    public long Since { get; set; }

    public (long Position, string Cause)? Lost { get; private set; }

    public bool IsSettled(long now) => Lost is not null && now > _found + Settling;

    public void Lose(long since, long now, string cause) => (_found, Lost) = Lost is null ? (now, (since, cause)) : (_found, (Lost.Value.Position, cause));

    public void Count(double rate, int samples, (long Position, string Cause)? lost)
    {
        Errors += rate * samples;
        if (lost is var (position, cause) && !IsSettled(position))
        {
            Lose(position, position, cause);
        }
    }
}
