namespace Noma.Radio;

/// <summary>What became of one user's part of a burst.</summary>
public enum BurstStatus
{
    /// <summary>The user's preamble was not found.</summary>
    Absent,

    /// <summary>The user is there, but its CRC is wrong.</summary>
    Failed,

    /// <summary>The CRC holds, but the header is not one of <see cref="BurstFormat.Version"/>.</summary>
    UnknownVersion,

    /// <summary>The CRC holds, and the payload is there.</summary>
    Passed,
}
