using System.Buffers.Binary;
using System.IO.Hashing;
using Noma.Cli.IO;
using Noma.Radio;

namespace Noma.Cli.Bursts;

/// <summary>
/// Collects one user's bursts in a scratch file, with a slot for each number. So they may come in any order or twice, as they do from
/// a radio that plays its file in a loop, and memory stays flat.
/// </summary>
internal sealed class PayloadStore : IDisposable
{
    /// <summary>The most bursts of one payload: 0.5 GB at QPSK. It bounds the scratch file.</summary>
    public const int MostBursts = 1 << 20;

    // A slot holds a mark, the length, the CRC of the earlier bytes, and the bytes.
    private const int Head = 7;
    private const byte Middle = 1;
    private const byte Last = 2;
    private const int MostRanges = 8;

    private static readonly int Capacity = BurstFormat.Capacity(new(8, 8), User.One);

    private readonly FileStream _slots = Scratch.Open();
    private readonly byte[] _slot = new byte[Head + Capacity];
    private readonly byte[] _arrived = new byte[Head + Capacity];
    private int _seen;
    private int _stored;
    private bool? _isWhole;
    private int? _total;

    /// <summary>Gets a value indicating whether two bursts had the same number and different bytes. The first is kept.</summary>
    public bool SawOthers { get; private set; }

    /// <summary>Gets the number of a burst that lay past <see cref="MostBursts"/>, and was left out.</summary>
    public int? Stray { get; private set; }

    /// <summary>Gets a value indicating whether there is no <see cref="Fault"/>. It reads the file only once enough bursts have come.</summary>
    public bool IsWhole => _isWhole ??= _stored >= _total && Fault() is null;

    private Span<byte> Bytes => _slot.AsSpan(Head, BinaryPrimitives.ReadUInt16LittleEndian(_slot.AsSpan(1)));

    public void Add(UserReport burst, byte[] payload)
    {
        if (burst.Number >= MostBursts)
        {
            Stray = burst.Number;
            return;
        }

        Array.Clear(_arrived);
        _arrived[0] = burst.IsLast ? Last : Middle;
        BinaryPrimitives.WriteUInt16LittleEndian(_arrived.AsSpan(1), (ushort)payload.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(_arrived.AsSpan(3), burst.CrcBefore);
        payload.CopyTo(_arrived.AsMemory(Head));
        if (Load(burst.Number))
        {
            SawOthers |= !_slot.AsSpan().SequenceEqual(_arrived);
            return;
        }

        RandomAccess.Write(_slots.SafeFileHandle, _arrived, (long)burst.Number * _slot.Length);
        (_seen, _stored, _isWhole) = (Math.Max(_seen, burst.Number + 1), _stored + 1, null);
        _total = burst.IsLast ? Math.Min(_total ?? int.MaxValue, burst.Number + 1) : _total;
    }

    /// <summary>Says why the payload is not whole, or gives null if it is.</summary>
    public string? Fault()
    {
        List<(int First, int Last)> gaps = [];
        (Crc32 crc, bool isMixed) = (new(), false);
        for (int number = 0; number < (_total ?? _seen) && gaps.Count <= MostRanges; number++)
        {
            if (Load(number))
            {
                isMixed |= BinaryPrimitives.ReadUInt32LittleEndian(_slot.AsSpan(3)) != crc.GetCurrentHashAsUInt32();
                crc.Append(Bytes);
            }
            else if (gaps is [.., var open] && open.Last == number - 1)
            {
                gaps[^1] = (open.First, number);
            }
            else
            {
                gaps.Add((number, number));
            }
        }

        List<string> missing = [.. gaps.Take(MostRanges).Select(gap => gap.First == gap.Last ? Invariant($"{gap.First}") : Invariant($"{gap.First} to {gap.Last}"))];
        missing.AddRange(gaps.Count > MostRanges ? ["and more"] : _total is null ? [Invariant($"{_seen} to the last")] : []);
        return missing.Count > 0 ? $"missing bursts: {string.Join(", ", missing)}" : isMixed ? "its bursts come from different payloads" : null;
    }

    /// <summary>Gives the payload's bursts that are there, in order. The bytes hold until the next is asked for.</summary>
    public IEnumerable<(int Number, ReadOnlyMemory<byte> Bytes)> Bursts() =>
        Enumerable.Range(0, _total ?? _seen).Where(Load).Select(number => (number, (ReadOnlyMemory<byte>)_slot.AsMemory(Head, Bytes.Length)));

    public void Dispose() => _slots.Dispose();

    private bool Load(int number) => RandomAccess.Read(_slots.SafeFileHandle, _slot, (long)number * _slot.Length) == _slot.Length && _slot[0] != 0;
}
