namespace Noma.Simulation;

/// <summary>The receiver of a simulated NOMA link.</summary>
public enum ReceiverKind
{
    /// <summary>Quantizes to the designed grid. With stepped power, the users round the ideal weights.</summary>
    Quantizer,

    /// <summary>Decides jointly, knowing the true gains. With stepped power, the users take the best steps.</summary>
    Joint,

    /// <summary>
    /// Slices the user with the larger gain, subtracts it and slices the other, knowing the true gains. With stepped
    /// power, the users round the ideal weights.
    /// </summary>
    Successive,
}
