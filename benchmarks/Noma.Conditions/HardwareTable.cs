using System.Diagnostics;
using System.Globalization;
using Noma.Radio;
using Noma.Radio.Tests;

namespace Noma.Conditions;

/// <summary>
/// How soon the SDR recipe finishes through hardware.py: noma send --loop, and noma receive --until-whole on a pipe. The seeds take user 2
/// from 0 to 10 dB below user 1, on crystals that are 0.3 and 20 ppm apart in turn.
/// </summary>
internal sealed class HardwareTable(int seeds, DirectoryInfo folder)
{
    private const int Bursts = 24;
    private const int MostLoops = 6;

    private static readonly string Noma = Path.Combine(AppContext.BaseDirectory, "noma.dll");

    private static readonly (int M1, int M2, string Options)[] Rows =
    [
        .. from bits1 in Enumerable.Range(1, 3) from bits2 in Enumerable.Range(1, 3) select (1 << bits1, 1 << bits2, ""),
        (4, 2, "--rx-ppm 75"),
        (4, 2, "--rx-ppm=-120"),
        (4, 4, "--echo-us 14"),
        (4, 4, "--agc-ms 5"),
        (4, 4, "--pull-hz 2000 --pull-ms 10"),
        (4, 2, "--overruns 10"),
    ];

    public IEnumerable<string> Lines() =>
        Rows.Select(row => Measure(new(row.M1, row.M2), row.Options)).Prepend($"| Pair | Options of hardware.py | Of {seeds} | Most loops |\n| --- | --- | ---: | ---: |");

    private static Process Start(string program, string[] paths, string options) =>
        Process.Start(new ProcessStartInfo(program, [.. paths, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

    private string In(string name) => Path.Combine(folder.FullName, name);

    private string Measure(Split split, string options)
    {
        byte[][] payloads = [.. Enum.GetValues<User>().Select(user => Send(split, user))];
        double loop = new FileInfo(In("1.sigmf-data")).Length / 16e6;
        double[] loops = [.. Enumerable.Range(0, seeds).AsParallel().Select(seed => Receive(seed, options, MostLoops * loop, payloads) / loop).OfType<double>()];
        return $"| {split} | {(options == "" ? "" : $"`{options}` ")}| {loops.Length} | {loops.DefaultIfEmpty(double.NaN).Max():F1} |";
    }

    private byte[] Send(Split split, User user)
    {
        (byte[] payload, int index) = (Air.Payload((int)user, Bursts * BurstFormat.Capacity(split, user)), (int)user);
        File.WriteAllBytes(In("payload"), payload);
        using Process send = Start(
            "dotnet",
            [Noma, "send", "--in", In("payload"), "--out", In($"{index}")],
            $"--user {index} --m1 {split.M1} --m2 {split.M2} --datatype ci8 --sample-rate 8M --burst-rate 1M --offset 1.5M --loop");
        send.WaitForExit();
        return send.ExitCode == 0 ? payload : throw new InvalidOperationException(send.StandardError.ReadToEnd());
    }

    /// <summary>Gives the seconds until the last burst ended, or null if a payload did not arrive.</summary>
    private double? Receive(int seed, string options, double seconds, byte[][] payloads)
    {
        string[] outputs = [In($"{seed}.out1"), In($"{seed}.out2")];
        using Process air = Start(
            "/usr/bin/python3",
            ["-B", Path.Combine(AppContext.BaseDirectory, "hardware.py"), "-", In("1.sigmf-data"), In("2.sigmf-data")],
            $"--seed {seed} --seconds {seconds} --power 0 {-10.0 * seed / Math.Max(seeds - 1, 1)} --ppm 12 {(seed % 2 == 0 ? 11.7 : -8)} {options}");
        using Process receive = Start(
            "dotnet",
            [Noma, "receive", "-", "--out1", outputs[0], "--out2", outputs[1]],
            "--datatype cu8 --sample-rate 2.4M --burst-rate 1M --offset 600k --until-whole --format csv");
        Task<string> report = receive.StandardOutput.ReadToEndAsync();
        try
        {
            air.StandardOutput.BaseStream.CopyTo(receive.StandardInput.BaseStream);
            air.WaitForExit();
            receive.StandardInput.Close();
        }
        catch (IOException)
        {
            // The receiver has closed the pipe, since both payloads are whole.
            air.Kill();
            air.WaitForExit();
        }

        receive.WaitForExit();
        string[][] bursts = [.. report.Result.Split('\n').Select(line => line.Split(',')).Where(row => row[0] == "burst")];
        return bursts is [] ? throw new InvalidOperationException($"No burst came. hardware.py needs python3-scipy. {air.StandardError.ReadToEnd()}")
            : receive.ExitCode == 0 && outputs.Zip(payloads).All(each => File.ReadAllBytes(each.First).SequenceEqual(each.Second))
                ? double.Parse(bursts[^1][4], CultureInfo.InvariantCulture) + (BurstFormat.Samples / 1e6)
            : null;
    }
}
