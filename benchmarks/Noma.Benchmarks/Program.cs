using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Order;
using BenchmarkDotNet.Running;
using Noma;
using Noma.Benchmarks;
using Perfolizer.Horology;

Console.WriteLine($"Vector path: {Vectorization.Path}");
if (args is ["--alternate", .. string[] classes])
{
    Alternating.Run(classes, Environment.GetEnvironmentVariable("OTHER_BUILD"));
    return 0;
}

if (args is ["--strength"])
{
    LdpcStrength.Run();
    return 0;
}

// Short iterations keep each ratio's rows close together in time, which matters on a shared machine.
Job job = Job.Default.WithIterationTime(TimeInterval.FromMilliseconds(100)).WithWarmupCount(6).WithIterationCount(15).AsDefault();
IConfig config = DefaultConfig.Instance
    .AddJob(job)
    .WithBuildTimeout(TimeSpan.FromMinutes(10))
    .AddDiagnoser(MemoryDiagnoser.Default)
    .AddColumn(StatisticColumn.Min, StatisticColumn.Median)
    .AddFilter(new SimpleFilter(row => row.Descriptor.Categories.All(Peers.IsAvailable)))
    .WithOrderer(new DefaultOrderer(SummaryOrderPolicy.Declared));
return BenchmarkSwitcher.FromAssembly(typeof(Peers).Assembly).Run(args, config)
    .Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
