using Noma.Generators.Model;
using Noma.Generators.Tables;

namespace Noma.Generators.Emit;

/// <summary>Writes the stores that turn one vector for each bit into each user's bit order.</summary>
internal sealed class LlrStoreEmitter(CodeWriter code, Pair pair)
{
    public void Emit()
    {
        using (Open("Floats", "as finite floats"))
        {
            code.Line("T largest = T.All(float.MaxValue);\nT smallest = T.All(float.MinValue);");
            foreach (int user in pair.Users)
            {
                Floats(user);
            }
        }

        using (Open("Bytes", "rounded and clipped to 127 either way"))
        {
            // Up to four bits narrow into one vector. Small pairs share it between the users.
            bool shared = pair.Bits <= 4;
            code.Line("// Narrowing leaves four bytes for each bit in a group: I and Q of one sample, then of the other.");
            if (shared)
            {
                Narrow(0, pair.Bits);
            }

            foreach (int user in pair.Users)
            {
                Bytes(user, shared);
            }
        }

        Words();
    }

    private CodeWriter.Scope Open(string name, string how) => code.Kernel(
        $"Writes each sample's LLRs side by side, {how}.", $"void Store{name}<T>(ref Llrs<T> llrs, ref byte llr1, ref byte llr2){KernelsEmitter.OnVectors}");

    private void Floats(int user)
    {
        int bits = pair.BitsOf(user);
        code.Paragraph($"// User {user}.");
        for (int bit = 0; bit < bits; bit++)
        {
            code.Line($"T {Name(bit)} = T.Min(T.Max(llrs.Bit{pair.SlotOf(user, bit)}, smallest), largest);");
        }

        for (int first = 0; first < 2 * bits; first += 2)
        {
            string value = bits == 1 ? Name(0) : $"T.Zip({Name(first % bits)}, {first / bits}, {Name((first + 1) % bits)}, {(first + 1) / bits})";
            code.Line($"T.StoreGroups({value}, 16, ref llr{user}, {8 * first}, {16 * bits});");
        }

        string Name(int bit) => $"bit{pair.SlotOf(user, bit)}";
    }

    private void Bytes(int user, bool shared)
    {
        int bits = pair.BitsOf(user);
        int slot = pair.SlotOf(user, 0);
        code.Paragraph($"// User {user}.");
        for (int first = 0; !shared && first < bits; first += 4)
        {
            Narrow(slot + first, Math.Min(4, bits - first));
        }

        // For each output byte of a group: the first slot of the vector that holds it, and its place there.
        (int Vector, int Place)[] from = [.. Enumerable.Range(0, 4 * bits).Select(index =>
        {
            int bit = index / 2 % bits;
            int vector = shared ? 0 : slot + (bit / 4 * 4);
            return (vector, (4 * (slot + bit - vector)) + (2 * (index / 2 / bits)) + (index % 2));
        })];
        Gather(user, from);
    }

    private void Words()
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
                code.Paragraph($"// User {user}.");
                Gather(user, layout.Sources(user));
            }
        }
    }

    /// <summary>Writes the shuffles and stores of a user's bytes, given where in the narrowed vectors each one is.</summary>
    private void Gather(int user, (int Vector, int Place)[] from)
    {
        for (int start = 0; start < from.Length; start += 16)
        {
            (int Vector, int Place)[] part = [.. from.Skip(start).Take(16)];
            IEnumerable<string> picks = part.Select(static source => source.Vector).Distinct()
                .Select(vector => Literal.Shuffle($"narrow{vector}", part.Select(source => source.Vector == vector ? source.Place : 128)));
            string name = $"user{user}From{start}";
            code.Line($"T {name} = {string.Join("\n    | ", picks)};\nT.StoreGroups({name}, {part.Length}, ref llr{user}, {start}, {from.Length});");
        }
    }

    private void Narrow(int slot, int count)
    {
        for (int bit = slot; bit < slot + count; bit++)
        {
            code.Line($"T bit{bit} = T.Round(llrs.Bit{bit});");
        }

        code.Line($"T narrow{slot} = T.MaxBytes(T.NarrowToBytes({Words(0)}, {Words(count > 2 ? 2 : 0)}), -127);");

        string Words(int first) => $"T.NarrowToWords(bit{slot + first}, bit{slot + Math.Min(first + 1, count - 1)})";
    }
}
