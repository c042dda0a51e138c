using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Noma.Simulation;

/// <summary>
/// Vectorised random bits and complex Gaussian noise. A seed gives the same values on every processor. It is for one
/// thread, and not for secrets.
/// </summary>
/// <remarks>
/// Eight xoshiro128++ generators feed a Box–Muller transform. Its radius comes from 62 bits, so the tail reaches 9σ, and
/// deep fades are as finely resolved as large values. Each call starts on a fresh group of eight samples or 32 bytes.
/// </remarks>
public sealed class RandomSource
{
    private State _state;

    /// <summary>Starts a stream.</summary>
    /// <param name="seed">The seed.</param>
    public RandomSource(ulong seed) => Restart(seed, 0);

    /// <summary>Fills a span with random bytes.</summary>
    /// <param name="bytes">The span.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<byte> bytes)
    {
        State state = _state;
        for (; bytes.Length >= 32; bytes = bytes[32..])
        {
            state.Next().AsByte().CopyTo(bytes);
        }

        if (!bytes.IsEmpty)
        {
            Vector256<byte> last = state.Next().AsByte();
            MemoryMarshal.AsBytes(new Span<Vector256<byte>>(ref last))[..bytes.Length].CopyTo(bytes);
        }

        _state = state;
    }

    /// <summary>Fills a span with circular complex Gaussian samples.</summary>
    /// <param name="samples">The span.</param>
    /// <param name="variance">E|n|², from 0 to 1e60.</param>
    /// <exception cref="ArgumentException">The variance is out of range.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillGaussian(Span<Iq> samples, double variance)
    {
        Bounds.Require(variance is >= 0 and <= 1e60, nameof(variance), "It must be from 0 to 1e60.");
        var rms = Vector256.Create((float)Math.Sqrt(variance));
        Span<Iq> spare = stackalloc Iq[8];
        State state = _state;
        for (int start = 0; start < samples.Length; start += 8)
        {
            Vector256<float> radius = Vector256.Sqrt(Exponential(state.Next(), state.Next())) * rms;

            // An angle in the first quadrant from the top 24 bits, and a sign for each part from the lowest two.
            Vector256<uint> turn = state.Next();
            Vector256<float> angle = (Vector256.ConvertToSingle((turn >> 8).AsInt32()) + Vector256.Create(0.5f)) * (MathF.PI / (1 << 25));
            Vector256<ulong> i = ((radius * Sine(Vector256.Create(MathF.PI / 2) - angle)).AsUInt32() ^ (turn << 31)).AsUInt64();
            Vector256<ulong> q = ((radius * Sine(angle)).AsUInt32() ^ (turn >> 1 << 31)).AsUInt64();

            bool isWhole = samples.Length - start >= 8;
            Span<ulong> pairs = MemoryMarshal.Cast<Iq, ulong>(isWhole ? samples.Slice(start, 8) : spare);
            ((i << 32 >> 32) | (q << 32)).CopyTo(pairs);
            ((i >> 32) | (q >> 32 << 32)).CopyTo(pairs[4..]);
            if (!isWhole)
            {
                spare[..(samples.Length - start)].CopyTo(samples[start..]);
                break;
            }
        }

        _state = state;
    }

    /// <summary>Starts one of a seed's many independent streams.</summary>
    internal void Restart(ulong seed, long stream)
    {
        // SplitMix64. Each stream takes its own 16 steps of a sequence that starts at the mixed seed.
        const ulong Golden = 0x9E3779B97F4A7C15;
        ulong counter = Mix(seed + Golden) + ((ulong)stream * 16 * Golden);
        foreach (ref ulong word in MemoryMarshal.Cast<State, ulong>(new Span<State>(ref _state)))
        {
            word = Mix(counter += Golden);
        }

        static ulong Mix(ulong value)
        {
            value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
            value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
            return value ^ (value >> 31);
        }
    }

    /// <summary>Computes −ln u for a uniform u. The library's Log and Sin fuse multiplies on some processors only.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector256<float> Exponential(Vector256<uint> high, Vector256<uint> low)
    {
        // v is uniform on (0, 1/2], and the last bit makes u either v or 1 − v. A float near 1 could not hold a small 1 − u.
        const float Unit = 1f / (1L << 32);
        Vector256<float> v = (Vector256.ConvertToSingle((high >> 1).AsInt32()) + (Vector256.ConvertToSingle(((low >> 1) | Vector256<uint>.One).AsInt32()) * (2 * Unit))) * Unit;
        Vector256<float> nearOne = ((high << 31).AsInt32() >> 31).AsSingle();

        // With v = m·2ᵉ: ln v = e·ln 2 + 2·atanh((m − 1)/(m + 1)), and ln(1 − v) = 2·atanh(−v/(2 − v)).
        Vector256<float> one = Vector256<float>.One;
        Vector256<float> mantissa = (v.AsUInt32() << 9 >> 9).AsSingle() | one;
        Vector256<float> exponent = Vector256.AndNot(Vector256.ConvertToSingle((v.AsInt32() >> 23) - Vector256.Create(127)), nearOne);
        Vector256<float> s = Vector256.ConditionalSelect(nearOne, -v, mantissa - one) / Vector256.ConditionalSelect(nearOne, one + one - v, mantissa + one);
        Vector256<float> square = s * s;
        Vector256<float> series = (square * (2f / 13)) + Vector256.Create(2f / 11);
        series = (series * square) + Vector256.Create(2f / 9);
        series = (series * square) + Vector256.Create(2f / 7);
        series = (series * square) + Vector256.Create(2f / 5);
        series = (series * square) + Vector256.Create(2f / 3);
        return (exponent * -0.693147181f) - (s * ((series * square) + one + one));
    }

    /// <summary>Computes the sine of 0 to π/2 from its Taylor series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Sine(Vector256<float> angle)
    {
        Vector256<float> square = angle * angle;
        Vector256<float> series = (square * (-1f / 39916800)) + Vector256.Create(1f / 362880);
        series = (series * square) - Vector256.Create(1f / 5040);
        series = (series * square) + Vector256.Create(1f / 120);
        series = (series * square) - Vector256.Create(1f / 6);
        return angle * ((series * square) + Vector256<float>.One);
    }

    /// <summary>Eight xoshiro128++ generators (Blackman and Vigna), one in each lane.</summary>
    private struct State
    {
        private Vector256<uint> _a;
        private Vector256<uint> _b;
        private Vector256<uint> _c;
        private Vector256<uint> _d;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<uint> Next()
        {
            Vector256<uint> sum = _a + _d;
            Vector256<uint> result = ((sum << 7) | (sum >> 25)) + _a;
            Vector256<uint> shifted = _b << 9;
            _c ^= _a;
            _d ^= _b;
            _b ^= _c;
            _a ^= _d;
            _c ^= shifted;
            _d = (_d << 11) | (_d >> 21);
            return result;
        }
    }
}
