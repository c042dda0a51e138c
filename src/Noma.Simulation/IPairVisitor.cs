namespace Noma.Simulation;

/// <summary>Code that is generic over a pair which is chosen at run time.</summary>
internal interface IPairVisitor
{
    void Visit<TPair>()
        where TPair : struct, INomaPair;
}
