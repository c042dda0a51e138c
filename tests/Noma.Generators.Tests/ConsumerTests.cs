using System.Reflection;

namespace Noma.Generators.Tests;

public sealed class ConsumerTests
{
    private const string Pair = "[global::Noma.NomaPair(4, 2)]";
    private const string Sum = "[global::Noma.NomaSumRate(8)]";

    private static readonly Dictionary<string, (int Types, string Source)> Projects = new()
    {
        ["global namespace"] = (1, "MARK partial struct A { }"),
        ["public, with docs"] = (1, "namespace N;\n/// <summary>A.</summary>\nMARK public readonly partial struct A;"),
        ["nested in every kind of type"] = (1, """
            static partial class C { internal partial struct S { internal partial interface I { partial record R { partial record struct V {
                internal abstract partial record class K { MARK private partial struct A; } } } } } }
            """),
        ["nested in a ref struct"] = (1, "ref partial struct S { MARK internal partial struct A; }"),
        ["record struct"] = (2, "MARK readonly partial record struct A; MARK partial record struct B(int Channel);"),
        ["several parts"] = (1, "partial struct A { public int Field { get; set; } } // next file\n MARK partial struct A { } // next file\n partial struct A { }"),
        ["keywords"] = (3, "namespace @namespace.@int { partial class @class { MARK partial struct @struct; MARK partial struct @record; MARK partial struct @extension; } }"),
        ["names outside ASCII"] = (3, "namespace Größe.链路 { MARK partial struct Восход; MARK partial struct Заход; MARK partial struct \\u0041b; }"),
        ["names that differ in case"] = (2, "MARK partial struct Uplink; MARK partial struct UpLink;"),
        ["dots and underscores"] = (3, "namespace A.B { MARK partial struct C; } namespace A { MARK partial struct B_C; } partial class A_B { MARK partial struct C; }"),
        ["own System and Noma"] = (1, "namespace App.System { class Span { } } namespace App.Noma { class Link { } } namespace App { MARK partial struct A; }"),
        ["own types in the real namespaces"] = (1, "namespace System { class MathF { } } namespace Noma { class Extra { } MARK partial struct A; }"),
        ["own types with our names"] = (1, """
            class Vector128 { } class MathF { } class Iq { } class Link { } class Link<T> { } class Unsafe { } class Fraction { } class T { }
            class MethodImplAttribute { } class ReadOnlySpan<T> { } class Complex { } class Quantizer { } class Kernels4x2 { } class Llrs<T> { }
            MARK partial struct A;
            """),
        ["named like our types"] = (5, "MARK partial struct Link; MARK partial struct Iq; MARK partial struct User; MARK partial struct TJob; MARK partial struct Receiver;"),
        ["members named like our parts"] = (1, "MARK partial struct A { public int Kernels4x2 => 1; public class Noma { } public void Run() { } public int System => 2; }"),
        ["a name that earlier releases left free"] = (2, "MARK partial struct A { public int DesignShared => 1; } MARK partial struct DesignShared;"),
        ["an overload of a generated method"] = (1, "MARK partial struct A { public static int Design(string name) => name.Length; }"),
        ["overloads that differ in element types"] = (1, """
            using System; using Noma; class Complex { }
            MARK partial struct A {
                static void Design(ReadOnlySpan<Iq16> a, ReadOnlySpan<Iq16> b, Span<Iq> c, Span<Iq> d, Span<float> e, Span<User> f, double g, double h) { }
                static void Design(Complex a, Complex b, double c, double d) { } }
            """),
        ["CLS-compliant"] = (1, "[assembly: System.CLSCompliant(true)]\n/// <summary>A.</summary>\nMARK public readonly partial struct A;"),
        ["aliases"] = (1, "global using Unsafe = int; global using T = int; using Pair = Noma.NomaPairAttribute; [Pair(m2: 2, m1: 2 * 2)] partial struct A;"),
        ["obsolete"] = (2, "[System.Obsolete] MARK partial struct A; [System.Obsolete(\"Gone\", true)] partial class C { MARK partial struct B; }"),
    };

    public static TheoryData<string, string> Cases => new MatrixData(Projects.Keys);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Generated_code_builds_without_a_warning_and_runs(string project, string mark)
    {
        Type[] schemes = new Consumer(Projects[project].Source.Replace("MARK", mark)).Schemes();
        Assert.Equal(Projects[project].Types, schemes.Length);
        Assert.All(schemes, scheme => typeof(ConsumerTests).GetMethod(nameof(Decodes), BindingFlags.NonPublic | BindingFlags.Static)!.MakeGenericMethod(scheme).Invoke(null, null));
    }

    [Theory]
    [InlineData(Pair)]
    [InlineData(Sum)]
    public void Coverage_sees_only_the_user_s_code(string mark)
    {
        const BindingFlags All = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance | BindingFlags.DeclaredOnly;
        IEnumerable<MemberInfo> covered = new Consumer($"{mark} partial struct A {{ public static int Own() => 1; }}").Load().GetTypes()
            .Where(type => !IsLeftOut(type)).SelectMany(type => type.GetMembers(All))
            .Where(member => member is PropertyInfo or MethodInfo { IsSpecialName: false } && !member.Name.Contains(".get_") && !IsLeftOut(member));
        Assert.Equal(["Own"], covered.Select(member => member.Name));

        static bool IsLeftOut(MemberInfo? member) => member is not null && (IsLeftOut(member.DeclaringType)
            || member.IsDefined(typeof(System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverageAttribute)) || member.IsDefined(typeof(System.Runtime.CompilerServices.CompilerGeneratedAttribute)));
    }

    [Fact]
    public void The_oldest_language_works() =>
        Assert.Equal(2, new Consumer($"{Pair} partial struct A {{ }} {Sum} partial struct B {{ }}", LanguageVersion.CSharp13).Schemes().Length);

    [Fact]
    public void The_table_of_splits_gives_the_largest_distance()
    {
        Func<double, Split> best = new Consumer("[Noma.NomaSumRate(64)] partial struct A;").Schemes().Single().GetMethod("BestSplit")!.CreateDelegate<Func<double, Split>>();
        Assert.All(Enumerable.Range(-450, 901).Select(step => Math.Pow(10, step / 100.0)), lambda =>
        {
            TestData.AssertNear(Enumerable.Range(0, 7).Max(bits => Distance(1 << bits)), Distance(best(lambda).M1), 1e-12);

            double Distance(double m1)
            {
                (double u1, double u2) = (Math.Sqrt(1 / ((m1 * m1) - 1)), Math.Sqrt(lambda / ((4096 / (m1 * m1)) - 1)));
                return Math.Max(Math.Min(u1 * m1 / 64, u2), Math.Min(u1, u2 / m1));
            }
        });
    }

    [Fact]
    public void Two_friend_assemblies_may_both_declare_the_same_pair()
    {
        var first = new Consumer($"[assembly: System.Runtime.CompilerServices.InternalsVisibleTo(\"Second\")] {Pair} partial struct A;", name: "First");
        var second = new Consumer($"{Pair} partial struct B {{ public static int Both => A.Farey.Length + Farey.Length; }}", name: "Second", references: MetadataReference.CreateFromImage(first.Build()));
        Assert.NotEmpty(second.Build());
    }

    [Fact]
    public void A_Debug_build_with_overflow_checks_does_not_allocate()
    {
        Assembly assembly = new Consumer("""
            using Noma;
            [NomaPair(4, 4)] partial struct Small;
            [NomaPair(256, 16)] partial struct Large;
            [NomaSumRate(16)] partial struct Adaptive;
            static class Probe
            {
                static readonly Iq[] Samples = new Iq[71];
                static readonly byte[] Bits = new byte[600];
                static readonly sbyte[] Llrs = new sbyte[4000];

                public static long Allocated()
                {
                    Work();
                    long before = System.GC.GetAllocatedBytesForCurrentThread();
                    Work();
                    return System.GC.GetAllocatedBytesForCurrentThread() - before;
                }

                static void Work()
                {
                    Use(Small.Design(1, 0.3));
                    Use(Large.Design(0.01, 1));
                    Use(Adaptive.Design(1, 0.3));
                    _ = Small.Farey.Length + Large.MinimumDistance(1, 0.3) + Large.DesignStepped(1, 1).Distance;
                }

                static void Use<T>(Link<T> link) where T : struct, INomaScheme
                {
                    System.Array.Fill(Bits, (byte)0xD7);
                    link.Transmitter1.Modulate(Bits, Samples);
                    Samples[3] = Samples[70] = new(float.NaN, float.PositiveInfinity);
                    link.Receiver.Detect(Samples, new System.Span<byte>(Bits, 0, 300), new System.Span<byte>(Bits, 300, 300));
                    link.Receiver.Demap(Samples, 1, new System.Span<sbyte>(Llrs, 0, 2000), new System.Span<sbyte>(Llrs, 2000, 2000));
                }
            }
            """).Load();
        Assert.Equal(0L, assembly.GetType("Probe")!.GetMethod("Allocated")!.Invoke(null, null));
    }

    /// <summary>With d = 1 and user 1 coarse, −3 + 7j is 2·(−1 + 3j) + (−1 + j): bits 1001 and 10.</summary>
    private static void Decodes<TScheme>()
        where TScheme : struct, INomaScheme
    {
        (byte[] bits1, byte[] bits2) = (new byte[18], new byte[9]);
        new Receiver<TScheme>(new(4, 2), 1, User.One).Detect(Enumerable.Repeat(new Iq(-3, 7), 36).ToArray(), bits1, bits2);
        Assert.All(bits1, value => Assert.Equal(0b1001_1001, value));
        Assert.All(bits2, value => Assert.Equal(0b10_10_10_10, value));
    }

    private sealed class MatrixData : TheoryData<string, string>
    {
        public MatrixData(IEnumerable<string> projects)
        {
            foreach (string project in projects)
            {
                Add(project, Pair);
                Add(project, Sum);
            }
        }
    }
}
