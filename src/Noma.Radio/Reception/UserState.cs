namespace Noma.Radio;

/// <summary>All that the decoder keeps for one user.</summary>
internal sealed class UserState
{
    public UserState(User user, Split split, int antennas)
    {
        (User, Signature) = (user, new(user));
        (Channel, Codec) = (new(Signature, antennas), new(Signature, split.BitsPerSymbol(user)));
        (Llrs, Bits) = (new sbyte[Codec.CodedBits], new byte[Codec.CodedBits / 8]);
    }

    public User User { get; }

    public Signature Signature { get; }

    public UserChannel Channel { get; }

    public BlockCodec Codec { get; }

    public sbyte[] Llrs { get; }

    public byte[] Bits { get; }

    public UserReport Report { get; set; }

    /// <summary>Gets a value indicating whether the CRC holds, so that the codec has the block that was sent.</summary>
    public bool IsKnown => Report.Status is BurstStatus.Passed or BurstStatus.UnknownVersion;

    /// <summary>Gets or sets a value indicating whether the user has been taken off the samples.</summary>
    public bool IsCancelled { get; set; }
}
