namespace Noma.Cli.Health;

/// <summary>
/// A link at an RMS of 1, on the one or two directions across its channels that the users reach. Noise in the others changes no
/// decision, and would hide what does.
/// </summary>
internal sealed class Subspace
{
    private readonly Iq[][] _directions;
    private Iq[] _room = [];

    public Subspace(ReceivedLink link)
    {
        if (link.Antennas is not { } gains)
        {
            (Scale, Link, _directions) = (1 / link.Rms, link.Scaled(1 / link.Rms), [[new((float)(1 / link.Rms), 0)]]);
            return;
        }

        // Gram–Schmidt, from the stronger user.
        Iq[][] users = [.. new[] { gains.One, gains.Two }.OrderByDescending(Norm)];
        Complex along = Dot(users[0], users[1]) / Dot(users[0], users[0]);
        Iq[] across = [.. users[1].Zip(users[0], (weak, strong) => (Iq)(weak - (along * strong)))];
        Scale = 1 / double.Hypot(Norm(gains.One) * Qam.Rms(link.Split.M1), Norm(gains.Two) * Qam.Rms(link.Split.M2));
        _directions = [.. new[] { users[0], across }.Where(each => Norm(each) > 1e-3 * Norm(users[1])).Select(each => Array.ConvertAll(each, part => part * (float)(Scale / Norm(each))))];
        (Iq[] one, Iq[] two) = ([.. Project(gains.One, 1, 0, 1)], [.. Project(gains.Two, 1, 0, 1)]);
        Link = new(link.Split, one[0], two[0]) { Antennas = _directions.Length > 1 ? new(one, two, [1, 1]) : null };
    }

    public ReceivedLink Link { get; }

    /// <summary>Gets the factor from the file's units to these.</summary>
    public double Scale { get; }

    /// <summary>Takes a stretch out of a block that has <paramref name="count"/> samples of each channel in turn. It holds until the next call.</summary>
    public Iq[] Project(ReadOnlySpan<Iq> block, int count, int start, int length)
    {
        _room = _room.Length == length * _directions.Length ? _room : new Iq[length * _directions.Length];
        Array.Clear(_room);
        for (int direction = 0; direction < _directions.Length; direction++)
        {
            for (int channel = 0; channel < _directions[direction].Length; channel++)
            {
                Parts.Correlate(_directions[direction][channel], block.Slice((channel * count) + start, length), _room.AsSpan(direction * length, length));
            }
        }

        return _room;
    }

    private static Complex Dot(Iq[] left, Iq[] right) => left.Zip(right, (a, b) => Complex.Conjugate(a) * b).Aggregate(Complex.Add);

    private static double Norm(Iq[] gains) => Math.Sqrt(Dot(gains, gains).Real);
}
