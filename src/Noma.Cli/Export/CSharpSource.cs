using System.Text.RegularExpressions;
using Noma.Generators.Model;
using static Noma.Cli.Export.ExportedPair;
using static Noma.Cli.Export.SourceText;

namespace Noma.Cli.Export;

/// <summary>Writes a pair as C# 7.3 that nanoFramework's core library can serve: no generics, no spans, and no array of two dimensions.</summary>
internal sealed partial class CSharpSource(ExportedPair tables)
{
    private readonly Pair _pair = tables.Pair;

    public static string Of(ExportedPair tables, string name) => new CSharpSource(tables).File(name);

    /// <summary>Tells whether a class of this name would clash with one of its own members, or with what it uses.</summary>
    public static bool Reserves(string name) => Members().IsMatch(name);

    [GeneratedRegex("^(System|Receiver|Gain|Clamp|Quantize|Take|Roots|Slopes|MaxDistance|UnitScale|MinimumDistance|Gap|Farey[NM]|(M|Bits|Levels|Labels|Modulate)[12])$")]
    private static partial Regex Members();

    private string File(string name) => $$"""
        {{Prefixed("// ", Preface(tables, "csharp"))}}

        /// <summary>The tables and kernels of the pair ({{_pair.M1}}, {{_pair.M2}}). After the first use, nothing allocates.</summary>
        public static class {{name}}
        {
            /// <summary>A user's levels per axis.</summary>
            public const int M1 = {{_pair.M1}}, M2 = {{_pair.M2}};

            /// <summary>A user's bits in a symbol.</summary>
            public const int Bits1 = {{2 * _pair.Bits1}}, Bits2 = {{2 * _pair.Bits2}};

            /// <summary>The largest distance at which the outermost point fits a sample.</summary>
            public const int MaxDistance = {{tables.MostDistance}};

            /// <summary>The integer that stands for an LLR scale of 1.</summary>
            public const int UnitScale = {{UnitScale}};

        {{Prefixed("    ", string.Join("\n\n", Tables(), Design(), _pair.Each("\n\n", Modulator), Quantizer(), Receiver(), Gain()))}}
        }

        """;

    private string Tables() => $$"""
        /// <summary>The punched Farey sequence: the n of each ratio step2/step1 = n/m at which two points of the sum coincide.</summary>
        public static readonly byte[] FareyN =
        {
            {{Numbers(4, tables.Farey.Select(term => term.N))}}
        };

        /// <summary>The m of each of those ratios.</summary>
        public static readonly byte[] FareyM =
        {
            {{Numbers(4, tables.Farey.Select(term => term.M))}}
        };

        // A user's PAM level for each label of one axis.
        {{_pair.Each("\n", user => $"private static readonly short[] Levels{user} =\n{{\n    {Numbers(4, tables.Levels(user))}\n}};")}}

        // The label for each of a user's levels, from the lowest. Its bits are spread, so that those of I and Q interleave.
        {{_pair.Each("\n", user => $"private static readonly ushort[] Labels{user} =\n{{\n    {Numbers(4, tables.Labels(user))}\n}};")}}

        // Right of 0, a bit's max-log LLR is gain * slope * (x - root * d). Each bit has an entry for each floor(x / d).
        private static readonly byte[] Roots =
        {
            {{Pieces(4, tables, table => table.Roots)}}
        };
        private static readonly {{(tables.SlopesFitBytes ? "sbyte" : "short")}}[] Slopes =
        {
            {{Pieces(4, tables, table => table.Slopes)}}
        };
        """;

    private string Design() => $$"""
        /// <summary>Finds the distance of the sum when the users arrive in phase, each with its levels times a step.</summary>
        public static int MinimumDistance(ushort step1, ushort step2){{(_pair.HasSilentUser ? $" => step{_pair.Users.Single()};" : "\n" + Search())}}
        """;

    private string Search() => $$"""
        {
        {{Prefixed("    ", FareySearch(tables, "Gap", "int"))}}
        }

        private static int Gap(int term, int step1, int step2) => step2 * FareyM[term] - step1 * FareyN[term];
        """;

    private string Modulator(int user) => $$"""
        /// <summary>Maps a label of user {{user}} to its levels, times a precoder. The result saturates.</summary>
        public static void Modulate{{user}}(int label, short precoderI, short precoderQ, out short i, out short q)
        {
            int levelI = Levels{{user}}[{{Axis(_pair.BitsOf(user), isInPhase: true)}}];
            int levelQ = Levels{{user}}[{{Axis(_pair.BitsOf(user), isInPhase: false)}}];
            i = (short)Clamp(levelI * precoderI - levelQ * precoderQ, short.MinValue, short.MaxValue);
            q = (short)Clamp(levelI * precoderQ + levelQ * precoderI, short.MinValue, short.MaxValue);
        }
        """;

    private string Quantizer() => $$"""
        private static int Clamp(int value, int low, int high) => value < low ? low : value > high ? high : value;

        // floor(value / step), limited to 0 ... {{_pair.M - 1}}, with no branch and no division.
        private static int Quantize(int value, int step)
        {
            int quotient = 0;
            {{Lines(4, Enumerable.Range(0, _pair.Bits).Reverse().Select(bit => $"quotient |= Take(ref value, step{With("*", 1 << bit)}) & {1 << bit};"))}}
            return quotient;
        }

        // One bit of a quotient. Where the rest holds the step, this takes it off and sets all bits.
        private static int Take(ref int rest, int step)
        {
            int holds = (step - 1 - rest) >> 31;
            rest -= step & holds;
            return holds;
        }
        """;

    private string Receiver() => $$"""
        /// <summary>The detector and the demapper for one distance, coarse user and noise.</summary>
        public struct Receiver
        {
            private readonly int _distance;
            private readonly int _table; // where the coarse user's roots and slopes start{{_pair.IfBoth("\n    private readonly int _below1, _below2; // the bits of a level below each user's")}}
            private readonly Gain {{_pair.Each(", ", user => $"_gain{user}")}};

            /// <summary>Makes a receiver, or throws if an argument is out of range.</summary>
            /// <param name="distance">d, from 1 to <see cref="MaxDistance"/>.</param>
            /// <param name="coarse">The coarse user, 1 or 2.</param>
            /// <param name="noise">N0, the mean of i^2 + q^2 of the noise, at least 1.</param>
            {{_pair.Each("\n    ", user => $"/// <param name=\"scale{user}\">The factor on user {user}'s LLRs, times <see cref=\"UnitScale\"/>. A factor of 8 suits most decoders.</param>")}}
            public Receiver(int distance, int coarse, int noise, {{_pair.Each(", ", user => $"ushort scale{user}")}})
            {
                string wrong = distance < 1 || distance > MaxDistance ? nameof(distance)
                    : coarse < 1 || coarse > 2 ? nameof(coarse)
                    : noise < 1 ? nameof(noise)
                    : "";
                if (wrong.Length > 0)
                {
                    throw new System.ArgumentOutOfRangeException(wrong);
                }

                _distance = distance;
                _table = coarse == 1 ? 0 : {{_pair.Bits * _pair.M}};{{_pair.IfBoth(_pair.Each("", user => $"\n        _below{user} = coarse == {user} ? {_pair.ShiftOf(user, user)} : 0;"))}}
                {{_pair.Each("\n        ", user => $"_gain{user} = new Gain(distance, noise, scale{user});")}}
            }

            /// <summary>Finds the labels of the nearest point, with no branch. A tie goes to the higher level.</summary>
            public void Detect(short i, short q, {{_pair.Each(", ", user => $"out int label{user}")}})
            {
                int levelI = Quantize(i + {{_pair.M}} * _distance, 2 * _distance);
                int levelQ = Quantize(q + {{_pair.M}} * _distance, 2 * _distance);
                {{_pair.Each("\n        ", user => $"label{user} = Labels{user}[{Index(tables, user, "levelI", $"_below{user}")}] << 1 | Labels{user}[{Index(tables, user, "levelQ", $"_below{user}")}];")}}
            }

            /// <summary>
            /// Gives each user's max-log LLRs times its scale, in the order of its bits. They are within 1 of the rounded value, up to 127 either way.
            /// A user's LLRs start at the symbol's number times its bits in a symbol.
            /// </summary>
            public void Demap(short i, short q, {{_pair.Each(", ", user => $"sbyte[] llr{user}")}}, int symbol)
            {
                DemapAxis(i, {{_pair.Each(", ", user => $"llr{user}, symbol * Bits{user}")}});
                DemapAxis(q, {{_pair.Each(", ", user => $"llr{user}, symbol * Bits{user} + 1")}});
            }

            // Does one axis, into every second LLR. A user's first bit is odd in the sample, and the others are even.
            private void DemapAxis(int y, {{_pair.Each(", ", user => $"sbyte[] llr{user}, int start{user}")}})
            {
                int sign = y < 0 ? -1 : 1;
                int x = sign * y;
                int entry = _table + Quantize(x, _distance);
                {{Lines(8, _pair.SumBits(1).Select(bit => $"llr{bit.User}[start{bit.User}{With("+", 2 * bit.Place)}] = _gain{bit.User}.Times({(bit.IsOdd ? "sign * " : "")}Line(entry{With("+", bit.Slot * _pair.M)}, x));"))}}
            }

            private int Line(int entry, int x) => Slopes[entry] * (x - Roots[entry] * _distance);
        }
        """;

    private static string Gain() => $$"""
        // What one count adds to an LLR at a slope of 1: 4 d scale / N0 = mantissa / 2^shift.
        private struct Gain
        {
            private readonly uint _mantissa;
            private readonly int _shift;

            // Divides one bit at a time, until the mantissa has ten.
            public Gain(int distance, int noise, ushort scale)
            {
                uint dividend = (uint)distance * scale, rest = 0;
                _mantissa = 0;
                _shift = -26; // The dividend's 32 bits, less 6 for the factor 4/{{UnitScale}}.
                for (; _mantissa < {{LeastGain}} && _shift < {{MostShift}}; _shift++, dividend <<= 1)
                {
                    rest = (rest << 1) | (dividend >> 31);
                    _mantissa <<= 1;
                    if (rest >= (uint)noise)
                    {
                        rest -= (uint)noise;
                        _mantissa |= 1;
                    }
                }

                _shift = Clamp(_shift, {{LeastShift}}, {{MostShift}});
            }

            public sbyte Times(int line)
            {
                uint twice = ((uint)(line < 0 ? -line : line) * _mantissa) >> (_shift - 1);
                int size = Clamp((int)((twice + 1) >> 1), 0, 127);
                return (sbyte)(line < 0 ? -size : size);
            }
        }
        """;
}
