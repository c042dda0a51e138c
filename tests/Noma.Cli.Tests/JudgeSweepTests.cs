using System.Runtime.InteropServices;
using Xunit.Abstractions;

namespace Noma.Cli.Tests;

/// <summary>Draws links and faults at random, and holds the warnings to the bits that come out. NOMA_SWEEP sets the number of runs.</summary>
public sealed class JudgeSweepTests(ITestOutputHelper log) : ToolTest
{
    private const int Symbols = 8192;
    private const int PilotCount = 128;

    private static readonly int Runs = int.TryParse(Environment.GetEnvironmentVariable("NOMA_SWEEP"), out int runs) ? runs : 400;
    private static readonly Split[] Splits = [new(2, 2), new(4, 2), new(2, 4), new(4, 4), new(8, 2), new(4, 8), new(8, 8), new(16, 4), new(16, 16), new(2, 1), new(1, 8)];
    private static readonly string[] Faults = ["carrier", "turning", "jump", "gain", "user's gain", "DC", "end", "leaving", "clipping", "noise", "timing", "tone", "pulses", "antenna"];

    private static readonly string[] HardwareFaults = ["compression", "size", "imbalance", "echo", "third user", "phase noise", "user's timing", "gain ripple"];

    /// <summary>The thresholds were set on the first row. They were not tuned on the faults of the second.</summary>
    [Theory]
    [InlineData(false, 0, 100)]
    [InlineData(true, 500_000, 25)]
    public void A_user_with_over_5_percent_of_wrong_bits_is_named(bool ofHardware, int firstSeed, int runsForEachMiss)
    {
        Trial[] wrong = [.. Enumerable.Range(firstSeed, Runs).Select(seed => Try(seed, ofHardware ? HardwareFaults : Faults, isSound: false)).Where(trial => trial.Rates.Max() > 0.05)];
        log.WriteLine($"Without a warning: {wrong.Count(trial => trial is { Warning: "", HasPilots: true })} of {wrong.Count(trial => trial.HasPilots)} with pilots.");
        Trial[] missed = [.. wrong.Where(trial => trial.Rates.Where((rate, user) => rate > 0.05 && !trial.Warning.Contains($"user {user + 1} ")).Any())];
        log.WriteLine($"{wrong.Length} of {Runs} runs are wrong. {missed.Count(trial => trial.Warning == "")} have no warning, and {missed.Length} leave a user unnamed.\n{string.Join('\n', missed.AsEnumerable())}");
        Assert.InRange(wrong.Length, Runs / 3, Runs);
        Assert.InRange(missed.Length, 0, wrong.Length / runsForEachMiss);
    }

    [Fact]
    public void A_sound_link_gets_no_warning()
    {
        Trial[] sound = [.. Enumerable.Range(0, Runs).Select(seed => Try(-1 - seed, Faults, isSound: true)).Where(trial => trial.Rates.Max() < 0.02)];
        Trial[] warned = [.. sound.Where(trial => trial.Warning != "")];
        log.WriteLine($"{warned.Length} of {sound.Length} sound runs have a warning.\n{string.Join('\n', warned.AsEnumerable())}");
        Assert.InRange(sound.Length, Runs * 3 / 4, Runs);
        Assert.InRange(warned.Length, 0, sound.Length / 100);
    }

    private static Complex Turn(double cycles) => Complex.FromPolarCoordinates(1, Math.Tau * cycles);

    private static Complex Gaussian(Random random) => Math.Sqrt(-Math.Log(1 - random.NextDouble())) * Turn(random.NextDouble());

    private static double Between(Random random, double least, double most) => least * Math.Pow(most / least, random.NextDouble());

    /// <summary>Makes a fault: a function of an antenna, the samples since the onset, and each user's signal at any of those.</summary>
    private static Func<int, int, Func<int, int, Complex>, Complex> Fault(string kind, Random random, Split split, double rms, Complex[] steps)
    {
        (double speed, double size, Complex phase) = (Between(random, 1e-5, 0.3), Between(random, 0.03, 3), Turn(random.NextDouble()));
        double gain = Math.Pow(Between(random, 1.05, 4), random.Next(2) == 0 ? 1 : -1);

        // Samples cannot tell a jump from one that is a quarter turn smaller. So a jump stays far enough from those to do harm either way.
        double margin = 70.0 / 90 / Math.Min(split.M1 == 1 ? 8 : split.M1, split.M2 == 1 ? 8 : split.M2);
        Complex jump = Turn((random.Next(4) + margin + ((1 - (2 * margin)) * random.NextDouble())) / 4);
        int user = split.M1 == 1 ? 1 : split.M2 == 1 ? 0 : random.Next(2);
        return (antenna, n, signal) =>
        {
            (Complex own, Complex other, double ramp) = (signal(user, 0), signal(1 - user, 0), Math.Min(1, n * speed * 10));
            Complex sum = own + other;
            double limit = rms * Math.Min(gain, 1 / gain);
            return kind switch
            {
                "carrier" => sum * Turn(speed * n),
                "turning" => (own * Turn(speed * n)) + other,
                "jump" => size < 0.3 ? sum * jump : (own * jump) + other,
                "gain" => sum * Math.Pow(gain, ramp),
                "user's gain" => (own * Math.Pow(gain, ramp)) + other,
                "DC" => sum + (size * rms * phase * ramp),
                "end" => sum * (1 - ramp),
                "leaving" => (own * (1 - ramp)) + other,
                "clipping" => new(Math.Clamp(sum.Real, -limit, limit), Math.Clamp(sum.Imaginary, -limit, limit)),
                "noise" => sum + (size * rms * ramp * Gaussian(random)),
                "timing" => sum + (ramp / 2 * (signal(0, 1) + signal(1, 1) - sum)),
                "tone" => sum + (size * rms * phase * Turn((speed * n) + (antenna * 0.37))),
                "pulses" => sum + (n % 97 < 97 * size / 4 ? 5 * rms * Gaussian(random) : 0),
                "compression" => (own / Math.Pow(1 + Math.Pow(own.Magnitude / (1.6 * limit), 4), 0.25)) + other,
                "size" => sum + (steps[user] * Complex.FromPolarCoordinates(Math.Sqrt(0.5), Math.PI / 4 * (1 + (2 * random.Next(4))))),
                "imbalance" => sum + (size / 6 * phase * Complex.Conjugate(sum)),
                "echo" => sum + (size / 4 * phase * (signal(0, 3) + signal(1, 3))),
                "third user" => sum + (size / 3 * rms * phase * Turn(random.Next(4) / 4.0)),
                "phase noise" => sum * Turn(size / 20 * Gaussian(random).Real),
                "user's timing" => sum + (Math.Min(size / 3, 0.5) * (signal(user, 1) - own)),
                "gain ripple" => sum * (1 + (size / 6 * Turn(speed * n).Real)),
                _ => antenna == 0 ? sum * Turn(speed * n) : sum,
            };
        };
    }

    private Trial Try(int seed, string[] faults, bool isSound)
    {
        var random = new Random(seed < 0 ? int.MaxValue + seed : seed);
        (Split split, int antennas, string kind) = (Splits[random.Next(Splits.Length)], new[] { 1, 1, 1, 1, 2, 4, 8 }[random.Next(7)], faults[random.Next(faults.Length)]);
        (int[] sizes, int coarse, int source, double d) = ([split.M1, split.M2], random.Next(2), antennas > 1 ? 3 : random.Next(5), Between(random, 1e-3, 1e3));

        // The link comes from the grid, the extension, gains or pilots. Those of several antennas are any gains; the others are near the grid.
        Complex[][] gains = [.. Enumerable.Range(0, 2).Select(user => Enumerable.Range(0, antennas).Select(_ => sizes[user] == 1 ? 0 : d * (user == coarse ? sizes[1 - user] : 1)
            * (antennas > 1 ? Gaussian(random) : source >= 2 ? (user == coarse ? 1.5 : 1) * Turn(random.NextDouble()) : 1)).ToArray())];
        double[] power = [.. sizes.Select(size => 2 * ((size * size) - 1) / 3.0)];
        double rms = Math.Sqrt(Enumerable.Range(0, 2).Sum(user => power[user] * gains[user].Average(gain => Math.Pow(gain.Magnitude, 2))));
        double noise = Between(random, 0.003, 0.35) * Math.Pow(Mimo.MinimumDistance(split, [.. gains[0].Select(gain => (Iq)gain)], [.. gains[1].Select(gain => (Iq)gain)]), 2);
        int pilots = source >= 3 || random.Next(2) == 0 ? PilotCount : 0;
        (byte[] Bits, Complex[] Levels)[] sent = [Send(0), Send(1)];
        int onset = isSound ? int.MaxValue : pilots + (random.Next(4) == 0 ? 0 : random.Next(Symbols * 3 / 4));
        Func<int, int, Func<int, int, Complex>, Complex> fault = Fault(kind, random, split, rms, [gains[0][0], gains[1][0]]);
        var frames = new Iq[(pilots + Symbols) * antennas];
        for (int index = 0; index < frames.Length; index++)
        {
            (int n, int antenna) = Math.DivRem(index, antennas);
            Complex Signal(int user, int ahead) => gains[user][antenna] * sent[user].Levels[(n + ahead) % (pilots + Symbols)];
            frames[index] = (Iq)((n < onset ? Signal(0, 0) + Signal(1, 0) : fault(antenna, n - onset, Signal)) + (Math.Sqrt(noise) * Gaussian(random)));
        }

        File.WriteAllBytes(In("rec.sigmf-data"), MemoryMarshal.AsBytes(frames.AsSpan()));
        string extension = source != 1 ? "" : FormattableString.Invariant($$""", "core:extensions": [{"name": "noma", "version": "1.0.0", "optional": true}], "noma:m1": {{split.M1}}, "noma:m2": {{split.M2}}, "noma:distance": {{d}}, "noma:coarse": {{coarse + 1}}, "noma:pilots": {{pilots}}""");
        File.WriteAllText(In("rec.sigmf-meta"), $$$"""{"global": {"core:datatype": "cf32_le", "core:num_channels": {{{antennas}}}{{{extension}}}}}""");
        string link = source switch { 0 => FormattableString.Invariant($"--distance {d} --coarse {coarse + 1}"), 2 => $"--gain1={Text(gains[0][0])} --gain2={Text(gains[1][0])}", _ => "" };
        string options = source == 1 ? "" : $"--m1 {split.M1} --m2 {split.M2} {link} {(pilots > 0 ? $"--pilots {pilots}" : "")} {(antennas > 1 ? "--channel all" : "")}";
        Outcome outcome = Run($"detect ~/rec {options} --out1 ~/0 --out2 ~/1 --format csv");
        Assert.True(outcome.Code == 0, outcome.Error);
        double[] rates = [.. sent.Select((user, index) => user.Bits.Zip(Bytes($"{index}"), (a, b) => int.PopCount(a ^ b)).DefaultIfEmpty().Average() / 8)];
        return new($"seed {seed}, {split}, {antennas} antennas, source {source}, {(isSound ? "sound" : kind)}, rates {rates[0]:F3} {rates[1]:F3}", rates, outcome.Error.Trim(), pilots > 0);

        static string Text(Complex gain) => FormattableString.Invariant($"{gain.Real:E9}{(gain.Imaginary < 0 ? "" : "+")}{gain.Imaginary:E9}j");

        (byte[], Complex[]) Send(int user)
        {
            (byte[] bits, Iq[] levels, Iq[][] known) = (new byte[split.ByteCount((User)(user + 1), Symbols)], new Iq[Symbols], [new Iq[PilotCount], new Iq[PilotCount]]);
            random.NextBytes(bits);

            // Sound links also carry text, and zeros that pad it.
            int style = isSound ? random.Next(4) : 0;
            bits = [.. bits.Select((each, index) => style == 2 ? (byte)(each % 6 == 0 ? ' ' : 'a' + (each % 26)) : style == 3 && index > bits.Length / 3 ? default : each)];
            new Transmitter<AnyPair>(split, (User)(user + 1), 1).Modulate(bits, levels);
            Pilots.Orthogonal(known[0], known[1]);
            return (bits, [.. known[user].Take(pilots).Select(pilot => (Complex)pilot * Math.Sqrt(power[user])), .. levels.Select(level => (Complex)level)]);
        }
    }

    private sealed record Trial(string Name, double[] Rates, string Warning, bool HasPilots)
    {
        public override string ToString() => $"{Name}: {Warning}";
    }
}
