using System.Diagnostics;
using System.Runtime.InteropServices;
using Noma.Radio;
using Noma.Radio.Tests;

namespace Noma.Conditions;

/// <summary>How often the library receives both payloads through air.py, whose recordings are kept in a folder.</summary>
internal sealed class AirTable(int seeds, DirectoryInfo kept)
{
    private static readonly (int M1, int M2, string Options)[] Rows =
    [
        (2, 2, "--snr 18 --any-delay"),
        (4, 2, "--snr 27 --weaker-db 13 --any-delay --offset 4e-2 --offset-apart=-8e-2"),
        (2, 2, "--snr 18 --weaker-db 0 --any-delay"),
        (4, 2, "--snr 26 --weaker-db 6 --any-delay"),
        (4, 4, "--snr 25 --weaker-db 3 --antennas 2 --any-delay"),
        (2, 2, "--snr 25 --any-delay --doppler 2.1e-5"),
        (4, 4, "--snr 33 --weaker-db 15 --phase-noise-deg 2 --image-db=-30 --leak-db=-25 --bits 8"),
        (4, 2, "--snr 26 --weaker-db 12 --spur-db 0"),
        (4, 2, "--snr 26 --weaker-db 12 --pulse-db 20"),
        (4, 2, "--snr 26 --weaker-db 12 --gain-step-db 6"),
        (4, 2, "--snr 24 --antennas 2 --last-antenna-noise-db 6"),
        (2, 2, "--snr 25 --weaker-db 6 --any-delay --offset-apart=-2e-2 --doppler 4e-6 --phase-noise-deg 2 --image-db=-30 --leak-db=-25 --spur-db=-5 --pulse-db 15 --bits 8"),
        (2, 4, "--snr 14 --weaker-db=-13 --any-delay --offset 5e-2 --offset-apart=-0.1"),
        (4, 2, "--snr 21"),
        (4, 2, "--snr 27 --echo-db 0 --delay 6"),
        (2, 2, "--snr 15"),
        (2, 2, "--snr 17 --weaker-db 0 --offset-apart 1e-3"),
        (4, 4, "--snr 22 --weaker-db 3 --antennas 2"),
    ];

    public IEnumerable<string> Lines() =>
        Rows.AsParallel().AsOrdered().WithMergeOptions(ParallelMergeOptions.NotBuffered).Select(row => Measure(new(row.M1, row.M2), row.Options))
            .AsSequential().Prepend($"| Pair | Options of air.py | Of {seeds} |\n| --- | --- | ---: |");

    private string Measure(Split split, string options)
    {
        string folder = kept.CreateSubdirectory($"{split.M1}x{split.M2}{options.Replace(" ", "")}").FullName;
        User[] users = [User.One, User.Two];
        byte[][] payloads = [.. users.Select(user => Air.Payload((int)user, 2 * BurstFormat.Capacity(split, user)))];
        string[] waves = [.. users.Select(user => Path.Combine(folder, $"user{(int)user}.cf32"))];
        foreach (User user in users)
        {
            File.WriteAllBytes(waves[(int)user - 1], MemoryMarshal.AsBytes(Air.Send(split, user, payloads[(int)user - 1]).AsSpan()));
        }

        using var python = Process.Start("/usr/bin/python3", ["-B", Path.Combine(AppContext.BaseDirectory, "seeds.py"), .. options.Split(' '), .. waves, folder, $"{seeds}"]);
        python.WaitForExit();
        if (python.ExitCode != 0)
        {
            throw new InvalidOperationException("air.py has failed. It needs the packages gnuradio and python3-scipy.");
        }

        int[] lost = [.. Enumerable.Range(1, seeds).Where(seed =>
        {
            Iq[] samples = MemoryMarshal.Cast<byte, Iq>(File.ReadAllBytes(Path.Combine(folder, $"{seed}.cf32"))).ToArray();
            List<Heard> heard = Heard.In(split, samples, options.Contains("--antennas 2", StringComparison.Ordinal) ? 2 : 1);
            return users.Any(user => !Heard.Bytes(heard, user).SequenceEqual(payloads[(int)user - 1]));
        })];
        return $"| {split} | `{options}` | {seeds - lost.Length} |";
    }
}
