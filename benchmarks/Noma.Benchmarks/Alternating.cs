using System.Diagnostics;
using System.Reflection;

namespace Noma.Benchmarks;

/// <summary>
/// Runs a class's benchmarks in turns of a millisecond. On a shared machine, speed drifts by half within seconds, which
/// BenchmarkDotNet's rows do not see alike.
/// </summary>
internal static class Alternating
{
    private const int Turns = 600;

    public static void Run(IEnumerable<string> classes)
    {
        Console.WriteLine("| Case | Benchmark | Quiet (ns) | Ratio | Median (ns) | Ratio |\n| --- | --- | ---: | ---: | ---: | ---: |");
        foreach (Type type in classes.Select(name => Type.GetType($"Noma.Benchmarks.{name}Benchmarks", throwOnError: true)!))
        {
            PropertyInfo? parameter = type.GetProperty("Split") ?? type.GetProperty("Samples");
            object?[] values = parameter is null ? [null]
                : parameter.GetCustomAttribute<ParamsAttribute>()?.Values ?? [.. (IEnumerable<Split>)type.GetProperty("Splits")!.GetValue(null)!];
            foreach (object? value in values)
            {
                object benchmarks = Activator.CreateInstance(type)!;
                parameter?.SetValue(benchmarks, value);
                type.GetMethod("Setup")?.Invoke(benchmarks, null);
                Measure($"{type.Name[..^"Benchmarks".Length]} {value}", benchmarks);
            }
        }
    }

    private static void Measure(string name, object benchmarks)
    {
        MethodInfo[] rows = [.. benchmarks.GetType().GetMethods()
            .Where(method => method.IsDefined(typeof(BenchmarkAttribute)) && method.ReturnType == typeof(void))
            .Where(method => method.GetCustomAttributes<BenchmarkCategoryAttribute>().SelectMany(each => each.Categories).All(Peers.IsAvailable))
            .OrderByDescending(method => method.GetCustomAttribute<BenchmarkAttribute>()!.Baseline)];
        Action[] calls = [.. rows.Select(row => row.CreateDelegate<Action>(benchmarks))];
        List<double[]> turns = [];
        for (var clock = Stopwatch.StartNew(); turns.Count < Turns && clock.Elapsed.TotalSeconds < 8;)
        {
            turns.Add([.. calls.Select(Nanoseconds)]);
        }

        // The quiet turns are the tenth in which all benchmarks together were fastest.
        double[][] quiet = [.. turns.OrderBy(turn => turn.Sum(Math.Log)).Take(turns.Count / 10)];
        foreach ((int row, MethodInfo method) in rows.Index())
        {
            Console.WriteLine($"| {name} | {method.Name} | {Cells(quiet)} | {Cells(turns)} |");

            string Cells(IEnumerable<double[]> some) => $"{Median(some.Select(turn => turn[row])):F0} | {Median(some.Select(turn => turn[row] / turn[0])):F2}";
        }
    }

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);

    private static double Nanoseconds(Action call)
    {
        long start = Stopwatch.GetTimestamp();
        for (int batch = 1, calls = 1; ; batch *= 2, calls += batch)
        {
            for (int index = 0; index < batch; index++)
            {
                call();
            }

            if (Stopwatch.GetElapsedTime(start).TotalNanoseconds is > 7e5 and double elapsed)
            {
                return elapsed / calls;
            }
        }
    }
}
