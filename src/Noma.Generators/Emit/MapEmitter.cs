using Noma.Generators.Model;
using Noma.Generators.Tables;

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
            (MapTables first, MapTables last) = (new(_bits, 0), new(_bits, 4));
            code.Line($"T packed = T.LoadGroups(ref bits, {2 * _bits});");
            Nibbles("first", first);
            if (_bits > 4)
            {
                Nibbles("last", last);
            }

            code.Paragraph($"// Look up each axis's level, and widen it to a float.\nT levels = T.Lookup({Literal.Table(first.Levels)}, first);");
            if (_bits > 4)
            {
                code.Line($"levels ^= T.Lookup({Literal.Table(last.Levels)}, last); // Undoing a Gray code is linear over exclusive or.");
            }

            code.Line("T.Widen(levels, out a, out b, out c, out d);");
            if (first.IsHalved)
            {
                code.Paragraph("// A level does not fit a byte, so the tables hold (level - 1) / 2.");
                code.Line(string.Join("\n", "abcd".Select(static name => $"{name} = {name} + {name} + T.All(1f);")));
            }
        }
    }

    /// <summary>Declares a byte for each axis that holds up to four of its bits.</summary>
    private void Nibbles(string name, MapTables tables)
    {
        code.Paragraph($"""
            // Bring bits {2 * tables.FirstBit} to {(2 * (tables.FirstBit + tables.Count)) - 1} of each symbol to the top of a word.
            T {name} = {Literal.Shuffle("packed", tables.Windows)};
            """);
        if (tables.Shifts.Any(static factor => factor != 1))
        {
            code.Line($"{name} = T.MultiplyWords({name}, {Literal.Table(tables.Shifts.SelectMany(static factor => new[] { factor, 0 }))});");
        }

        code.Paragraph($"""
            // [i0 q0 i1 q1 i2 q2 i3 q3, ...] -> an I byte [. i0 . i1 . i2 . i3] and a Q byte, then each -> [i0 i2 i1 i3].
            {name} = (T.ShiftWords({name}, 9) & T.Words(0x0055)) | ({name} & T.Words(0x5500));
            {name} = ({name} | T.ShiftWords({name}, 3)) & T.Words(0x0F0F);
            """);
    }
}
