using Noma.Generators.Model;
using Noma.Generators.Tables;

namespace Noma.Generators.Emit;

/// <summary>Writes the stores that turn one vector for each bit into each user's bit order.</summary>
internal sealed class LlrStoreEmitter(CodeWriter code, Pair pair)
{
    public void EmitFloats()
    {
        using (code.Kernel("Writes each sample's LLRs side by side, as finite floats.", $"void StoreFloats<T>(ref Llrs<T> llrs, ref byte llr1, ref byte llr2){KernelsEmitter.OnVectors}"))
        {
            code.Line("T largest = T.All(float.MaxValue);\nT smallest = T.All(float.MinValue);");
            foreach (int user in pair.Users)
            {
                Floats(user);
            }
        }
    }

    public void EmitWords()
    {
        var layout = new WordLayout(pair);
        using (code.Kernel(
            "Writes each sample's LLRs side by side, from words, clipped to 127 either way.",
            $"void StoreWords<TSelf, T>(ref Llrs<T> words, ref byte llr1, ref byte llr2){KernelsEmitter.OnSelf}{KernelsEmitter.OnVectors}"))
        {
            code.Line("// Narrowing leaves eight bytes for each bit in a group: I of four samples, then their Q.");
            for (int vector = 0; vector < layout.Couples.Length; vector++)
            {
                (int first, int second) = layout.Couples[vector];
                code.Line($"T narrow{vector} = T.MaxBytes(T.NarrowToBytes(words.Bit{first}, words.Bit{second}), -127);");
            }

            foreach (int user in pair.Users)
            {
                code.Paragraph($"// User {user}: pick its bytes in the order that they are sent, up to 16 from each group.");
                Gather(user, layout.Sources(user));
            }
        }
    }

    private void Floats(int user)
    {
        int bits = pair.BitsOf(user);
        code.Paragraph($"// User {user}. A group has two samples, and Zip takes I and Q of one from each of two bits.");
        for (int bit = 0; bit < bits; bit++)
        {
            code.Line($"T {Name(bit)} = T.Min(T.Max(llrs.Bit{pair.SlotOf(user, bit)}, smallest), largest);");
        }

        int offset = 0;
        foreach (((int Bit, int Sample) first, (int Bit, int Sample) second) in WordLayout.FloatCouples(bits))
        {
            string value = bits == 1 ? Name(0) : $"T.Zip({Name(first.Bit)}, {first.Sample}, {Name(second.Bit)}, {second.Sample})";
            code.Line($"T.StoreGroups({value}, 16, ref llr{user}, {offset}, {16 * bits});");
            offset += 16;
        }

        string Name(int bit) => $"bit{pair.SlotOf(user, bit)}";
    }

    /// <summary>Writes the shuffles and stores of a user's bytes, given where in the narrowed vectors each one is.</summary>
    private void Gather(int user, (int Vector, int Place)[] from)
    {
        for (int start = 0; start < from.Length; start += 16)
        {
            (int Vector, int Place)[] part = [.. from.Skip(start).Take(16)];
            IEnumerable<string> picks = part.Select(static source => source.Vector).Distinct()
                .Select(vector => Literal.Shuffle($"narrow{vector}", part.Select(source => source.Vector == vector ? source.Place : (int?)null)));
            string name = $"user{user}From{start}";
            code.Line($"T {name} = {string.Join("\n    | ", picks)};\nT.StoreGroups({name}, {part.Length}, ref llr{user}, {start}, {from.Length});");
        }
    }
}
