using System.Runtime.InteropServices;

namespace Noma.Cli.Host;

/// <summary>Notices when the reader of standard output goes away. .NET ignores SIGPIPE, and its console drops such writes in silence.</summary>
internal static class OutputWatch
{
    private const int StandardOutput = 1;
    private const int Interrupted = 4;
    private const short ErrorOrHangUp = 0x8 | 0x10;

    /// <summary>Calls <paramref name="gone"/> on another thread when that happens. On Windows it never does.</summary>
    public static void Start(Action gone)
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
        {
            return;
        }

        new Thread(() =>
        {
            // With no events asked for, poll returns only for an error or a hang-up.
            var watched = new PollRequest { Descriptor = StandardOutput };
            while (Poll(ref watched, 1, -1) < 0 && Marshal.GetLastPInvokeError() == Interrupted)
            {
            }

            if ((watched.Happened & ErrorOrHangUp) != 0)
            {
                gone();
            }
        })
        { IsBackground = true }.Start();
    }

    [DllImport("libc", EntryPoint = "poll", SetLastError = true)]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Happened;
    }
}
