using System.Collections;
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

    /// <summary>Measures classes by name. With another build's folder, each is followed by that build's rows for the same case.</summary>
    public static void Run(IEnumerable<string> classes, string? otherBuild)
    {
        Assembly? other = otherBuild is null ? null : new OtherBuild(otherBuild).LoadFromAssemblyName(new("Noma.Benchmarks"));
        Console.WriteLine("| Case | Benchmark | Quiet (ns) | Ratio | Median (ns) | Ratio |\n| --- | --- | ---: | ---: | ---: | ---: |");
        foreach (string name in classes)
        {
            string typeName = $"Noma.Benchmarks.{name}Benchmarks";
            (string Value, object Benchmarks)[] others = other?.GetType(typeName) is { } type ? [.. Cases(type)] : [];
            foreach ((string value, object benchmarks) in Cases(Type.GetType(typeName, throwOnError: true)!))
            {
                Measure($"{name} {value}", [.. Rows(benchmarks, ""), .. others.Where(each => each.Value == value).SelectMany(each => Rows(each.Benchmarks, " in the other build"))]);
            }
        }
    }

    private static IEnumerable<(string Value, object Benchmarks)> Cases(Type type)
    {
        PropertyInfo? parameter = type.GetProperties().SingleOrDefault(each => each.IsDefined(typeof(ParamsAttribute)) || each.IsDefined(typeof(ParamsSourceAttribute)));
        IEnumerable? values = parameter?.GetCustomAttribute<ParamsAttribute>()?.Values
            ?? (IEnumerable?)type.GetProperty(parameter?.GetCustomAttribute<ParamsSourceAttribute>()?.Name ?? "")?.GetValue(null);
        foreach (object? value in values ?? new object?[] { null })
        {
            object benchmarks = Activator.CreateInstance(type)!;
            parameter?.SetValue(benchmarks, value);
            type.GetMethod("Setup")?.Invoke(benchmarks, null);
            yield return ($"{value}", benchmarks);
        }
    }

    private static IEnumerable<(string Name, Action Call)> Rows(object benchmarks, string suffix) => benchmarks.GetType().GetMethods()
        .Where(method => method.IsDefined(typeof(BenchmarkAttribute)) && method.ReturnType == typeof(void))
        .Where(method => method.GetCustomAttributes<BenchmarkCategoryAttribute>().SelectMany(each => each.Categories).All(Peers.IsAvailable))
        .OrderByDescending(method => method.GetCustomAttribute<BenchmarkAttribute>()!.Baseline)
        .Select(method => (method.Name + suffix, method.CreateDelegate<Action>(benchmarks)));

    private static void Measure(string name, (string Name, Action Call)[] rows)
    {
        List<double[]> turns = [];
        for (var clock = Stopwatch.StartNew(); turns.Count < Turns && clock.Elapsed.TotalSeconds < 8;)
        {
            turns.Add([.. rows.Select(row => Nanoseconds(row.Call))]);
        }

        // The quiet turns are the tenth in which all benchmarks together were fastest.
        double[][] quiet = [.. turns.OrderBy(turn => turn.Sum(Math.Log)).Take((turns.Count + 9) / 10)];
        foreach ((int row, (string benchmark, _)) in rows.Index())
        {
            Console.WriteLine($"| {name} | {benchmark} | {Cells(quiet)} | {Cells(turns)} |");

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
