using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Noma.Runtime.Tests;

/// <summary>The rules of docs/architecture.md on what each folder of the runtime may name.</summary>
public sealed partial class RoomTests
{
    /// <summary>The folders from the bottom up. The operations stand above them all, and the root's types are everyone's.</summary>
    private static readonly string[] Floors = ["CompilerServices/", "Simd/", "Loops/"];

    /// <summary>The loops pick the width, and the whole-axis tables exist at one width only.</summary>
    private static readonly string[] MayNameAWidth = ["Simd/", "Loops/Sweep.cs", "Loops/Tiles.cs", "Quantizer/Wide/"];

    private static readonly Dictionary<string, SyntaxNode> Runtime = typeof(RoomTests).Assembly.GetManifestResourceNames()
        .ToDictionary(name => name.Replace('\\', '/'), name => CSharpSyntaxTree.ParseText(new StreamReader(typeof(RoomTests).Assembly.GetManifestResourceStream(name)!).ReadToEnd()).GetRoot());

    [Fact]
    public void The_runtime_keeps_the_rules() => Assert.Empty(Runtime.SelectMany(file => Breaches(file.Key, file.Value)));

    [Theory]
    [InlineData("Loops/", "var r = new Receiver<T>(1, User.One);", "Receiver")]
    [InlineData("Loops/", "_ = new Combiner();", "Combiner")]
    [InlineData("Loops/", "_ = Noma.PowerControl.Optimum(s, a, b);", "PowerControl")]
    [InlineData("Loops/", "_ = $\"{default(GainEstimate)}\";", "GainEstimate")]
    [InlineData("Simd/", "Require.Positive(x);", "Require")]
    [InlineData("CompilerServices/", "Lanes32 x;", "Lanes32")]
    [InlineData("CompilerServices/", "_ = Tiles.Bytes(1, 1);", "Tiles")]
    [InlineData("Joint/", "using System.Runtime.Intrinsics;", "Intrinsics")]
    [InlineData("Quantizer/", "_ = Vector512.Create(1);", "Vector512")]
    [InlineData("Design/", "Lanes256 x;", "Lanes256")]
    [InlineData("Mapping/", "_ = Vectorization.Path == VectorPath.Avx512;", "Avx512")]
    [InlineData("", "_ = Vector128<byte>.One;", "Vector128")]
    [InlineData("Quantizer/Wide/", "_ = Avx512BW.IsSupported;", "Avx512BW")]
    [InlineData("Quantizer/Wide/", "using System.Runtime.Intrinsics.Arm;", "Arm")]
    public void A_breach_is_found(string folder, string code, string name) =>
        Assert.Contains($"{folder}New.cs names {name}", Breaches($"{folder}New.cs", CSharpSyntaxTree.ParseText(code).GetRoot()));

    private static int Floor(string path) => !path.Contains('/') ? -1 : Array.FindIndex(Floors, floor => path.StartsWith(floor, StringComparison.Ordinal)) is >= 0 and int index ? index : Floors.Length;

    private static IEnumerable<string> Breaches(string path, SyntaxNode file)
    {
        HashSet<string> above =
        [
            .. from other in Runtime
               where Floor(path) >= 0 && Floor(other.Key) > Floor(path)
               from type in other.Value.DescendantNodes(node => node is not BaseTypeDeclarationSyntax).OfType<BaseTypeDeclarationSyntax>()
               select type.Identifier.Text,
        ];
        return from name in file.DescendantNodes().OfType<SimpleNameSyntax>()
               let text = name.Identifier.Text
               where (above.Contains(text) && !IsMember(name))
                   || (Width().IsMatch(text) && !MayNameAWidth.Any(place => path.StartsWith(place, StringComparison.Ordinal)))
                   || (InstructionSet().IsMatch(text) && !IsMember(name) && !path.StartsWith("Simd/", StringComparison.Ordinal))
               select $"{path} names {text}";
    }

    /// <summary>Tells a member or a method from a type of the same name.</summary>
    private static bool IsMember(SimpleNameSyntax name) =>
        name.Parent is InvocationExpressionSyntax || (name.Parent is MemberAccessExpressionSyntax access && access.Name == name && !access.Expression.ToString().StartsWith("Noma", StringComparison.Ordinal));

    [GeneratedRegex(@"^(Intrinsics|Avx.*|Sse.*|Neon|\w*(Vector|Lanes|Words|Stores|Has)(32|64|128|256|512))$")]
    private static partial Regex Width();

    [GeneratedRegex("^(X86|Arm|Avx.*|Sse.*|Ssse3|Fma|AdvSimd|Bmi.*)$")]
    private static partial Regex InstructionSet();
}
