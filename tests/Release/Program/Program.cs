// Built against a release, and then run on today's runtime. The argument is the vector path to expect.
using Noma;
using Noma.Conformance;
using ReleasedLibrary;

Expect.That(args[0] == Vectorization.Path.ToString(), () => $"the path is {Vectorization.Path}");

// These pairs reach every form of kernel that the release's generator writes.
Split[] splits = [new(1, 2), new(2, 2), new(4, 2), new(4, 4), new(2, 16), new(8, 8), new(256, 2)];

// The check of the contract's defaults runs a stand-in, and not code that the release's generator wrote.
Action[] checks =
[
    .. from split in splits
       from check in Checks.All
       where !check.Key.StartsWith("The contract's defaults", StringComparison.Ordinal)
       select (Action)(() => check.Value(split)),
    PairMembers,
    SumMembers,
];
Parallel.Invoke(checks);
Console.WriteLine($"{checks.Length} passed, 0 failed");

static void PairMembers()
{
    Expect.Same([new(0, 1), new(1, 1), new(2, 1), new(3, 1), new(1, 0)], ReleasedPair.Farey, "the Farey table");
    Expect.Near(Model.MinimumDistance(ReleasedPair.Split, 1, 0.7), ReleasedPair.MinimumDistance(1, 0.7), 1e-12, "the distance");
    double distance = Model.Theorem1(ReleasedPair.Split, 1, 0.1).Distance;
    Expect.That(ReleasedPair.TryDesign(1, 0.1, out Link<ReleasedPair> link), () => "no design");
    Expect.Near(distance, link.Distance, 1e-12, "the design");
    Expect.Near(distance, ReleasedPair.DesignStepped(1, 0.1, stepDb: 0.01).Distance, 2e-3, "the stepped design");
    float[] distances = new float[1];
    ReleasedPair.Design([new(1, 0)], [new(0.1f, 0)], new Iq[1], new Iq[1], distances, new User[1]);
    Expect.Near(distance, distances[0], 1e-6, "the subcarrier design");
    RoundTrips(ReleasedPair.Design(1, 0.1), 0.1f);
}

static void SumMembers()
{
    Split best = Enumerable.Range(0, 5).Select(bits => new Split(1 << bits, 16 >> bits)).MaxBy(split => Model.Theorem1(split, 1, 0.3).Distance);
    Expect.That(ReleasedSum.BestSplit(0.09) == best, () => $"the best split is {best}");
    RoundTrips(ReleasedSum.Design(1, 0.3), 0.3f);
}

static void RoundTrips<TScheme>(Link<TScheme> link, float h2)
    where TScheme : struct, INomaScheme
{
    const int Count = 100;
    var random = new Random(1);
    (byte[] one, byte[] two) = (random.Bytes(link.Split.ByteCount(User.One, Count)), random.Bytes(link.Split.ByteCount(User.Two, Count)));
    (Iq[] x1, Iq[] x2) = (new Iq[Count], new Iq[Count]);
    link.Transmitter1.Modulate(one, x1);
    link.Transmitter2.Modulate(two, x2);
    (byte[] One, byte[] Two) bits = Signals.Detect(link.Receiver, [.. x1.Zip(x2, (a, b) => new Iq(a.I + (h2 * b.I), a.Q + (h2 * b.Q)))]);
    Expect.Same<byte>([.. one, .. two], [.. bits.One, .. bits.Two], "the bits");
}
