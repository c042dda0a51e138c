using Noma.Generators.Model;
using Noma.Generators.Tables;

namespace Noma.Generators.Emit;

/// <summary>Writes the kernels of byte LLRs, each bit in the form that is faster for it.</summary>
internal sealed class WordsEmitter(CodeWriter code, Pair pair)
{
    /// <summary>With more bits in one method, the JIT runs out of locals and leaves calls in it.</summary>
    private const int MostBits = 6;

    /// <summary>Gets how a kernel is compiled. Up to four bits, even both orders of the users fit into the runtime's loop.</summary>
    private string Inlining => pair.Bits <= 4 ? "AggressiveInlining" : CodeWriter.Alone;

    /// <summary>Writes a statement once for I and once for Q, with the axis in place of each #.</summary>
    public static void Axes(CodeWriter code, string statement) => code.Line($"{statement.Replace('#', 'I')}\n{statement.Replace('#', 'Q')}");

    /// <summary>Writes the store of a bit's words. An odd bit's are the opposite of its LLR right of 0.</summary>
    public static void Store(CodeWriter code, SumBit bit, string words) =>
        code.Line($"words.Bit{bit.Slot} = {(bit.IsOdd ? $"T.MultiplyFractions({words}, opposite)" : $"{words} & known")};");

    public void Emit()
    {
        code.Paragraph("/// <summary>The kernels below replace the defaults.</summary>\npublic static bool HasWordKernels => true;");
        EmitOrder(1);
        EmitOrder(2);
        EmitEither();
    }

    private static string Signature(string order, string outputs = "ref Llrs<T> words") =>
        $"void Words{order}Coarse<TSelf, T>(in Located<T> samples, {outputs}){KernelsEmitter.OnSelf}{KernelsEmitter.OnWords}";

    private void EmitOrder(int coarse)
    {
        string order = Literal.Word(coarse);
        string summary = $"Computes max-log LLRs as words when user {coarse} is coarse.";
        SumBit[] bits = [.. pair.SumBits(coarse)];
        if (pair.HasSilentUser && coarse == 2)
        {
            code.Expression(KernelsEmitter.SameInEitherOrder, Signature(order), "WordsOneCoarse<TSelf, T>(in samples, ref words)");
        }
        else if (bits.Length <= MostBits)
        {
            EmitBits(summary, Signature(order), [coarse], bits);
        }
        else
        {
            using (code.Kernel(summary, Signature(order)))
            {
                code.Line($"High{order}Coarse(in samples, ref words);\nLow{order}Coarse(in samples, ref words);");
            }

            string rest = $"{order}Coarse<T>(in Located<T> samples, ref Llrs<T> words){KernelsEmitter.OnWords}";
            EmitBits("Does the high bits of the level.", $"void High{rest}", [coarse], [.. bits.Take(bits.Length / 2)]);
            EmitBits("Does the low bits of the level.", $"void Low{rest}", [coarse], [.. bits.Skip(bits.Length / 2)]);
        }
    }

    private void EmitBits(string summary, string signature, int[] orders, SumBit[] bits)
    {
        using (bits.Length == pair.Bits ? code.Kernel(summary, signature, Inlining) : code.Part(summary, signature, Inlining))
        {
            code.Line("""
                // A user's first bit is odd in the position and the others are even, so only the right half is computed.
                // "known" erases the words of a NaN, and "opposite" gives odd bits their sign back.
                T positionI = samples.I, positionQ = samples.Q;
                T known = T.Known(positionI, positionQ);
                """);
            if (bits.Any(static bit => bit.IsOdd))
            {
                code.Line("T opposite = T.OppositeSigns(positionI, positionQ) & known;");
            }

            code.Paragraph($"// x is the distance from the middle{(pair.M > 4 ? ", and \"inner\" stops at the last boundary" : "")}.");
            Axes(code, "T x# = T.MinMagnitude(position#, Farthest);");
            if (pair.M > 4)
            {
                Axes(code, $"T inner# = T.MinMagnitude(position#, {Literal.Float(pair.LastBoundary())});");
            }

            var plan = new WordPlan(pair, orders);
            ILookup<bool, SumBit> byTable = bits.ToLookup(plan.HasTable);
            if (byTable.Contains(false))
            {
                new FloatFormEmitter(code, pair).Emit([.. byTable[false]]);
            }

            if (byTable.Contains(true))
            {
                new TableFormEmitter(code, pair, plan).Emit([.. byTable[true]]);
            }
        }
    }

    private void EmitEither()
    {
        string signature = Signature("Either", "T isTwo, T isTwoWords, ref Llrs<T> words, ref Llrs<T> spare");
        if (pair.HasSilentUser)
        {
            code.Expression(KernelsEmitter.SameInEitherOrder, signature, "WordsOneCoarse<TSelf, T>(in samples, ref words)");
            return;
        }

        const string Summary = "Computes max-log LLRs as words, each sample with its own coarse user.";
        if (WordPlan.CanShare(pair))
        {
            EmitBits(Summary, signature, [1, 2], [.. pair.SumBits(1)]);
            return;
        }

        using (code.Kernel(Summary, signature))
        {
            if (pair.Bits1 == pair.Bits2)
            {
                code.Line("""
                    // Users of one size can change places. Where user 2 is coarse, their factors do so first, and their LLRs after.
                    T change = (samples.Factor1 ^ samples.Factor2) & isTwo;
                    Located<T> changed = new() { I = samples.I, Q = samples.Q, Factor1 = samples.Factor1 ^ change, Factor2 = samples.Factor2 ^ change };
                    WordsOneCoarse<TSelf, T>(in changed, ref words);
                    """);
                for (int bit = 0; bit < pair.Bits1; bit++)
                {
                    (string one, string two) = ($"words.Bit{bit}", $"words.Bit{pair.SlotOf(2, bit)}");
                    code.Line($"change = ({one} ^ {two}) & isTwoWords;\n{one} ^= change;\n{two} ^= change;");
                }
            }
            else
            {
                code.Line("WordsOneCoarse<TSelf, T>(in samples, ref words);\nWordsTwoCoarse<TSelf, T>(in samples, ref spare);");
                for (int slot = 0; slot < pair.Bits; slot++)
                {
                    code.Line($"words.Bit{slot} ^= (words.Bit{slot} ^ spare.Bit{slot}) & isTwoWords;");
                }
            }
        }
    }
}
