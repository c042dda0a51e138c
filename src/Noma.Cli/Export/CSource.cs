using Noma.Generators.Model;
using static Noma.Cli.Export.ExportedPair;
using static Noma.Cli.Export.SourceText;

namespace Noma.Cli.Export;

/// <summary>Writes a pair as a C99 header. It assumes nothing of the size of <c>int</c>, and calls no library, not even to divide.</summary>
internal sealed class CSource(ExportedPair tables, string name)
{
    private readonly Pair _pair = tables.Pair;
    private readonly string _macro = name.ToUpperInvariant();

    public static string Of(ExportedPair tables, string name) => new CSource(tables, name).File();

    private string File() => $$"""
        {{Prefixed("// ", Preface(tables, "c"))}}

        #ifndef {{_macro}}_H
        #define {{_macro}}_H

        #include <stdbool.h>
        #include <stdint.h>

        // Each user's levels per axis, and its bits in a symbol.
        #define {{_macro}}_M1 {{_pair.M1}}
        #define {{_macro}}_M2 {{_pair.M2}}
        #define {{_macro}}_BITS1 {{2 * _pair.Bits1}}
        #define {{_macro}}_BITS2 {{2 * _pair.Bits2}}

        #define {{_macro}}_MAX_DISTANCE {{tables.MostDistance}}
        #define {{_macro}}_FAREY_TERMS {{tables.Farey.Count}}

        // The integer that stands for an LLR scale of 1.
        #define {{_macro}}_UNIT_SCALE {{UnitScale}}

        typedef struct {
            int16_t i, q;
        } {{name}}_iq;

        static inline int32_t {{name}}_clamp(int32_t value, int32_t low, int32_t high)
        {
            return value < low ? low : value > high ? high : value;
        }

        {{Design()}}

        {{_pair.Each("\n\n", Modulator)}}

        {{Receiver()}}

        {{Detector()}}

        {{Demapper()}}

        #endif

        """;

    private string Design() => $$"""
        // The punched Farey sequence: the ratios step2/step1 at which two points of the sum coincide, as n/m.
        static const uint8_t {{name}}_farey_n[{{_macro}}_FAREY_TERMS] = {
            {{Numbers(4, tables.Farey.Select(term => term.N))}}
        };
        static const uint8_t {{name}}_farey_m[{{_macro}}_FAREY_TERMS] = {
            {{Numbers(4, tables.Farey.Select(term => term.M))}}
        };

        {{_pair.IfBoth(Gap())}}// The distance of the sum when the users arrive in phase, each with its levels times a step.
        static inline int32_t {{name}}_minimum_distance(uint16_t step1, uint16_t step2)
        {
        {{Prefixed("    ", _pair.HasSilentUser ? $"(void)step{3 - _pair.Users.Single()};\nreturn step{_pair.Users.Single()};" : FareySearch(tables, $"{name}_gap", "int32_t"))}}
        }
        """;

    private string Gap() => $$"""
        static inline int32_t {{name}}_gap(int term, int32_t step1, int32_t step2)
        {
            return step2 * {{name}}_farey_m[term] - step1 * {{name}}_farey_n[term];
        }


        """;

    private string Modulator(int user) => $$"""
        // User {{user}}'s PAM level for each label of one axis.
        static const int16_t {{name}}_levels{{user}}[{{_macro}}_M{{user}}] = {
            {{Numbers(4, tables.Levels(user))}}
        };

        // Maps a label of user {{user}} to its levels, times a precoder. The result saturates.
        static inline {{name}}_iq {{name}}_modulate{{user}}(uint16_t label, {{name}}_iq precoder)
        {
            int32_t i = {{name}}_levels{{user}}[{{Axis(_pair.BitsOf(user), isInPhase: true)}}];
            int32_t q = {{name}}_levels{{user}}[{{Axis(_pair.BitsOf(user), isInPhase: false)}}];
            {{name}}_iq sample;
            sample.i = (int16_t){{name}}_clamp(i * precoder.i - q * precoder.q, INT16_MIN, INT16_MAX);
            sample.q = (int16_t){{name}}_clamp(i * precoder.q + q * precoder.i, INT16_MIN, INT16_MAX);
            return sample;
        }
        """;

    private string Receiver() => $$"""
        // What one count adds to an LLR at a slope of 1: 4 d scale / N0 = mantissa / 2^shift.
        typedef struct {
            uint32_t mantissa;
            int shift;
        } {{name}}_gain;

        typedef struct {
            int32_t distance;
            int table; // where the coarse user's roots and slopes start{{_pair.IfBoth("\n    int below1, below2; // the bits of a level below each user's")}}
            {{name}}_gain {{_pair.Each(", ", user => $"gain{user}")}};
        } {{name}}_receiver;

        // Divides one bit at a time, until the mantissa has ten.
        static inline void {{name}}_set_gain({{name}}_gain *gain, int32_t distance, int32_t noise, uint16_t scale)
        {
            uint32_t dividend = (uint32_t)distance * scale, rest = 0, mantissa = 0;
            int shift = -26; // The dividend's 32 bits, less 6 for the factor 4/{{UnitScale}}.
            for (; mantissa < {{LeastGain}} && shift < {{MostShift}}; shift++, dividend <<= 1) {
                rest = (rest << 1) | (dividend >> 31);
                mantissa <<= 1;
                if (rest >= (uint32_t)noise) {
                    rest -= (uint32_t)noise;
                    mantissa |= 1;
                }
            }
            gain->mantissa = mantissa;
            gain->shift = shift < {{LeastShift}} ? {{LeastShift}} : shift;
        }

        // Sets a receiver up, or returns false and leaves it alone if an argument is out of range.
        //   distance  d, from 1 to {{_macro}}_MAX_DISTANCE
        //   coarse    the coarse user, 1 or 2
        //   noise     N0, the mean of i^2 + q^2 of the noise, at least 1
        //   scale     the factor on a user's LLRs, times {{_macro}}_UNIT_SCALE; a factor of 8 suits most decoders
        static inline bool {{name}}_init(
            {{name}}_receiver *rx, int32_t distance, int coarse, int32_t noise, {{_pair.Each(", ", user => $"uint16_t scale{user}")}})
        {
            if (distance < 1 || distance > {{_macro}}_MAX_DISTANCE || coarse < 1 || coarse > 2 || noise < 1) {
                return false;
            }
            rx->distance = distance;
            rx->table = coarse == 1 ? 0 : {{_pair.Bits * _pair.M}};{{_pair.IfBoth(_pair.Each("", user => $"\n    rx->below{user} = coarse == {user} ? {_pair.ShiftOf(user, user)} : 0;"))}}
            {{_pair.Each("\n    ", user => $"{name}_set_gain(&rx->gain{user}, distance, noise, scale{user});")}}
            return true;
        }
        """;

    private string Detector() => $$"""
        // One bit of a quotient. Where the rest holds the step, this takes it off and gives 1.
        static inline uint32_t {{name}}_take(int32_t *rest, int32_t step)
        {
            uint32_t holds = (uint32_t)(step - 1 - *rest) >> 31;
            *rest -= step & -(int32_t)holds;
            return holds;
        }

        // floor(value / step), limited to 0 ... {{_pair.M - 1}}, with no branch and no division.
        static inline uint32_t {{name}}_quantize(int32_t value, int32_t step)
        {
            uint32_t quotient = 0;
            {{Lines(4, Enumerable.Range(0, _pair.Bits).Reverse().Select(bit => $"quotient |= {name}_take(&value, step{With("*", 1 << bit)}){With("<<", bit)};"))}}
            return quotient;
        }

        // The label for each of a user's levels, from the lowest. Its bits are spread, so that those of I and Q interleave.
        {{_pair.Each("\n", user => $"static const uint16_t {name}_labels{user}[{_macro}_M{user}] = {{\n    {Numbers(4, tables.Labels(user))}\n}};")}}

        // Finds the labels of the nearest point, with no branch. A tie goes to the higher level.
        static inline void {{name}}_detect(const {{name}}_receiver *rx, {{name}}_iq sample, {{_pair.Each(", ", user => $"uint16_t *label{user}")}})
        {
            uint32_t i = {{name}}_quantize(sample.i + {{_pair.M}} * rx->distance, 2 * rx->distance);
            uint32_t q = {{name}}_quantize(sample.q + {{_pair.M}} * rx->distance, 2 * rx->distance);
            {{_pair.Each("\n    ", user => $"*label{user} = (uint16_t)({Label(user, "i")} << 1 | {Label(user, "q")});")}}
        }
        """;

    private string Label(int user, string level) => $"{name}_labels{user}[{Index(tables, user, level, $"rx->below{user}")}]";

    private string Demapper() => $$"""
        // Right of 0, a bit's max-log LLR is gain * slope * (x - root * d). Each bit has an entry for each floor(x / d).
        static const uint8_t {{name}}_roots[2 * {{_pair.Bits}} * {{_pair.M}}] = {
            {{Pieces(4, tables, table => table.Roots)}}
        };
        static const {{(tables.SlopesFitBytes ? "int8_t" : "int16_t")}} {{name}}_slopes[2 * {{_pair.Bits}} * {{_pair.M}}] = {
            {{Pieces(4, tables, table => table.Slopes)}}
        };

        static inline int8_t {{name}}_llr(const {{name}}_gain *gain, int entry, int32_t x, int32_t distance, int sign)
        {
            int32_t line = sign * {{name}}_slopes[entry] * (x - {{name}}_roots[entry] * distance);
            uint32_t twice = ((uint32_t)(line < 0 ? -line : line) * gain->mantissa) >> (gain->shift - 1);
            int32_t size = {{name}}_clamp((int32_t)((twice + 1) >> 1), 0, 127);
            return (int8_t)(line < 0 ? -size : size);
        }

        // Does one axis, into every second LLR. A user's first bit is odd in the sample, and the others are even.
        static inline void {{name}}_demap_axis(const {{name}}_receiver *rx, int32_t y, {{_pair.Each(", ", user => $"int8_t *llr{user}")}})
        {
            int sign = y < 0 ? -1 : 1;
            int32_t x = sign * y;
            int entry = rx->table + (int){{name}}_quantize(x, rx->distance);
            {{Lines(4, _pair.SumBits(1).Select(bit => $"llr{bit.User}[{2 * bit.Place}] = {name}_llr(&rx->gain{bit.User}, entry{With("+", bit.Slot * _pair.M)}, x, rx->distance, {(bit.IsOdd ? "sign" : "1")});"))}}
        }

        // Gives each user's max-log LLRs times its scale, in the order of its bits.
        // They are within 1 of the rounded value, up to 127 either way.
        static inline void {{name}}_demap(const {{name}}_receiver *rx, {{name}}_iq sample, {{_pair.Each(", ", user => $"int8_t llr{user}[{_macro}_BITS{user}]")}})
        {
            {{name}}_demap_axis(rx, sample.i, {{_pair.Each(", ", user => $"llr{user}")}});
            {{name}}_demap_axis(rx, sample.q, {{_pair.Each(", ", user => $"llr{user} + 1")}});
        }
        """;
}
