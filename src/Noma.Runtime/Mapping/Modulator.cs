namespace Noma;

/// <summary>Starts the <see cref="ModulatePass{TPrecoders, TUser, TSample}"/> of a user who is known only at run time.</summary>
internal static class Modulator<TScheme>
    where TScheme : struct, INomaScheme
{
    [MethodImpl(AggressiveInlining)]
    public static void Run<TPrecoders, TSample>(Split split, User user, TPrecoders precoders, ReadOnlySpan<byte> bits, Span<TSample> samples, float scale)
        where TPrecoders : struct, IPrecoders, allows ref struct
    {
        if (user == User.One)
        {
            var pass = new ModulatePass<TPrecoders, UserOne, TSample>(precoders, bits, samples, scale);
            Dispatch<TScheme>.Run(split, ref pass);
        }
        else
        {
            var pass = new ModulatePass<TPrecoders, UserTwo, TSample>(precoders, bits, samples, scale);
            Dispatch<TScheme>.Run(split, ref pass);
        }
    }
}
