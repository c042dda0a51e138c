namespace Noma;

/// <summary>A way to set both users' precoders.</summary>
public enum CodedDesign
{
    /// <summary>The paper's Theorem 1 at each position. The sum is a regular QAM.</summary>
    Theorem1,

    /// <summary>The users take turns at being coarse, as <c>DesignShared</c> has them. The sum is a regular QAM.</summary>
    SharedPower,

    /// <summary>One power for each user, and no control of phase. It needs a joint receiver.</summary>
    ConstantPower,
}
