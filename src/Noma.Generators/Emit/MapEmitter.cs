using Noma.Generators.Model;

namespace Noma.Generators.Emit;

/// <summary>Writes one user's mappers: packed bits to PAM levels, as in TS 38.211 §5.1.</summary>
internal sealed class MapEmitter(CodeWriter code, Pair pair, int user)
{
    private readonly int _bits = pair.BitsOf(user);

    public void Emit()
    {
        string scalar = $"int Map{user}(int label)";
        string vector = $"void Map{user}<T>(ref byte bits, out T a, out T b, out T c, out T d){KernelsEmitter.OnVectors}";
        if (_bits == 0)
        {
            code.Expression($"User {user} is silent, so its level is 0.", scalar, "0");
            code.Expression($"User {user} is silent, so its levels are 0.", vector, "a = b = c = d = T.All(0f)");
        }
        else if (user == 2 && pair.Bits1 == pair.Bits2)
        {
            code.Expression("Both users have the same constellation.", scalar, "Map1(label)");
            code.Expression("Both users have the same constellation.", vector, "Map1(ref bits, out a, out b, out c, out d)");
        }
        else
        {
            EmitScalar(scalar);
            EmitVector(vector);
        }
    }

    private void EmitScalar(string signature)
    {
        using (code.Kernel($"Maps one axis of user {user}, whose bits are the even ones of the label. Each s is 1 - 2b.", signature))
        {
            for (int bit = 0; bit < _bits; bit++)
            {
                code.Line($"int s{2 * bit} = 1 - (2 * ({(bit == _bits - 1 ? "label" : $"(label >> {2 * (_bits - 1 - bit)})")} & 1));");
            }

            code.Line($"return {Nest(0)};");
        }

        string Nest(int bit) => bit == _bits - 1 ? $"s{2 * bit}"
            : $"s{2 * bit} * ({1 << (_bits - 1 - bit)} - {(bit == _bits - 2 ? Nest(bit + 1) : $"({Nest(bit + 1)})")})";
    }

    private void EmitVector(string signature)
    {
        using (code.Kernel($"Maps four vectors of user {user}'s symbols, {2 * _bits} bits each.", signature))
        {
            code.Line($"T packed = T.LoadGroups(ref bits, {2 * _bits});");
            Nibbles("first", 0);
            if (_bits > 4)
            {
                Nibbles("last", 4);
            }

            code.Paragraph($"T levels = T.Lookup({Literal.Table(nibble => LevelByte(Label(nibble, 0)))}, first);");
            if (_bits > 4)
            {
                code.Line($"""

                    // Undoing a Gray code is linear over exclusive or, so the two parts of a label combine with one.
                    levels ^= T.Lookup({Literal.Table(nibble => LevelByte(Label(nibble, 4)) ^ LevelByte(0))}, last);
                    """);
            }

            code.Line("T.Widen(levels, out a, out b, out c, out d);");
            if (_bits == 8)
            {
                code.Paragraph("// A level does not fit a byte, so the tables hold (level - 1) / 2.");
                code.Line(string.Join("\n", "abcd".Select(static name => $"{name} = {name} + {name} + T.All(1f);")));
            }
        }
    }

    /// <summary>Declares a byte for each axis that holds up to four of its bits, in the order that <see cref="Label"/> reads.</summary>
    private void Nibbles(string name, int firstBit)
    {
        int count = Math.Min(4, _bits - firstBit);
        int[] starts = [.. Enumerable.Range(0, 8).Select(symbol => 2 * ((symbol * _bits) + firstBit))];
        IEnumerable<int> windows = starts.SelectMany(start => new[] { (start % 8) + (2 * count) > 8 ? (start / 8) + 1 : 128, start / 8 });
        code.Paragraph($"""
            // Bring bits {2 * firstBit} to {(2 * (firstBit + count)) - 1} of each symbol to the top of a word.
            T {name} = {Literal.Shuffle("packed", windows)};
            """);
        if (starts.Any(static start => start % 8 != 0))
        {
            code.Line($"{name} = T.MultiplyWords({name}, {Literal.Table(place => place % 2 == 0 ? 1 << (starts[place / 2] % 8) : 0)});");
        }

        code.Paragraph($"""
            // [i0 q0 i1 q1 i2 q2 i3 q3, ...] -> an I byte [. i0 . i1 . i2 . i3] and a Q byte, then each -> [i0 i2 i1 i3].
            {name} = (T.ShiftWords({name}, 9) & T.Words(0x0055)) | ({name} & T.Words(0x5500));
            {name} = ({name} | T.ShiftWords({name}, 3)) & T.Words(0x0F0F);
            """);
    }

    /// <summary>Places a nibble's bits in the label of an axis. Those past its end belong to the next symbol.</summary>
    private int Label(int nibble, int firstBit) => (((nibble & 9) | ((nibble >> 1) & 2) | ((nibble << 1) & 4)) << (4 - firstBit)) >> (8 - _bits);

    private int LevelByte(int label)
    {
        int levels = 1 << _bits;
        int centred = Enumerable.Range(0, levels).First(index => Pam.Label(index, levels) == label) - (levels / 2);
        return _bits == 8 ? centred : (2 * centred) + 1;
    }
}
