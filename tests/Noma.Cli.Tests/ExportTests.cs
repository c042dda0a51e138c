using System.Globalization;
using Noma.Conformance;

namespace Noma.Cli.Tests;

/// <summary>The command, and its C#. CI checks its C with tests/Export/check.c.</summary>
public sealed class ExportTests : ToolTest
{
    private const string NetStandard = "netstandard", NanoFramework = "mscorlib";

    private static readonly User[] Users = [User.One, User.Two];

    [Theory]
    [InlineData(4, 2, NetStandard)]
    [InlineData(4, 2, NanoFramework)]
    [InlineData(1, 2, NanoFramework)]
    [InlineData(4, 1, NetStandard)]
    [InlineData(2, 8, NetStandard)]
    [InlineData(8, 8, NanoFramework)]
    [InlineData(2, 128, NetStandard)]
    [InlineData(256, 1, NanoFramework)]
    public void Decisions_equal_brute_force_and_LLRs_are_within_1(int m1, int m2, string core)
    {
        var split = new Split(m1, m2);
        ExportedCode code = Export(split, core);
        var random = new Random(m1 + m2);
        int most = short.MaxValue / ((m1 * m2) - 1);
        Assert.Equal(most, code.Pair.GetField("MaxDistance")!.GetValue(null));
        (int Distance, int Noise, int[] Scales)[] setups =
        [
            (most, most * most / 2, [67, 2048]), (1, 1, [2048, 1]), (most, 1, [65535, 1]), (most, int.MaxValue, [1, 65535]),
            .. Enumerable.Range(0, 8).Select(_ => random.Next(1, most)).Select(distance =>
                (distance, (int)Math.Clamp(distance * distance * Math.Pow(10, random.Next(-2, 3)), 1, int.MaxValue), new[] { random.Next(1, 4096), random.Next(1, 4096) })),
        ];
        foreach ((int index, (int distance, int noise, int[] scales)) in setups.Index())
        {
            // The first setup of each order takes every input, where brute force is quick.
            User coarse = Users[index % 2];
            short[] axes = index < 2 && m1 * m2 <= 64
                ? [.. Enumerable.Range(short.MinValue, 1 << 16).Select(value => (short)value)]
                : [short.MinValue, short.MaxValue, .. Enumerable.Range(0, 400).Select(_ => short.CreateSaturating((distance * random.Next(-2 * m1 * m2, 2 * m1 * m2)) + random.Next(-1, 2)))];
            (int[] labels, sbyte[][] llrs) = code.Receive(distance, (int)coarse, noise, scales, axes);
            var sum = new SumAxis(split, coarse, distance);
            foreach ((int which, User user) in Users.Index())
            {
                int bits = split.Bits(user);
                Assert.Equal(axes.Chunk(2).Select(sample => Label(bits, [.. sample.Select(y => sum.Labels(user)[sum.Nearest(y)])])), labels.Where((_, place) => place % 2 == which));
                double[][] exact = [.. axes.Select(y => sum.Llrs(y, noise, user, exact: false))];
                Assert.All(llrs[which], (llr, place) =>
                {
                    (int axis, int bit) = Model.Locate(place, bits);
                    Assert.InRange(llr - Math.Clamp(exact[axis][bit] * scales[which] / 256, -127, 127), -1, 1);
                });
            }
        }
    }

    [Theory]
    [InlineData(4, 8)]
    [InlineData(16, 16)]
    [InlineData(1, 256)]
    public void The_modulator_and_the_distance_follow_their_definitions(int m1, int m2)
    {
        var split = new Split(m1, m2);
        ExportedCode code = Export(split, NanoFramework);
        var random = new Random(m1);
        var minimumDistance = code.Pair.GetMethod("MinimumDistance")!.CreateDelegate<Func<ushort, ushort, int>>();
        for (int trial = 0; trial < 2000; trial++)
        {
            (ushort step1, ushort step2) = ((ushort)random.Next(trial < 1000 ? 20 : 65536), (ushort)random.Next(trial < 1500 ? 20 : 65536));
            Assert.Equal(Model.MinimumDistance(split, step1, step2), minimumDistance(step1, step2));

            User user = m1 == 1 ? User.Two : Users[trial % 2];
            int bits = split.Bits(user);
            int[] axes = [random.Next(1 << bits), random.Next(1 << bits)];
            var precoder = new Complex(random.Next(-32768, 32768) >> (trial % 9), random.Next(-32768, 32768) >> (trial % 9));
            Complex sample = new Complex(Model.Level(axes[0], bits), Model.Level(axes[1], bits)) * precoder;
            Assert.Equal((short.CreateSaturating(sample.Real), short.CreateSaturating(sample.Imaginary)), code.Modulate(user, Label(bits, axes), (short)precoder.Real, (short)precoder.Imaginary));
        }
    }

    [Theory]
    [InlineData(4, 2)]
    [InlineData(1, 2)]
    [InlineData(16, 16)]
    public void The_vectors_are_what_the_code_gives_to_the_bit(int m1, int m2)
    {
        var split = new Split(m1, m2);
        ExportedCode code = Export(split, NetStandard, "--vectors ~/pair.csv");
        List<Dictionary<string, string>> rows = TestData.Csv(File.ReadAllLines(In("pair.csv")));
        Assert.Equal(6, rows.DistinctBy(row => (row["distance"], row["coarse"])).Count());
        foreach (Dictionary<string, string> row in rows)
        {
            (int[] labels, sbyte[][] llrs) = code.Receive(Cell("distance"), Cell("coarse"), Cell("noise"), [Cell("scale1"), Cell("scale2")], [(short)Cell("i"), (short)Cell("q")]);
            foreach (int user in Enumerable.Range(1, 2).Where(user => llrs[user - 1].Length > 0))
            {
                Assert.Equal(Cell($"label{user}"), labels[user - 1]);
                Assert.Equal((Cell($"level{user}_i"), Cell($"level{user}_q")), code.Modulate((User)user, labels[user - 1], 1, 0));
                Assert.Equal(llrs[user - 1].Select((_, bit) => (sbyte)Cell($"llr{user}_{bit}")), llrs[user - 1]);
                double gain = 4.0 * Cell("distance") * Cell($"scale{user}") / 256 / Cell("noise");
                Assert.InRange(Math.ScaleB(gain, Cell($"shift{user}")) - Cell($"mantissa{user}"), 0, 1);
            }

            int Cell(string name) => int.Parse(row.GetValueOrDefault(name, "0"), CultureInfo.InvariantCulture);
        }
    }

    [Theory]
    [InlineData(0, 1, 1, "distance")]
    [InlineData(4682, 1, 1, "distance")]
    [InlineData(1, 3, 1, "coarse")]
    [InlineData(1, 2, 0, "noise")]
    public void The_exported_receiver_names_a_wrong_argument(int distance, int coarse, int noise, string name) =>
        Assert.Throws<ArgumentOutOfRangeException>(name, () => Export(new(4, 2), NetStandard).Receive(distance, coarse, noise, [256, 256], [0, 0]));

    [Theory]
    [InlineData("--out ~/my-link.h", "my-link.h", "static inline void my_link_detect(")]
    [InlineData("--out ~/5g.h", "5g.h", "#define UPLINK_M1 4")]
    [InlineData("--out ~/link.CS", "link.CS", "public static class Link\n")]
    [InlineData("--out ~/link.txt --language csharp --name int", "link.txt", "public static class Int\n")]
    [InlineData("--out ~/link.cs --language c --name rx0", "link.cs", "#ifndef RX0_H")]
    public void The_language_and_the_name_come_from_the_file_unless_they_are_given(string options, string file, string text)
    {
        Assert.Equal(4681, (int)Succeeds($"export --m1 4 --m2 2 {options} --format json").Json["max_distance"]!);
        Assert.Contains(text, File.ReadAllText(In(file)));
    }

    [Theory]
    [InlineData("--m1 32 --m2 16 --out ~/a.h", "(32, 16) does not fit 16 bits")]
    [InlineData("--m1 1 --m2 1 --out ~/a.h", "their product must be from 2")]
    [InlineData("--m1 4 --m2 2", "--out: this option is needed")]
    [InlineData("--m1 4 --m2 2 --out ~/a.txt", "--language: this option is needed")]
    [InlineData("--m1 4 --m2 2 --out ~/a.h --language rust", "one of c, csharp")]
    [InlineData("--m1 4 --m2 2 --out ~/a.h --name 4x2", "--name: expected an ASCII letter")]
    [InlineData("--m1 4 --m2 2 --out ~/receiver.cs", "the class cannot be named Receiver")]
    [InlineData("--m1 4 --m2 2 --out ~/a.h --vectors ~/a.h", "is also the output of --out")]
    [InlineData("--m1 4 --m2 2 --out ~/a.h --vectors ~/none/a.csv", "its folder does not exist")]
    public void A_wrong_request_writes_nothing(string options, string cause) => Refuses($"export {options}", cause);

    [Fact]
    public void No_member_s_name_is_accepted_for_the_class() => Assert.All(
        Export(new(4, 2), NetStandard).Pair.GetMembers((System.Reflection.BindingFlags)~0).Where(member => member.DeclaringType!.Name == "Pair" && char.IsLetter(member.Name[0])),
        member => Refuses($"export --m1 4 --m2 2 --out ~/b.cs --name {member.Name}", "cannot be named"));

    /// <summary>Interleaves the labels of I and Q.</summary>
    private static int Label(int bits, int[] axes) => Enumerable.Range(0, 2 * bits).Sum(place => ((axes[1 - (place % 2)] >> (place / 2)) & 1) << place);

    private ExportedCode Export(Split split, string core, string more = "")
    {
        Succeeds($"export --m1 {split.M1} --m2 {split.M2} --language csharp --out ~/pair.cs {more}");
        return new(split, File.ReadAllText(In("pair.cs")), core);
    }
}
