namespace Noma;

internal static class Processor
{
    public static bool Prefers512 => true;
}
