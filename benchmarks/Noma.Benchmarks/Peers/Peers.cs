using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Noma.Benchmarks;

/// <summary>Native rivals. Rows whose category names a peer that is not here are left out.</summary>
internal static unsafe class Peers
{
    public const string Liquid = nameof(Liquid);
    public const string Outside = nameof(Outside);

    private static readonly Lazy<nint> LiquidLibrary = new(BuildLiquid);
    private static readonly Lazy<nint> OutsideLibrary = new(() =>
        Environment.GetEnvironmentVariable("PEER_DEMAPPER") is { Length: > 0 } path ? NativeLibrary.Load(Path.GetFullPath(path)) : 0);

    public static bool IsAvailable(string peer) => Library(peer) != 0;

    /// <summary>Binds a function with the signature of peer_demap to a workload.</summary>
    public static Action Bind(string peer, string function, Workload work)
    {
        nint address = IsAvailable(peer) ? NativeLibrary.GetExport(Library(peer), function) : 0;
        int bits = work.Split.BitsPerSymbol(User.One) + work.Split.BitsPerSymbol(User.Two);
        return () => ((delegate* unmanaged<int, void*, void*, void*, int, void>)address)(
            bits, work.Samples.Start, work.Variances.Start, work.Bytes1.Start, work.Samples.Length);
    }

    private static nint Library(string peer) => (peer == Liquid ? LiquidLibrary : OutsideLibrary).Value;

    private static nint BuildLiquid()
    {
        string library = Path.Combine(AppContext.BaseDirectory, "liquid-peer.so");
        try
        {
            using var compiler = Process.Start("cc", ["-O3", "-shared", "-fPIC", Path.Combine(AppContext.BaseDirectory, "Peers", "liquid.c"), "-lliquid", "-o", library]);
            compiler.WaitForExit();
            if (compiler.ExitCode == 0)
            {
                return NativeLibrary.Load(library);
            }
        }
        catch (Win32Exception missing)
        {
            Console.Error.WriteLine(missing.Message);
        }

        Console.Error.WriteLine("Leaving out liquid-dsp: it needs a C compiler and libliquid-dev.");
        return 0;
    }
}
