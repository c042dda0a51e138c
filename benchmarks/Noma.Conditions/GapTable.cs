using Noma.Radio;
using Noma.Radio.Tests;

namespace Noma.Conditions;

/// <summary>How far apart the powers of two users must be, who send without a pause at a random delay. User 1 is the stronger.</summary>
internal static class GapTable
{
    private const int Bursts = 8, Seeds = 8, StepDb = 2, Steps = 16;

    public static IEnumerable<string> Lines() =>
        (from bits1 in Enumerable.Range(1, 3) from bits2 in Enumerable.Range(1, 3) select Measure(new(1 << bits1, 1 << bits2)))
            .Prepend("| Pair | Lost at equal powers | Gaps that lose under 5 % |\n| --- | ---: | --- |");

    private static string Measure(Split split)
    {
        Iq[][] sent = [.. Enum.GetValues<User>().Select(user => Air.Send(split, user, Air.Payload((int)user, Bursts * BurstFormat.Capacity(split, user))))];
        double[] lost = [.. Enumerable.Range(0, Steps).AsParallel().AsOrdered().Select(step => Enumerable.Range(0, Seeds).Average(seed =>
        {
            var random = new Random(seed);
            var air = new Air { SnrDb = 25 + (StepDb * step), WeakerDb = StepDb * step, Delay = random.NextDouble() * BurstFormat.Samples, OffsetApart = 0.04 * (random.NextDouble() - 0.5), PhaseNoise = 1, ImageDb = -35 };
            return 100 - (50.0 * Heard.In(split, air.Carry(sent[0], sent[1], seed)).Count(heard => heard.Report.Status == BurstStatus.Passed) / Bursts);
        }))];
        IEnumerable<string> ranges =
            from first in Enumerable.Range(0, Steps)
            where lost[first] < 5 && (first == 0 || lost[first - 1] >= 5)
            let last = first + lost.Skip(first).TakeWhile(share => share < 5).Count() - 1
            select last == first ? $"{StepDb * first} dB" : $"{StepDb * first} to {StepDb * last} dB";
        return $"| {split} | {lost[0]:F0} % | {string.Join(", ", ranges.DefaultIfEmpty("None"))} |";
    }
}
