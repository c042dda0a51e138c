using System.Runtime.InteropServices;
using Noma.Radio.Tests;

namespace Noma.Cli.Tests;

/// <summary>Two payloads, and a recording named air for noma receive.</summary>
public abstract class BurstTest : ToolTest
{
    protected const string Pair = "--m1 4 --m2 2";
    protected const string Receive = $"receive ~/air --datatype cf32_le {Pair} --out1 ~/x --out2 ~/y --format csv";

    protected static readonly byte[] One = Air.Payload(1, 3000);
    protected static readonly byte[] Two = Air.Payload(2, 511);

    protected static Iq[] Mixed(Air air) => air.Carry(Air.Send(new(4, 2), User.One, One), Air.Send(new(4, 2), User.Two, Two), 1);

    protected Iq[] Samples(string name) => MemoryMarshal.Cast<byte, Iq>(Bytes(name)).ToArray();

    protected void Save(Iq[] samples) => File.WriteAllBytes(In("air"), MemoryMarshal.AsBytes(samples.AsSpan()));
}
