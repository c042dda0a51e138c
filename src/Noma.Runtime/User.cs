namespace Noma;

/// <summary>One of the two radios that share the frequency.</summary>
public enum User : byte
{
    /// <summary>The user with M1 levels per axis.</summary>
    One = 1,

    /// <summary>The user with M2 levels per axis.</summary>
    Two = 2,
}
