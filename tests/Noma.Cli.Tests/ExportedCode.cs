using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace Noma.Cli.Tests;

/// <summary>An exported class named Pair, compiled as C# 7.3 against another core library, with overflow checks, and loaded.</summary>
internal sealed class ExportedCode
{
    /// <summary>Gives every pair the same calls, whichever user is silent.</summary>
    private const string Driver = """
        internal static class Driver
        {
            public static void Receive(int[] setup, short[] axes, int[] labels, sbyte[] llr1, sbyte[] llr2)
            {
                for (int n = 0; n < axes.Length; n += 2)
                {
        #if One && Two
                    var rx = new Pair.Receiver(setup[0], setup[1], setup[2], (ushort)setup[3], (ushort)setup[4]);
                    rx.Detect(axes[n], axes[n + 1], out labels[n], out labels[n + 1]);
                    rx.Demap(axes[n], axes[n + 1], llr1, llr2, n / 2);
        #elif One
                    var rx = new Pair.Receiver(setup[0], setup[1], setup[2], (ushort)setup[3]);
                    rx.Detect(axes[n], axes[n + 1], out labels[n]);
                    rx.Demap(axes[n], axes[n + 1], llr1, n / 2);
        #else
                    var rx = new Pair.Receiver(setup[0], setup[1], setup[2], (ushort)setup[4]);
                    rx.Detect(axes[n], axes[n + 1], out labels[n + 1]);
                    rx.Demap(axes[n], axes[n + 1], llr2, n / 2);
        #endif
                }
            }
        }
        """;

    private readonly Split _split;
    private readonly Assembly _assembly;

    public ExportedCode(Split split, string source, string core)
    {
        string[] users = [.. Enum.GetValues<User>().Where(user => split.BitsPerSymbol(user) > 0).Select(user => $"{user}")];
        var options = new CSharpParseOptions(LanguageVersion.CSharp7_3, DocumentationMode.Diagnose, preprocessorSymbols: users);
        using var image = new MemoryStream();
        EmitResult result = CSharpCompilation.Create(
            "Exported",
            [CSharpSyntaxTree.ParseText(source, options), CSharpSyntaxTree.ParseText(Driver, options)],
            [MetadataReference.CreateFromFile(Path.Combine(AppContext.BaseDirectory, "cores", core + ".dll"))],
            new(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, checkOverflow: true)).Emit(image);
        Assert.Empty(result.Diagnostics);
        (_split, _assembly) = (split, Assembly.Load(image.ToArray()));
    }

    public Type Pair => _assembly.GetType("Pair")!;

    /// <summary>Runs the receiver on I, Q, I, Q. The labels come as user 1's and user 2's of each sample.</summary>
    public (int[] Labels, sbyte[][] Llrs) Receive(int distance, int coarse, int noise, int[] scales, short[] axes)
    {
        int[] labels = new int[axes.Length];
        sbyte[][] llrs = [.. Enum.GetValues<User>().Select(user => new sbyte[_split.BitsPerSymbol(user) * axes.Length / 2])];
        _assembly.GetType("Driver")!.GetMethod("Receive")!.CreateDelegate<Action<int[], short[], int[], sbyte[], sbyte[]>>()(
            [distance, coarse, noise, .. scales], axes, labels, llrs[0], llrs[1]);
        return (labels, llrs);
    }

    public (int I, int Q) Modulate(User user, int label, short precoderI, short precoderQ)
    {
        object?[] arguments = [label, precoderI, precoderQ, null, null];
        Pair.GetMethod($"Modulate{(int)user}")!.Invoke(null, arguments);
        return ((short)arguments[3]!, (short)arguments[4]!);
    }
}
