using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Noma.Nr;

namespace Noma.Benchmarks;

/// <summary>Native rivals, each named by its export. Rows whose category names one that is not here are left out.</summary>
internal static unsafe class Peers
{
    public const string LiquidHard = "liquid_hard";
    public const string LiquidSoft = "liquid_soft";
    public const string Demap = "peer_demap";
    public const string Joint = "peer_joint";
    public const string MatchedJoint = "peer_matched_joint";
    public const string Viterbi = "peer_viterbi";
    public const string Approximate = "peer_approximate";
    public const string LdpcDecode = "peer_ldpc_decode";
    public const string LdpcEncode = "peer_ldpc_encode";

    private static readonly Lazy<nint> LiquidLibrary = new(BuildLiquid);
    private static readonly Lazy<nint> OutsideLibrary = new(() => Named("PEER_DEMAPPER"));
    private static readonly Lazy<nint> LdpcLibrary = new(() => Named("PEER_LDPC"));

    public static bool IsAvailable(string export) => Address(export) != 0;

    /// <summary>Binds a function that works on buffers of its own.</summary>
    public static Action Bind(string export, int size, int samples)
    {
        nint address = Address(export);
        return () => ((delegate* unmanaged<int, int, void>)address)(size, samples);
    }

    /// <summary>Binds a function with the signature of peer_demap to a workload.</summary>
    public static Action Bind(string export, Workload work)
    {
        nint address = Address(export);
        int bits = work.Split.BitsPerSymbol(User.One) + work.Split.BitsPerSymbol(User.Two);
        return () => ((delegate* unmanaged<int, void*, void*, void*, int, void>)address)(
            bits, work.Samples.Start, work.Variances.Start, work.Bytes1.Start, work.Samples.Length);
    }

    /// <summary>Binds a decoder to a block's LLRs and the room for its data.</summary>
    public static Action Bind(string export, AlignedBuffer<sbyte> llrs, AlignedBuffer<byte> data)
    {
        nint address = Address(export);
        return () => ((delegate* unmanaged<void*, void*, int, void>)address)(llrs.Start, data.Start, data.Length);
    }

    public static Action BindDecoder(LdpcCode code, AlignedBuffer<sbyte> llrs, AlignedBuffer<byte> message, int iterations)
    {
        nint address = Address(LdpcDecode);
        return () => ((delegate* unmanaged<int, int, void*, int, void*, int, void>)address)(code.BaseGraph, code.Lifting, llrs.Start, llrs.Length, message.Start, iterations);
    }

    public static Action BindEncoder(LdpcCode code, AlignedBuffer<byte> message, AlignedBuffer<byte> codeword, int codedBits)
    {
        nint address = Address(LdpcEncode);
        return () => ((delegate* unmanaged<int, int, void*, void*, int, void>)address)(code.BaseGraph, code.Lifting, message.Start, codeword.Start, codedBits);
    }

    private static nint Named(string variable) => Environment.GetEnvironmentVariable(variable) is { Length: > 0 } path ? NativeLibrary.Load(Path.GetFullPath(path)) : 0;

    private static nint Address(string export)
    {
        nint library = (export is LiquidHard or LiquidSoft ? LiquidLibrary : export is LdpcDecode or LdpcEncode ? LdpcLibrary : OutsideLibrary).Value;
        return library != 0 && NativeLibrary.TryGetExport(library, export, out nint address) ? address : 0;
    }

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
