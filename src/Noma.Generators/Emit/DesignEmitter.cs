using Noma.Generators.Model;
using Noma.Generators.Tables;

namespace Noma.Generators.Emit;

/// <summary>Writes a pair's design maths: Theorem 1's constants, the Farey table and its search.</summary>
internal static class DesignEmitter
{
    private const int TermsPerLine = 4;

    public static void Emit(CodeWriter code, Pair pair)
    {
        code.Paragraph($$"""
            /// <summary>Theorem 1's scale factors, sqrt(3 / 2(M² - 1)), and its thresholds on u2/u1: 1/M2, M1/M2 and M1.</summary>
            public static DesignConstants Constants
            {
                [MethodImpl(AggressiveInlining)]
                get => new(
                    m1: {{pair.M1}}, m2: {{pair.M2}},
                    weight1: {{Literal.Double(Pam.UnitWeight(pair.M1))}}, weight2: {{Literal.Double(Pam.UnitWeight(pair.M2))}},
                    lower: {{Literal.Double(1.0 / pair.M2)}}, middle: {{Literal.Double((double)pair.M1 / pair.M2)}}, upper: {{pair.M1}});
            }
            """);

        List<(int N, int M)> terms = FareyTable.Terms(pair);
        string summary = $"/// <summary>The reduced n/m with n up to {pair.M1 - 1} and m up to {pair.M2 - 1}, as little-endian 16-bit numbers.</summary>";
        using (code.Block($"{summary}\npublic static ReadOnlySpan<Fraction> Farey => FareySearch.Table(new byte[]", "});"))
        {
            for (int start = 0; start < terms.Count; start += TermsPerLine)
            {
                List<(int N, int M)> line = terms.GetRange(start, Math.Min(TermsPerLine, terms.Count - start));
                code.Line($"{string.Join(" ", line.Select(static term => $"{term.N,3}, 0, {term.M,3}, 0,"))} // {string.Join(" ", line.Select(static term => $"{term.N}/{term.M}"))}");
            }
        }

        EmitSearch(code, pair, terms.Count);
    }

    private static void EmitSearch(CodeWriter code, Pair pair, int terms)
    {
        const string Signature = "double MinimumDistance(double step1, double step2)";
        if (pair.HasSilentUser)
        {
            code.Expression("With a silent user, the distance is the other's step.", Signature, $"step{pair.Users.Single()}");
            return;
        }

        using (code.Kernel("Finds the two terms around step2/step1 by an unrolled binary search. The nearer gives the distance.", Signature))
        {
            code.Line("ReadOnlySpan<Fraction> table = Farey;\nint index = 0;");
            foreach (int stride in FareyTable.Strides(terms))
            {
                code.Line($"index = FareySearch.Advance(table, index, {stride}, step1, step2);");
            }

            code.Line("return FareySearch.Nearer(table, index, step1, step2);");
        }
    }
}
