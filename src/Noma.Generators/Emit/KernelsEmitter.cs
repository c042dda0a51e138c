using Noma.Generators.Model;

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

    public static string FullName(Pair pair) => $"global::{Namespace}.{Name(pair)}";

    public static void Emit(CodeWriter code, Pair pair)
    {
        using (code.Block($"""
            /// <summary>
            /// User 1 is {Literal.Qam(pair.M1)} and user 2 is {Literal.Qam(pair.M2)}, so the sum has {pair.M} levels per axis.
            /// A position is one axis of a sample over 2d, which puts the points on the half-integers.
            /// T is a vector of I, Q, I, Q; each kernel is compiled once for each width in use. A group is 128 bits of it.
            /// </summary>
            {CodeWriter.GeneratedMark}
            file readonly struct {Name(pair)} : IPairKernels
            """))
        {
            foreach (int user in new[] { 1, 2 })
            {
                code.Paragraph($"/// <summary>User {user}'s bits per axis.</summary>\npublic static int Bits{user} => {pair.BitsOf(user)};");
            }

            code.Paragraph("/// <summary>The word kernels below replace the defaults.</summary>\npublic static bool HasWordKernels => true;");
            DesignEmitter.Emit(code, pair);
            new DetectEmitter(code, pair).Emit();
            new MapEmitter(code, pair, 1).Emit();
            new MapEmitter(code, pair, 2).Emit();
            new MaxLogEmitter(code, pair, 1).Emit();
            new MaxLogEmitter(code, pair, 2).Emit();
            new WordsEmitter(code, pair).Emit();
            if (QpskSearchEmitter.Serves(pair))
            {
                QpskSearchEmitter.Emit(code);
            }
            else
            {
                new PlaneSearchEmitter(code, pair).Emit();
            }

            if (MatchedSearchEmitter.Serves(pair))
            {
                new MatchedSearchEmitter(code, pair).Emit();
            }

            new AxisSearchEmitter(code, pair).Emit();
            new LlrStoreEmitter(code, pair).Emit();
        }
    }

    private static string Name(Pair pair) => $"Kernels{pair.M1}x{pair.M2}";
}
