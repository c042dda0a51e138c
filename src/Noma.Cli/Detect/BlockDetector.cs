using System.Runtime.ExceptionServices;
using Noma.Cli.Formats;
using Noma.Cli.Links;

namespace Noma.Cli.Detect;

/// <summary>Decides blocks of samples, hands each user's results to a writer and measures EVM. A judge sees them in order.</summary>
/// <remarks>
/// A few threads each read a block, decide it and write it, so it never leaves that core's cache. They take turns to
/// read, and write in the same order.
/// </remarks>
internal sealed class BlockDetector(ReceivedLink link, LlrType? soft, float noiseVariance, LimitedWriter one, LimitedWriter two, LinkJudge judge)
{
    /// <summary>EVM costs more than detection, so after this many samples it sees one block in 32.</summary>
    private const int MeasuredWhole = 1 << 20;

    /// <summary>Each thread holds up to 7 MB.</summary>
    private const int MostThreads = 4;

    private readonly Lock _reading = new();
    private Task _written = Task.CompletedTask;
    private ExceptionDispatchInfo? _failure;
    private long _blocks;
    private long _measured;
    private double _squares;

    public long Symbols { get; private set; }

    public double Evm => Math.Sqrt(_squares / _measured);

    /// <summary>Gets the bytes of output for one byte of payload.</summary>
    public static int Expansion(LlrType? soft) => soft switch { null => 1, LlrType.Int8 => 8, _ => 32 };

    /// <summary>Decides the samples that were taken and measured already, and then all that the reader has left.</summary>
    public void Run(Iq[] first, double firstEvm, SampleReader reader, Action<double> progress)
    {
        Symbols = first.Length / link.Channels;
        (byte[], byte[]) room = Room((int)Symbols);
        Decide(first, room);
        Write(first, room, firstEvm);
        Parallel.For(0, Math.Min(Environment.ProcessorCount, MostThreads), _ => Work(reader, progress));
        _failure?.Throw();
    }

    private void Work(SampleReader reader, Action<double> progress)
    {
        SampleBlock block = reader.NewBlock();
        (byte[], byte[]) room = Room(block.Capacity);
        for (int count = -1; count != 0 && _failure is null;)
        {
            var written = new TaskCompletionSource();
            try
            {
                Task before;
                bool measures;
                lock (_reading)
                {
                    (before, _written) = (_written, written.Task);
                    count = _failure is null ? reader.Read(block) : 0;
                    measures = Symbols < MeasuredWhole || _blocks++ % 32 == 0;
                    Symbols += count;
                    progress(reader.Share);
                }

                Span<Iq> samples = block.Decode(count);
                link.Antennas?.Weigh(samples);
                Decide(samples, room);
                double evm = measures ? link.Evm(samples) : double.NaN;
                before.Wait();
                if (_failure is null)
                {
                    Write(samples, room, evm);
                }
            }
            catch (Exception failure)
            {
                Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(failure), null);
            }
            finally
            {
                written.SetResult();
            }
        }
    }

    private int Bytes(User user, int samples) => ((samples * link.Split.BitsPerSymbol(user) * Expansion(soft)) + 7) / 8;

    private (byte[], byte[]) Room(int samples) => (new byte[Bytes(User.One, samples)], new byte[Bytes(User.Two, samples)]);

    private void Decide(ReadOnlySpan<Iq> samples, (byte[] One, byte[] Two) room) => link.Decide(samples, soft, noiseVariance, room.One, room.Two);

    private void Write(ReadOnlySpan<Iq> block, (byte[] One, byte[] Two) room, double evm)
    {
        int samples = block.Length / link.Channels;
        judge.Add(block);
        one.Write(room.One.AsSpan(0, Bytes(User.One, samples)));
        two.Write(room.Two.AsSpan(0, Bytes(User.Two, samples)));
        if (!double.IsNaN(evm))
        {
            _squares += evm * evm * samples;
            _measured += samples;
        }
    }
}
