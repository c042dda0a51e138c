using System.Numerics;
using System.Runtime.InteropServices;
using Noma;

namespace Samples;

[NomaPair(4, 2)]
internal readonly partial struct Uplink;

/// <summary>The functions of uplink.h. An exception must not reach C, so every fault becomes a status.</summary>
internal static unsafe class Exports
{
    private enum Status
    {
        Ok,
        NullPointer,
        BadChannel,
        BadLink,
        BadLength,
        Overlap,
    }

    [UnmanagedCallersOnly(EntryPoint = "uplink_design")]
    public static int Design(Complex* h1, Complex* h2, NativeLink* link)
    {
        if (h1 is null || h2 is null || link is null)
        {
            return (int)Status.NullPointer;
        }

        if (!Uplink.TryDesign(*h1, *h2, out Link<Uplink> designed))
        {
            return (int)Status.BadChannel;
        }

        *link = new(designed.Precoder1, designed.Precoder2, designed.Distance, (int)designed.Coarse);
        return (int)Status.Ok;
    }

    [UnmanagedCallersOnly(EntryPoint = "uplink_detect")]
    public static int Detect(NativeLink* link, Iq* iq, nuint samples, byte* bits1, nuint bytes1, byte* bits2, nuint bytes2)
    {
        Status status = link is null || iq is null || bits1 is null || bits2 is null ? Status.NullPointer
            : link->Coarse is not (1 or 2) || link->Distance is not (>= 1e-37 and <= 1e37) ? Status.BadLink
            : samples > int.MaxValue || bytes1 < (nuint)Bytes(User.One) || bytes2 < (nuint)Bytes(User.Two) ? Status.BadLength
            : Status.Ok;
        if (status != Status.Ok)
        {
            return (int)status;
        }

        try
        {
            new Receiver<Uplink>(link->Distance, (User)link->Coarse).Detect(new ReadOnlySpan<Iq>(iq, (int)samples), new(bits1, Bytes(User.One)), new(bits2, Bytes(User.Two)));
            return (int)Status.Ok;
        }
        catch (ArgumentException)
        {
            return (int)Status.Overlap;
        }

        int Bytes(User user) => Uplink.Split.ByteCount(user, (int)samples);
    }

    internal readonly record struct NativeLink(Complex Precoder1, Complex Precoder2, double Distance, int Coarse);
}
