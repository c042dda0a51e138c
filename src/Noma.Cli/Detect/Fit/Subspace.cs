using Noma.Cli.IO;
using Noma.Cli.Links;

namespace Noma.Cli.Detect;

/// <summary>
/// A link at an RMS of 1, on the one or two directions across its channels that the users reach. Noise in the others changes no
/// decision, and would hide what does.
/// </summary>
internal sealed class Subspace
{
    private readonly Iq[][] _weights;
    private Iq[] _room = [];

    public Subspace(ReceivedLink link)
    {
        Scale = 1 / double.Hypot(link.StepOf(0) * Qam.Rms(link.Split.M1), link.StepOf(1) * Qam.Rms(link.Split.M2));
        if (link.Antennas is not { Count: int count } gains)
        {
            (Link, _weights) = (link.Scaled(Scale), [[new((float)Scale, 0)]]);
            return;
        }

        // What a combiner makes of the identity matrix are its weights. Its second output is 0 if the users reach only one direction.
        var combiner = new Combiner(gains.One, gains.Two, count, Enumerable.Repeat((float)(1 / (Scale * Scale)), count).ToArray(), new Iq[Combiner.RoomLength(count, 1)]);
        var weights = new Iq[2 * count];
        combiner.Combine([.. Enumerable.Range(0, count * count).Select(index => new Iq(index % (count + 1) == 0 ? 1 : 0, 0))], weights);
        _weights = [.. weights.Chunk(count).Take(combiner.Gains2[1] == default ? 1 : 2)];
        Link = new(link.Split, combiner.Gains1[0], combiner.Gains2[0]) { Antennas = _weights.Length > 1 ? new([.. combiner.Gains1], [.. combiner.Gains2], [1, 1]) : null };
    }

    public ReceivedLink Link { get; }

    /// <summary>Gets the factor from the file's units to these.</summary>
    public double Scale { get; }

    /// <summary>Takes a stretch out of a block that has <paramref name="count"/> samples of each channel in turn. It holds until the next call.</summary>
    public Iq[] Project(ReadOnlySpan<Iq> block, int count, int start, int length)
    {
        _room = _room.Length == length * _weights.Length ? _room : new Iq[length * _weights.Length];
        Array.Clear(_room);
        for (int direction = 0; direction < _weights.Length; direction++)
        {
            for (int channel = 0; channel < _weights[direction].Length; channel++)
            {
                Parts.AddTimes(_weights[direction][channel], block.Slice((channel * count) + start, length), _room.AsSpan(direction * length, length));
            }
        }

        return _room;
    }
}
