using System.Numerics;
using Noma;

namespace Samples;

/// <summary>
/// One slot as a base station has it after its FFTs: two coded users and an interferer 10 dB above them, on channels that fade from band to
/// band. The last two symbols stand for the pilots, and the channel estimates are exact.
/// </summary>
internal sealed class Slot
{
    public const int Antennas = 4;
    public const int Subcarriers = 600;
    public const int Band = 12;
    public const int Symbols = 14;
    public const int DataSymbols = 12;

    /// <summary>A user's RMS, in counts of the ADC.</summary>
    private const double Level = 500;

    private readonly Split _split;
    private readonly byte[] _data1;
    private readonly byte[] _data2;

    public Slot(Air air, Split split, double snrDb)
    {
        _split = split;
        (Gains1, Gains2, Iq[] interferer) = (Channel(air, split.M1), Channel(air, split.M2), Channel(air, 2));
        (_data1, _data2) = (Payload(air, User.One), Payload(air, User.Two));
        (Iq[] x1, Iq[] x2) = (Points(User.One, _data1), Points(User.Two, _data2));
        Iq[] x3 = [.. x1.Select(_ => (Iq)air.Gaussian(20))];
        for (int antenna = 0; antenna < Antennas; antenna++)
        {
            for (int cell = 0; cell < x1.Length; cell++)
            {
                (int symbol, int subcarrier) = Math.DivRem(cell, Subcarriers);
                int place = (antenna * Subcarriers) + subcarrier;
                Iq rest = (interferer[place] * x3[cell]) + (Iq)air.Gaussian(Level * Level * Math.Pow(10, -snrDb / 10));
                Iq sample = (Gains1[place] * x1[cell]) + (Gains2[place] * x2[cell]) + rest;
                Grid[(antenna * x1.Length) + cell] = new((short)MathF.Round(sample.I), (short)MathF.Round(sample.Q));
                if (symbol >= DataSymbols)
                {
                    Residuals[(2 * place) + symbol - DataSymbols] = rest;
                }
            }
        }
    }

    /// <summary>Gets the samples: each antenna's symbols, one after the other.</summary>
    public Iq16[] Grid { get; } = new Iq16[Antennas * Symbols * Subcarriers];

    /// <summary>Gets the pilots less both users, in the order of their subcarriers, so that those of a band lie together.</summary>
    public Iq[] Residuals { get; } = new Iq[Antennas * 2 * Subcarriers];

    public Iq[] Gains1 { get; }

    public Iq[] Gains2 { get; }

    public int CodedBits(User user) => DataSymbols * Subcarriers * _split.BitsPerSymbol(user);

    /// <summary>Copies one symbol of all antennas out of the grid.</summary>
    public Iq16[] Symbol(int symbol) => [.. Grid.Chunk(Subcarriers).Where((_, row) => row % Symbols == symbol).SelectMany(row => row)];

    /// <summary>Decodes both users, and counts their wrong bytes.</summary>
    public int Decode(sbyte[] llr1, sbyte[] llr2, out sbyte[] extrinsic1, out sbyte[] extrinsic2)
    {
        (byte[] one, byte[] two) = (new byte[_data1.Length], new byte[_data2.Length]);
        (extrinsic1, extrinsic2) = (one.Length == 0 ? [] : Coding.Decode(llr1, one), two.Length == 0 ? [] : Coding.Decode(llr2, two));
        return one.Concat(two).Zip(_data1.Concat(_data2)).Count(pair => pair.First != pair.Second);
    }

    /// <summary>Draws the gains of odd levels at a mean power of Level². A silent user's are 0.</summary>
    private static Iq[] Channel(Air air, int levels) =>
        [.. Enumerable.Range(0, Antennas * Subcarriers / Band).SelectMany(_ => Enumerable.Repeat((Iq)air.Gaussian(levels == 1 ? 0 : Level * Level * 1.5 / ((levels * levels) - 1)), Band))];

    private byte[] Payload(Air air, User user) => air.Bytes(Math.Max(Coding.DataBytes(CodedBits(user)), 0));

    private Iq[] Points(User user, byte[] data)
    {
        var points = new Iq[Symbols * Subcarriers];
        new Transmitter<Uplink>(_split, user, Complex.One).Modulate(data.Length == 0 ? [] : Coding.Encode(data), points.AsSpan(0, DataSymbols * Subcarriers));
        return points;
    }
}
