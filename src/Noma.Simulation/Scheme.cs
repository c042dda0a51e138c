namespace Noma.Simulation;

/// <summary>A way for two users to share the channel. All carry the same bits for the same sizes.</summary>
public enum Scheme
{
    /// <summary>Both users at once, at the power and phase of Theorem 1.</summary>
    Noma,

    /// <summary>Each user has half the time, and so needs M² levels per axis.</summary>
    Tdma,

    /// <summary>Each user has half the band: as TDMA, with half the noise.</summary>
    Fdma,

    /// <summary>Both users at once at full power, with M²-point Gray PSK, user 2's rotated by half a step, and joint ML detection.</summary>
    CrNoma,

    /// <summary>As <see cref="CrNoma"/>, but each user also undoes its channel's phase.</summary>
    CrNomaAligned,

    /// <summary>As <see cref="Noma"/>, but the users share their power over each block of up to 1,000 symbols, by <c>Link.DesignShared</c>.</summary>
    Shared,
}
