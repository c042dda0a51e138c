// Times single calls at (4, 4). BenchmarkDotNet reports means of batches, which hide the tail that real-time code cares about.
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Noma;
using Noma.Latency;

const int Calls = 200_000;
const int Burst = 100;

Console.WriteLine($"{(RuntimeFeature.IsDynamicCodeCompiled ? "JIT" : "NativeAOT")} on {Vectorization.Path}. Times are in ns, less the clock's own median.");
long[] clock = new long[Calls];
Measure(() => { }, clock);
double overhead = Percentiles(clock, 0)[0];

var first = new Jobs(12, Input.Noisy);
Console.WriteLine("\n| First call | ns |\n| --- | ---: |");
foreach ((string name, Action call) in first.All)
{
    long[] once = new long[1];
    Measure(call, once);
    Console.WriteLine($"| {name} | {Percentiles(once, overhead)[0]:F0} |");
}

Console.WriteLine("\n| Job | Samples | Median | 99 % | 99.9 % | Median clean | Median denormal | Median NaN |\n| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
foreach (int samples in new[] { 12, 3276 })
{
    var jobs = new Jobs(samples, Input.Noisy);
    foreach ((string name, Action call) in jobs.All.Skip(samples == 12 ? 0 : 1))
    {
        // The inputs take turns in the same buffers, so that neither drift nor placement favours one.
        Input[] inputs = [Input.Noisy, Input.Clean, Input.Denormal, Input.NaN];
        long[][] ticks = [.. inputs.Select(_ => new long[Calls])];
        for (int start = 0; start < Calls; start += Burst)
        {
            foreach ((Input input, long[] times) in inputs.Zip(ticks))
            {
                jobs.Use(input);
                call();
                Measure(call, times.AsSpan(start, Burst));
            }
        }

        double[] cells = [.. Percentiles(ticks[0], overhead), .. ticks.Skip(1).Select(times => Percentiles(times, overhead)[0])];
        Console.WriteLine($"| {name} | {samples} | {string.Join(" | ", cells.Select(cell => $"{cell:F0}"))} |");
    }
}

Action[] calls = [.. first.All.Select(job => job.Call)];
(int collections, long allocated) = (GC.CollectionCount(0), GC.GetAllocatedBytesForCurrentThread());
for (int round = 0; round < 10_000_000; round++)
{
    foreach (Action call in calls)
    {
        call();
    }
}

(collections, allocated) = (GC.CollectionCount(0) - collections, GC.GetAllocatedBytesForCurrentThread() - allocated);
Console.WriteLine($"\n10 million calls of each job: {collections} collections, {allocated} bytes allocated.");
return collections == 0 && allocated == 0 ? 0 : 1;

[MethodImpl(MethodImplOptions.AggressiveOptimization)]
static void Measure(Action call, Span<long> ticks)
{
    foreach (ref long time in ticks)
    {
        long start = Stopwatch.GetTimestamp();
        call();
        time = Stopwatch.GetTimestamp() - start;
    }
}

static double[] Percentiles(long[] ticks, double overhead)
{
    Array.Sort(ticks);
    return [At(0.5), At(0.99), At(0.999)];

    double At(double share) => (ticks[(int)(share * ticks.Length)] * 1e9 / Stopwatch.Frequency) - overhead;
}
