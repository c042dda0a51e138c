using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Order;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Noma;
using Noma.Benchmarks;
using Perfolizer.Horology;

// All rows share one process and its buffers, and each ratio's rows run back to back.
Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithIterationTime(TimeInterval.FromMilliseconds(100)).WithWarmupCount(4).WithIterationCount(12);
IConfig config = DefaultConfig.Instance
    .AddJob(job)
    .AddDiagnoser(MemoryDiagnoser.Default)
    .AddColumn(StatisticColumn.Min, StatisticColumn.Median)
    .AddFilter(new SimpleFilter(row => row.Descriptor.Categories.All(Peers.IsAvailable)))
    .WithOrderer(new DefaultOrderer(SummaryOrderPolicy.Declared));
Console.WriteLine($"Vector path: {Vectorization.Path}");
return BenchmarkSwitcher.FromAssembly(typeof(Peers).Assembly).Run(args, config)
    .Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
