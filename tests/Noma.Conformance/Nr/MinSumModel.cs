namespace Noma.Conformance;

/// <summary>The decoder's algorithm as docs/nr.md states it, one check at a time in plain integers.</summary>
public sealed class MinSumModel
{
    private readonly LdpcModel _code;
    private readonly int _core;
    private readonly int[] _received;
    private readonly int[] _posteriors;
    private readonly int[] _schedule;
    private readonly int[][] _messages;

    public MinSumModel(LdpcModel code, sbyte[] llrs)
    {
        (_code, _core) = (code, code.K + (4 * code.Z));
        _received = [.. new int[2 * code.Z], .. llrs.Select(llr => Math.Clamp((int)Math.Round(llr / 2.0, MidpointRounding.AwayFromZero), -27, 27)), .. new int[code.Length - llrs.Length - (2 * code.Z)]];
        _posteriors = [.. _received];
        _messages = [.. code.Rows.Select(row => new int[row.Length * code.Z])];
        _schedule =
        [
            .. Enumerable.Range(0, code.Rows.Count)
                .Where(row => row < 4 || _received.AsSpan(code.K + (row * code.Z), code.Z).ContainsAnyExcept(0))
                .OrderBy(row => code.Rows[row].Count(entry => entry.Column < 2) == 2)
                .ThenBy(row => code.Rows[row].Count(entry => entry.Column * code.Z < _core)),
        ];
    }

    public byte[] Message => [.. _posteriors.Take(_code.K).Select(llr => (byte)(llr > 0 ? 0 : 1))];

    public void Iterate()
    {
        foreach ((int row, int check) in Checks(_schedule))
        {
            (int[] bits, int[] inputs, int[] outputs) = Update(row, check);
            for (int edge = 0; edge < bits.Length && bits[edge] < _core; edge++)
            {
                _posteriors[bits[edge]] = Saturate(inputs[edge] + outputs[edge]);
                _messages[row][(edge * _code.Z) + check] = _posteriors[bits[edge]] - inputs[edge];
            }
        }
    }

    public bool Holds() => BrokenChecks() == 0;

    public int BrokenChecks() => Checks(_schedule).Count(each =>
    {
        int[] llrs = [.. _code.Rows[each.Row].Select(entry => _posteriors[_code.Bit(entry, each.Check)])];
        int least = (each.Row < 4 ? llrs : llrs[..^1]).Min(Math.Abs);
        return least == 0 || (llrs.Count(llr => llr < 0) % 2 == 1 && (each.Row < 4 || Math.Abs(llrs[^1]) >= least));
    });

    public sbyte[] Extrinsic(int count)
    {
        int[] added = [.. _posteriors.Zip(_received, (posterior, received) => Saturate(posterior - received))];
        foreach ((int row, int check) in Checks(Enumerable.Range(4, _code.Rows.Count - 4)))
        {
            (int[] bits, _, int[] outputs) = Update(row, check);
            added[bits[^1]] = outputs[^1];
        }

        return [.. added.Skip(2 * _code.Z).Take(count).Select(llr => (sbyte)Saturate(2 * llr))];
    }

    private static int Saturate(int llr) => Math.Clamp(llr, -128, 127);

    private static int BoxPlus(int a, int b) => Math.Max(Math.Min(a, b) - (int)Math.Round(4 * Math.Log(1 + Math.Exp(-Math.Abs(a - b) / 4.0))), 0);

    private IEnumerable<(int Row, int Check)> Checks(IEnumerable<int> rows) => from row in rows from check in Enumerable.Range(0, _code.Z) select (row, check);

    private (int[] Bits, int[] Inputs, int[] Outputs) Update(int row, int check)
    {
        int[] bits = Array.ConvertAll(_code.Rows[row], entry => _code.Bit(entry, check));
        int[] inputs = [.. bits.Select((bit, edge) => Saturate(_posteriors[bit] - _messages[row][(edge * _code.Z) + check]))];
        int[] least = [.. Array.ConvertAll(inputs, Math.Abs), 127, 127, 127];
        Array.Sort(least);
        int toWeakest = BoxPlus(least[1], least[2]);
        (int toOthers, int negatives) = (BoxPlus(least[0], toWeakest), inputs.Count(input => input < 0));
        return (bits, inputs, Array.ConvertAll(inputs, input => Math.Min(Math.Abs(input) == least[0] ? toWeakest : toOthers, 42) * ((negatives % 2 == 1) != (input < 0) ? -1 : 1)));
    }
}
