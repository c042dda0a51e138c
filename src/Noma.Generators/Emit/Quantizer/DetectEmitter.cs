using Noma.Generators.Model;
using Noma.Generators.Tables;

namespace Noma.Generators.Emit;

/// <summary>Writes the hard detectors of vectors: positions to levels, levels to labels, labels to packed bits.</summary>
internal sealed class DetectEmitter(CodeWriter code, Pair pair)
{
    private readonly string _top = Literal.Float(pair.LastBoundary());

    /// <summary>Gets a value indicating whether both users have symbols of 6 bits, which take the most steps to pack.</summary>
    private bool PacksTogether => pair is { Bits1: 3, Bits2: 3 };

    public void Emit()
    {
        EmitDetect(1);
        EmitDetect(2);
        EmitDetectEither();
        if (PacksTogether)
        {
            EmitPackBoth();
            return;
        }

        foreach (int user in pair.Users.Take(pair.Bits1 == pair.Bits2 ? 1 : 2))
        {
            EmitPack(2 * pair.BitsOf(user));
        }
    }

    /// <summary>Takes bits out of each byte. x64 has no byte shift, and the mask makes a word shift do.</summary>
    private static string Field(string bytes, int shift, int bits) =>
        $"{(shift == 0 ? bytes : $"T.ShiftWords({bytes}, {shift})")} & {Literal.Mask((1 << bits) - 1)}";

    private void EmitDetectEither()
    {
        string signature = $"void DetectEitherCoarse<TSelf, T>(T a, T b, T c, T d, T isTwo, ref byte bits1, ref byte bits2){KernelsEmitter.OnSelf}{KernelsEmitter.OnVectors}";
        if (pair.HasSilentUser)
        {
            code.Expression(KernelsEmitter.SameInEitherOrder, signature, "DetectOneCoarse(a, b, c, d, ref bits1, ref bits2)");
            return;
        }

        using (code.Kernel("Detects four vectors of positions, each sample with its own coarse user.", signature))
        {
            Quantize();
            if (pair.Bits <= 4)
            {
                code.Paragraph($"""
                    // Where user 2 is coarse, flip the bits that make this the same indexes' level with user 1 coarse.
                    level ^= T.Lookup({Literal.Table(LabelTables.Exchange(pair))}, level) & isTwo;
                    """);
            }

            foreach (int user in pair.Users)
            {
                code.Paragraph($"// User {user}.");
                string index = Index(user, 1);
                if (pair.Bits > 4)
                {
                    code.Line($"{index} ^= ({index} ^ ({Take(user, 2)})) & isTwo;");
                }

                Pack(user, Symbols(user, 1, index));
            }
        }
    }

    private void EmitDetect(int coarse)
    {
        string order = Literal.Word(coarse);
        string detect = $"void Detect{order}Coarse<T>(T a, T b, T c, T d, ref byte bits1, ref byte bits2){KernelsEmitter.OnVectors}";
        string pack = $"void Pack{order}Coarse<T>(T level, ref byte bits1, ref byte bits2){KernelsEmitter.OnVectors}";
        bool packsApart = PieceTable.FitsShuffle(pair);
        if (coarse == 2 && (pair.HasSilentUser || pair.Bits1 == pair.Bits2))
        {
            string outputs = pair.HasSilentUser ? "ref bits1, ref bits2" : "ref bits2, ref bits1";
            code.Expression(KernelsEmitter.WhyOneOrder(pair), detect, $"DetectOneCoarse(a, b, c, d, {outputs})");
            if (packsApart)
            {
                code.Expression(KernelsEmitter.WhyOneOrder(pair), pack, $"PackOneCoarse(level, {outputs})");
            }

            return;
        }

        using (code.Kernel($"Detects four vectors of positions when user {coarse} is coarse.", detect))
        {
            Quantize();
            if (!packsApart)
            {
                Label(coarse);
                return;
            }

            code.Line($"Pack{order}Coarse(level, ref bits1, ref bits2);");
        }

        using (code.Kernel($"Turns levels into packed bits when user {coarse} is coarse.", pack))
        {
            Label(coarse);
        }
    }

    private void Label(int coarse)
    {
        foreach (int user in pair.Users)
        {
            string share = pair.HasSilentUser ? "all" : user == coarse ? "the high" : "the low";
            code.Paragraph($"// User {user} has {share} {pair.BitsOf(user)} of the level's {pair.Bits} bits. Look up their label, spread over the even bits, and join [I, Q] -> 2I + Q.");
            Pack(user, Symbols(user, coarse, Index(user, coarse)));
        }
    }

    private void Quantize()
    {
        code.Line($"""
            // level = clamp(floor(position) + {pair.Middle()}) on each axis. NaN goes to level 0.
            T low = T.NarrowToWords(T.Quantize(a, {_top}), T.Quantize(b, {_top}));
            T high = T.NarrowToWords(T.Quantize(c, {_top}), T.Quantize(d, {_top}));
            """);
        string bottom = Literal.Int(-pair.Middle());
        if (pair.Bits > 8)
        {
            code.Line($"""

                // A level does not fit a byte, so it stays a word until it is split. Flipping its top bit adds {pair.Middle()}.
                low = T.MaxWords(low, {bottom}) ^ T.Words({pair.Middle()});
                high = T.MaxWords(high, {bottom}) ^ T.Words({pair.Middle()});
                """);
        }
        else
        {
            // With 256 levels, narrowing itself saturates at the lowest.
            string narrow = "T.NarrowToBytes(low, high)";
            code.Line($"T level = T.InSampleOrder(T.AddBytes({(pair.Bits == 8 ? narrow : $"T.MaxBytes({narrow}, {bottom})")}, {pair.Middle()}));");
        }
    }

    /// <summary>Names the bytes from which a user's labels are looked up: the level itself where a table can hold it, or else the user's index.</summary>
    private string Index(int user, int coarse)
    {
        if (LabelTables.ByLevel(pair))
        {
            return "level";
        }

        code.Line($"T index{user} = {Take(user, coarse)};");
        return $"index{user}";
    }

    private string Take(int user, int coarse) =>
        pair.Bits <= 8 ? Field("level", pair.ShiftOf(user, coarse), pair.BitsOf(user)) : FromWords(pair.ShiftOf(user, coarse), pair.BitsOf(user));

    /// <summary>Writes the way to one word for each of a user's symbols, and gives the expression for them.</summary>
    private string Symbols(int user, int coarse, string index)
    {
        int bits = pair.BitsOf(user);
        if (bits <= 4)
        {
            code.Line($"T labels{user} = T.Lookup({Literal.Table(LabelTables.Whole(pair, user, coarse))}, {index});");
            return $"T.JoinBytes(labels{user}, 1)";
        }

        code.Line($"""
            T gray{user} = {index} ^ ({Field(index, 1, 7)});
            T first{user} = T.Lookup({Literal.Table(LabelTables.OfGray(bits - 4))}, {Field($"gray{user}", 4, 4)});
            T last{user} = T.Lookup({Literal.Table(LabelTables.OfGray(4))}, {Field($"gray{user}", 0, 4)});
            """);
        return $"(T.JoinBytes(first{user}, 1) << 8) | T.JoinBytes(last{user}, 1)";
    }

    private static string FromWords(int shift, int bits)
    {
        // Narrowing is signed and would saturate an index of 8 bits, so those bytes are picked instead.
        string Take(string words) => shift == 0 ? words : $"T.ShiftWords({words}, {shift})";
        return bits < 8
            ? $"T.InSampleOrder(T.NarrowToBytes({Take("low")} & T.Words({(1 << bits) - 1}), {Take("high")} & T.Words({(1 << bits) - 1})))"
            : $"T.InSampleOrder({Literal.Shuffle(Take("low"), new PackLayout(8).Sources)}\n    | {Literal.Shuffle(Take("high"), [.. new int?[8], .. new PackLayout(8).Sources])})";
    }

    private void Pack(int user, string symbols) => code.Line(
        !PacksTogether ? $"Pack{2 * pair.BitsOf(user)}({symbols}, ref bits{user});"
        : user == 1 ? $"T symbols1 = {symbols};" : $"PackBoth(symbols1, {symbols}, ref bits1, ref bits2);");

    private void EmitPackBoth()
    {
        using (code.Part("Packs both users' symbols of 6 bits in one vector. Four symbols make 24 bits of a lane.", $"void PackBoth<T>(T symbols1, T symbols2, ref byte bits1, ref byte bits2){KernelsEmitter.OnVectors}"))
        {
            code.Line("T joined = T.JoinWords(T.JoinBytes(T.NarrowToBytes(symbols1, symbols2), 6), 12);");
            foreach (int user in pair.Users)
            {
                code.Line($"T.StoreGroups({Literal.Shuffle("joined", new PackLayout(6, laneBytes: 1, firstByte: 8 * (user - 1)).Sources)}, 6, ref bits{user}, 0, 6);");
            }
        }
    }

    private void EmitPack(int width)
    {
        using (code.Part($"Packs symbols of {width} bits, one in each word. The 8 symbols of a group make {width} bytes.", $"void Pack{width}<T>(T symbols, ref byte bits){KernelsEmitter.OnVectors}"))
        {
            var layout = new PackLayout(width);
            foreach ((int laneBytes, int bits) in layout.Joins)
            {
                code.Line($"symbols = T.Join{(laneBytes == 2 ? "Words" : "Integers")}(symbols, {bits}); // [x, y] -> x << {bits} | y");
            }

            code.Paragraph($"""
                // Each lane now holds whole bytes. Keep those, the highest first.
                T packed = {Literal.Shuffle("symbols", layout.Sources)};
                T.StoreGroups(packed, {width}, ref bits, 0, {width});
                """);
        }
    }
}
