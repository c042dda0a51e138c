using System.Globalization;

namespace Noma.Conformance;

/// <summary>The codes of TS 38.212 §5.3.2 as lists of parity equations, with a byte for each bit.</summary>
public sealed class LdpcModel
{
    private static readonly int[] Sets = [2, 3, 5, 7, 9, 11, 13, 15];
    private static readonly int[][] Table = ReadTable();

    public LdpcModel(int graph, int lifting)
    {
        (Graph, Z, K) = (graph, lifting, (graph == 1 ? 22 : 10) * lifting);
        int set = Array.FindIndex(Sets, first => lifting % first == 0 && int.IsPow2(lifting / first));
        Rows = [.. Table.Where(entry => entry[0] == graph).GroupBy(entry => entry[1]).Select(row => row.Select(entry => (entry[2], entry[3 + set])).ToArray())];
    }

    public static IReadOnlyList<int> Liftings { get; } = [.. (from first in Sets from power in Enumerable.Range(0, 8) where first << power <= 384 select first << power).Order()];

    public static IEnumerable<LdpcModel> All => from graph in Enumerable.Range(1, 2) from lifting in Liftings select new LdpcModel(graph, lifting);

    public int Graph { get; }

    public int Z { get; }

    public int K { get; }

    /// <summary>Gets the bits of a codeword, with the punctured ones.</summary>
    public int Length => K + (Rows.Count * Z);

    public IReadOnlyList<(int Column, int Shift)[]> Rows { get; }

    public int Bit((int Column, int Shift) entry, int check) => (entry.Column * Z) + ((check + entry.Shift) % Z);

    public bool Holds(byte[] word) => Enumerable.Range(0, Rows.Count).All(row => Enumerable.Range(0, Z).All(check => Parity(word, row, check) == 0));

    /// <summary>Solves the equations: those of the first four rows by elimination, and each later one for its last bit.</summary>
    public byte[] Encode(byte[] message)
    {
        byte[] word = [.. message, .. new byte[Length - K]];

        // An equation is a number: bit u stands for unknown u, and the bit above them all for the message's part.
        int unknowns = 4 * Z;
        BigInteger[] equations =
        [
            .. from row in Enumerable.Range(0, 4)
               from check in Enumerable.Range(0, Z)
               select Rows[row].Select(entry => Bit(entry, check) - K).Where(bit => bit >= 0)
                   .Aggregate((BigInteger)Parity(word, row, check) << unknowns, (sum, bit) => sum ^ (BigInteger.One << bit)),
        ];
        var pivots = new BigInteger[unknowns];
        foreach (BigInteger equation in equations)
        {
            BigInteger rest = equation;
            while (pivots[(int)BigInteger.TrailingZeroCount(rest)] is { IsZero: false } pivot)
            {
                rest ^= pivot;
            }

            pivots[(int)BigInteger.TrailingZeroCount(rest)] = rest;
        }

        BigInteger solution = BigInteger.One << unknowns;
        for (int bit = unknowns - 1; bit >= 0; bit--)
        {
            word[K + bit] = (byte)(BigInteger.PopCount(pivots[bit] & solution) & 1);
            solution |= (BigInteger)word[K + bit] << bit;
        }

        for (int bit = unknowns; bit < Length - K; bit++)
        {
            word[K + bit] = (byte)Parity(word, bit / Z, bit % Z);
        }

        return word;
    }

    private static int[][] ReadTable()
    {
        using var reader = new StreamReader(typeof(LdpcModel).Assembly.GetManifestResourceStream("base-graphs.csv")!);
        return [.. reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..].Select(line => Array.ConvertAll(line.Split(','), cell => int.Parse(cell, CultureInfo.InvariantCulture)))];
    }

    private int Parity(byte[] word, int row, int check)
    {
        int sum = 0;
        foreach ((int, int) entry in Rows[row])
        {
            sum ^= word[Bit(entry, check)];
        }

        return sum;
    }
}
