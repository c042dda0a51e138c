using System.Globalization;

namespace Noma.Runtime.Tests;

public sealed class CodedDesignTests
{
    private static readonly CodedGoal Ideal = new() { MarginDb = 0, MaxCodeRate = 1 };

    public static TheoryData<int, int> Splits => new() { { 2, 2 }, { 4, 2 }, { 2, 8 }, { 4, 4 }, { 16, 4 }, { 8, 8 }, { 16, 16 }, { 16, 1 } };

    [Theory]
    [MemberData(nameof(Splits))]
    public void Rates_equal_a_brute_force_integral(int m1, int m2)
    {
        var random = new Random(m1 + m2);
        for (double db = -50; db < 16; db += random.Between(1, 5))
        {
            (double distance, User coarse) = (0.3 * Math.Pow(10, db / 20), Checks.Users[random.Next(2)]);
            (double one, double two) = coarse == User.One ? (distance * m2, distance) : (distance, distance * m1);
            UserRates rates = new Receiver<AnyPair>(new(m1, m2), distance, coarse).AchievableRates(0.09);
            Assert.Equal(OnAnAxis(m1, one, m2, two, 0.09), rates.Rate1, 0.02);
            Assert.Equal(OnAnAxis(m2, two, m1, one, 0.09), rates.Rate2, 0.02);
            Assert.Equal(OnAnAxis(m1, one, 1, 0, 0.09), rates.Rate1AfterSic, 0.02);
            Assert.Equal(OnAnAxis(m2, two, 1, 0, 0.09), rates.Rate2AfterSic, 0.02);
        }
    }

    [Fact]
    public void Subcarriers_average_their_rates_and_bad_ones_carry_nothing()
    {
        UserRates rates = new SubcarrierReceiver<AnyPair>(new(4, 2), [1, 0.25f, 0, float.NaN], [User.One, User.Two, User.One, User.One]).AchievableRates(0.5);
        Assert.Equal((OnAnAxis(4, 2, 2, 1, 0.5) + OnAnAxis(4, 0.25, 2, 1, 0.5)) / 4, rates.Rate1, 0.02);
        Assert.Equal((OnAnAxis(2, 1, 1, 0, 0.5) + OnAnAxis(2, 1, 1, 0, 0.5)) / 4, rates.Rate2AfterSic, 0.02);
        Assert.Throws<ArgumentException>("coarse", () => new SubcarrierReceiver<AnyPair>(new(4, 2), [1, 1], [User.One]).AchievableRates(1));
    }

    [Theory]
    [InlineData(-6, 0)]
    [InlineData(0, 1.25)]
    [InlineData(7, 3)]
    public void The_margin_is_a_gap_on_QPSK(double db, double marginDb) => Assert.Equal(
        OnAnAxis(2, 1, 1, 0, Math.Pow(10, (marginDb - db) / 10)) / 2, (Ideal with { MarginDb = marginDb }).CodeRateFor(OnAnAxis(2, 1, 1, 0, Math.Pow(10, -db / 10)) / 2), 0.003);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Plans_reach_the_reference_whichever_user_is_stronger(bool swapped)
    {
        List<Dictionary<string, string>> rows = TestData.Csv(File.ReadLines(TestData.Reference("coded-rates.csv")));
        Assert.Equal(14, rows.Count);
        foreach (Dictionary<string, string> row in rows)
        {
            double Cell(string name) => double.Parse(row[name], CultureInfo.InvariantCulture);
            (bool flat, double one, double two) = (row["channel"] == "flat", Cell(swapped ? "snr2_db" : "snr1_db"), Cell(swapped ? "snr1_db" : "snr2_db"));
            (Iq[] h1, Iq[] h2, var p1, var p2) = (Fades(1, 20_000, one), Fades(2, 20_000, two), new Iq[20_000], new Iq[20_000]);
            double Rate(CodedGoal goal) => (flat ? Link.DesignCoded<AnyPair>(Math.Pow(10, one / 20), Math.Pow(10, two / 20), 1, p1.AsSpan(0, 1000), p2.AsSpan(0, 1000), goal) : Link.DesignCoded<AnyPair>(h1, h2, 1, p1, p2, goal)).Rate1;
            Assert.Equal(row.Keys.Skip(6).Max(Cell), Rate(Ideal), flat ? 0.05 : 0.1);
            Assert.Equal(Cell("theorem1"), Rate(Ideal with { Design = CodedDesign.Theorem1, ForbidSic = true }), flat ? 0.05 : 0.1);
        }
    }

    [Fact]
    public void Plans_keep_their_goals_and_their_precoders_carry_what_they_promise()
    {
        HashSet<(CodedDesign, User?)> seen = [];
        for (int seed = 0; seed < 36; seed++)
        {
            var random = new Random(seed);
            CodedGoal goal = Ideal with { Design = (CodedDesign)(seed % 3), ForbidSic = seed % 4 == 0, RateRatio = random.Between(0.5, 2), Power1 = random.Between(0.3, 3), Power2 = random.Between(0.3, 3), MaxCodeRate = 0.95 };
            (Iq[] h1, Iq[] h2, var p1, var p2) = (Fades(seed, 10, random.Between(0, 15)), Fades(seed + 100, 10, random.Between(0, 15)), new Iq[10], new Iq[10]);
            CodedLink plan = Link.DesignCoded<SmallSizes>(h1, h2, 0.7, p1, p2, goal);
            (Complex[] one, Complex[] two, Split split) = ([.. h1.Zip(p1, (h, p) => (h * p).ToComplex())], [.. h2.Zip(p2, (h, p) => (h * p).ToComplex())], plan.Split);
            Assert.InRange(Power(p1, split.M1), 0.001, goal.Power1);
            Assert.InRange(Power(p2, split.M2), 0.001, goal.Power2);
            Assert.Equal(goal.RateRatio, plan.Rate2 / plan.Rate1, 1e-9);
            Assert.InRange(Math.Max(plan.CodeRate(User.One), plan.CodeRate(User.Two)), 0.05, 0.95 + 1e-12);
            Assert.InRange(plan.Rate1, 0, 0.04 + InThePlane(split.M1, one, plan.First == User.Two ? 1 : split.M2, two, 0.7, random));
            Assert.InRange(plan.Rate2, 0, 0.04 + InThePlane(split.M2, two, plan.First == User.One ? 1 : split.M1, one, 0.7, random));
            Assert.False(goal.ForbidSic && plan.First is not null);
            seen.Add((plan.Design, plan.First));
        }

        Assert.Equal(9, seen.Count);

        static double Power(Iq[] precoders, int m) => precoders.Average(each => Math.Pow(each.ToComplex().Magnitude, 2)) * Points(m).Average(point => Math.Pow(point.Value.Magnitude, 2));
    }

    [Fact]
    public void Without_control_of_phase_each_user_has_one_real_precoder()
    {
        (var p1, var p2) = (new Iq[500], new Iq[500]);
        Assert.Equal(CodedDesign.ConstantPower, Link.DesignCoded<AnyPair>(Fades(1, 500, 20), Fades(2, 500, 20), 1, p1, p2, new() { ForbidPhaseControl = true }).Design);
        Assert.All([p1, p2], precoders => Assert.Equal(0, Assert.Single(precoders.Distinct()).Q));
    }

    [Theory]
    [InlineData(CodedDesign.Theorem1)]
    [InlineData(CodedDesign.SharedPower)]
    [InlineData(CodedDesign.ConstantPower)]
    public void Channels_that_are_zero_or_not_finite_spoil_only_their_position(CodedDesign design)
    {
        (Iq[] h1, Iq[] h2, var p1, var p2) = (Fades(1, 400, 20), Fades(2, 400, 20), new Iq[400], new Iq[400]);
        double whole = Link.DesignCoded<AnyPair>(h1, h2, 1, p1, p2, new() { Design = design }).Rate1;
        (h1[0], h2[1], h1[2], h2[3]) = (default, new(float.NaN, 0), new(1, float.PositiveInfinity), new(1e-30f, 0));
        Assert.InRange(Link.DesignCoded<AnyPair>(h1, h2, 1, p1, p2, new() { Design = design }).Rate1, 0.96 * whole, 1.01 * whole);
        Assert.All(p1.Concat(p2), each => Assert.True(float.IsFinite(each.MagnitudeSquared())));
    }

    [Fact]
    public void Only_the_first_plan_allocates()
    {
        (Iq[] h1, Iq[] h2, var p1, var p2) = (Fades(1, 273, 20), Fades(2, 273, 14), new Iq[273], new Iq[273]);
        Link.DesignCoded<AnyPair>(h1, h2, 1, p1, p2);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Link.DesignCoded<AnyPair>(h2, h1, 0.01, p1, p2, Ideal);
        Link.DesignCoded<AnyPair>(3, 2, 1, p1, p2);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public void Bad_arguments_are_named_before_anything_is_written()
    {
        (Iq[] h, var p1, var p2) = (Fades(1, 8, 10), new Iq[8], new Iq[8]);
        Refuses("h2", () => Link.DesignCoded<AnyPair>(h, h.AsSpan(1), 1, p1, p2));
        Refuses("precoders2", () => Link.DesignCoded<AnyPair>(h, h, 1, p1, p1));
        Refuses("precoders1", () => Link.DesignCoded<AnyPair>(1, 1, 1, [], []));
        Refuses("noiseVariance", () => Link.DesignCoded<AnyPair>(h, h, 0, p1, p2));
        CodedGoal[] goals = [new() { MarginDb = -1 }, new() { MaxCodeRate = 0 }, new() { RateRatio = double.NaN }, new() { Power2 = 0 }, new() { ForbidPhaseControl = true, Design = CodedDesign.Theorem1 }];
        Array.ForEach(goals, goal => Refuses("goal", () => Link.DesignCoded<AnyPair>(h, h, 1, p1, p2, goal)));

        void Refuses(string name, Action call)
        {
            Assert.Equal(name, Assert.ThrowsAny<ArgumentException>(call).ParamName);
            Assert.All(p1.Concat(p2), each => Assert.Equal(default, each));
        }
    }

    private static Iq[] Fades(int seed, int count, double db)
    {
        var fades = new Iq[count];
        new RandomSource((ulong)seed).FillGaussian(fades, Math.Pow(10, db / 10));
        return fades;
    }

    private static (int Label, double Value)[] Levels(int m) => [.. Enumerable.Range(0, m).Select(level => (level ^ (level >> 1), (2.0 * level) + 1 - m))];

    private static (int Label, Complex Value)[] Points(int m) => [.. Levels(m).SelectMany(_ => Levels(m), (i, q) => ((i.Label * m) + q.Label, new Complex(i.Value, q.Value)))];

    /// <summary>Gives the information of each bit, added up, in one sample: from the likelihood of each of the user's labels.</summary>
    private static double Information(double[] likelihoods, int sent) => Enumerable.Range(0, int.PopCount(likelihoods.Length - 1))
        .Sum(bit => 1 + Math.Log2(likelihoods.Where((_, label) => (((label ^ sent) >> bit) & 1) == 0).Sum() / likelihoods.Sum()));

    /// <summary>Integrates a user's rate beside another over one axis, and doubles it.</summary>
    private static double OnAnAxis(int m, double gain, int otherM, double otherGain, double noise)
    {
        (double step, double reach, double sum) = (Math.Sqrt(noise) / 5, (m * gain) + (otherM * otherGain) + (5 * Math.Sqrt(noise)), 0);
        ((int Label, double Value)[] own, (int Label, double Value)[] others, double[] likelihoods) = (Levels(m), Levels(otherM), new double[m]);
        for (double y = -reach; y < reach; y += step)
        {
            Array.ForEach(own, level => likelihoods[level.Label] = others.Average(other => Math.Exp(-Math.Pow(y - (gain * level.Value) - (otherGain * other.Value), 2) / noise)));
            sum += Enumerable.Range(0, m).Where(label => likelihoods[label] > 1e-12).Sum(label => likelihoods[label] * Information(likelihoods, label));
        }

        return 2 * sum * step / m / Math.Sqrt(Math.PI * noise);
    }

    /// <summary>Estimates a user's rate beside another at any gains, by Monte Carlo.</summary>
    private static double InThePlane(int m, Complex[] gains, int otherM, Complex[] otherGains, double noise, Random random)
    {
        ((int Label, Complex Value)[] own, (int Label, Complex Value)[] others, double[] likelihoods) = (Points(m), Points(otherM), new double[m * m]);
        return Fades(random.Next(), 12_000, 10 * Math.Log10(noise)).Select((error, index) =>
        {
            (Complex gain, Complex otherGain, (int Label, Complex Value) sent) = (gains[index % gains.Length], otherGains[index % gains.Length], own[random.Next(own.Length)]);
            Complex y = (gain * sent.Value) + (otherGain * others[random.Next(others.Length)].Value) + error.ToComplex();
            Array.ForEach(own, point => likelihoods[point.Label] = others.Sum(other => Math.Exp(-(y - (gain * point.Value) - (otherGain * other.Value)).ToIq().MagnitudeSquared() / noise)));
            return Information(likelihoods, sent.Label);
        }).Average();
    }
}
