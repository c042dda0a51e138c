using Noma.Cli.IO;

namespace Noma.Cli.Bursts;

/// <summary>
/// Collects one user's bursts in a scratch file, and joins them by their chain of CRCs. They may come in any order or twice, as they do from
/// a radio that plays its file in a loop, and from several payloads.
/// </summary>
internal sealed class PayloadStore : IDisposable
{
    /// <summary>The most bursts of one payload: 0.5 GB at QPSK.</summary>
    public const int MostBursts = 1 << 20;

    /// <summary>The most different bursts that are kept for one number. With the above, it bounds the scratch file.</summary>
    private const int MostVersions = 64;

    private const int MostRanges = 8;

    private readonly FileStream _file = Scratch.Open();
    private readonly Dictionary<int, StoredBurst[]> _byNumber = [];
    private readonly BurstRuns _runs = new();
    private long _length;
    private int _seen;
    private int? _total;
    private bool _isStale;

    /// <summary>Gets a value indicating whether two bursts had the same number and different bytes.</summary>
    public bool SawOthers { get; private set; }

    /// <summary>Gets the number of a burst that lay past <see cref="MostBursts"/>, and was left out.</summary>
    public int? Stray { get; private set; }

    /// <summary>Counts the numbers that are missing, or gives null while no last burst has come.</summary>
    public int? Missing => _total is null ? null : _seen - _byNumber.Count;

    public bool IsWhole => Whole is not null;

    /// <summary>Gets the payload that came whole first. One that only a run holds together comes after the others, the latest first.</summary>
    private List<StoredBurst>? Whole
    {
        get
        {
            if (_isStale && _byNumber.Count >= _total)
            {
                field = Of(0).Where(first => first.CrcBefore == 0).SelectMany(Chains).OrderBy(chain => chain.Run is null ? 0 : 1)
                    .ThenBy(chain => -chain.Run ?? chain.Bursts.Max(burst => burst.Offset)).FirstOrDefault().Bursts;
            }

            _isStale = false;
            return field;
        }
    }

    public void Add(Heard heard)
    {
        (int number, StoredBurst[] known) = (heard.Report.Number, Of(heard.Report.Number));
        StoredBurst? burst = Array.Find(known, other =>
            (other.IsLast, other.CrcBefore) == (heard.Report.IsLast, heard.Report.CrcBefore) && Read(other).AsSpan().SequenceEqual(heard.Payload));
        if (burst is null)
        {
            Stray = number >= MostBursts ? number : Stray;
            if (number >= MostBursts || known.Length == MostVersions)
            {
                return;
            }

            burst = new(heard.Report.IsLast, heard.Report.CrcBefore, heard.Payload, _length);
            _file.Position = _length;
            _file.Append(heard.Payload);
            _byNumber[number] = [.. known, burst];
            (_length, _seen, _isStale) = (_length + burst.Length, Math.Max(_seen, number + 1), true);
            _total = burst.IsLast ? Math.Min(_total ?? int.MaxValue, number + 1) : _total;
            SawOthers |= known.Length > 0 || _seen > _total;
        }

        burst.AddRun(_runs.Add(heard.Time, number, known.Where(other => other != burst).SelectMany(other => other.Runs)));
        _isStale |= SawOthers;
    }

    /// <summary>Says why no payload is whole, or gives null if one is.</summary>
    public string? Fault()
    {
        List<(int First, int Last)> gaps = [];
        foreach (int number in Enumerable.Range(0, _seen).Where(number => !_byNumber.ContainsKey(number)).TakeWhile(_ => gaps.Count <= MostRanges))
        {
            if (gaps is [.., var open] && open.Last == number - 1)
            {
                gaps[^1] = (open.First, number);
            }
            else
            {
                gaps.Add((number, number));
            }
        }

        List<string> missing = [.. gaps.Take(MostRanges).Select(gap => gap.First == gap.Last ? Invariant($"{gap.First}") : Invariant($"{gap.First} to {gap.Last}"))];
        missing.AddRange(gaps.Count > MostRanges ? ["and more"] : Of(_seen - 1).Any(burst => burst.IsLast) ? [] : [Invariant($"{_seen} to the last")]);
        return IsWhole ? null : missing.Count > 0 ? $"missing bursts: {string.Join(", ", missing)}" : "its bursts come from different payloads";
    }

    /// <summary>Gives the whole payload's bursts in order. Without one, it gives the first that passed for each number.</summary>
    public IEnumerable<(int Number, byte[] Bytes)> Bursts() =>
        Whole?.Select((burst, number) => (number, Read(burst))) ?? _byNumber.OrderBy(each => each.Key).Select(each => (each.Key, Read(each.Value[0])));

    public void Dispose() => _file.Dispose();

    private StoredBurst[] Of(int number) => _byNumber.GetValueOrDefault(number, []);

    /// <summary>
    /// Follows the CRCs from a first burst to a last one. Two different bursts may have the same CRC, and always do if each ends in its own.
    /// Where the chain forks or merges so, it keeps to one run, and every other burst must have been heard in a run with those.
    /// </summary>
    private IEnumerable<(List<StoredBurst> Bursts, long? Run)> Chains(StoredBurst first)
    {
        foreach (long run in first.Runs)
        {
            (List<StoredBurst> chain, long[]? shared) = ([first], null);
            while (chain[^1] is { IsLast: false } end)
            {
                StoredBurst[] next = Array.FindAll(Of(chain.Count), burst => burst.CrcBefore == end.CrcAfter);
                if (next.Length > 1 || Array.Exists(Of(chain.Count - 1), rival => rival != end && !rival.IsLast && rival.CrcAfter == end.CrcAfter))
                {
                    next = Array.FindAll(next, burst => burst.Runs.Contains(run) && end.Runs.Contains(run));
                    shared = [.. (shared ?? end.Runs).Intersect(end.Runs).Intersect(next.FirstOrDefault()?.Runs ?? [])];
                }

                if (next is [])
                {
                    break;
                }

                chain.Add(next[0]);
            }

            if (chain[^1].IsLast && chain.TrueForAll(burst => shared?.Intersect(burst.Runs).Any() ?? true))
            {
                yield return (chain, shared is null ? null : run);
            }

            // Without a fork, the run played no part.
            if (shared is null)
            {
                yield break;
            }
        }
    }

    private byte[] Read(StoredBurst burst)
    {
        byte[] bytes = new byte[burst.Length];
        _file.Position = burst.Offset;
        _file.ReadExactly(bytes);
        return bytes;
    }
}
