using Noma;
using Noma.Nr;

namespace Samples;

/// <summary>
/// The two users and the air. It gives what a base station has after its FFTs: a grid of 16-bit samples, with an interferer 10 dB above the users.
/// All three move at 30 km/h through multipath.
/// </summary>
internal sealed class Slot
{
    public const int Antennas = 4;
    public const int Subcarriers = 12 * 51;
    public const int Symbols = 14;

    public static readonly int[] PilotSymbols = [2, 11];
    public static readonly int[] DataSymbols = [.. Enumerable.Range(0, Symbols).Except(PilotSymbols)];

    /// <summary>A user's RMS, in counts of the ADC.</summary>
    private const float Level = 500;

    public Slot(int number, Split split, double snrDb)
    {
        (var air, var random) = (new Air(number), new Random(number));
        NoiseVariance = Level * Level * Math.Pow(10, -snrDb / 10);
        (One, Two) = (new(air, number, split.M1, comb: 0), new(air, number, split.M2, comb: 1));
        Iq[][] senders = [One.Cells, Two.Cells, [.. One.Cells.Select(_ => (Iq)air.Gaussian(10))]];
        for (int antenna = 0; antenna < Antennas; antenna++)
        {
            Multipath[] paths = [.. senders.Select(_ => new Multipath(random, Multipath.TdlB100, Subcarriers, kmh: 30))];
            for (int symbol = 0; symbol < Symbols; symbol++)
            {
                Iq[][] channels = [.. paths.Select(path => path.At(symbol * Multipath.SymbolSeconds))];
                for (int subcarrier = 0, cell = symbol * Subcarriers; subcarrier < Subcarriers; subcarrier++, cell++)
                {
                    Iq sample = Enumerable.Range(0, 3).Aggregate((Iq)air.Gaussian(NoiseVariance), (sum, each) => sum + (channels[each][subcarrier] * senders[each][cell] * Level));
                    Grid[(antenna * Symbols * Subcarriers) + cell] = new((short)MathF.Round(sample.I), (short)MathF.Round(sample.Q));
                }
            }
        }
    }

    /// <summary>Gets the samples: each antenna's symbols, one after the other.</summary>
    public Iq16[] Grid { get; } = new Iq16[Antennas * Symbols * Subcarriers];

    /// <summary>Gets the receiver's own noise, which a base station knows.</summary>
    public double NoiseVariance { get; }

    public Grant One { get; }

    public Grant Two { get; }

    /// <summary>What the scheduler has told a user to send, and what the user made of it.</summary>
    internal sealed class Grant
    {
        public Grant(Air air, int number, int levels, int comb)
        {
            Format = TransportFormat.For(0.5, 2 * int.Log2(levels), DataSymbols.Length * Subcarriers);
            (Block, Precoder) = (air.Bytes(Format.BlockBits / 8), new(MathF.Sqrt(1.5f / ((levels * levels) - 1)), 0));
            (byte[] coded, var data) = (new byte[Format.CodedBits / 8], new Iq[DataSymbols.Length * Subcarriers]);
            new TransportEncoder().Encode(Format, Block, redundancyVersion: 0, coded);
            new Transmitter<Uplink>(new(levels, 1), User.One, Precoder).Modulate(coded, data);
            foreach ((int row, int symbol) in DataSymbols.Index())
            {
                Array.Copy(data, row * Subcarriers, Cells, symbol * Subcarriers, Subcarriers);
            }

            // A comb has half the subcarriers, so its pilots have twice the power.
            Noma.Pilots.Gold(seed: number, Pilots);
            for (int pilot = 0; pilot < Pilots.Length; pilot++)
            {
                Cells[(PilotSymbols[2 * pilot / Subcarriers] * Subcarriers) + (2 * pilot % Subcarriers) + comb] = Pilots[pilot] *= MathF.Sqrt(2);
            }
        }

        public TransportFormat Format { get; }

        /// <summary>Gets the factor that gives odd levels a mean power of 1.</summary>
        public Iq Precoder { get; }

        public Iq[] Pilots { get; } = new Iq[PilotSymbols.Length * Subcarriers / 2];

        public byte[] Block { get; }

        public Iq[] Cells { get; } = new Iq[Symbols * Subcarriers];
    }
}
