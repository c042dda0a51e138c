using Noma.Generators.Model;
using Noma.Generators.Tables;

namespace Noma.Generators.Emit;

/// <summary>Writes the file-local struct that holds all that is compiled for one split.</summary>
internal static class KernelsEmitter
{
    public const string Namespace = "Noma.Generated";

    /// <summary>Ends the signature of a kernel that works on bytes as well as floats.</summary>
    public const string OnVectors = "\n    where T : struct, IVectorLanes<T>";

    /// <summary>Ends the signature of a kernel that has I and Q apart.</summary>
    public const string OnWords = "\n    where T : struct, IWordLanes<T>";

    /// <summary>Constrains the type argument through which a default of the contract would find the other kernels.</summary>
    public const string OnSelf = "\n    where TSelf : struct, IPairKernels";

    public const string SameInEitherOrder = "With a silent user, the order makes no difference.";

    /// <summary>Says why the kernel for user 1 coarse serves the other order too.</summary>
    public static string WhyOneOrder(Pair pair) => pair.HasSilentUser ? SameInEitherOrder : "Users of one size can change places.";

    public static string FullName(Pair pair) => $"global::{Namespace}.{Name(pair)}";

    public static void Emit(CodeWriter code, Pair pair)
    {
        using (code.Block($"""
            /// <summary>
            /// User 1 is {Literal.Qam(pair.M1)} and user 2 is {Literal.Qam(pair.M2)}, so the sum has {pair.M} levels per axis.
            /// A position is one axis of a sample over 2d, which puts the points on the half-integers. T is a vector register, and each kernel
            /// is compiled once for each width in use. A group is 128 bits of it. Each region says what its vectors hold.
            /// </summary>
            {CodeWriter.GeneratedMark}
            file readonly struct {Name(pair)} : IPairKernels
            """))
        {
            code.Line("""
                /// <summary>At 1.5 * 2^23 a float counts ones. Adding k times this rounds to a multiple of k, with its parity in the last bit.</summary>
                private const float Rounder = 1.5f * (1 << 23);

                /// <summary>The shift that makes a float's last bit its sign.</summary>
                private const int ToSign = 31;

                /// <summary>The cap on a position, which leaves room below the largest float for any slope.</summary>
                private const float Farthest = 1e34f;
                """);
            foreach (int user in new[] { 1, 2 })
            {
                code.Paragraph($"/// <summary>User {user}'s bits per axis.</summary>\npublic static int Bits{user} => {pair.BitsOf(user)};");
            }

            code.Region("Design", () => DesignEmitter.Emit(code, pair));
            code.Region("Mapping. Vectors of floats hold whole samples: I, Q, I, Q.", () => Array.ForEach([1, 2], user => new MapEmitter(code, pair, user).Emit()));
            code.Region("Hard decisions. Vectors of floats hold I, Q, I, Q.", () =>
            {
                new SampleEmitter(code, pair).Emit();
                new DetectEmitter(code, pair).Emit();
            });
            code.Region("LLRs as floats. Vectors hold I, Q, I, Q.", () =>
            {
                Array.ForEach([1, 2], coarse => new MaxLogEmitter(code, pair, coarse).Emit());
                new LlrStoreEmitter(code, pair).EmitFloats();
            });
            code.Region("LLRs as bytes. I and Q have a vector of floats each, and share one of 16-bit words: I I I I Q Q Q Q in each group.", () =>
            {
                new WordsEmitter(code, pair).Emit();
                new LlrStoreEmitter(code, pair).EmitWords();
            });
            if (PieceTable.FitsShuffle(pair))
            {
                code.Region("LLRs as bytes in fixed point, for one variance. Vectors hold the same words.", new FixedPointEmitter(code, pair).Emit);
            }

            code.Region("Joint searches. A vector holds one float for each sample, so I and Q have a vector each.", () => SearchEmitter.Emit(code, pair));
        }
    }

    private static string Name(Pair pair) => $"Kernels{pair.M1}x{pair.M2}";
}
