using Noma.Generators.Model;
using Noma.Generators.Tables;

namespace Noma.Generators.Emit;

/// <summary>Writes the joint searches that a pair's plan has, after the names of their places.</summary>
internal static class SearchEmitter
{
    public static void Emit(CodeWriter code, Pair pair)
    {
        var plan = new SearchPlan(pair);
        var parts = new SearchParts(code, plan);
        code.Paragraph($"""
            // A search tries one user's points, a row of equal in-phase level at a time, and rounds what is left to the other's nearest point.
            // User {plan.Small} is the small one. A bit's difference is the least squared distance with it 1, less that with it 0. These are the differences' places:
            private const int User1 = 0, User2 = {2 * pair.Bits1}, {string.Join(", ", Enumerable.Range(0, pair.BitsOf(plan.Large)).Select(static bit => $"Bit{bit} = {2 * bit}"))}, AxisI = 0, AxisQ = 1;
            """);
        if (plan.IsQpsk)
        {
            QpskSearchEmitter.Emit(code);
        }
        else
        {
            new PlaneSearchEmitter(code, plan).Emit();
        }

        if (plan.IsMatched)
        {
            new MatchedSearchEmitter(code, plan).Emit();
        }

        new AxisSearchEmitter(code, plan).Emit();
        parts.EmitLabels();
        if (!plan.TriesBoth || plan.FlipsOnAxis)
        {
            parts.EmitFlip();
        }
    }
}
