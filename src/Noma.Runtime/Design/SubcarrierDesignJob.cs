namespace Noma;

/// <summary>Designs each subcarrier by Theorem 1, or with the power shared over them all.</summary>
internal readonly ref struct SubcarrierDesignJob(SubcarrierSpans spans, bool shares) : IKernelJob
{
    private readonly SubcarrierSpans _spans = spans;

    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        (float, float) fullWeights = _spans.Check(TKernels.Constants);
        float gain = 1;
        if (shares)
        {
            Run<TKernels, DesignStep.Weigh>(fullWeights, gain);
            gain = new Sharing(_spans.Distances, _spans.Costs1, _spans.Costs2, 1 << TKernels.Bits1, 1 << TKernels.Bits2).Choose(_spans.Coarse);
        }

        if (gain > 1)
        {
            Run<TKernels, DesignStep.Share>(fullWeights, gain);
        }
        else
        {
            Run<TKernels, DesignStep.Theorem>(fullWeights, 1);
        }
    }

    private void Run<TKernels, TStep>((float, float) fullWeights, float gain)
        where TKernels : struct, IPairKernels
        where TStep : struct
    {
        var pass = new SubcarrierDesignPass<TStep>(_spans, fullWeights, gain);
        Sweep.Run<SubcarrierDesignPass<TStep>, TKernels>(in pass, _spans.Length);
    }
}
