namespace Noma.Generators.Emit;

/// <summary>Writes the joint searches of two QPSK users, straight from the matched filters. All their points have one energy, so nothing is divided or squared.</summary>
/// <remarks>
/// A point s of the tried user scores Re(s*·z) + |Re u| + |Im u|, where u is the other's filter less correlation·s. On each axis,
/// |u| less the part that all points share is −m ∓ k for ±s. Here m is the smaller magnitude of u's two terms, and k is m with the
/// sign of their product. That form keeps a strong user's score from drowning a weak one's.
/// </remarks>
internal static class QpskSearchEmitter
{
    private const string Costs = "(T Same, T SameLead, T Mixed, T MixedLead)";

    private const string Turns = """
        // The correlation times 1 + j is (difference, sum), and times 1 - j it is (sum, -difference). Its conjugate exchanges the two.
        T sum = matched.CrossI + matched.CrossQ, difference = matched.CrossI - matched.CrossQ;
        """;

    public static void Emit(CodeWriter code)
    {
        code.Paragraph("/// <summary>The two searches below serve any gains, on any number of antennas.</summary>\npublic static bool IsAlwaysMatched => true;");
        using (code.Kernel("Finds each user's differences by trying its own points.", $"void SearchMatched<T>(in Matched<T> matched, ref T room, ref T differences){KernelsEmitter.OnWords}"))
        {
            code.Line($"""
                {Turns}
                Differences(Costs(matched.LargeI, matched.LargeQ, matched.SmallI, matched.SmallQ, difference, sum), ref differences);
                Differences(Costs(matched.SmallI, matched.SmallQ, matched.LargeI, matched.LargeQ, sum, difference), ref Unsafe.Add(ref differences, User2));
                """);
        }

        using (code.Kernel("Finds user 2's point of the nearest sum.", $"void SearchMatchedPoint<T>(in Matched<T> matched, out T i, out T q){KernelsEmitter.OnWords}"))
        {
            code.Line($"""
                {Turns}
                (T same, T sameLead, T mixed, T mixedLead) = Costs(matched.SmallI, matched.SmallQ, matched.LargeI, matched.LargeQ, sum, difference);

                // The better point of each two has the sign of their lead. Q has the sign of I, unless the mixed point wins.
                T isMixed = ((mixed - T.Abs(mixedLead)) - (same - T.Abs(sameLead))) & T.All(-0f);
                T inPhase = T.All(0.5f) ^ (sameLead & T.All(-0f)) ^ ((sameLead ^ mixedLead) & isMixed);
                i = inPhase;
                q = inPhase ^ isMixed;
                """);
        }

        using (code.Part(
            "Scores one user. Its points 1 + j and -1 - j cost Same - SameLead and Same + SameLead, and 1 - j and -1 + j are the mixed ones.",
            $"{Costs} Costs<T>(T triedI, T triedQ, T otherI, T otherQ, T a, T b){KernelsEmitter.OnWords}"))
        {
            code.Line("""
                // Each axis of the other user's filter meets a or b, and loses the smaller magnitude if their signs agree.
                T sign = T.All(-0f), sizeA = T.Abs(a), sizeB = T.Abs(b), sizeI = T.Abs(otherI), sizeQ = T.Abs(otherQ);
                T sameI = T.Least(sizeB, sizeI), sameQ = T.Least(sizeA, sizeQ), mixedI = T.Least(sizeA, sizeI), mixedQ = T.Least(sizeB, sizeQ);
                T sameLead = triedI + triedQ - (sameI ^ ((b ^ otherI) & sign)) - (sameQ ^ ((a ^ otherQ) & sign));
                T mixedLead = triedI - triedQ - (mixedI ^ ((a ^ otherI) & sign)) + (mixedQ ^ ((b ^ otherQ) & sign));
                return (sameI + sameQ, sameLead, mixedI + mixedQ, mixedLead);
                """);
        }

        using (code.Part("Turns the costs of one user's points into the differences of I and Q.", $"void Differences<T>({Costs} costs, ref T differences){KernelsEmitter.OnWords}"))
        {
            code.Line("""
                T up = costs.Same - costs.SameLead, down = costs.Same + costs.SameLead, right = costs.Mixed - costs.MixedLead, left = costs.Mixed + costs.MixedLead;
                differences = T.Min(down, left) - T.Min(up, right);
                Unsafe.Add(ref differences, AxisQ) = T.Min(down, right) - T.Min(up, left);
                """);
        }
    }
}
