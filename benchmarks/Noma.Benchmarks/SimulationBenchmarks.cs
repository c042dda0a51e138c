namespace Noma.Benchmarks;

/// <summary>Simulation of (8, 8) on one core, with a new fade for each symbol. Times are for one symbol, or one exact curve.</summary>
public class SimulationBenchmarks
{
    private const int Symbols = 1_000_000;
    private const double SnrDb = 40;

    private readonly Scenario _scenario = new(Scheme.Noma, new(8, 8), Channel.Rayleigh(2, 2));
    private readonly SimulationOptions _options = new() { Threads = 1, MaxSymbols = Symbols, TargetErrors = long.MaxValue };
    private readonly Random _random = new();

    [Benchmark(Baseline = true, OperationsPerInvoke = Symbols)]
    public long Simulate() => Simulator.Run(_scenario, SnrDb, _options).Errors;

    /// <summary>The same job in scalar doubles, with Box–Muller noise and no arrays.</summary>
    [Benchmark(OperationsPerInvoke = Symbols)]
    public long PlainScalar()
    {
        double weight = Math.Sqrt(1.5 / 63);
        double noise = Math.Pow(10, -SnrDb / 10);
        long errors = 0;
        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            (Complex h1, Complex h2) = (Gaussian(2), Gaussian(2));
            (double size1, double size2) = (h1.Magnitude, h2.Magnitude);
            (double a, double b) = (weight * Math.Min(size1 / 8, size2), weight * Math.Min(size1, size2 / 8));
            (double distance, int step1, int step2) = a >= b ? (a, 8, 1) : (b, 1, 8);
            int sent = _random.Next(1 << 12);
            Complex x1 = Qam(sent) * Complex.Conjugate(h1) * (distance * step1 / (size1 * size1));
            Complex x2 = Qam(sent >> 6) * Complex.Conjugate(h2) * (distance * step2 / (size2 * size2));
            Complex y = ((h1 * x1) + (h2 * x2) + Gaussian(noise)) / (2 * distance);
            errors += Wrong(y.Real, sent, step1, step2) + Wrong(y.Imaginary, sent >> 3, step1, step2);
        }

        return errors;

        static Complex Qam(int levels) => new((2 * (levels & 7)) - 7, (2 * ((levels >> 3) & 7)) - 7);

        static int Wrong(double position, int sent, int step1, int step2)
        {
            int level = Math.Clamp((int)Math.Floor(position) + 32, 0, 63);
            (int one, int two) = (((level / step1) ^ sent) & 7, ((level / step2) ^ (sent >> 6)) & 7);
            return int.PopCount(one ^ (one >> 1)) + int.PopCount(two ^ (two >> 1));
        }
    }

    [Benchmark(OperationsPerInvoke = Symbols)]
    public long OptimalRates() => Simulator.Run(_scenario with { Rates = Rates.Optimal }, SnrDb, _options).Errors;

    [Benchmark(OperationsPerInvoke = Symbols)]
    public long CrNoma() => Simulator.Run(_scenario with { Scheme = Scheme.CrNoma }, SnrDb, _options).Errors;

    /// <summary>Optimal rates from 0 to 100 dB, which ends below 1e-12.</summary>
    [Benchmark]
    public double ExactCurve()
    {
        var curve = new ExactBer(_scenario with { Rates = Rates.Optimal });
        return Enumerable.Range(0, 101).Sum(snrDb => curve.At(snrDb).Total);
    }

    private Complex Gaussian(double variance) =>
        Complex.FromPolarCoordinates(Math.Sqrt(-variance * Math.Log(1 - _random.NextDouble())), Math.Tau * _random.NextDouble());
}
