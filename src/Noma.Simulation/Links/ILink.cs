using Noma.Simulation.Sampling;

namespace Noma.Simulation.Links;

/// <summary>One scheme's transmitters and receiver.</summary>
internal interface ILink
{
    /// <summary>Sends some symbols through each fade. Together they are at most a block.</summary>
    Counts Send(Fades fades, int symbolsPerFade);
}
