using Noma.Generators.Model;
using Noma.Generators.Tables;

namespace Noma.Generators.Emit;

/// <summary>Writes the members that the user's type gains. <see cref="Parsing.SchemeKind"/> lists them for the clash check.</summary>
internal sealed class SurfaceEmitter(CodeWriter code, Declaration declaration)
{
    private const string Channels = "global::System.Numerics.Complex h1, global::System.Numerics.Complex h2";
    private const string Powers = "double power1 = 1, double power2 = 1";

    private const string Input = "global::System.ReadOnlySpan<global::Noma.Iq>";

    private const string ChannelDocs = """
        /// <param name="h1">User 1's channel. A silent user's channel and power are ignored.</param>
        /// <param name="h2">User 2's channel.</param>
        """;

    private const string PowerDocs = """
        /// <param name="power1">User 1's limit on mean power.</param>
        /// <param name="power2">User 2's limit on mean power.</param>
        """;

    private const string TryDocs = """
        /// <param name="link">The link, or a default value.</param>
        /// <returns><see langword="false"/> where <c>Design</c> would throw.</returns>
        """;

    private const string Refusal = """/// <exception cref="global::System.ArgumentException">A channel is zero or not finite, or another number is out of range.</exception>""";

    // Each member is marked, and not the type, which may hold the user's own code too.
    private static readonly string Mark = CodeWriter.GeneratedMark;

    private readonly Pair _pair = declaration.Pair;
    private readonly string _self = "global::" + declaration.Type.FullName;

    public void Emit()
    {
        (string contract, Action members) = declaration.Scheme switch
        {
            Scheme.Pair => ("INomaPair", EmitPair),
            Scheme.SumRate => ("INomaSumRate", EmitSumRate),
            _ => ("INomaScheme", (Action)EmitSizes),
        };
        using (code.Block($"partial {declaration.Type.Keyword} {declaration.Type.Name} : global::Noma.{contract}"))
        {
            members();
        }
    }

    private void EmitSizes()
    {
        IEnumerable<string> rows = declaration.Splits.GroupBy(static split => split.M1).Select(static row => $"({row.Key}, {string.Join(" or ", row.Select(static split => split.M2))})");
        code.Paragraph($"""
            /// <summary>Tells whether a split is one of those that are compiled.</summary>
            /// <param name="split">The sizes.</param>
            /// <returns><see langword="true"/> if it is.</returns>
            {Mark}
            public static bool Serves(global::Noma.Split split) => split is {string.Join("\n    or ", rows)};
            """);
        EmitChoice();
    }

    private void EmitChoice()
    {
        using (code.Block($"{Mark}\nstatic void global::Noma.INomaScheme.Run<TJob>(global::Noma.Split split, ref TJob job)"))
        using (code.Block("switch (split)"))
        {
            foreach (Pair split in declaration.Splits)
            {
                code.Line($"case ({split.M1}, {split.M2}): job.Run<{KernelsEmitter.FullName(split)}>(); break;");
            }
        }
    }

    private void EmitSumRate()
    {
        code.Paragraph($"/// <summary>The levels per axis of the sum, M1·M2: it is {Literal.Qam(_pair.M)}.</summary>\npublic const int M = {_pair.M};");
        (double From, Pair Split)[] table = [.. SplitTable.Of(_pair)];
        using (code.Block($"""
            /// <summary>Finds the split with the largest distance, without a branch.</summary>
            /// <param name="lambda">P2·|h2|² / P1·|h1|², from 0 to infinity.</param>
            /// <returns>The split.</returns>
            /// <exception cref="global::System.ArgumentException"><paramref name="lambda"/> is negative or NaN.</exception>
            {Mark}
            public static global::Noma.Split BestSplit(double lambda)
            """))
        {
            code.Line($"""
                global::Noma.CompilerServices.SplitSearch.Check(lambda);

                // Each λ at which the best split changes adds its change in log2 M1. The best M1 does not fall steadily.
                int bits1 = {table[0].Split.Bits1};
                """);
            foreach (((double from, Pair split), int change) in table.Skip(1).Zip(table, static (next, before) => (next, next.Split.Bits1 - before.Split.Bits1)))
            {
                string times = Math.Abs(change) == 1 ? "" : $"{Math.Abs(change)} * ";
                code.Line($"bits1 {(change < 0 ? '-' : '+')}= {times}(lambda > {Literal.Double(from)} ? 1 : 0); // ({split.M1}, {split.M2})");
            }

            code.Line("return new(1 << bits1, M >> bits1);");
        }

        EmitDesign("Picks the split with the largest distance, and finds its powers and phases.", "DesignBest", "TryDesignBest");
        code.Paragraph($"""
            {Mark}
            static int global::Noma.INomaSumRate.M => M;

            {Mark}
            static bool global::Noma.INomaScheme.Serves(global::Noma.Split split) => split.M1 > 0 && (long)split.M1 * split.M2 == M;
            """);
        EmitChoice();
    }

    private void EmitPair()
    {
        string kernels = KernelsEmitter.FullName(_pair);
        code.Paragraph($"""
            /// <summary>User 1's levels per axis: it is {Literal.Qam(_pair.M1)}.</summary>
            public const int M1 = {_pair.M1};

            /// <summary>User 2's levels per axis: it is {Literal.Qam(_pair.M2)}.</summary>
            public const int M2 = {_pair.M2};

            /// <summary>Gets both sizes, which also tell how large buffers must be.</summary>
            {Mark}
            public static global::Noma.Split Split => new(M1, M2);

            /// <summary>Gets the punched Farey table: the reduced n/m with n up to {_pair.M1 - 1} and m up to {_pair.M2 - 1}, ascending.</summary>
            {Mark}
            public static global::System.ReadOnlySpan<global::Noma.Fraction> Farey => {kernels}.Farey;

            /// <summary>Finds half the smallest gap in the sum of the two constellations, by a search of <see cref="Farey"/>.</summary>
            /// <param name="step1">User 1's received step, |h1|·w1. A silent user's is ignored.</param>
            /// <param name="step2">User 2's received step, |h2|·w2.</param>
            /// <returns>The distance, which is 0 when two points coincide.</returns>
            /// <exception cref="global::System.ArgumentException">A step is not from 0 to 1e290.</exception>
            {Mark}
            public static double MinimumDistance(double step1, double step2) => {kernels}.MinimumDistance(
                {Step(1)}, {Step(2)});
            """);
        EmitDesign("Finds the powers and phases that give the largest distance: Theorem 1.", "Design", "TryDesign");
        EmitSpans("Designs each subcarrier on vector instructions. One that is faded out or NaN gets zero power and distance.", "Design", Input);
        if (!declaration.UsesSharedName)
        {
            EmitSpans("Designs each subcarrier with the users taking turns at being coarse. The limits hold for the mean over the span, and no distance gets smaller.", "DesignShared", Input);
            EmitSpans("Designs a block of symbols on one flat channel, with the users taking turns at being coarse.", "DesignShared", "global::System.Numerics.Complex");
        }

        code.Paragraph($"""
            /// <summary>Finds the best powers when each user can only back off from full power in steps, by searches of <see cref="Farey"/>.</summary>
            {ChannelDocs}
            /// <param name="stepDb">The size of a step, from 0.001 to 100 dB.</param>
            {PowerDocs}
            /// <param name="maxBackOffDb">The most that a user may back off.</param>
            /// <returns>The link with the largest distance and, among equals, the least power.</returns>
            {Refusal}
            {Mark}
            public static global::Noma.SteppedLink<{_self}> DesignStepped(
                {Channels}, double stepDb = 1, {Powers}, double maxBackOffDb = double.PositiveInfinity) =>
                global::Noma.Link.DesignStepped<{_self}>(h1, h2, stepDb, power1, power2, maxBackOffDb);

            {Mark}
            static int global::Noma.INomaPair.M1 => M1;

            {Mark}
            static int global::Noma.INomaPair.M2 => M2;

            {Mark}
            static global::Noma.Split global::Noma.INomaScheme.OnlySplit => Split;

            {Mark}
            static bool global::Noma.INomaScheme.Serves(global::Noma.Split split) => split.M1 == M1 && split.M2 == M2;

            {Mark}
            static void global::Noma.INomaScheme.Run<TJob>(global::Noma.Split split, ref TJob job) => job.Run<{kernels}>();
            """);

        string Step(int user) => _pair.BitsOf(user) == 0 ? "0" : $"global::Noma.CompilerServices.FareySearch.Checked(step{user})";
    }

    private void EmitSpans(string summary, string name, string channel) => code.Paragraph($"""
        /// <summary>{summary}</summary>
        {ChannelDocs}
        /// <param name="precoders1">Receives user 1's precoders. All spans have the same length.</param>
        /// <param name="precoders2">Receives user 2's precoders.</param>
        /// <param name="distances">Receives the distances.</param>
        /// <param name="coarse">Receives the coarse users.</param>
        {PowerDocs}
        /// <exception cref="global::System.ArgumentException">The lengths differ, spans overlap, or a power is out of range.</exception>
        {Mark}
        public static void {name}(
            {channel} h1, {channel} h2,
            global::System.Span<global::Noma.Iq> precoders1, global::System.Span<global::Noma.Iq> precoders2,
            global::System.Span<float> distances, global::System.Span<global::Noma.User> coarse, {Powers}) =>
            global::Noma.Link.{name}<{_self}>(h1, h2, precoders1, precoders2, distances, coarse, power1, power2);
        """);

    private void EmitDesign(string summary, string design, string tryDesign) => code.Paragraph($"""
        /// <summary>{summary}</summary>
        {ChannelDocs}
        {PowerDocs}
        /// <returns>The link.</returns>
        {Refusal}
        {Mark}
        public static global::Noma.Link<{_self}> Design({Channels}, {Powers}) =>
            global::Noma.Link.{design}<{_self}>(h1, h2, power1, power2);

        /// <summary>Designs a link at power 1, for callers who cannot throw.</summary>
        {ChannelDocs}
        {TryDocs}
        {Mark}
        public static bool TryDesign({Channels}, out global::Noma.Link<{_self}> link) =>
            TryDesign(h1, h2, 1, 1, out link);

        /// <summary>Designs a link, for callers who cannot throw.</summary>
        {ChannelDocs}
        {PowerDocs}
        {TryDocs}
        {Mark}
        public static bool TryDesign({Channels}, double power1, double power2, out global::Noma.Link<{_self}> link) =>
            global::Noma.Link.{tryDesign}(h1, h2, power1, power2, out link);
        """);
}
